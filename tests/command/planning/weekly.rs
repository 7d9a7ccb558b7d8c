//! `replenish` from one period to the next: its stock file, its shipping days and its log of empty shelves.

use std::process::Stdio;

use super::chain::{Sales, Warehouse, month};
use super::inputs::shop::{REPLENISH, orders, replenish, shipments, shop};
use crate::folder::{Folder, assert_mentions};

const LOG: &str = "[stock]\nlog = \"log.csv\"";
const LOST: &str = "unmet_demand = \"lost\"";
const STOCKED: &str = "product,store,on_hand\nJam,North,5\nJam,South,5\nTea,North,5\nTea,South,5\n";

fn logging(stock: &str) -> Folder {
    let folder = shop(LOG, LOST);
    folder.write("stock.csv", stock);
    folder
}

fn log(folder: &Folder) -> Vec<String> {
    folder.read("log.csv").lines().skip(1).map(String::from).collect()
}

#[test]
fn the_stock_file_is_the_flags_or_else_the_settings() {
    let folder = shop("[stock]\nfile = \"usual.csv\"", "");
    folder.write("usual.csv", STOCKED);
    folder.succeeds("replenish e.toml --out out");
    assert_eq!(orders(&folder, "on_hand"), [10.0, 10.0]);
    replenish(&folder);
    assert_eq!(orders(&folder, "on_hand"), [0.0, 0.0]);
    shop("", "").refuses("replenish e.toml --out out", &["there is no stock file", "--stock", "[stock]"]);
}

#[test]
fn with_shipments_rarer_than_orders_a_backtest_is_still_replenish_period_by_period() {
    let sales = Sales::made_up(31, 1);
    for (policy, lead_time, cycle, interval) in [("tuned", 1, 1, 2), ("cover", 2, 2, 3)] {
        let timetable = format!("T = {lead_time}\nm = {cycle}\nallocation_interval = {interval}");
        let folder =
            sales.folder(&format!("policy = \"{policy}\"\n{timetable}\nwarehouse_holding_cost = 0.25\n{LOST}"));
        folder.succeeds("backtest e.toml --from 2022-01");
        let (mut warehouse, mut shipping_days) = (Warehouse::default(), 0);
        for (elapsed, row) in folder.rows("results/e_periods.csv").iter().enumerate() {
            let period = 24 + elapsed;
            folder.write("sales.csv", sales.csv_before(period));
            folder.write("stock.csv", warehouse.csv());
            // A backtest first ships when its first order arrives.
            let (since_order, since_shipment) = (elapsed % cycle, (elapsed + interval - lead_time) % interval);
            folder.succeeds(&format!(
                "{REPLENISH} --periods-since-order {since_order} --periods-since-shipment {since_shipment}"
            ));
            shipping_days += usize::from(shipments(&folder, "quantity").iter().sum::<f64>() > 0.0);
            let cost = warehouse.follow(&folder, lead_time, &sales, period, 0.0) + 0.25 * warehouse.kept();
            assert_eq!((row.text("period"), row.number("cost")), (&*month(period), cost), "{timetable}");
        }
        assert_eq!(shipping_days, (7 - lead_time).div_ceil(interval));
    }
}

#[test]
fn today_is_a_shipping_day_unless_the_flag_says_otherwise() {
    let folder = shop("", "allocation_interval = 2\nwarehouse_holding_cost = 0.3");
    folder.edit("e.toml", "order_lead_time = 0", "order_lead_time = 1");
    folder.edit("e.toml", "hybrid", "cover");
    folder.write("stock.csv", "product,store,on_hand\nTea,warehouse,5000\nTea,North,0\n");
    assert_mentions(&replenish(&folder).err, &["taken to be a shipping day", "--periods-since-shipment"]);
    assert!(shipments(&folder, "quantity")[2] >= 200.0);
    assert_mentions(&folder.succeeds(&format!("{REPLENISH} --periods-since-shipment 1")).err, &["nothing is shipped"]);
    assert_eq!(shipments(&folder, "quantity"), [0.0; 4]);
    assert_mentions(&shop("", "").succeeds(&format!("{REPLENISH} --periods-since-shipment 1")).err, &["no effect"]);
}

