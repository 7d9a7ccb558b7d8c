//! What a single cell looks like, before the file's conventions are known.

use std::ops::Range;

use crate::files::number::{self, DecimalMark};
use crate::planning::calendar::ParsedLabel;
use crate::planning::columns::words;

/// Numbers like 20240331, from 1990 to 2049.
const COMPACT_DATES: Range<i64> = 19_900_101..20_500_101;

/// The number under either decimal mark.
pub fn as_number(cell: &str) -> Option<f64> {
    number::parse(cell, DecimalMark::Point).or_else(|| number::parse(cell, DecimalMark::Comma))
}

/// A word for yes or no, or a number, which is true if it is positive.
pub fn as_boolean(cell: &str) -> Option<bool> {
    if words::TRUE_CELLS.contains_in_any_case(cell) {
        Some(true)
    } else if words::FALSE_CELLS.contains_in_any_case(cell) {
        Some(false)
    } else {
        as_number(cell.trim_end_matches('%')).map(|number| number > 0.0)
    }
}

/// True if a label is a date, a month or a week by its own look, and not just a number.
pub fn is_dated(label: &str) -> bool {
    match ParsedLabel::in_any_order(label) {
        Some(ParsedLabel::Number(number, None)) if COMPACT_DATES.contains(&number) => {
            let (month, day) = (number / 100 % 100, number % 100);
            (1..=12).contains(&month) && (1..=31).contains(&day)
        }
        // A single letter, as in `D12`, may begin any code.
        Some(ParsedLabel::Number(_, unit)) => unit.is_some() && label.matches(char::is_alphabetic).count() > 1,
        Some(ParsedLabel::InYear(..)) => as_number(label).is_none(),
        parsed => parsed.is_some(),
    }
}
