//! The standard normal distribution.
//!
//! Planning an order evaluates it millions of times, so each function is a short Taylor series
//! about the nearest point of a table. The tables come from `libm`, which gives the same bits on
//! every platform and keeps full precision in the tails.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};
use std::sync::LazyLock;

/// Beyond this many standard deviations a tail holds less than 2e-19.
pub const FAR_TAIL: f64 = 9.0;

const FRAC_1_SQRT_2PI: f64 = 0.398_942_280_401_432_7;
const POINTS_PER_DEVIATION: f64 = 64.0;
/// The quantile's table has a point for each exponent and first six bits of a probability.
const IGNORED_BITS: u32 = 52 - 6;
const MIN_TABULATED: f64 = 1.0 / (1u128 << 64) as f64;

/// φ and Φ at one point.
#[derive(Clone, Copy)]
struct TablePoint {
    x: f64,
    pdf: f64,
    cdf: f64,
}

impl TablePoint {
    fn at(x: f64) -> Self {
        Self { x, pdf: pdf(x), cdf: 0.5 * libm::erfc(-x * FRAC_1_SQRT_2) }
    }

    /// The tabulated point nearest to `x`, which is at most zero, unless that is in the far tail.
    #[inline]
    fn near(x: f64) -> Option<&'static Self> {
        static TABLE: LazyLock<Vec<TablePoint>> = LazyLock::new(|| {
            (0..(FAR_TAIL * POINTS_PER_DEVIATION) as u32)
                .map(|index| TablePoint::at(-f64::from(index) / POINTS_PER_DEVIATION))
                .collect()
        });
        TABLE.get((0.5 - x * POINTS_PER_DEVIATION) as u32 as usize)
    }

    /// A tabulated point where Φ is within 1% of `p`, which is at most a half.
    #[inline]
    fn with_probability(p: f64) -> Option<&'static Self> {
        const FIRST: u64 = MIN_TABULATED.to_bits() >> IGNORED_BITS;
        static TABLE: LazyLock<Vec<TablePoint>> =
            LazyLock::new(|| table_probabilities().map(|p| TablePoint::at(rounded_quantile(p))).collect());
        TABLE.get((p.to_bits() >> IGNORED_BITS).checked_sub(FIRST)? as usize)
    }
}

/// The middle of each range of probabilities that shares a point of the quantile's table.
fn table_probabilities() -> impl Iterator<Item = f64> {
    let ranges = MIN_TABULATED.to_bits() >> IGNORED_BITS..=0.5f64.to_bits() >> IGNORED_BITS;
    ranges.map(|bits| f64::from_bits((2 * bits + 1) << (IGNORED_BITS - 1)))
}

/// Φ⁻¹(p) in single precision. statrs calls the platform's logarithm, and rounding discards the bits that could vary.
fn rounded_quantile(p: f64) -> f64 {
    let quantile = -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p);
    f64::from(quantile as f32)
}

/// Φ⁻¹(p) beyond the table, where no rounding would hide a platform's last bits if statrs gave it.
/// It is Abramowitz and Stegun 26.2.23, which is good to 4.5e-4, and then two steps of Halley's method.
fn tail_quantile(p: f64) -> f64 {
    if p > 0.5 {
        return -tail_quantile(1.0 - p);
    } else if p <= 0.0 {
        return f64::NEG_INFINITY;
    }
    let t = (-2.0 * libm::log(p)).sqrt();
    let numerator = 2.515_517 + t * (0.802_853 + t * 0.010_328);
    let denominator = 1.0 + t * (1.432_788 + t * (0.189_269 + t * 0.001_308));
    let rough = numerator / denominator - t;
    let refine = |x: f64| {
        let TablePoint { pdf, cdf, .. } = TablePoint::at(x);
        let newton_step = (p - cdf) / pdf;
        x + newton_step / (1.0 - 0.5 * x * newton_step)
    };
    // A subnormal probability has too few digits to steer by.
    if p.is_normal() { refine(refine(rough)) } else { rough }
}

/// The density φ(x).
pub fn pdf(x: f64) -> f64 {
    FRAC_1_SQRT_2PI * libm::exp(-0.5 * x * x)
}

