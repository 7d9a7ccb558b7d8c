//! The searched policies against systems whose optimum is known.

use crossdock::{Estimate, Policy, Retailer, Simulation, System, UnitCosts, UnmetDemand};

use crate::reference::exact;
use crate::stores::poisson_store;
use crate::{assert_estimates, assert_near};

fn long_run(policy: Policy) -> Simulation {
    Simulation::new().policy(policy).periods(1_000_000)
}

/// No lower than the `optimum`, and at most the fraction `max_gap` above it, as far as the run can tell.
#[track_caller]
fn assert_nearly_optimal(cost: Estimate, optimum: f64, max_gap: f64) {
    let noise = 3.0 * cost.standard_error.unwrap();
    assert!((optimum - noise..optimum * (1.0 + max_gap) + noise).contains(&cost.mean), "{cost:?} for {optimum}");
}

/// The cells are from Zipkin (2008), Zheng and Federgruen (1991), and Pirhooshyaran and Snyder (2021), who also charge
/// the warehouse for a period's demand in transit.
#[test]
fn the_exact_solutions_give_published_costs() {
    assert_near(exact::lost_sales_cost(&exact::poisson(5.0), 4.0, None), 4.40, 0.005);
    assert_near(exact::reorder_point_cost(&exact::poisson(21.0), 9.0, 64.0, 15, 65), 50.406, 0.001);
    let retailer = Retailer::new(3.0, 0.5, 0, UnitCosts::new(8.2, 25.5).unwrap()).unwrap();
    let (_, cost) = exact::clark_scarf(&retailer, 1, 5.0);
    let cost_in_transit = 5.0 * 3.0;
    assert_near(cost + cost_in_transit, 22.21, 0.01);
}

#[test]
fn with_lost_sales_echelon_is_the_best_base_stock_and_tuned_is_near_the_optimum() {
    let pmf = exact::poisson(4.0);
    let system = poisson_store(4.0, 2, 6.0).unmet_demand(UnmetDemand::Lost).build().unwrap();
    let costs = (10..20).map(|level| (exact::lost_sales_cost(&pmf, 6.0, Some(level)), level as f64));
    let (base_stock_cost, base_stock) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let echelon = long_run(Policy::Echelon).run(&system).unwrap();
    assert_eq!(echelon.base_stock, Some(base_stock));
    assert_estimates(echelon.cost, base_stock_cost);

    let optimum = exact::lost_sales_cost(&pmf, 6.0, None);
    assert!(base_stock_cost > 1.02 * optimum);
    assert_nearly_optimal(long_run(Policy::Tuned).run(&system).unwrap().cost, optimum, 0.005);
}

#[test]
fn with_a_fixed_cost_a_reorder_point_costs_what_renewal_says_and_tuned_is_near_the_best() {
    let pmf = exact::poisson(7.0);
    let system = poisson_store(7.0, 0, 12.0).order_cost(45.0).build().unwrap();
    let cost = |(point, level): (i32, i32)| exact::reorder_point_cost(&pmf, 12.0, 45.0, point, level);
    let given = long_run(Policy::Hybrid).base_stock(20.0).reorder_point(3.0).periods(300_000);
    assert_estimates(given.run(&system).unwrap().cost, cost((3, 20)));

    let candidates = (0..12).flat_map(|point| (12..50).map(move |level| (point, level)));
    let optimum = candidates.map(cost).fold(f64::MAX, f64::min);
    assert_nearly_optimal(long_run(Policy::Tuned).run(&system).unwrap().cost, optimum, 0.005);
}

#[test]
fn with_one_retailer_and_kept_stock_both_reach_clark_and_scarfs_optimum() {
    let retailer = Retailer::new(10.0, 2.0, 1, UnitCosts::new(2.0, 17.0).unwrap()).unwrap();
    let system = System::builder([retailer]).order_lead_time(3).warehouse_holding_cost(0.7).build().unwrap();
    let (base_stock, optimum) = exact::clark_scarf(&retailer, 3, 0.7);
    for policy in [Policy::Echelon, Policy::Tuned] {
        let summary = long_run(policy).run(&system).unwrap();
        assert_nearly_optimal(summary.cost, optimum, 0.0005);
        assert_near(summary.base_stock.unwrap(), base_stock, 0.3);
    }
}
