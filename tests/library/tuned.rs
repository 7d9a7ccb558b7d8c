//! What `tuned` promises where no optimum is known.

use crossdock::{
    Accounting, DemandDistribution, Estimator, Policy, Retailer, Simulation, System, UnitCosts, UnmetDemand,
};

use crate::assert_near;
use crate::stores::{poisson_store, store};

#[test]
fn tuned_is_no_worse_than_any_other_policy() {
    let system = System::builder([store(2.0, 2.5, 0, 4.0), store(9.0, 5.0, 1, 19.0)])
        .demand_distribution(DemandDistribution::NegativeBinomial)
        .unmet_demand(UnmetDemand::Lost)
        .order_lead_time(1)
        .cycle_length(2)
        .build()
        .unwrap();
    let cost = |policy| Simulation::new().policy(policy).periods(20_000).run(&system).unwrap().cost;
    let tuned = cost(Policy::Tuned);
    let unsearched = [Policy::Hybrid, Policy::FullHybrid, Policy::Optimal, Policy::Decentralized, Policy::Cover];
    for policy in unsearched.into_iter().chain([Policy::Echelon]) {
        assert!(tuned.mean <= cost(policy).mean + tuned.half_width.unwrap(), "{policy:?}");
    }
}

/// The third store holds most cheaply and sells least, so equal marginal costs would send it every surplus.
#[test]
fn the_cheapest_store_does_not_hoard() {
    let stores = [(500.0, 150.0, 0.1), (300.0, 90.0, 0.1), (20.0, 6.0, 0.05)]
        .map(|(mean, sd, holding)| Retailer::new(mean, sd, 1, UnitCosts::new(holding, 1.5).unwrap()).unwrap());
    let system = System::builder(stores).order_lead_time(2).cycle_length(2).build().unwrap();
    let run = |policy| Simulation::new().policy(policy).accounting(Accounting::Full).run(&system).unwrap();
    let tuned = run(Policy::Tuned);
    let decentralized = run(Policy::Decentralized);
    assert!(tuned.settled && tuned.cost.mean <= 245.0, "{tuned:?}");
    assert!(decentralized.cost.mean > 255.0, "{decentralized:?}");
    assert!(tuned.on_hand.mean < decentralized.on_hand.mean);
}

fn costly_store(mean: f64, sd: f64, lead_time: u32, holding: f64, shortage: f64) -> Retailer {
    Retailer::new(mean, sd, lead_time, UnitCosts::new(holding, shortage).unwrap()).unwrap()
}

/// The rule orders up to 566, ships the dear stores up to 30, and ships the cheap ones up to 15 and 8 more for each
/// period until the next delivery. It costs 534.2 a period. Settings that all stores share cost 558.6.
#[test]
fn tuned_beats_a_rule_that_sends_stock_early_to_the_stores_that_hold_it_cheaply() {
    let stores = [[costly_store(10.0, 6.0, 1, 1.0, 9.0); 3], [costly_store(10.0, 6.0, 1, 5.0, 45.0); 3]].concat();
    let system = System::builder(stores)
        .demand_distribution(DemandDistribution::Gamma)
        .unmet_demand(UnmetDemand::Lost)
        .order_lead_time(2)
        .cycle_length(7)
        .allocation_interval(1)
        .warehouse_holding_cost(2.0)
        .build()
        .unwrap();
    let cost = Simulation::new().policy(Policy::Tuned).run(&system).unwrap().cost_per_period;
    assert!(cost.mean + cost.half_width.unwrap() < 534.2, "{cost:?}");
}

/// No trial is long enough to meet a shortage at the right level of stock.
#[test]
fn tuned_is_no_dearer_than_the_full_hybrid_at_extreme_cost_ratios() {
    for shortage_cost in [1e5, 1e9] {
        let stores = [store(10.0, 5.0, 2, shortage_cost); 3];
        let system = System::builder(stores).order_lead_time(2).cycle_length(2).build().unwrap();
        let simulation = Simulation::new().accounting(Accounting::Full).estimator(Estimator::Conditional).periods(2000);
        let cost = |policy| simulation.policy(policy).run(&system).unwrap().cost.mean;
        assert!(cost(Policy::Tuned) <= cost(Policy::FullHybrid), "{shortage_cost}");
    }
}

/// Economic orders cost √(2 K h μ) a period while there is stock, and nothing is charged while there is none.
#[test]
fn with_lost_sales_and_large_orders_tuned_meets_a_fill_rate_without_overshooting() {
    let builder = poisson_store(10.0, 1, 9.0).unmet_demand(UnmetDemand::Lost).order_cost(20_000.0);
    let system = builder.order_lead_time(1).target_fill_rate(0.8).build().unwrap();
    let summary = Simulation::new().policy(Policy::Tuned).run(&system).unwrap();
    assert_near(summary.fill_rate.unwrap().mean, 0.8, 0.005);
    assert_near(summary.cost.mean, 0.8 * (2.0 * 20_000.0 * 10.0f64).sqrt(), 5.0);
}
