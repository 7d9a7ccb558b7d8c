//! `crossdock trace`.

use crate::folder::{Folder, Row, SYSTEM_5};

const KEEPS_STOCK: &str = "[factors]\nretailers_file = \"r.csv\"\norder_lead_time = 3\ncycle_length = 2\nshortage_ratio = 4\n\
    unmet_demand = \"lost\"\nwarehouse_holding_cost = 0.3\nallocation_interval = 1\ndemand_distribution = \"poisson\"\n\
    policy = \"cover\"\ncover_periods = 5\n";

#[test]
fn every_unit_in_a_trace_is_accounted_for() {
    let stores = "name,demand_mean,demand_sd,lead_time\n=Quay,4,2,0\nHill,9,3,2\n";
    let folder = Folder::with(&[("e.toml", KEEPS_STOCK), ("r.csv", stores)]);
    folder.succeeds("trace e.toml --periods 200");
    let rows = folder.rows("results/e_trace.csv");
    let at = |location: &str| -> Vec<&Row> { rows.iter().filter(|row| row.text("location") == location).collect() };
    for (location, sent, lead_time) in [("warehouse", "order", 3), ("'=Quay", "shipment", 0), ("Hill", "shipment", 2)] {
        let periods = at(location);
        assert_eq!(periods.len(), 200);
        for period in 3..200 {
            let (before, now) = (periods[period - 1], periods[period]);
            let taken = match location {
                "warehouse" => now.number("shipment"),
                _ => now.number("demand") - now.number("lost_sales"),
            };
            assert_eq!(now.number("on_hand"), before.number("on_hand") + now.number("received") - taken);
            assert_eq!(now.number("received"), periods[period - lead_time].number(sent));
            assert_eq!(now.number("due"), before.number("due") + now.number(sent) - now.number("received"));
        }
    }
    assert!(at("Hill").iter().any(|row| row.number("lost_sales") > 0.0));
    assert!(folder.read("figures/e_trace.svg").contains("Lost sales"));
}

#[test]
fn a_trace_is_the_start_of_the_run_that_the_block_engine_measures() {
    let folder = Folder::with(&[("e.toml", &SYSTEM_5.replace("retailers = 5", "retailers = [3, 5]"))]);
    folder.refuses("trace e.toml", &["2 systems", "--system a number from 1 to 2"]);
    folder.succeeds("trace e.toml --system 2 --periods 40");
    folder.succeeds("run e.toml --periods 40");
    let (trace, results) = (folder.rows("results/e_trace.csv"), folder.rows("results/e.csv"));
    let on_hand = trace.iter().map(|row| row.number("on_hand")).sum::<f64>() / 40.0;
    assert!((on_hand - results[1].number("on_hand")).abs() < 1e-6);
}
