//! One series' level and variance, by exponential smoothing.
//!
//! The level blends a quick average, which follows a change, with a slow one, to which sales tend to return. Each is
//! smoothed sales over smoothed seasonal indexes, so a young series needs no starting value and a gap no filling.
//!
//! The constants here were chosen with the VN2 and Favorita sales in view.

use super::Timeline;
use crate::numeric::{larger, smaller};

/// The smoothing constants for weekly data.
const QUICK_RATE: f64 = 0.3;
const SLOW_RATE: f64 = 0.02;
const DISPERSION_RATE: f64 = 0.08;
/// An error counts for at most this many standard deviations, so that an outlier does little harm.
const LARGEST_ERROR: f64 = 3.0;
/// The odds that a series has stopped selling for good, before a run of zeros is weighed.
const ODDS_OF_STOPPING: f64 = 0.002;
/// A week without a sale multiplies those odds by at most e to this power, since it may be an unrecorded stock-out.
const MAX_EVIDENCE_IN_WEEK: f64 = 0.5;

/// The settings of the forecast, which a replay of the past tunes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Smoothing {
    /// Multiplies the smoothing rates.
    pub pace: f64,
    /// The quick average's share of the level.
    pub quick_share: f64,
    /// From 0 for no season, through 1 for the shrunk indexes, to 2 for the raw ones.
    pub season_strength: f64,
    /// The variance of the level's error, as a share of one period's variance.
    pub level_error: f64,
    /// How far each store follows its own yearly pattern, and its own weekly one: from 0 for not at all, to 2 for fully.
    pub store_year: f64,
    pub store_week: f64,
    /// From 0 where the variance grows in proportion to a period's index, to 1 where it grows as its square.
    pub variance_growth: f64,
}

/// [`Smoothing`] for periods of one length.
pub struct Weights {
    /// What each average keeps of its past weight in each period.
    quick_decay: f64,
    slow_decay: f64,
    pub dispersion_decay: f64,
    quick_share: f64,
    max_evidence: f64,
    variance_growth: f64,
}

impl Smoothing {
    /// Where tuning starts.
    pub const DEFAULT: Self = Self {
        pace: 1.0,
        quick_share: 0.45,
        season_strength: 1.0,
        level_error: 0.15,
        store_year: 0.0,
        store_week: 0.5,
        variance_growth: 0.0,
    };

    /// Smoothing rates scale with the square root of the period's length: a longer period is older, but less noisy.
    pub(super) fn weights(&self, timeline: &Timeline) -> Weights {
        let weeks = timeline.weeks_in_period();
        let decay = |weekly_rate: f64| libm::pow(1.0 - weekly_rate, self.pace * weeks.sqrt());
        Weights {
            quick_decay: decay(QUICK_RATE),
            slow_decay: decay(SLOW_RATE),
            dispersion_decay: decay(DISPERSION_RATE),
            quick_share: self.quick_share,
            max_evidence: MAX_EVIDENCE_IN_WEEK * weeks,
            variance_growth: self.variance_growth,
        }
    }
}

impl Weights {
    /// What a period with this `index` multiplies the ratio of variance to mean by.
    #[inline]
    pub fn noise(&self, index: f64) -> f64 {
        1.0 + self.variance_growth * larger(index - 1.0, 0.0)
    }
}

/// A ratio of two exponentially weighted sums.
#[derive(Clone, Copy, Default)]
struct Average {
    value: f64,
    weight: f64,
}

impl Average {
    #[inline]
    fn add(&mut self, amount: f64, weight: f64) {
        self.weight += weight;
        self.value = larger(self.value + (amount - self.value * weight) / self.weight, 0.0);
    }
}

#[derive(Clone, Copy, Default)]
pub struct Smoother {
    quick: Average,
    slow: Average,
    /// Squared errors for each unit of the slow average. It is one for Poisson demand.
    dispersion: Average,
    /// The logarithm of how much likelier the latest run of zeros is if the series has stopped.
    evidence_of_stopping: f64,
}

impl Smoother {
    /// Takes in the next period, whose seasonal `index` is given.
    #[inline]
    pub fn update(&mut self, demand: Option<f64>, index: f64, weights: &Weights) {
        self.quick.weight *= weights.quick_decay;
        self.slow.weight *= weights.slow_decay;
        self.dispersion.weight *= weights.dispersion_decay;
        let Some(units) = demand else { return };
        if index <= 0.0 {
            return;
        }
        // A return says nothing of the demand to come.
        let mut units = larger(units, 0.0);
        // A period that is noisier for its size counts for less.
        let noise = weights.noise(index);
        let precision = if noise == 1.0 { 1.0 } else { 1.0 / noise };
        if self.slow.value > 0.0 {
            units = self.weigh_error(units * precision, index * precision, weights);
        } else {
            self.start(units);
            units *= precision;
        }
        self.quick.add(units, index * precision);
        self.slow.add(units, index * precision);
    }

