//! The gamma distribution's quantiles, as a smooth function of a normal score.

use super::{normal, roots};

/// The table spans this many standard deviations either side of zero.
const REACH: f64 = 8.0;
const POINTS_PER_DEVIATION: f64 = 16.0;
/// The numbers in one table.
pub const TABLE_SIZE: u64 = 2 * POINTS as u64;
const POINTS: usize = (2.0 * REACH * POINTS_PER_DEVIATION) as usize + 1;
/// From this shape on, the cube of a normal is the gamma to a few millionths of a standard deviation.
const NEARLY_NORMAL: f64 = 1e5;

/// Maps a standard normal to the gamma of the same rank, with a mean of one.
#[derive(Debug)]
pub struct Quantiles {
    /// The logarithm of the quantile at each point, and its rise over one step at that slope.
    points: Vec<(f64, f64)>,
}

impl Quantiles {
    pub fn new(shape: f64) -> Self {
        let mut guess = libm::log(shape);
        let point = |index: usize| {
            let score = REACH - index as f64 / POINTS_PER_DEVIATION;
            if shape >= NEARLY_NORMAL {
                // Wilson and Hilferty (1931).
                let spread = 1.0 / (9.0 * shape).sqrt();
                let root = 1.0 - spread * spread + spread * score;
                return (3.0 * libm::log(root), 3.0 * spread / root / POINTS_PER_DEVIATION);
            }
            let log_tail = libm::log(normal::cdf(-score.abs()));
            let excess = |log_x| match log_tails(shape, log_x) {
                (lower, _) if score < 0.0 => lower - log_tail,
                (_, upper) => log_tail - upper,
            };
            guess = roots::root_near(excess, guess, 0.1 / shape.sqrt().max(1.0), f64::MIN, 1e-11);
            let slope = normal::pdf(score) / libm::exp(log_density_of_log(shape, guess));
            (guess - libm::log(shape), slope / POINTS_PER_DEVIATION)
        };
        let mut points: Vec<(f64, f64)> = (0..POINTS).map(point).collect();
        points.reverse();
        Self { points }
    }

    /// By Hermite's cubic through the neighbouring points.
    pub fn at(&self, score: f64) -> f64 {
        let place = (score.clamp(-REACH, REACH) + REACH) * POINTS_PER_DEVIATION;
        let index = (place as usize).min(POINTS - 2);
        let (low, low_slope) = self.points[index];
        let (high, high_slope) = self.points[index + 1];
        let step = place - index as f64;
        let rise = high - low;
        let bend = (1.0 - step) * (low_slope - rise) + step * (rise - high_slope);
        libm::exp((low + step * (rise + (1.0 - step) * bend)).min(high))
    }
}

/// ln(x f(x)), for the density f with a scale of one.
fn log_density_of_log(shape: f64, log_x: f64) -> f64 {
    shape * log_x - libm::exp(log_x) - libm::lgamma(shape)
}

/// ln P(X ≤ x) and ln P(X > x), by Abramowitz and Stegun's series 6.5.29 and continued fraction 6.5.31.
fn log_tails(shape: f64, log_x: f64) -> (f64, f64) {
    let log_x = log_x.min(30.0);
    let x = libm::exp(log_x);
    let front = log_density_of_log(shape, log_x);
    let other_tail = |log_tail: f64| libm::log(-libm::expm1(log_tail.min(-1e-300)));
    let terms = 100 + (10.0 * shape.sqrt()) as u32;
    if x < shape + 1.0 {
        let mut sum = 1.0;
        for k in (1..terms).rev().map(f64::from) {
            sum = 1.0 + sum * x / (shape + k);
        }
        let lower = front + libm::log(sum / shape);
        return (lower, other_tail(lower));
    }
    let mut rest = 0.0;
    for k in (1..terms).rev().map(f64::from) {
        rest = k * (shape - k) / (x + 2.0 * k + 1.0 - shape + rest);
    }
    let upper = front - libm::log(x + 1.0 - shape + rest);
    (other_tail(upper), upper)
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{ContinuousCDF, Gamma};

    use super::*;

    #[test]
    fn each_quantile_has_the_rank_of_its_score() {
        for shape in [0.3, 1.0, 2.5, 100.0, 9e4, 2e5] {
            let (quantiles, exact) = (Quantiles::new(shape), Gamma::new(shape, shape).unwrap());
            for score in (-30..60).map(|step| f64::from(step) * 0.0917) {
                let tail = exact.sf(quantiles.at(score));
                assert!((tail / normal::cdf(-score) - 1.0).abs() < 1e-4, "shape {shape} at {score}");
            }
        }
    }

    #[test]
    fn an_extreme_shape_gives_finite_quantiles_that_rise() {
        for shape in [1e-20, 1e-4, 1e20] {
            let quantiles = Quantiles::new(shape);
            let values: Vec<f64> = (-90..90).map(|step| quantiles.at(f64::from(step) * 0.1)).collect();
            assert!(values.is_sorted() && values.iter().all(|value| value.is_finite()), "{shape}");
        }
    }
}
