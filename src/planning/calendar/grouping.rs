//! Days taken together as weeks or months.

use std::ops::Range;

use super::Calendar;
use super::date::Date;
use super::scale::Scale;
use super::stamp::{Stamp, Unit, day};
use crate::model::Choice;

/// A length of period to add finer rows up to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    Day,
    Week,
    Month,
}

impl Choice for Period {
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
    pub fn is_in(&self, period: Period) -> bool {
        let (unit, step) = self.step_in_units();
        match period {
            Period::Day => (unit, step) == (Unit::Day, 1),
            Period::Week => matches!((unit, step), (Unit::Day, 7) | (Unit::Week, 1)),
            Period::Month => (unit, step) == (Unit::Month, 1),
        }
    }

    /// The days of a calendar of dated weeks, each of which begins on its label.
    pub fn days_of_weeks(&self) -> Option<Self> {
        let is_dated = self.scale == Scale::Days || matches!(&self.scale, Scale::InYears(years) if years.is_iso);
        let first = Scale::Days
            .count(Stamp::of(&self.label(0), self.order)?)
            .filter(|_| is_dated && self.is_in(Period::Week))?;
        Some(Self { scale: Scale::Days, first, step: 1, length: 7 * self.length, order: self.order })
    }

    /// Weeks begin on Monday, or with the first day if days are only numbered. Months need dates.
    pub fn grouped(&self, period: Period) -> Option<Grouping<'_>> {
        let (scale, first, step) = match (&self.scale, period) {
            _ if self.step != 1 => return None,
            (Scale::Days, Period::Week) => (Scale::Days, self.first - self.place_in_week(0)? as i64, 7),
            (Scale::Days, Period::Month) => (Scale::Months(None), Date::at(self.first).month_count(), 1),
            (Scale::Numbers(Some(Unit::Day)), Period::Week) => (self.scale.clone(), self.first, 7),
            _ => return None,
        };
        let mut grouping = Grouping { days: self, groups: Self { scale, first, step, ..self.clone() } };
        grouping.groups.length = grouping.group_of(self.length - 1) + 1;
        Some(grouping)
    }
}

impl Grouping<'_> {
    pub fn group_of(&self, day: usize) -> usize {
        let count = self.days.first + day as i64;
        let count = if self.groups.step == 1 { Date::at(count).month_count() } else { count };
        ((count - self.groups.first) / self.groups.step) as usize
    }

    /// The days of a group. Those of the first and the last may lie outside the calendar.
    pub fn days_of(&self, group: usize) -> Range<i64> {
        let count = self.groups.count_at(group);
        let (start, days) = match day(count / 12, count % 12 + 1, 1) {
            Some(date) if self.groups.step == 1 => (date.count(), date.days_in_month()),
            _ => (count, 7),
        };
        start - self.days.first..start - self.days.first + days
    }
}
