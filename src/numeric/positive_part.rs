//! The mean and variance of max(X, 0) for normal X.

use std::sync::LazyLock;

use super::{larger, normal, smaller};

/// The table spans this many standard deviations either side of zero. Beyond them X is taken to have one sign.
const REACH: f64 = 6.0;
const POINTS_PER_DEVIATION: f64 = 64.0;

/// The mean and variance, for a positive `sd`.
pub fn moments(mean: f64, sd: f64) -> (f64, f64) {
    let x = mean / sd;
    if x > normal::FAR_TAIL {
        return (mean, sd * sd);
    }
    let cdf = normal::cdf(x);
    let pdf = normal::pdf(x);
    let first = x * cdf + pdf;
    (sd * first, sd * sd * (x * first + cdf - first * first).max(0.0))
}

/// [`moments`] by linear interpolation, good to 2e-5 of a standard deviation and several times as fast.
#[derive(Clone, Copy)]
pub struct MomentTable(&'static [[f64; 4]]);

impl MomentTable {
    pub fn new() -> Self {
        // Each entry has the two moments at a point, and their rises to the next.
        static ENTRIES: LazyLock<Vec<[f64; 4]>> = LazyLock::new(|| {
            let at = |index: u32| moments(f64::from(index) / POINTS_PER_DEVIATION - REACH, 1.0);
            let entry = |index: u32| {
                let (mean, variance) = at(index);
                let (next_mean, next_variance) = at(index + 1);
                [mean, variance, next_mean - mean, next_variance - variance]
            };
            (0..=(2.0 * REACH * POINTS_PER_DEVIATION) as u32).map(entry).collect()
        });
        Self(&ENTRIES)
    }

    /// Takes the mean and variance of X, which may be certain.
    #[inline]
    pub fn moments(self, mean: f64, variance: f64) -> (f64, f64) {
        // There is no branch, since the processor could not guess it.
        let sd = (variance + f64::MIN_POSITIVE).sqrt();
        let place = (larger(smaller(mean / sd, REACH), -REACH) + REACH) * POINTS_PER_DEVIATION;
        let index = place as i32;
        let [first, second, first_rise, second_rise] = self.0[index as usize];
        let step = place - f64::from(index);
        (sd * (first + step * first_rise) + larger(mean - REACH * sd, 0.0), variance * (second + step * second_rise))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::quadrature::normal_expectation;

    #[test]
    fn both_agree_with_quadrature() {
        for mean in (-150..150).map(|step| f64::from(step) * 0.1013) {
            let first = normal_expectation(|x| x.max(0.0), mean, 2.0, &[0.0]);
            let variance = normal_expectation(|x| (x.max(0.0) - first) * (x.max(0.0) - first), mean, 2.0, &[0.0]);
            for (found, tolerance) in [(moments(mean, 2.0), 1e-8), (MomentTable::new().moments(mean, 4.0), 8e-5)] {
                assert!((found.0 - first).abs() < tolerance && (found.1 - variance).abs() < tolerance, "{mean}");
            }
        }
        for certain in [-1.0, 0.0, 3.0] {
            let (mean, variance) = MomentTable::new().moments(certain, 0.0);
            assert!((mean - certain.max(0.0)).abs() < 1e-100 && variance == 0.0);
        }
    }
}
