//! Lost sales, kept stock, whole units and the searched policies.

use crossdock::{DemandDistribution, Estimate, Retailer, System, SystemBuilder, UnitCosts, UnmetDemand};

use crate::assert_near;
use crate::random::Dice;

pub const DISTRIBUTIONS: [DemandDistribution; 5] = [
    DemandDistribution::Normal,
    DemandDistribution::Gamma,
    DemandDistribution::Poisson,
    DemandDistribution::NegativeBinomial,
    DemandDistribution::ClippedNormal,
];

/// A retailer with h = 1.
pub fn store(mean: f64, sd: f64, lead_time: u32, shortage: f64) -> Retailer {
    Retailer::new(mean, sd, lead_time, UnitCosts::new(1.0, shortage).unwrap()).unwrap()
}

pub fn poisson_store(mean: f64, lead_time: u32, shortage: f64) -> SystemBuilder {
    System::builder([store(mean, 0.0, lead_time, shortage)]).demand_distribution(DemandDistribution::Poisson)
}

/// Any mix of the wider model's settings, for unlike retailers with the same costs.
pub fn random_system(dice: &mut Dice) -> SystemBuilder {
    let (count, cycle, shortage) = (dice.one_of(&[1, 2, 3, 5]), dice.one_of(&[1, 2, 3, 5]), dice.between(4.5, 30.0));
    let mut retailer = |_| {
        let mean = dice.between(0.5, 12.0);
        store(mean, mean.sqrt() * dice.between(1.0, 3.0), dice.one_of(&[0, 1, 2, 6]), shortage)
    };
    let builder = System::builder((0..count).map(&mut retailer).collect::<Vec<_>>())
        .cycle_length(cycle)
        .order_lead_time(dice.one_of(&[0, 1, 2, 3, 7]))
        .order_cost(dice.one_of(&[0.0, 25.0]))
        .demand_correlation(dice.one_of(&[0.0, 0.0, 0.6, -0.2]))
        .demand_distribution(dice.one_of(&DISTRIBUTIONS))
        .unmet_demand(dice.one_of(&[UnmetDemand::Backordered, UnmetDemand::Lost]));
    let interval = dice.one_of(&[1, 2, 4, 7, cycle]);
    match dice.one_of(&[None, None, Some(0.0), Some(0.4), Some(1.5)]) {
        Some(cost) => builder.warehouse_holding_cost(cost).allocation_interval(interval),
        None => builder.allocation_interval(interval.min(cycle)),
    }
}

/// Within four standard errors.
#[track_caller]
pub fn assert_estimates(estimate: Estimate, exact: f64) {
    assert_near(estimate.mean, exact, 4.0 * estimate.standard_error.unwrap());
}
