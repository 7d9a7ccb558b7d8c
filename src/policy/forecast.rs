//! The demand that a policy expects.

use crate::model::System;

/// The mean and deviation of each retailer's demand in the coming periods.
#[derive(Clone, Debug)]
pub struct Forecast {
    means: Vec<f64>,
    sds: Vec<f64>,
}

impl Forecast {
    /// The true moments of a simulated system's demand.
    pub fn of(system: &System) -> Self {
        let (means, sds) = system.retailers().iter().map(|retailer| system.demand_moments(retailer)).unzip();
        Self { means, sds }
    }

    /// The mean of a retailer's demand over so many `periods`, which start `ahead` of the current one.
    #[inline]
    pub fn mean(&self, retailer: usize, _ahead: u32, periods: f64) -> f64 {
        self.means[retailer] * periods
    }

    /// The variance of that demand.
    #[inline]
    pub fn variance(&self, retailer: usize, _ahead: u32, periods: f64) -> f64 {
        self.sds[retailer] * self.sds[retailer] * periods
    }

    /// The mean of all retailers' demand together.
    pub fn total_mean(&self, ahead: u32, periods: f64) -> f64 {
        (0..self.means.len()).map(|retailer| self.mean(retailer, ahead, periods)).sum()
    }

    /// The variance of all retailers' demand together in one period.
    pub fn total_variance(&self, correlation: f64) -> f64 {
        let (sum, squares): (f64, f64) = (self.sds.iter().sum(), self.sds.iter().map(|sd| sd * sd).sum());
        ((1.0 - correlation) * squares + correlation * sum * sum).max(0.0)
    }
}
