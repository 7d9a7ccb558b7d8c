//! Weeks, or a firm's own periods, that are numbered afresh in each year.

use std::collections::HashSet;

use super::label::{TimeUnit, day};

const FIRST_YEAR: i64 = 1900;
const YEARS: i64 = 300;
/// A spreadsheet's year can touch 54 weeks.
pub const MAX_WEEKS: i64 = 54;

/// Which numbers each year has, so that they can be counted straight through.
#[derive(Clone, Debug, PartialEq)]
pub struct Years {
    pub unit: TimeUnit,
    /// The periods in an ordinary year.
    pub usual: i64,
    /// Whether every label is a week of ISO 8601.
    pub is_iso: bool,
    years: Vec<Year>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Year {
    lowest: i64,
    highest: i64,
    /// The count of its lowest number.
    start: i64,
}

/// 52 or 53. The last ISO week of a year always holds 28 December.
pub fn iso_weeks(year: i64) -> i64 {
    day(year, 12, 28).map_or(52, |date| date.iso_week().1)
}

impl Years {
    /// From the years and numbers that a file has. A week 0, 53 or 54 exists where the file has one.
    pub fn new(unit: TimeUnit, seen: &HashSet<(i64, i64)>) -> Self {
        let is_iso = unit == TimeUnit::Week && seen.iter().all(|&(year, week)| (1..=iso_weeks(year)).contains(&week));
        let greatest = seen.iter().map(|&(_, number)| number).max().unwrap_or(1);
        let usual = if unit == TimeUnit::Week { 52 } else { greatest.clamp(1, MAX_WEEKS) };
        let mut start = 0;
        let mut years = Vec::new();
        for year in FIRST_YEAR..FIRST_YEAR + YEARS {
            let has = |number: &i64| seen.contains(&(year, *number));
            // Many firms skip ISO's week 53, and go from week 52 to week 1.
            let goes_from_52_to_1 = has(&52) && seen.contains(&(year + 1, 1));
            let expected = if is_iso && !goes_from_52_to_1 { iso_weeks(year) } else { usual };
            let highest = (expected..=MAX_WEEKS).rfind(has).unwrap_or(expected);
            let lowest = if has(&0) { 0 } else { 1 };
            years.push(Year { lowest, highest, start });
            start += highest - lowest + 1;
        }
        Self { unit, usual, is_iso, years }
    }

    pub fn count(&self, year: i64, number: i64) -> Option<i64> {
        let year = self.years.get(usize::try_from(year - FIRST_YEAR).ok()?)?;
        (year.lowest..=year.highest).contains(&number).then_some(year.start + number - year.lowest)
    }

    /// The year and the number of a count.
    pub fn at(&self, count: i64) -> (i64, i64) {
        let index = self.years.partition_point(|year| year.start <= count).saturating_sub(1);
        (FIRST_YEAR + index as i64, self.years[index].lowest + count - self.years[index].start)
    }
}
