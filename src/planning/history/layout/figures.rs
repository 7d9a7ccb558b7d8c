//! Telling money from units by the figures alone.

use crate::planning::history::sample::RowSample;

/// Few shops sell this many of anything in a period, and most take this much money.
const LARGE: f64 = 1000.0;
/// A column is large if more than this share of its figures are.
const LARGE_SHARE: f64 = 0.5;
/// Units are rarely fractions, so more than this share of fractions suggests money.
const FRACTION_SHARE: f64 = 0.25;
/// Nine prices in ten need their second decimal. More than this share is enough, since many are round.
const CENTS_SHARE: f64 = 0.6;
/// Allows for decimal fractions that binary numbers cannot hold.
const ROUNDING: f64 = 1e-6;

/// True if the column has currency signs or many fractions.
pub fn look_like_money(sample: &RowSample, column: usize) -> bool {
    sample.has_currency(column) || share(&sample.sizes(&[column]), |size| !is_whole(size)) > FRACTION_SHARE
}

/// True if no figure has more than two decimals, and most need both.
pub fn have_cents(sizes: &[f64]) -> bool {
    share(sizes, |size| is_whole(100.0 * size)) == 1.0 && share(sizes, |size| !is_whole(10.0 * size)) > CENTS_SHARE
}

pub fn are_large(sizes: &[f64]) -> bool {
    share(sizes, |size| size >= LARGE) > LARGE_SHARE
}

fn share(sizes: &[f64], test: impl Fn(f64) -> bool) -> f64 {
    sizes.iter().filter(|&&size| test(size)).count() as f64 / sizes.len().max(1) as f64
}

fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() < ROUNDING
}
