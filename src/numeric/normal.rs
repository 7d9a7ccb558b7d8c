//! The standard normal distribution.
//!
//! `libm` gives the same bits on every platform, and its `erfc` keeps full precision in the tails.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

/// Beyond this many deviations a tail holds less than 2e-19.
pub const FAR_TAIL: f64 = 9.0;

const FRAC_1_SQRT_2PI: f64 = 0.398_942_280_401_432_7;

/// The density φ(x).
pub fn pdf(x: f64) -> f64 {
    FRAC_1_SQRT_2PI * libm::exp(-0.5 * x * x)
}

/// The distribution function Φ(x).
pub fn cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x * FRAC_1_SQRT_2)
}

/// Φ⁻¹(p), infinite at and beyond the ends of [0, 1].
pub fn quantile(p: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p)
}

/// E (D − stock)⁺ for normal D, which is certain if `sd` is zero.
pub fn expected_shortfall(stock: f64, mean: f64, sd: f64) -> f64 {
    let surplus = stock - mean;
    if surplus.abs() >= FAR_TAIL * sd {
        return (-surplus).max(0.0);
    }
    let x = surplus / sd;
    sd * pdf(x) - surplus * cdf(-x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_printed_tables() {
        assert!((cdf(1.96) - 0.975_002_104_851_780).abs() < 1e-14);
        assert!((cdf(-8.0) / 6.220_960_574_271_78e-16 - 1.0).abs() < 1e-12);
        assert!((quantile(0.975) - 1.959_963_984_540_054).abs() < 1e-14);
        assert!((expected_shortfall(1.0, 0.0, 1.0) - 0.083_315_470_587_686).abs() < 1e-14);
    }

    #[test]
    fn edges_are_limits_not_panics() {
        assert_eq!(quantile(-0.1), f64::NEG_INFINITY);
        assert_eq!(quantile(1.0), f64::INFINITY);
        assert_eq!(expected_shortfall(3.0, 5.0, 0.0), 2.0);
        assert_eq!(expected_shortfall(5.0, 5.0, 0.0), 0.0);
    }
}
