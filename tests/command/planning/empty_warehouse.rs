//! With no stock anywhere, the paper's policies ship nothing and go on.

use crate::folder::{Folder, committed};

#[test]
fn a_run_that_starts_with_no_stock_meets_its_target() {
    let factors = "retailers = 3\norder_lead_time = 2\ncycle_length = 2\ndemand_mean = 0.01\n\
        demand_distribution = \"poisson\"\ntarget_fill_rate = 0.95";
    let folder = Folder::with(&[("e.toml", &format!("periods = 50000\n[factors]\n{factors}\n"))]);
    folder.succeeds("run e.toml");
    // One unit at each store is enough for 95%, so the stores hold about three in all.
    let row = &folder.rows("results/e.csv")[0];
    assert!(row.number("fill_rate") > 0.93, "{row:?}");
    assert!((2.5..3.5).contains(&row.number("on_hand")), "{row:?}");
}

#[test]
fn replenish_orders_but_ships_nothing() {
    let mut sales = String::from("week,store,units\n");
    for (week, units) in (1..).zip([1, 1, 1, 0, 2, 0, 0, 0]) {
        sales.extend(["a", "b", "c"].map(|store| format!("{week},{store},{units}\n")));
    }
    for policy in ["hybrid", "full-hybrid", "optimal"] {
        let file = format!(
            "[history]\nfile = \"sales.csv\"\n[factors]\nfirst_lead_time = 0\norder_lead_time = 1\ncycle_length = 1\n\
            policy = \"{policy}\"\nunmet_demand = \"lost\"\nshortage_ratio = 9\nwarehouse_holding_cost = 0.3\n"
        );
        let stock = "store,on_hand\nwarehouse,0\na,0\nb,0\nc,0\n";
        let folder = Folder::with(&[("e.toml", &file), ("sales.csv", &sales), ("stock.csv", stock)]);
        folder.succeeds("replenish e.toml --stock stock.csv --out out");
        let shipments: Vec<f64> = folder.rows("out/shipments.csv").iter().map(|row| row.number("quantity")).collect();
        assert_eq!(shipments, [0.0; 3], "{policy}");
        assert!(folder.rows("out/orders.csv")[0].number("quantity") > 0.0, "{policy}");
    }
}

#[test]
fn backtests_of_the_example_chain_run_from_empty_shelves() {
    let settings = [
        "policy = \"hybrid\"\norder_lead_time = 2\nfirst_lead_time = 1\ncycle_length = 2\nshortage_ratio = 10",
        "policy = \"optimal\"\norder_lead_time = 1\nfirst_lead_time = 0\ncycle_length = 1\ntarget_fill_rate = 0.95",
    ];
    for factors in settings {
        let file = format!("[history]\nfile = \"sales.csv\"\n[factors]\n{factors}\nunmet_demand = \"lost\"\n");
        let folder = Folder::with(&[("e.toml", &file), ("sales.csv", &committed("examples/chain/sales.csv"))]);
        folder.succeeds("backtest e.toml");
        // Both ask for most demand to be met.
        let row = &folder.rows("results/e.csv")[0];
        assert!(row.number("fill_rate") > 0.8, "{row:?}");
    }
}
