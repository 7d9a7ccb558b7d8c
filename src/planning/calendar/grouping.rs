//! Days taken together as weeks or months.

use std::ops::Range;

use super::Calendar;
use super::date::{Date, weekday};
use super::label::{ParsedLabel, TimeUnit, day};
use super::scale::TimeScale;
use crate::model::Choice;

/// A length of period to add finer rows up to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PeriodLength {
    Day,
    Week,
    Month,
}

impl Choice for PeriodLength {
    const NAMES: &[&str] = &["day", "week", "month"];
    const ALL: &[Self] = &[Self::Day, Self::Week, Self::Month];
}

/// The weeks or months that cover a calendar of days, from the one that holds its first day to the one that holds its last.
pub struct Grouping<'a> {
    days: &'a Calendar,
    pub groups: Calendar,
}

impl Calendar {
    /// Whether one period is this long.
    pub fn is_in(&self, period: PeriodLength) -> bool {
        let (unit, step) = self.step_in_units();
        match period {
            PeriodLength::Day => (unit, step) == (TimeUnit::Day, 1),
            PeriodLength::Week => matches!((unit, step), (TimeUnit::Day, 7) | (TimeUnit::Week, 1)),
            PeriodLength::Month => (unit, step) == (TimeUnit::Month, 1),
        }
    }

    /// Where a period falls in its week, from 0 to 6, if periods are days. With dates, 0 is Monday.
    pub fn place_in_week(&self, period: usize) -> Option<usize> {
        self.is_in(PeriodLength::Day).then(|| weekday(self.count_at(period)) as usize)
    }

    /// The days of a calendar of dated weeks, each of which begins on its label.
    pub fn days_of_weeks(&self) -> Option<Self> {
        let is_dated =
            self.scale == TimeScale::Days || matches!(&self.scale, TimeScale::InYears(years) if years.is_iso);
        if !is_dated || !self.is_in(PeriodLength::Week) {
            return None;
        }
        let first = TimeScale::Days.count(ParsedLabel::of(&self.label(0), self.order)?)?;
        Some(Self { scale: TimeScale::Days, first, step: 1, length: 7 * self.length, ..self.clone() })
    }

    /// Weeks begin on Monday, or with the first day if days are only numbered. Months need dates.
    pub fn grouped(&self, period: PeriodLength) -> Option<Grouping<'_>> {
        let (scale, first, step) = match (&self.scale, period) {
            _ if self.step != 1 => return None,
            (TimeScale::Days, PeriodLength::Week) => (TimeScale::Days, self.first - self.place_in_week(0)? as i64, 7),
            (TimeScale::Days, PeriodLength::Month) => (TimeScale::Months(None), Date::at(self.first).month_count(), 1),
            (TimeScale::Numbers(Some(TimeUnit::Day)), PeriodLength::Week) => (self.scale.clone(), self.first, 7),
            _ => return None,
        };
        let mut grouping = Grouping { days: self, groups: Self { scale, first, step, ..self.clone() } };
        grouping.groups.length = grouping.group_of(self.length - 1) + 1;
        Some(grouping)
    }
}

impl Grouping<'_> {
    fn is_monthly(&self) -> bool {
        matches!(self.groups.scale, TimeScale::Months(_))
    }

    pub fn group_of(&self, day: usize) -> usize {
        let count = self.days.first + day as i64;
        let count = if self.is_monthly() { Date::at(count).month_count() } else { count };
        ((count - self.groups.first) / self.groups.step) as usize
    }

    /// The days of a group. Those of the first and the last may lie outside the calendar.
    pub fn days_of(&self, group: usize) -> Range<i64> {
        let count = self.groups.count_at(group);
        let (start, days) = match day(count / 12, count % 12 + 1, 1) {
            Some(date) if self.is_monthly() => (date.count(), date.days_in_month()),
            _ => (count, 7),
        };
        start - self.days.first..start - self.days.first + days
    }
}
