//! Sample means, spreads and Student's t.

use statrs::distribution::{ContinuousCDF, StudentsT};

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

/// The 97.5% point of Student's t.
pub fn t_critical(degrees_of_freedom: u64) -> f64 {
    let freedom = degrees_of_freedom as f64;
    // statrs is slow, then wrong, then hangs as the degrees of freedom grow.
    if let (..30, Ok(student)) = (degrees_of_freedom, StudentsT::new(0.0, 1.0, freedom)) {
        return student.inverse_cdf(0.975);
    }
    // The expansion of Abramowitz and Stegun 26.7.5 at this point, good to 4e-8 from 30 upward.
    const TERMS: [f64; 5] = [1.959_963_984_540_054, 2.372_271_230_3, 2.822_498_615_7, 2.555_849_679_5, 1.589_534_053_4];
    TERMS.iter().rev().fold(0.0, |sum, term| sum / freedom + term)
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

    #[test]
    fn spread_of_a_small_sample() {
        let spread = Spread::of([2.0, 4.0, 9.0].into_iter());
        assert_eq!(spread, Spread { mean: 5.0, squares: 26.0 });
        assert_eq!(spread.standard_error(3), (13.0f64 / 3.0).sqrt());
    }
}
