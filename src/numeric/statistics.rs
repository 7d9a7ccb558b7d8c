//! Sample means, spreads and Student's t.

use std::f64::consts::FRAC_2_PI;
use std::sync::LazyLock;

use super::roots;

/// The mean of some values, and the sum of their squared deviations from it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spread {
    pub mean: f64,
    pub squares: f64,
}

impl Spread {
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        // Measuring from the first value keeps a constant series exactly constant.
        let first = values.clone().next().unwrap_or(0.0);
        let mean = first + values.clone().map(|value| value - first).sum::<f64>() / values.clone().count() as f64;
        Self { mean, squares: values.map(|value| (value - mean) * (value - mean)).sum() }
    }

    /// The standard error of the mean, if these were `count` independent values.
    pub fn standard_error(self, count: u64) -> f64 {
        (self.squares / (count as f64 - 1.0) / count as f64).sqrt()
    }
}

/// The variance of a sum of variables with these standard deviations, and one `correlation` between every pair.
pub fn variance_of_sum(sds: impl Iterator<Item = f64> + Clone, correlation: f64) -> f64 {
    let sum: f64 = sds.clone().sum();
    let squares: f64 = sds.map(|sd| sd * sd).sum();
    ((1.0 - correlation) * squares + correlation * sum * sum).max(0.0)
}

/// The 97.5% point of Student's t.
///
/// statrs does not serve here: its last digits vary by platform and would reach every confidence interval, and it is
/// wrong at 10⁷ degrees of freedom.
pub fn t_critical(degrees_of_freedom: u64) -> f64 {
    static EXACT: LazyLock<Vec<f64>> = LazyLock::new(|| {
        (1..30).map(|freedom| roots::root_between(|t| chance_within(t, freedom) - 0.95, 1.9, 13.0, 1e-14)).collect()
    });
    if let 1..30 = degrees_of_freedom {
        return EXACT[degrees_of_freedom as usize - 1];
    }
    let freedom = degrees_of_freedom as f64;
    // The expansion of Abramowitz and Stegun 26.7.5 at this point, good to 4e-8 from 30 upward.
    const TERMS: [f64; 5] = [1.959_963_984_540_054, 2.372_271_230_3, 2.822_498_615_7, 2.555_849_679_5, 1.589_534_053_4];
    TERMS.iter().rev().fold(0.0, |sum, term| sum / freedom + term)
}

/// P(|T| ≤ t) for Student's T, by the finite sums of Abramowitz and Stegun 26.7.3 and 26.7.4.
fn chance_within(t: f64, freedom: u32) -> f64 {
    let angle = libm::atan(t / f64::from(freedom).sqrt());
    let (sine, cosine) = libm::sincos(angle);
    let is_odd = freedom % 2 == 1;
    let mut sum = 0.0;
    let mut term = if is_odd { cosine } else { 1.0 };
    for power in (freedom % 2..freedom - 1).step_by(2).map(f64::from) {
        sum += term;
        term *= cosine * cosine * (power + 1.0) / (power + 2.0);
    }
    if is_odd { FRAC_2_PI * (angle + sine * sum) } else { sine * sum }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn t_matches_printed_tables_at_every_size() {
        for (freedom, printed) in
            [(1, 12.706_205), (9, 2.262_157), (29, 2.045_230), (30, 2.042_272), (120, 1.979_930), (u64::MAX, 1.959_964)]
        {
            assert!((t_critical(freedom) - printed).abs() < 1e-6, "{freedom}");
        }
    }

    /// statrs itself is good to about 2e-13 here.
    #[test]
    fn t_agrees_with_statrs_for_every_small_sample() {
        use statrs::distribution::{ContinuousCDF, StudentsT};
        for freedom in 1..30 {
            let theirs = StudentsT::new(0.0, 1.0, freedom as f64).unwrap().inverse_cdf(0.975);
            assert!((t_critical(freedom) / theirs - 1.0).abs() < 1e-12, "{freedom}: {}", t_critical(freedom) - theirs);
        }
    }

    #[test]
    fn spread_of_a_small_sample() {
        let spread = Spread::of([2.0, 4.0, 9.0].into_iter());
        assert_eq!(spread, Spread { mean: 5.0, squares: 26.0 });
        assert_eq!(spread.standard_error(3), (13.0f64 / 3.0).sqrt());
    }
}