    /// Learns from the forecast's error, and returns the `units` with an outlier cut back.
    #[inline]
    fn weigh_error(&mut self, units: f64, index: f64, weights: &Weights) -> f64 {
        let mean = self.level(weights) * index;
        let long_run_mean = self.slow.value * index;
        let variance = larger(self.dispersion.value * long_run_mean, larger(mean, 1.0));
        let mut error = units - mean;
        if error * error > LARGEST_ERROR * LARGEST_ERROR * variance {
            error = (LARGEST_ERROR * variance.sqrt()).copysign(error);
        }
        if units > 0.0 {
            self.evidence_of_stopping = 0.0;
        } else {
            let evidence = long_run_mean / larger(self.dispersion.value, 1.0);
            self.evidence_of_stopping += smaller(evidence, weights.max_evidence);
        }
        self.dispersion.add(error * error, long_run_mean);
        mean + error
    }

    /// For each period up to and including that of the first sale.
    fn start(&mut self, units: f64) {
        // Until then the product may not have been on offer, so all those zeros count as one.
        self.quick.weight = smaller(self.quick.weight, 1.0);
        self.slow.weight = smaller(self.slow.weight, 1.0);
        self.dispersion = Average { value: first_dispersion(units), weight: units };
    }

    #[inline]
    fn level(&self, weights: &Weights) -> f64 {
        self.slow.value + weights.quick_share * (self.quick.value - self.slow.value)
    }

    /// The mean and variance of demand in a period whose seasonal index is one.
    #[inline]
    pub fn moments(&self, weights: &Weights) -> (f64, f64) {
        let mean = self.level(weights);
        let variance = self.dispersion.value * self.slow.value;
        if self.evidence_of_stopping == 0.0 {
            return (mean, variance);
        }
        let still_selling = 1.0 / (1.0 + ODDS_OF_STOPPING * libm::exp(self.evidence_of_stopping));
        (still_selling * mean, still_selling * still_selling * variance)
    }
}

/// The first guess at the ratio of variance to `mean`: Poisson demand, around a level that is uncertain by a third.
pub(super) fn first_dispersion(mean: f64) -> f64 {
    1.0 + mean / 9.0
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Dxsm;

    use super::*;

    fn moments_after(demands: impl IntoIterator<Item = (Option<f64>, f64)>) -> (f64, f64) {
        let weights = Smoothing::DEFAULT.weights(&Timeline::new(0, None, &|_| None, &|_| None));
        let mut smoother = Smoother::default();
        for (demand, index) in demands {
            smoother.update(demand, index, &weights);
        }
        smoother.moments(&weights)
    }

    fn level_after(demands: &[f64]) -> f64 {
        moments_after(demands.iter().map(|&units| (Some(units), 1.0))).0
    }

    #[test]
    fn the_level_blends_two_exponentially_weighted_means() {
        let demands = [20.0, 24.0, 17.0, 22.0, 19.0, 25.0];
        let weighted_mean = |decay: f64| {
            let weights = std::iter::successors(Some(1.0), |weight| Some(weight * decay)).take(demands.len());
            let total: f64 = weights.clone().zip(demands.iter().rev()).map(|(weight, units)| weight * units).sum();
            total / weights.sum::<f64>()
        };
        let expected = 0.45 * weighted_mean(0.7) + 0.55 * weighted_mean(0.98);
        assert!((level_after(&demands) - expected).abs() < 1e-12);
    }

    #[test]
    fn a_season_and_gaps_leave_the_level_exact() {
        let period = |(week, index): (usize, f64)| ((week % 5 != 3).then_some(40.0 * index), index);
        let (level, _) = moments_after([0.5, 1.0, 0.0, 2.5].into_iter().cycle().enumerate().map(period).take(30));
        assert!((level - 40.0).abs() < 1e-12);
    }

    #[test]
    fn an_outlier_counts_the_same_however_large() {
        let [large, huge] = [1e3, 1e9].map(|outlier| level_after(&[20.0, 21.0, 19.0, 20.0, outlier]));
        assert!(large == huge && (21.0..26.0).contains(&large));
    }

    /// Uniform demand from 70 to 130 has a variance of 300, and the level's own error adds a little.
    #[test]
    fn the_variance_is_that_of_the_one_step_errors() {
        let mut random = Pcg64Dxsm::seed_from_u64(1);
        let mut variance = || moments_after((0..100).map(|_| (Some(random.random_range(70.0..130.0)), 1.0))).1;
        let average = (0..200).map(|_| variance()).sum::<f64>() / 200.0;
        assert!((300.0..345.0).contains(&average), "{average}");
    }

    #[test]
    fn a_series_that_stops_fades_until_its_next_sale() {
        let mut demands = [vec![20.0; 50], vec![0.0; 26]].concat();
        assert!(level_after(&demands) < 0.05);
        demands.push(20.0);
        assert!(level_after(&demands) > 5.0);
    }
}
