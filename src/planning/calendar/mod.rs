//! Period labels, numbers or dates, placed on one evenly spaced calendar.

mod clock;
mod date;
mod grouping;
mod label;
mod placing;
mod scale;
#[cfg(test)]
mod tests;
mod years;

use std::ops::Range;

pub use self::clock::{TimeOfDay, is_in_utc, only_date, time_of};
pub use self::grouping::{Grouping, PeriodLength};
pub use self::label::{DateOrder, ParsedLabel, TimeUnit, WEEKDAYS, abbreviates, full_year};
pub use self::placing::{LabelHints, Placed, Unplaced, place};
pub use self::years::iso_weeks;

use self::date::Date;
use self::scale::TimeScale;
use crate::diagnostics::{Problem, counted, quoted};

/// A history's periods, numbered from 0. Every method also takes periods past the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Calendar {
    scale: TimeScale,
    /// The scale's count at period 0, and from each period to the next.
    first: i64,
    step: i64,
    length: usize,
    order: DateOrder,
    /// Whether dates are local midnights written in UTC, in this file and so in those that go with it.
    has_utc_midnights: bool,
}

impl Calendar {
    /// The periods from the first label to the last. One stray label can make them far more than the rows.
    pub fn periods(&self) -> usize {
        self.length
    }

    /// One period in words, such as "7 days".
    pub fn step(&self) -> String {
        match (&self.scale, self.step_in_units()) {
            (TimeScale::Numbers(_), _) | (_, (TimeUnit::Period | TimeUnit::Quarter, _)) => {
                "one step of the period column".into()
            }
            (_, (TimeUnit::Day, step)) => counted(step as usize, "day"),
            (_, (TimeUnit::Week, step)) => counted(7 * step as usize, "day"),
            (_, (TimeUnit::Month, step)) => counted(step as usize, "month"),
        }
    }

    /// A label that [`find`](Self::find) takes back: 2024-03-31, 2024-03, 2024-W13 or 17.
    pub fn label(&self, period: usize) -> String {
        self.scale.label(self.count_at(period))
    }

    /// The period that holds what a user typed. It may be past the end, but not before the start.
    pub fn find(&self, label: &str) -> Result<usize, Problem> {
        let refuse = |why: &str| {
            let (first, last) = (self.label(0), self.label(self.length.saturating_sub(1)));
            Problem::new(format!("{} {why}", quoted(label)), format!("name a period from {first} to {last}"))
        };
        let offset = self.offset(label.trim()).ok_or_else(|| refuse("is not a period like the history's"))?;
        usize::try_from(offset.div_euclid(self.step)).map_err(|_| refuse("is before the history begins"))
    }

    /// The period that has exactly this label, counted back from 0 if it is before the start.
    pub fn find_exactly(&self, label: &str) -> Option<i64> {
        self.offset(label).filter(|offset| offset % self.step == 0).map(|offset| offset / self.step)
    }

    /// The period that holds this label or date, counted back from 0 if it is before the start.
    pub fn period_holding(&self, label: &str) -> Option<i64> {
        self.offset(label).map(|offset| offset.div_euclid(self.step))
    }

    /// The same periods, for a file that writes its dates in another `order` than the history.
    pub fn reading_dates_as(&self, order: DateOrder) -> Self {
        Self { order, ..self.clone() }
    }

    /// The periods in a year, such as 52, if the labels or their column's title tell how long a period is.
    pub fn periods_in_year(&self) -> Option<usize> {
        let (unit, step) = self.step_in_units();
        let in_year = match (&self.scale, unit) {
            (TimeScale::InYears(years), _) => years.usual,
            (_, TimeUnit::Day) => 365,
            (_, TimeUnit::Week) => 52,
            (_, TimeUnit::Month) => 12,
            (_, TimeUnit::Quarter) => 4,
            (_, TimeUnit::Period) => return None,
        };
        Some((in_year / step) as usize).filter(|&periods| periods > 1)
    }

    /// Where a period falls in its year, from 0 to one less than [`periods_in_year`](Self::periods_in_year).
    /// A 53rd week, or a 366th day, shares the last place.
    pub fn place_in_year(&self, period: usize) -> Option<usize> {
        let (places, count) = (self.periods_in_year()? as i64, self.count_at(period));
        let place = match &self.scale {
            TimeScale::Days => (Date::at(count).day_of_year() - 1) / self.step,
            TimeScale::Months(_) | TimeScale::MonthNames => count.rem_euclid(12) / self.step,
            TimeScale::InYears(years) => (years.at(count).1 - 1) / self.step,
            TimeScale::Numbers(_) => (count - 1).div_euclid(self.step).rem_euclid(places),
        };
        Some(place.clamp(0, places - 1) as usize)
    }

    /// The days in a period, if the labels or their column's title tell.
    pub fn days_in(&self, period: usize) -> Option<f64> {
        const DAYS_IN_YEAR: f64 = 365.25;
        let (unit, step) = self.step_in_units();
        Some(match (&self.scale, unit) {
            (TimeScale::Months(_), _) => {
                let months = self.count_at(period)..self.count_at(period + 1);
                months
                    .map(|count| Date { year: count / 12, month: count % 12 + 1, day: 1 }.days_in_month())
                    .sum::<i64>() as f64
            }
            (_, TimeUnit::Day) => step as f64,
            (_, TimeUnit::Week) => 7.0 * step as f64,
            _ => DAYS_IN_YEAR / self.periods_in_year()? as f64,
        })
    }

    /// These periods alone, numbered from 0 again.
    pub fn part(&self, periods: Range<usize>) -> Self {
        Self { first: self.count_at(periods.start), length: periods.len(), ..self.clone() }
    }

    /// Whether weeks are numbered in their years as a spreadsheet does it, and not as ISO 8601 does.
    pub fn has_spreadsheet_weeks(&self) -> bool {
        matches!(&self.scale, TimeScale::InYears(years) if years.unit == TimeUnit::Week && !years.is_iso)
    }

    fn count_at(&self, period: usize) -> i64 {
        self.first.saturating_add(self.step.saturating_mul(period as i64))
    }

    fn step_in_units(&self) -> (TimeUnit, i64) {
        let unit = match &self.scale {
            TimeScale::Numbers(unit) => unit.unwrap_or(TimeUnit::Period),
            TimeScale::Days => TimeUnit::Day,
            TimeScale::Months(_) | TimeScale::MonthNames => TimeUnit::Month,
            TimeScale::InYears(years) => years.unit,
        };
        (unit, self.step)
    }

    fn offset(&self, label: &str) -> Option<i64> {
        let parse = if self.has_utc_midnights { ParsedLabel::of_midnight } else { ParsedLabel::of };
        let count = match (&self.scale, parse(label, self.order)?) {
            (TimeScale::MonthNames, ParsedLabel::Month(month, Some(years))) => 12 * years + month - 1,
            (TimeScale::MonthNames, ParsedLabel::Month(month, None)) => {
                self.first + (month - 1 - self.first).rem_euclid(12)
            }
            (scale, parsed) => scale.count(parsed)?,
        };
        Some(count - self.first)
    }
}
