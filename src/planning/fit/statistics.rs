//! One series' mean, standard deviation and autocorrelation.

use super::sold_out::SoldOut;
use super::spread::{MIN_PERIODS, spread_with_zeros};
use crate::model::Parameter;
use crate::numeric::statistics::Spread;
use crate::planning::history::Series;

/// An autocorrelation from fewer pairs of adjacent periods is mostly noise.
const MIN_PAIRS: usize = 8;

#[derive(Clone, Copy)]
pub struct Statistics {
    /// The periods whose demand is known.
    pub periods: usize,
    /// Those among them that sold out, and so have an estimate.
    pub sold_out: usize,
    pub mean: f64,
    pub sd: f64,
    /// The sum of squared deviations from the mean, with each estimate taken as exact.
    pub squares: f64,
    /// Between one period and the next, if demand varies and enough periods adjoin.
    pub autocorrelation: Option<f64>,
}

impl Statistics {
    pub fn of(series: &Series, sold_out: SoldOut) -> Self {
        let recorded = series.known().count();
        let zeros = series.unrecorded_zeros();
        let (periods, Spread { mean, squares }) = spread_with_zeros(series.known().map(|(_, units)| units), zeros);
        let sd = ((squares + sold_out.variance) / (periods.max(MIN_PERIODS) - 1) as f64).sqrt();

        let neighbours = || series.known().zip(series.known().skip(1)).filter(|(this, next)| this.0 + 1 == next.0);
        let products =
            |centre: f64| neighbours().map(|(this, next)| (this.1 - centre) * (next.1 - centre)).sum::<f64>();
        let pairs = neighbours().count();
        let (covariance, pairs) = match zeros {
            0 => (products(mean) / pairs as f64, pairs),
            _ => {
                // Each unknown period breaks up to two pairs.
                let pairs = periods.saturating_sub(series.recorded().count() - recorded).max(pairs);
                (products(0.0) / pairs as f64 - mean * mean, pairs)
            }
        };
        let autocorrelation = (squares > 0.0 && pairs >= MIN_PAIRS).then(|| covariance / (squares / periods as f64));
        Self { periods, sold_out: sold_out.periods, mean, sd, squares, autocorrelation }
    }

    pub fn has_too_few_periods(&self) -> bool {
        self.periods < MIN_PERIODS
    }

    pub fn is_usable(&self) -> bool {
        !self.has_too_few_periods()
            && Parameter::DemandMean.check(self.mean).is_ok()
            && Parameter::DemandSd.check(self.sd).is_ok()
    }
}
