//! Retailers and distributions that several tests share.

use crossdock::{DemandDistribution, Retailer, System, SystemBuilder, UnitCosts};

pub const DISTRIBUTIONS: [DemandDistribution; 5] = [
    DemandDistribution::Normal,
    DemandDistribution::Gamma,
    DemandDistribution::Poisson,
    DemandDistribution::NegativeBinomial,
    DemandDistribution::ClippedNormal,
];

/// A retailer with h = 1.
pub fn store(mean: f64, sd: f64, lead_time: u32, shortage_cost: f64) -> Retailer {
    Retailer::new(mean, sd, lead_time, UnitCosts::new(1.0, shortage_cost).unwrap()).unwrap()
}

pub fn poisson_store(mean: f64, lead_time: u32, shortage_cost: f64) -> SystemBuilder {
    System::builder([store(mean, 0.0, lead_time, shortage_cost)]).demand_distribution(DemandDistribution::Poisson)
}
