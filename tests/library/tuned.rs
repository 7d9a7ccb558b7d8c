//! What `tuned` promises where no optimum is known.

use crossdock::{Accounting, DemandDistribution, Policy, Retailer, Simulation, System, UnitCosts, UnmetDemand};

use crate::stores::store;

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
