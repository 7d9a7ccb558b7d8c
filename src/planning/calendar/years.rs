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
        let year = |year: i64| {
            let has = |number: &i64| seen.contains(&(year, *number));
            let runs_on_from_52 = has(&52) && seen.contains(&(year + 1, 1));
            let otherwise = if is_iso && !runs_on_from_52 { iso_weeks(year) } else { usual };
            let highest = (otherwise..=MAX_WEEKS).rfind(has).unwrap_or(otherwise);
            let year = Year { lowest: if has(&0) { 0 } else { 1 }, highest, start };
            start += year.highest - year.lowest + 1;
            year
        };
        Self { unit, usual, is_iso, years: (FIRST_YEAR..FIRST_YEAR + YEARS).map(year).collect() }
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
