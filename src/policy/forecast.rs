//! The demand that a policy expects.

use crate::model::System;
use crate::numeric::statistics;

/// The mean and standard deviation of each retailer's demand in the coming periods.
#[derive(Clone, Debug, Default)]
pub struct Forecast {
    /// For a period whose seasonal index is one.
    pub(crate) means: Vec<f64>,
    pub(crate) sds: Vec<f64>,
    /// The sum of the first so many coming seasonal indexes, from none on. Any later index is one.
    pub(crate) season: Vec<f64>,
    /// The variance of the error in a mean, which lasts, as a share of one period's variance.
    pub(crate) level_error: f64,
}

/// The forecast for some consecutive periods together.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    forecast: &'a Forecast,
    /// What the periods multiply a usual period's mean and variance by.
    mean_factor: f64,
    variance_factor: f64,
}

impl Forecast {
    /// The true moments of a simulated system's demand.
    pub fn of(system: &System) -> Self {
        let (means, sds) = system.retailers().iter().map(|retailer| system.demand_moments(retailer)).unzip();
        Self { means, sds, ..Self::default() }
    }

    /// So many `periods`, which start `ahead` of the current one.
    ///
    /// The lasting error grows with the square of the time from now. Each span has its part of that growth, so that the
    /// variances of consecutive spans add up.
    #[inline]
    pub fn span(&self, ahead: u32, periods: f64) -> Span<'_> {
        if self.season.is_empty() {
            return Span { forecast: self, mean_factor: periods, variance_factor: periods };
        }
        let start = self.season_until(ahead.into());
        let end = self.season_until(f64::from(ahead) + periods);
        let mean_factor = end - start;
        Span { forecast: self, mean_factor, variance_factor: mean_factor * (1.0 + self.level_error * (start + end)) }
    }

    fn season_until(&self, time: f64) -> f64 {
        let whole = (time as usize).min(self.season.len() - 1);
        let index = self.season.get(whole + 1).map_or(1.0, |next| next - self.season[whole]);
        self.season[whole] + index * (time - whole as f64)
    }

    /// The mean of a retailer's demand over a [`span`](Self::span).
    #[inline]
    pub fn mean(&self, retailer: usize, ahead: u32, periods: f64) -> f64 {
        self.span(ahead, periods).mean(retailer)
    }

    /// The variance of that demand.
    #[inline]
    pub fn variance(&self, retailer: usize, ahead: u32, periods: f64) -> f64 {
        self.span(ahead, periods).variance(retailer)
    }
}

impl Span<'_> {
    #[inline]
    pub fn mean(self, retailer: usize) -> f64 {
        self.forecast.means[retailer] * self.mean_factor
    }

    #[inline]
    pub fn variance(self, retailer: usize) -> f64 {
        self.forecast.sds[retailer] * self.forecast.sds[retailer] * self.variance_factor
    }

    /// The variance of all retailers' demand together.
    pub fn total_variance(self, correlation: f64) -> f64 {
        self.variance_factor * statistics::variance_of_sum(self.forecast.sds.iter().copied(), correlation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_follow_the_season_and_add_up() {
        let forecast = Forecast { means: vec![10.0], sds: vec![2.0], season: vec![0.0, 0.5, 2.5], level_error: 0.25 };
        assert_eq!([1.0, 1.5, 2.0, 4.0].map(|periods| forecast.mean(0, 0, periods)), [5.0, 15.0, 25.0, 45.0]);
        assert_eq!(forecast.variance(0, 0, 4.0), 4.0 * 4.5 + 0.25 * 4.0 * 4.5 * 4.5);
        assert_eq!(forecast.variance(0, 0, 1.0) + forecast.variance(0, 1, 3.0), forecast.variance(0, 0, 4.0));
    }
}
