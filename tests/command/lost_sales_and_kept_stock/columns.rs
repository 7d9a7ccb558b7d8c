use crossdock::{DemandDistribution, Policy, Retailer, Simulation, System, UnitCosts, UnmetDemand};

use super::{results, with_factors};
use crate::folder::{Folder, assert_mentions};

#[test]
fn the_factors_and_columns_are_the_librarys() {
    let rows = results(&with_factors(
        "unmet_demand = 'lost'\nwarehouse_holding_cost = 0.3\nallocation_interval = 3\n\
         demand_distribution = 'negative-binomial'\nrho = 0.4\n\
         method = [{ base_stock = 130, reorder_point = 80 }, { policy = 'cover', cover_periods = 4.5 }]",
    ));
    let system = System::builder([Retailer::new(10.0, 5.0, 2, UnitCosts::new(1.0, 9.0).unwrap()).unwrap(); 2])
        .order_lead_time(1)
        .cycle_length(2)
        .unmet_demand(UnmetDemand::Lost)
        .warehouse_holding_cost(0.3)
        .allocation_interval(3)
        .demand_distribution(DemandDistribution::NegativeBinomial)
        .demand_correlation(0.4)
        .build()
        .unwrap();
    let brief = Simulation::new().periods(4000);
    let simulations = [brief.base_stock(130.0).reorder_point(80.0), brief.policy(Policy::Cover).cover_periods(4.5)];
    assert_eq!(rows.iter().map(|row| row.text("base_stock")).collect::<Vec<_>>(), ["130", "90"]);
    for (row, simulation) in rows.iter().zip(simulations) {
        let summary = simulation.run(&system).unwrap();
        for (column, estimate) in [
            ("cost", summary.cost),
            ("cost_per_period", summary.cost_per_period),
            ("fill_rate", summary.fill_rate.unwrap()),
            ("lost_sales", summary.lost_sales.unwrap()),
            ("warehouse_stock", summary.warehouse_stock.unwrap()),
        ] {
            assert!((row.number(column) - estimate.mean).abs() < 1e-6, "{column}");
            assert!((row.number(&format!("{column}_ci")) - estimate.half_width.unwrap()).abs() < 1e-6, "{column}");
        }
        assert_eq!(
            [row.text("accounting"), row.text("unmet_demand"), row.text("allocation_interval")],
            ["full", "lost", "3"]
        );
    }
}

#[test]
fn a_cell_that_does_not_apply_is_empty() {
    let columns = "lower_bound upper_bound gap_pct p_aa backorders lost_sales warehouse_stock demand_cv shortage_ratio \
                   reorder_point cover_periods policy_parameters";
    for (factors, filled) in [
        ("", "lower_bound upper_bound gap_pct p_aa backorders demand_cv shortage_ratio"),
        ("unmet_demand = 'lost'", "p_aa lost_sales demand_cv shortage_ratio"),
        (
            "warehouse_holding_cost = 0\nallocation_interval = 3",
            "lower_bound gap_pct backorders warehouse_stock demand_cv shortage_ratio",
        ),
        ("warehouse_holding_cost = 0.5\nK = 1", "p_aa backorders warehouse_stock demand_cv shortage_ratio"),
        ("demand_distribution = 'poisson'\ncover_periods = 3", "lower_bound gap_pct p_aa backorders shortage_ratio"),
        ("target_fill_rate = 0.9", "p_aa backorders demand_cv policy_parameters"),
        (
            "demand_distribution = 'clipped-normal'\npolicy = 'cover'\nbase_stock = 9\nreorder_point = 1\ncover_periods = 5",
            "backorders demand_cv shortage_ratio cover_periods",
        ),
    ] {
        let row = &results(&with_factors(factors))[0];
        let found: Vec<&str> = columns.split(' ').filter(|column| !row.text(column).is_empty()).collect();
        assert_eq!(found.join(" "), filled, "{factors}");
    }
}

#[test]
fn with_kept_stock_each_policy_has_its_gap_to_the_bound_of_a_cycle() {
    let experiment = "periods = 40000\n[factors]\nretailers_file = 'r.csv'\nT = 1\nm = [4, 1]\nallocation_interval = 1\n\
                      warehouse_holding_cost = 0.5\ndemand_distribution = 'poisson'\npolicy = ['cover', 'full-hybrid']";
    let stores = "name,demand_mean,demand_sd,lead_time,holding_cost,shortage_cost\na,2,1,1,1,4\nb,2,1,1,1,49";
    let rows = results(&Folder::with(&[("e.toml", experiment), ("r.csv", stores)]));
    assert_eq!(rows.len(), 4);
    for row in &rows {
        let bound = row.number("lower_bound");
        // This value for one period is from a separate program.
        assert_eq!((bound / 4.0 - 11.9340).abs() < 5e-5, row.text("cycle_length") == "4", "{bound}");
        assert!((row.number("gap_pct") - 100.0 * (row.number("cost") / bound - 1.0)).abs() < 1e-6);
        assert!((row.number("gap_pct_ci") - 100.0 * row.number("cost_ci") / bound).abs() < 1e-6);
    }
}

#[test]
fn a_factor_without_effect_gets_a_note_and_may_be_left_out() {
    let folder =
        with_factors("demand_distribution = 'poisson'\ntarget_fill_rate = 0.9\npolicy = 'cover'\nbase_stock = 9");
    let notes = ["demand_cv has no effect", "shortage_ratio has no effect", "base_stock has no effect"];
    assert_mentions(&folder.succeeds("run e.toml --dry-run").err, &notes);
    for line in ["cv = 0.5", "shortage_ratio = 9", "base_stock = 9"] {
        folder.edit("e.toml", line, "");
    }
    assert!(!folder.succeeds("run e.toml --dry-run").err.contains("no effect"));
}

#[test]
fn common_demands_make_a_cost_change_by_exactly_what_is_charged() {
    let folder = with_factors("K = [0, 10]\ndemand_distribution = 'gamma'");
    let miss = || {
        let rows = results(&folder);
        (rows[1].number("cost") - rows[0].number("cost") - 10.0).abs()
    };
    assert!(miss() > 1e-3);
    folder.edit("e.toml", "periods", "common_demands = true\nperiods");
    assert!(miss() < 1e-6);
}

#[test]
fn a_search_gives_the_same_bytes_on_any_threads_and_from_the_journal_and_states_its_rule() {
    let experiment = "periods = 4000\nreplications = 3\n[factors]\nN = 1\nT = 0\nm = 1\nshortage_ratio = 9\n\
                      demand_distribution = 'poisson'\nunmet_demand = 'lost'\npolicy = ['echelon', 'tuned']";
    let folder = Folder::with(&[("e.toml", experiment)]);
    folder.succeeds("run e.toml --threads 1 --results one");
    folder.succeeds("run e.toml --threads 3");
    assert_eq!(folder.read("results/e.csv"), folder.read("one/e.csv"));
    let rows = results(&folder);
    assert_eq!(folder.read("results/e.csv"), folder.read("one/e.csv"));

    let level = format!("rule=echelon; order_up_to={};", rows[0].text("base_stock"));
    assert_mentions(rows[0].text("policy_parameters"), &[&level]);
    assert_mentions(rows[1].text("policy_parameters"), &["rule=projected; order_up_to="]);
    assert_eq!([rows[1].text("base_stock"), rows[1].text("baseline_policy")], ["", "echelon"]);
}
