//! Each reason for a flag, and a near miss of it.

use crate::folder::{Folder, assert_mentions};
use crate::planning::inputs::shop::{LAST, LINES, history, orders, replenish, shipments, shop, with_stores};

/// Lead times of one period each, and the stock that steady sales need.
pub fn stocked(tables: &str, factors: &str) -> Folder {
    let folder = shop(tables, &format!("unmet_demand = \"lost\"\n{factors}"));
    folder.edit("e.toml", "order_lead_time = 0\nfirst_lead_time = 0", "order_lead_time = 1\nfirst_lead_time = 1");
    folder.edit("e.toml", "hybrid", "cover");
    let stores = LINES.map(|(product, store, usual)| format!("{product},{store},{usual},\n")).concat();
    folder.write("stock.csv", format!("product,store,on_hand,due_2\nJam,warehouse,150,\nTea,warehouse,300,\n{stores}"));
    folder
}

/// The `review` of Jam's and Tea's orders, and then of their shipments.
fn flags(folder: &Folder) -> Vec<String> {
    replenish(folder);
    let rows = ["out/orders.csv", "out/shipments.csv"].into_iter().flat_map(|name| folder.rows(name));
    rows.map(|row| row.text("review").into()).collect()
}

/// Jam's last so many `periods` have these `cells`, under `units,on_hand`.
fn with_jam_lately(folder: &Folder, periods: usize, cells: &str) {
    let mut csv = String::from("period,product,store,units,on_hand\n");
    for (period, (product, store, usual)) in (1..=LAST).flat_map(|period| LINES.map(|line| (period, line))) {
        let cells = if product == "Jam" && period + periods > LAST { cells.into() } else { format!("{usual},40") };
        csv += &format!("{period},{product},{store},{cells}\n");
    }
    folder.write("sales.csv", csv);
}

fn for_jam(reason: &str) -> [&str; 6] {
    [reason, "", reason, reason, "", ""]
}

#[test]
fn steady_sales_and_enough_stock_raise_no_flag() {
    let folder = stocked("", "");
    assert_eq!(flags(&folder), [""; 6]);
    let output = replenish(&folder);
    assert!(!output.out.contains("flagged") && !output.err.contains("warehouse_holding_cost"));
}

#[test]
fn a_dead_product_is_flagged_and_after_half_a_year_is_not_ordered() {
    for (periods, reason, is_ordered) in [(15, "seems delisted", true), (26, "delisted", false)] {
        let folder = stocked("", "");
        folder.edit("e.toml", "cover", "tuned");
        with_jam_lately(&folder, periods, "0,0");
        // A season's product is spared, so Jam has not been sold for as long as a year.
        let is_kept =
            |line: &&str| !line.contains("Jam") || line.split(',').next().unwrap().parse::<u32>().unwrap() > 16;
        folder.write("sales.csv", folder.read("sales.csv").lines().filter(is_kept).collect::<Vec<_>>().join("\n"));
        folder.edit("sales.csv", "period", "week");
        for place in ["warehouse,150", "North,50", "South,100"] {
            folder.edit("stock.csv", &format!("Jam,{place}"), &format!("Jam,{},0", place.split(',').next().unwrap()));
        }
        assert_eq!(flags(&folder), for_jam(reason));
        assert_eq!(orders(&folder, "quantity")[0] > 0.0, is_ordered);
    }
}

#[test]
fn a_forecast_that_rests_on_old_sales_is_flagged() {
    for (periods, reason) in [(3, ""), (4, "old sales")] {
        let folder = stocked("", "");
        with_jam_lately(&folder, periods, "0,0");
        assert_eq!(flags(&folder), for_jam(reason));
    }
}

#[test]
fn a_forecast_far_from_recent_sales_is_flagged() {
    for (share, reason) in
        [(2.2, "forecast above recent sales"), (1.8, ""), (0.55, ""), (0.45, "forecast below recent sales")]
    {
        let folder = stocked("[forecast]\nfile = \"own.csv\"", "");
        folder.edit("e.toml", "cover", "hybrid");
        let rows = (53..57).flat_map(|period| [(period, "North", 50.0), (period, "South", 100.0)]);
        let rows = rows.map(|(period, store, usual)| format!("Jam,{store},{period},{}\n", share * usual));
        folder.write("own.csv", "product,store,period,mean\n".to_owned() + &rows.collect::<String>());
        folder.edit("stock.csv", "Jam,warehouse,150", &format!("Jam,warehouse,{:.0}", 150.0 * share));
        folder.edit("stock.csv", "Jam,North,50,\nJam,South,100", "Jam,North,110,\nJam,South,220");
        assert_eq!(flags(&folder), for_jam(reason), "{share}");
    }
}

