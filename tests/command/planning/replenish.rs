//! `replenish`, and stock files.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::chain::{HISTORY, Sales};
use crate::folder::{Folder, assert_mentions};

const COMMAND: &str = "replenish e.toml --stock stock.csv --out out";

/// Two stores that sell 10 and 30 in every period, and are to have three periods of cover.
fn steady(stock: &str) -> Folder {
    let factors =
        "T = 1\nm = 1\nfirst_lead_time = 1\nshortage_ratio = 9\nwarehouse_holding_cost = 0.5\npolicy = \"cover\"";
    let sales = "product,store,1,2,3,4\ntea,007,10,10,10,10\ntea,=b,30,30,30,30\n";
    Folder::with(&[("e.toml", &format!("{HISTORY}{factors}")), ("sales.csv", sales), ("stock.csv", stock)])
}

#[test]
fn each_line_has_what_explains_it() {
    let folder = steady("product,store,on_hand,due_1\ntea,warehouse,10,20\ntea,007,4,6\ntea,=b,50,0\n");
    assert_mentions(&folder.succeeds(COMMAND).out, &["For 5,", "30 units in 1 order", "30 units in 2 shipments"]);
    assert_eq!(
        folder.read("out/orders.csv"),
        "product,quantity,forecast,demand_to_cover,on_hand,due,target,review,supplier\ntea,30,40,120,64,26,120,,\n"
    );
    let shipments = folder.read("out/shipments.csv");
    assert_eq!(
        shipments.lines().skip(1).collect::<Vec<_>>(),
        ["tea,007,10,10,20,,4,6,30,", "tea,'=b,20,30,60,,50,0,90,"]
    );
}

#[test]
fn a_stock_file_may_be_kept_as_a_spreadsheet_keeps_it() {
    let plain = steady("product,store,on_hand,due_1\ntea,warehouse,10,20\ntea,007,4,6\ntea,=b,50,0\n");
    let kept = steady(
        "Stock report\n\nSKU;Shop;On Hand;In transit\nTea;Warehouse;10,0;20\nTea;7;4;6\nTea;'=b;50;\nTotal;;64;26\n",
    );
    plain.succeeds(COMMAND);
    assert_mentions(&kept.succeeds(COMMAND).err, &["does not say when the stock in transit arrives"]);
    assert_eq!(plain.read("out/shipments.csv"), kept.read("out/shipments.csv"));
}

#[test]
fn files_that_disagree_get_a_clear_message() {
    let output = steady("product,store,on_hand\ntea,007,4\ntea,z,9\nrice,007,1\n").succeeds(COMMAND);
    assert_mentions(
        &output.err,
        &["left out: 2 rows (`tea` at `z`, `rice` at `007`)", "no stock: 1 store-product (`tea` at `=b`)"],
    );
    for place in ["007", "warehouse"] {
        let output = steady(&format!("store,on_hand,due_2\n{place},4,6\n")).succeeds(COMMAND);
        assert_mentions(&output.err, &["warning: due after the lead time", "1 order (6 of"]);
    }
    for (stock, phrases) in [
        ("store,on_hand,due_1\n007,4,-6\n", ["line 2", "negative"]),
        ("store,on_hand\n007,4\n7,5\n", ["line 3", "on line 2 too"]),
        ("store,on_hand\nx,4\n", ["`x`", "name the stores and products alike"]),
        ("store,units\n007,4\n", ["line 1", "`on_hand`"]),
        ("on_hand,due_1\n4,0\n", ["stock.csv", "no column for stores"]),
    ] {
        steady(stock).refuses(COMMAND, &phrases);
    }
    let folder = steady("store,on_hand\n");
    folder.write(
        "sales.csv",
        "store,period,units\na,1,5\nb,1,5\n".to_owned()
            + &(2..12).map(|period| format!("a,{period},5\n")).collect::<String>(),
    );
    assert_mentions(&folder.succeeds(COMMAND).err, &["ends long before the others", "`b` in 1"]);
    folder.edit("e.toml", "\"cover\"", "[\"cover\", \"tuned\"]");
    folder.refuses(COMMAND, &["2 systems", "exactly one"]);
}