/// The distribution function Φ(x), to 1e-12. The lower tail keeps seven digits until it is cut off at [`FAR_TAIL`].
#[inline]
pub fn cdf(x: f64) -> f64 {
    let tail = TablePoint::near(-x.abs()).map_or(0.0, |&TablePoint { x: at, pdf, cdf }| {
        let step = -x.abs() - at;
        let square = at * at;
        let series =
            1.0 - step * (0.5 * at - step * ((square - 1.0) * (1.0 / 6.0) - step * at * (square - 3.0) * (1.0 / 24.0)));
        cdf + pdf * step * series
    });
    if x > 0.0 { 1.0 - tail } else { tail }
}

/// Φ⁻¹(p), to 1e-12 from p = 1e-307 on. It is infinite at and beyond the ends of [0, 1].
#[inline]
pub fn quantile(p: f64) -> f64 {
    let tail = p.min(1.0 - p);
    let Some(&TablePoint { x, pdf, cdf }) = TablePoint::with_probability(tail) else { return tail_quantile(p) };
    let step = (tail - cdf) / pdf;
    let square = x * x;
    let second = 0.5 * x;
    let third = (1.0 + 2.0 * square) * (1.0 / 6.0);
    let fourth = x * (7.0 + 6.0 * square) * (1.0 / 24.0);
    let fifth = (7.0 + square * (46.0 + 24.0 * square)) * (1.0 / 120.0);
    let series = 1.0 + step * (second + step * (third + step * (fourth + step * fifth)));
    (x + step * series).copysign(p - 0.5)
}

/// E (D − stock)⁺ for normal D, which is certain if `sd` is zero.
#[inline]
pub fn expected_shortfall(stock: f64, mean: f64, sd: f64) -> f64 {
    let certain_part = (mean - stock).max(0.0);
    let x = -(stock - mean).abs() / sd;
    let Some(&TablePoint { x: at, pdf, cdf }) = TablePoint::near(x).filter(|_| sd > 0.0) else { return certain_part };
    // The rest is sd times the integral of Φ up to x.
    let step = x - at;
    let series = 0.5 - step * (at * (1.0 / 6.0) - step * (at * at - 1.0) * (1.0 / 24.0));
    certain_part + sd * (x * cdf + pdf * (1.0 + step * step * series))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_printed_tables() {
        assert!((cdf(1.96) - 0.975_002_104_851_780).abs() < 1e-12);
        assert!((cdf(-8.0) / 6.220_960_574_271_78e-16 - 1.0).abs() < 1e-12);
        assert!((quantile(0.975) - 1.959_963_984_540_054).abs() < 1e-12);
        assert!((expected_shortfall(1.0, 0.0, 1.0) - 0.083_315_470_587_686).abs() < 1e-14);
    }

    #[test]
    fn the_series_hold_their_accuracy_between_the_tables_points() {
        for x in (-89_000..89_000).map(|step| f64::from(step) * 1.0003e-4) {
            let exact = TablePoint::at(x);
            assert!((cdf(x) - exact.cdf).abs() < 1e-12_f64.min(1e-7 * exact.cdf), "{x}");
            assert!((expected_shortfall(-x, 0.0, 1.0) - (x * exact.cdf + exact.pdf)).abs() < 1e-12, "{x}");
            assert!(x > 3.0 || (quantile(exact.cdf) - x).abs() < 1e-12, "{x}");
        }
    }

    #[test]
    fn no_platforms_last_bits_can_move_a_point_of_the_quantiles_table() {
        for p in table_probabilities() {
            let independent = tail_quantile(p);
            for error in [-1e-13, 1e-13] {
                assert_eq!(rounded_quantile(p), f64::from((independent * (1.0 + error)) as f32), "{p}");
            }
        }
    }

    #[test]
    fn the_quantile_agrees_with_statrs_beyond_its_table() {
        let theirs = |p: f64| -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p);
        for p in (19..=307).map(|exponent| libm::exp10(-f64::from(exponent))) {
            assert!((quantile(p) - theirs(p)).abs() < 1e-12, "{p}");
        }
        assert!((quantile(5e-324) - theirs(5e-324)).abs() < 4.5e-4);
    }

    #[test]
    fn edges_are_limits_not_panics() {
        assert_eq!(quantile(-0.1), f64::NEG_INFINITY);
        assert_eq!(quantile(1.0), f64::INFINITY);
        assert_eq!((cdf(f64::NEG_INFINITY), cdf(f64::INFINITY)), (0.0, 1.0));
        assert_eq!(expected_shortfall(3.0, 5.0, 0.0), 2.0);
        assert_eq!(expected_shortfall(5.0, 5.0, 0.0), 0.0);
    }
}
