//! One series' level and spread, by exponential smoothing.
//!
//! The level blends a quick average, which follows a change, with a slow one, to which sales tend to return. Each is
//! smoothed sales over smoothed seasonal indexes, so a young series needs no starting value and a gap no filling.

use super::Timeline;
use crate::numeric::{larger, smaller};

/// The weights of a week's news in the quick average, the slow one, and the spread.
const WEEKLY_WEIGHTS: [f64; 3] = [0.3, 0.02, 0.08];
/// An error counts for at most this many deviations.
const LARGEST_ERROR: f64 = 3.0;
/// The odds that a series has stopped for good, before a run of zeros is weighed.
const ODDS_OF_STOPPING: f64 = 0.002;
/// A week without a sale multiplies those odds by at most e to this power, since it may be an unrecorded stock-out.
const MAX_EVIDENCE_IN_WEEK: f64 = 0.5;

/// The settings of the forecast, which a replay of the past tunes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Smoothing {
    /// Multiplies the rates at which the past is forgotten.
    pub pace: f64,
    /// The quick average's share of the level.
    pub quick_share: f64,
    /// From 0 for no season, through 1 for what the evidence bears out, to 2 for all that was seen.
    pub season_strength: f64,
    /// The variance of the level's error, as a share of one period's variance.
    pub level_error: f64,
}

/// [`Smoothing`] for periods of one length.
pub struct Weights {
    /// What the quick average, the slow one and the spread keep of the past in each period.
    kept: [f64; 3],
    quick_share: f64,
    most_evidence: f64,
}

impl Smoothing {
    /// Where tuning starts.
    pub const USUAL: Self = Self { pace: 1.0, quick_share: 0.45, season_strength: 1.0, level_error: 0.15 };

    /// A longer period is older news, but less noisy news too, so rates go by the root of its length.
    pub(super) fn weights(&self, timeline: &Timeline) -> Weights {
        let weeks = timeline.weeks_in_period();
        Weights {
            kept: WEEKLY_WEIGHTS.map(|weight| libm::pow(1.0 - weight, self.pace * weeks.sqrt())),
            quick_share: self.quick_share,
            most_evidence: MAX_EVIDENCE_IN_WEEK * weeks,
        }
    }
}

/// A ratio of two sums that both fade.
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
        for (average, kept) in [&mut self.quick, &mut self.slow, &mut self.dispersion].into_iter().zip(weights.kept) {
            average.weight *= kept;
        }
        // A return says nothing of the demand to come.
        let Some(mut units) = demand.filter(|_| index > 0.0).map(|units| larger(units, 0.0)) else { return };
        if self.slow.value > 0.0 {
            let (mean, usual) = (self.blend(weights) * index, self.slow.value * index);
            let variance = larger(self.dispersion.value * usual, larger(mean, 1.0));
            let reach = LARGEST_ERROR * variance.sqrt();
            let error = smaller(larger(units - mean, -reach), reach);
            let evidence = smaller(usual / larger(self.dispersion.value, 1.0), weights.most_evidence);
            self.evidence_of_stopping = if units > 0.0 { 0.0 } else { self.evidence_of_stopping + evidence };
            self.dispersion.add(error * error, usual);
            units = mean + error;
        } else {
            // Until its first sale a product may not have been on offer, so all those zeros count as one.
            self.quick.weight = smaller(self.quick.weight, 1.0);
            self.slow.weight = smaller(self.slow.weight, 1.0);
            // The first guess at the spread is Poisson's, around a level that is uncertain by a third.
            self.dispersion = Average { value: 1.0 + units / 9.0, weight: units };
        }
        self.quick.add(units, index);
        self.slow.add(units, index);
    }

    #[inline]
    fn blend(&self, weights: &Weights) -> f64 {
        self.slow.value + weights.quick_share * (self.quick.value - self.slow.value)
    }

    /// The mean and variance of demand in a period whose seasonal index is one.
    #[inline]
    pub fn moments(&self, weights: &Weights) -> (f64, f64) {
        let (mean, variance) = (self.blend(weights), self.dispersion.value * self.slow.value);
        if self.evidence_of_stopping == 0.0 {
            return (mean, variance);
        }
        let still_selling = 1.0 / (1.0 + ODDS_OF_STOPPING * libm::exp(self.evidence_of_stopping));
        (still_selling * mean, still_selling * still_selling * variance)
    }
}