#[test]
fn shipments_keep_to_packs_caps_and_the_warehouses_stock() {
    let (mut random, sales) = (Pcg64Dxsm::seed_from_u64(7), Sales::made_up(29, 7));
    let mut shipped = 0.0;
    for policy in ["tuned", "cover", "echelon", "full-hybrid"].into_iter().cycle().take(24) {
        let keeps = if random.random() { "warehouse_holding_cost = 0.3" } else { "" };
        let folder = sales.folder(&format!("T = 1\nm = 1\nshortage_ratio = 9\npolicy = \"{policy}\"\n{keeps}"));
        let stores = ["a", "b", "c"]
            .map(|name| (name, random.random_range(1..13), random.random_range(0..150), random.random_range(-9..60)));
        let rules: String = stores.map(|(name, pack, cap, _)| format!("{name},1,{pack},{cap}\n")).concat();
        folder.write("stores.csv", format!("name,lead_time,pack_size,max_position\n{rules}"));
        let (available, rows) =
            (random.random_range(0..200), stores.map(|(name, .., units)| format!("tea,{name},{units}\n")));
        folder.write("stock.csv", format!("product,store,on_hand\ntea,warehouse,{available}\n{}", rows.concat()));
        folder.succeeds(COMMAND);
        let lines = folder.rows("out/shipments.csv").into_iter().filter(|row| row.text("product") == "tea");
        let quantities: Vec<f64> = lines.map(|row| row.number("quantity")).collect();
        for (&units, (_, pack, cap, position)) in quantities.iter().zip(stores) {
            assert!(units % f64::from(pack) == 0.0 && units <= f64::from(cap - position).max(0.0), "{stores:?}");
        }
        assert!(quantities.iter().sum::<f64>() <= f64::from(available));
        shipped += quantities.iter().sum::<f64>();
    }
    assert!(shipped > 500.0);
}

#[test]
fn a_pack_larger_than_the_need_does_not_starve_a_store() {
    let sales: String = (1..=60).map(|period| format!("a,{period},2\n")).collect();
    let factors = "retailers_file = \"r.csv\"\nT = [0, 2]\nm = 1\nshortage_ratio = 50\nunmet_demand = \"lost\"\npolicy = \"tuned\"";
    let folder = Folder::with(&[
        ("e.toml", &format!("{HISTORY}{factors}")),
        ("sales.csv", &format!("store,period,units\n{sales}")),
        ("r.csv", "name,lead_time,pack_size\na,1,24\n"),
        ("stock.csv", "store,on_hand\nwarehouse,11\na,0\n"),
    ]);
    folder.succeeds("backtest e.toml --from 20 --score-from 25 --stock stock.csv");
    assert!(folder.rows("results/e.csv").iter().all(|row| row.number("fill_rate") > 0.9));
}

#[test]
fn what_fit_writes_works_at_once_and_reads_the_history_afresh() {
    let sales = "Shop;Week;Kind;Qty\n".to_owned()
        + &(1..9).map(|week| format!("a;{week};\"o'k\";5\na;{week};web;90\n")).collect::<String>();
    let folder = Folder::with(&[("data/s.csv", &sales), ("stock.csv", "store,on_hand\na,0\n")]);
    folder.succeeds("fit data/s.csv --out fitted --where Kind=o'k --last 4");
    let command = "replenish fitted/replenish.toml --stock stock.csv --out out";
    assert_mentions(&folder.succeeds(command).out, &["For 9,", "tuned"]);
    assert_eq!(folder.rows("out/orders.csv")[0].number("forecast"), 5.0);
    folder.write("data/s.csv", sales + "a;9;o'k;5\n");
    assert_mentions(&folder.succeeds(command).out, &["For 10,"]);
    folder.succeeds("backtest fitted/replenish.toml");
}

/// A year's trial has room for 2,307 series, so twice as many are tuned on every second one.
#[test]
fn a_product_at_thousands_of_stores_is_tuned_on_a_sample_of_them() {
    let settings_found = |step: usize| {
        let weeks: String = (1..=52).map(|week| format!(",{week}")).collect();
        let mut sales = format!("store{weeks}\n");
        let mut stores = "name,lead_time\n".to_owned();
        for store in (0..2 * 2307).step_by(step) {
            // The stores that are left out are unlike the others, so taking any of them would show.
            let spread = [7, 90][store % 2];
            let units: String = (0..52).map(|week| format!(",{}", 10 + (store + week * week) % spread)).collect();
            sales += &format!("s{store:04}{units}\n");
            stores += &format!("s{store:04},{}\n", store % 3);
        }
        let factors = "retailers_file = 'stores.csv'\nT = 1\nm = 1\ntarget_fill_rate = 0.99\npolicy = 'cover'";
        let folder = Folder::with(&[
            ("e.toml", &format!("[history]\nfile = 'sales.csv'\n[factors]\n{factors}")),
            ("sales.csv", &sales),
            ("stores.csv", &stores),
            ("stock.csv", "store,on_hand\n"),
        ]);
        let printed = folder.succeeds(COMMAND).out;
        printed.lines().find(|line| line.contains("cover_periods=")).unwrap().to_owned()
    };
    assert_eq!(settings_found(1), settings_found(2));
}