#[test]
fn the_log_gains_each_periods_empty_shelves() {
    let folder = logging(&STOCKED.replace("Tea,North,5", "Tea,North,0"));
    assert_mentions(&replenish(&folder).err, &["wrote log.csv"]);
    assert_eq!(folder.read("log.csv"), "period,product,store\n52,Tea,North\n");

    // A full stock, then one with a row missing, then one with a whole store missing.
    let without_north = "product,store,on_hand\nJam,South,-1\nTea,South,5\n";
    for (period, stock) in (53..).zip([STOCKED, &STOCKED.replace("Jam,North,5\n", ""), without_north]) {
        let sales = ["Jam,North", "Jam,South", "Tea,North", "Tea,South"].map(|line| format!("{period},{line},70\n"));
        folder.write("sales.csv", folder.read("sales.csv") + &sales.concat());
        folder.write("stock.csv", stock);
        assert!(!replenish(&folder).err.contains("replaced"));
    }
    assert_eq!(log(&folder), ["52,Tea,North", "53,,", "54,Jam,North", "55,Jam,South"]);
}

#[test]
fn a_second_call_decides_alike_and_replaces_only_its_own_period() {
    let folder = logging(&STOCKED.replace("Tea,North,5", "Tea,North,0"));
    folder.write("log.csv", "period,product,store,remark\n7,Honey,North,flood\n51,Jam,South,\n60,Tea,South,\n");
    let outputs = || ["log.csv", "out/orders.csv", "out/shipments.csv"].map(|name| folder.read(name));
    replenish(&folder);
    let first = outputs();
    assert!(!replenish(&folder).err.contains("replaced"));
    assert_eq!(outputs(), first);

    folder.write("stock.csv", STOCKED.replace("Jam,North,5", "Jam,North,0"));
    assert_mentions(&replenish(&folder).err, &["warning: its record for 52 was replaced", "`Tea` at `North`"]);
    assert_eq!(log(&folder), ["7,Honey,North,flood", "51,Jam,South,", "60,Tea,South,", "52,Jam,North,"]);
}

#[test]
fn runs_for_different_products_share_a_log_even_at_the_same_time() {
    let folder = logging(&STOCKED.replace("North,5", "North,0"));
    let runs = ["Jam", "Tea"].map(|product| {
        let settings = folder.read("e.toml").replace("[stock]", &format!("product = \"{product}\"\n[stock]"));
        folder.write(&format!("{product}.toml"), settings);
        let mut command = folder.command(&format!("replenish {product}.toml --stock stock.csv --out {product}"));
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    });
    assert_eq!(runs.map(|mut run| run.wait().unwrap().success()), [true; 2]);
    let mut rows = log(&folder);
    rows.sort();
    assert_eq!(rows, ["52,Jam,North", "52,Tea,North"]);
}

#[test]
fn with_backorders_no_log_is_kept() {
    let folder = shop(LOG, "");
    assert_mentions(&replenish(&folder).err, &["not used or updated"]);
    assert!(!folder.path("log.csv").exists());
}

#[test]
fn a_run_that_fails_changes_no_file() {
    let folder = logging(STOCKED);
    replenish(&folder);
    let outputs = || ["log.csv", "out/orders.csv", "out/shipments.csv"].map(|name| folder.read(name));
    let before = outputs();
    folder.write("stock.csv", "product,store,on_hand\nTea,North,0\nTea,South,many\n");
    folder.refuses(REPLENISH, &["stock.csv, line 3"]);
    folder.write("stock.csv", "product,store,on_hand\nTea,North,0\n");
    folder.refuses("replenish e.toml --stock log.csv --out out", &["would overwrite an input"]);
    std::fs::remove_file(folder.path("out/review.html")).unwrap();
    std::fs::create_dir(folder.path("out/review.html")).unwrap();
    folder.refuses(REPLENISH, &["review.html", "a folder stands"]);
    assert_eq!(outputs(), before);
}