#[test]
fn a_slow_sellers_chance_zeros_raise_no_flag() {
    let folder = stocked("", "");
    folder.write("sales.csv", history("units", |period, _| u8::from(period % 9 == 0).to_string()));
    let stock = LINES.map(|(product, store, _)| format!("{product},{store},0\n")).concat();
    folder.write("stock.csv", format!("product,store,on_hand\n{stock}"));
    assert_eq!(flags(&folder), [""; 6]);
}

#[test]
fn a_missing_stock_row_is_flagged_and_a_zero_is_not() {
    let folder = stocked("", "");
    folder.edit("stock.csv", "Jam,North,50,\n", "");
    assert_eq!(flags(&folder), ["will run out", "", "no stock row; will run out", "", "", ""]);
    folder.edit("stock.csv", "Jam,South,100,\n", "Jam,North,0,\nJam,South,0,\n");
    assert_eq!(flags(&folder), for_jam("will run out"));
    folder.edit("stock.csv", "Jam,North,0,\nJam,South,0,\n", "");
    folder.edit("stock.csv", "Jam,warehouse,150,\n", "");
    assert_eq!(flags(&folder), for_jam("no stock row; will run out"));
}

/// North sells 50 in the period that a shipment takes, and 100 if the warehouse must be supplied first.
#[test]
fn a_shelf_that_nothing_can_reach_in_time_is_flagged() {
    for (warehouse, on_hand, reason) in [(150, 38, ""), (150, 37, "will run out"), (0, 76, ""), (0, 74, "will run out")]
    {
        let folder = stocked("", "");
        folder.edit("stock.csv", "Jam,warehouse,150", &format!("Jam,warehouse,{warehouse}"));
        folder.edit("stock.csv", "Jam,North,50", &format!("Jam,North,{on_hand}"));
        assert_eq!(flags(&folder)[2], reason, "{warehouse} and {on_hand}");
    }
}

/// Jam sells 600 in the four periods that an order takes, and the stores have 150 of that.
#[test]
fn an_order_that_comes_too_late_is_flagged_though_todays_shipments_do_not() {
    for unmet_demand in ["lost", "backordered"] {
        for (warehouse, reason) in
            [("310,", ""), ("290,", "will run out"), ("150,160", ""), ("150,140", "will run out")]
        {
            let folder = stocked("", "products_file = \"products.csv\"");
            folder.edit("e.toml", "lost", unmet_demand);
            folder.write("products.csv", "product,order_lead_time\nJam,3\n");
            folder.edit("stock.csv", "Jam,warehouse,150,", &format!("Jam,warehouse,{warehouse}"));
            assert_eq!(flags(&folder), [reason, "", "", "", "", ""], "{warehouse} when {unmet_demand}");
        }
    }
}

#[test]
fn the_suppliers_terms_are_flagged_where_they_surprise() {
    let folder = stocked("", "products_file = \"products.csv\"");
    folder.edit("e.toml", "shortage_ratio = 9", "shortage_ratio = 90");
    for (terms, reason, quantity) in [
        ("600,", "", 600.0),
        ("3000,", "long cover", 3000.0),
        ("90000,", "waits for minimum", 0.0),
        (",yes", "discontinued", 0.0),
    ] {
        folder.write("products.csv", format!("product,supplier,min_order,discontinued\nJam,=Berry & Co,{terms}\n"));
        assert_eq!(flags(&folder), [reason, "", "", "", "", ""]);
        assert_eq!(orders(&folder, "quantity")[0], quantity);
    }
    let suppliers: Vec<String> = folder.rows("out/orders.csv").iter().map(|row| row.text("supplier").into()).collect();
    assert_eq!(suppliers, ["'=Berry & Co", ""]);
}

#[test]
fn the_stock_that_a_minimum_position_asks_for_is_not_long_cover() {
    for (pack_size, reason) in [(1, ""), (3000, "long cover")] {
        let folder = shop("", "");
        with_stores(&folder, &format!("name,lead_time,min_position,pack_size\nNorth,0,2000,{pack_size}\nSouth,0,,\n"));
        let stock = LINES.map(|(product, store, _)| format!("{product},{store},0\n")).concat();
        folder.write("stock.csv", format!("product,store,on_hand\n{stock}"));
        let flags = flags(&folder);
        assert_eq!([&flags[0], &flags[2]], [reason; 2]);
    }
}

#[test]
fn a_warehouse_that_may_keep_nothing_is_emptied_with_a_warning() {
    let folder = stocked("", "");
    folder.edit("stock.csv", "Tea,warehouse,300", "Tea,warehouse,9000");
    assert_eq!(flags(&folder), ["", "", "", "", "long cover", "long cover"]);
    let phrases = ["warning: there is no warehouse_holding_cost", "9000 units of `Tea`"];
    assert_mentions(&replenish(&folder).err, &phrases);

    folder.write("e.toml", folder.read("e.toml") + "warehouse_holding_cost = 0.5\n");
    assert!(!replenish(&folder).err.contains(phrases[0]));
    assert!(shipments(&folder, "quantity").iter().sum::<f64>() < 1000.0);
}
