//! The normal distribution that best explains a sample in which some values are only lower bounds.
//!
//! This is the maximum-likelihood estimate of Tobin (1958). In the parameters μ/σ and 1/σ the log-likelihood is
//! concave (Olsen, 1978), so Newton's method finds it.

use crate::numeric::normal;
use crate::numeric::statistics::Spread;

/// Newton's method usually needs about six steps.
const MAX_STEPS: usize = 100;
/// It stops once a step moves the parameters by less than this share of their size.
const TOLERANCE: f64 = 1e-10;
/// Beyond this many standard deviations the tail's chance is about to underflow, and its expansion takes over.
const FAR_TAIL: f64 = 30.0;

#[derive(Clone, Copy)]
pub struct Normal {
    mean: f64,
    sd: f64,
}

impl Normal {
    /// From `count` exact values with this `spread`, of which there must be some, and the `bounds` on the others.
    pub fn fit(count: usize, spread: Spread, bounds: &[f64]) -> Self {
        let excess = |bound: &f64| (bound - spread.mean).max(0.0);
        let squares = spread.squares + bounds.iter().map(|bound| excess(bound) * excess(bound)).sum::<f64>();
        if squares == 0.0 {
            return Self { mean: spread.mean, sd: 0.0 };
        }
        // In these units the search starts from the standard normal.
        let unit = (squares / count as f64).sqrt();
        let sample = Sample {
            count: count as f64,
            squares: spread.squares / (unit * unit),
            bounds: bounds.iter().map(|bound| (bound - spread.mean) / unit).collect(),
        };
        let (mut shift, mut precision) = (0.0, 1.0);
        for _ in 0..MAX_STEPS {
            let (shift_step, precision_step) = sample.newton_step(shift, precision);
            // No step may take more than half of 1/σ, which keeps it positive.
            let share = if precision_step < -0.5 * precision { -0.5 * precision / precision_step } else { 1.0 };
            shift += share * shift_step;
            precision += share * precision_step;
            if shift_step.abs() + precision_step.abs() < TOLERANCE * (shift.abs() + precision) {
                break;
            }
        }
        Self { mean: spread.mean + unit * shift / precision, sd: unit / precision }
    }

    /// The mean and the variance of a value that is known to be at least `bound`.
    pub fn above(self, bound: f64) -> (f64, f64) {
        if self.sd == 0.0 {
            return (self.mean.max(bound), 0.0);
        }
        let score = (bound - self.mean) / self.sd;
        let hazard = hazard(score);
        (self.mean + self.sd * hazard, self.sd * self.sd * (1.0 - hazard * (hazard - score)).max(0.0))
    }
}

/// Measured from the mean of its exact values.
struct Sample {
    count: f64,
    squares: f64,
    bounds: Vec<f64>,
}

impl Sample {
    /// Towards the greatest likelihood, from `shift` = μ/σ and `precision` = 1/σ.
    fn newton_step(&self, shift: f64, precision: f64) -> (f64, f64) {
        // The log-likelihood's slopes, and the negatives of its second derivatives.
        let mut shift_slope = -self.count * shift;
        let mut precision_slope = self.count / precision - precision * self.squares;
        let mut shift_curve = self.count;
        let mut precision_curve = self.count / (precision * precision) + self.squares;
        let mut cross_curve = 0.0;
        for &bound in &self.bounds {
            let score = precision * bound - shift;
            let hazard = hazard(score);
            let curve = hazard * (hazard - score);
            shift_slope += hazard;
            precision_slope -= hazard * bound;
            shift_curve += curve;
            precision_curve += curve * bound * bound;
            cross_curve -= curve * bound;
        }
        let determinant = shift_curve * precision_curve - cross_curve * cross_curve;
        (
            (precision_curve * shift_slope - cross_curve * precision_slope) / determinant,
            (shift_curve * precision_slope - cross_curve * shift_slope) / determinant,
        )
    }
}

/// φ(z) / (1 − Φ(z)).
fn hazard(score: f64) -> f64 {
    if score > FAR_TAIL { score + 1.0 / (score + 2.0 / score) } else { normal::pdf(score) / normal::cdf(-score) }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Dxsm;

    use super::*;

    #[test]
    fn no_nearby_distribution_is_likelier() {
        let random = &mut Pcg64Dxsm::seed_from_u64(1);
        for _ in 0..2000 {
            let (width, offset) = (libm::exp(random.random_range(-3.0..6.0)), random.random_range(-200.0..200.0));
            let exact: Vec<f64> = (0..random.random_range(2..30)).map(|_| random.random_range(0.0..width)).collect();
            let bounds: Vec<f64> =
                (0..random.random_range(1..200)).map(|_| offset + random.random_range(0.0..50.0)).collect();
            let likelihood = |mean: f64, sd: f64| {
                let densities = exact.iter().map(|value| normal::pdf((value - mean) / sd) / sd);
                densities.chain(bounds.iter().map(|bound| normal::cdf((mean - bound) / sd))).map(libm::log).sum::<f64>()
            };
            let Normal { mean, sd } = Normal::fit(exact.len(), Spread::of(exact.iter().copied()), &bounds);
            for (up, wider) in [(1e-4, 0.0), (-1e-4, 0.0), (0.0, 1e-4), (0.0, -1e-4)] {
                assert!(likelihood(mean, sd) > likelihood(mean + up * sd, sd + wider * sd), "{exact:?} {bounds:?}");
            }
        }
    }
}
