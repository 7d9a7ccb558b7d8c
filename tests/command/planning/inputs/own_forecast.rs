//! The user's own forecast.

use super::shop::{REPLENISH, backtest, orders, replenish, shipments, shop, with_stores};
use crate::folder::{Folder, assert_mentions};

fn forecasting(rows: &str) -> Folder {
    let folder = shop("[forecast]\nfile = \"own.csv\"", "");
    folder.write("own.csv", format!("product,store,period,mean,sd,cutoff\n{rows}\n"));
    folder
}

#[test]
fn it_replaces_ours_where_it_has_a_row_and_plans_a_new_product() {
    let folder = forecasting("tea,north,53,400,0,\nHoney,South,53,30,0,\nHoney,North,53,100,20,");
    assert_mentions(&replenish(&folder).err, &["planned as new from this forecast: 1 product (`Honey`)"]);
    assert_eq!(shipments(&folder, "forecast"), [100.0, 30.0, 50.0, 100.0, 400.0, 200.0]);
    // The newsvendor's quantity at p/h = 9 is 1.2816 deviations above the mean.
    assert_eq!(shipments(&folder, "quantity")[..2], [126.0, 30.0]);
    assert_eq!(orders(&folder, "quantity")[0], 156.0);
}

#[test]
fn a_new_line_takes_its_stores_lead_time_and_a_new_store_needs_a_row() {
    let folder = forecasting("Honey,South,53,30,0,\nHoney,South,54,40,0,\nTea,Pier,53,7,0,");
    with_stores(&folder, "product,name,lead_time\nJam,North,0\nJam,South,1\nTea,North,0\nTea,South,1\n");
    folder.refuses(REPLENISH, &["own.csv, line 4", "unknown store `Pier`", "retailers file"]);
    folder.edit("stores.csv", "Jam,North", "Tea,Pier,0\nJam,North");
    assert_mentions(&replenish(&folder).err, &["no row for 1 new line (`Honey` at `South`)"]);
    let quantities = shipments(&folder, "quantity");
    assert_eq!([quantities[0], quantities[4]], [70.0, 7.0]);
}

#[test]
fn a_new_lines_forecast_must_last_as_long_as_the_order() {
    let warnings = |rows: &str| {
        let folder = forecasting(rows);
        folder.edit("e.toml", "order_lead_time = 0", "order_lead_time = 2");
        replenish(&folder).err
    };
    assert_mentions(&warnings("Honey,South,54,30,,"), &["too soon for 1 new line (`Honey` at `South`)", "up to 55"]);
    // A later launch has no demand before it, and an old line has our forecast after the user's.
    assert!(!warnings("Honey,South,55,30,,\nTea,North,53,30,,").contains("too soon"));
}

#[test]
fn a_backtest_orders_by_the_latest_forecast_that_had_been_made() {
    let rows = "Honey,North,50,10,0,48\nHoney,North,50,20,0,49\nHoney,North,50,99,0,50\nHoney,North,51,50,0,47";
    let ordered = |folder: &Folder| backtest(folder, "--from 47").iter().map(|row| row.number("ordered")).collect();
    let [with, without]: [Vec<f64>; 2] = [rows, "Tea,North,99,1,1,1"].map(|rows| ordered(&forecasting(rows)));
    // Honey has no known demand, so it keeps the 20 and is topped up to 50.
    let extra: Vec<f64> = with.iter().zip(without).map(|(with, without)| with - without).collect();
    assert_eq!(extra, [0.0, 0.0, 0.0, 20.0, 30.0, 0.0]);

    let notes = forecasting(rows).succeeds("backtest e.toml").err;
    assert_mentions(&notes, &["no decision can use 1 row (line 4)"]);
    assert!(!notes.contains("no `cutoff`"));
    assert_mentions(
        &forecasting("Tea,North,50,9,,").succeeds("backtest e.toml").err,
        &["warning: there is no `cutoff`"],
    );
}

#[test]
fn faulty_rows_are_refused_by_their_line() {
    for (rows, cause) in [
        ("Tea,North,54,-3,,", "the mean is negative: -3"),
        ("Tea,North,54,3,-1,", "the sd is negative: -1"),
        ("Tea,North,54,,,", "`mean` has no value"),
        ("Tea,North,54,1e13,,", "past the limit"),
        ("TEA,North,53,6,,", "`Tea` at `North` in 53 is on line 2 too"),
        ("Tea,Nort,54,3,,", "did you mean `North`?"),
        ("Tea,North,2026-01-05,3,,", "is not a period like the history's"),
    ] {
        forecasting(&format!("Tea,North,53,5,,\n{rows}")).refuses(REPLENISH, &["own.csv, line 3", cause]);
    }
    let folder = forecasting("");
    folder.write("own.csv", "product,period,mean\nTea,53,5\n");
    folder.refuses(REPLENISH, &["own.csv, line 1", "no column named `store`"]);
}

#[test]
fn dates_must_be_the_historys_weeks_in_whichever_order() {
    let folder = forecasting("Tea,North,2026-03-03,9,,");
    folder.write(
        "sales.csv",
        "date,product,store,units\n2026-02-09,Tea,North,4\n2026-02-16,Tea,North,4\n2026-02-23,Tea,North,4\n",
    );
    folder.refuses(REPLENISH, &["`2026-03-03` is not one of the history's periods", "the next is 2026-03-02"]);
    for date in ["02/03/2026", "03/02/2026"] {
        folder.write("own.csv", format!("date,mean\n{date},9\n"));
        replenish(&folder);
        assert_eq!(shipments(&folder, "forecast"), [9.0]);
    }
}

#[test]
fn a_product_that_the_history_leaves_out_is_not_new() {
    let folder = forecasting("Jam,North,53,5,,\nTea,North,53,7,,");
    folder.edit("e.toml", "[forecast]", "product = \"Tea\"\n[forecast]");
    replenish(&folder);
    assert_eq!(shipments(&folder, "forecast"), [7.0, 200.0]);
}

#[test]
fn a_mean_in_the_retailers_file_leads_to_the_own_forecast() {
    let folder = shop("", "");
    with_stores(&folder, "name,lead_time,demand_mean\nNorth,0,900\nSouth,0,900\n");
    assert_mentions(&replenish(&folder).err, &["`demand_mean` is not used", "`file` under [forecast]"]);
}
