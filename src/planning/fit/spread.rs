//! The mean and the squared deviations of a series whose zeros are only counted.

use crate::numeric::statistics::Spread;

/// A standard deviation needs this many periods.
pub const MIN_PERIODS: usize = 2;

/// How many there are of the `values` and the `zeros` together, and their spread. Zeros that a file leaves out are
/// never written out, because one stray date can make them countless.
pub fn spread_with_zeros(values: impl Iterator<Item = f64> + Clone, zeros: usize) -> (usize, Spread) {
    let recorded = values.clone().count();
    let seen = if recorded == 0 { Spread::default() } else { Spread::of(values) };
    let share_seen = recorded as f64 / (recorded + zeros).max(1) as f64;
    let squares = seen.squares + zeros as f64 * share_seen * seen.mean * seen.mean;
    (recorded + zeros, Spread { mean: seen.mean * share_seen, squares })
}
