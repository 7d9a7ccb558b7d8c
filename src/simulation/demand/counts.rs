//! Demand in whole units, as a step function of a normal score.

use crate::numeric::{counts, normal};

/// The guide spans this many standard deviations either side of zero.
const GUIDE_REACH: f64 = 4.0;

/// Maps a standard normal to the Poisson or negative binomial count of the same rank.
#[derive(Debug)]
pub struct Counts {
    least: f64,
    /// The score above which demand exceeds `least`, `least` + 1, and so on. The last is infinite.
    thresholds: Vec<f64>,
    /// Where to start looking, for evenly spaced scores.
    guide: Vec<u32>,
}

impl Counts {
    /// It is Poisson unless the variance exceeds the mean.
    pub fn new(mean: f64, variance: f64) -> Self {
        let (least, weights) = counts::weights(mean, variance);
        let thresholds = thresholds(&weights);
        let cells = 8 * thresholds.len().min(1 << 12);
        let start = |cell: usize| {
            let score = GUIDE_REACH * (2.0 * cell as f64 / cells as f64 - 1.0);
            if cell == 0 { 0 } else { thresholds.partition_point(|&threshold| threshold < score - 1e-9) as u32 }
        };
        Self { least, guide: (0..cells).map(start).collect(), thresholds }
    }

    #[inline]
    pub fn at(&self, score: f64) -> f64 {
        let cell = (score + GUIDE_REACH) * (self.guide.len() as f64 / (2.0 * GUIDE_REACH));
        let mut index = self.guide[(cell as usize).min(self.guide.len() - 1)] as usize;
        while score > self.thresholds[index] {
            index += 1;
        }
        self.least + index as f64
    }
}

/// Each tail is added up from its own end, to keep its precision.
fn thresholds(weights: &[f64]) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    let mut thresholds = vec![0.0; weights.len()];
    let mut above = 0.0;
    for (threshold, weight) in thresholds.iter_mut().zip(weights).rev() {
        *threshold = -normal::quantile(above / total);
        above += weight;
    }
    let mut below = 0.0;
    for (threshold, weight) in thresholds.iter_mut().zip(weights).take_while(|(threshold, _)| **threshold < 0.0) {
        below += weight;
        *threshold = normal::quantile(below / total);
    }
    thresholds
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{DiscreteCDF, NegativeBinomial, Poisson};

    use super::*;

    #[test]
    fn each_count_is_the_quantile_of_its_score() {
        for (mean, variance) in [(0.01, 0.01), (5.0, 5.0), (3000.0, 3000.0), (5.0, 30.0), (0.2, 9.0), (400.0, 900.0)] {
            let counts = Counts::new(mean, variance);
            let cdf = |count: u64| match variance > mean {
                true => NegativeBinomial::new(mean * mean / (variance - mean), mean / variance).unwrap().cdf(count),
                false => Poisson::new(mean).unwrap().cdf(count),
            };
            for score in (-500..500).map(|step| f64::from(step) * 0.010_03) {
                let (count, rank) = (counts.at(score) as u64, normal::cdf(score));
                assert!(cdf(count) > rank - 1e-9 && (count == 0 || cdf(count - 1) < rank + 1e-9), "{mean} at {score}");
            }
            assert!(counts.thresholds.len() as u64 <= counts::table_size(mean, variance.sqrt()), "{mean}");
        }
        assert_eq!(Counts::new(0.0, 0.0).at(7.0), 0.0);
    }
}
