//! The times of day beside a history's dates.

use std::borrow::Cow;

use crate::planning::calendar::{TimeOfDay, is_in_utc, only_date};

/// Which times the labels have had so far.
#[derive(Default)]
pub struct TimesSeen {
    has_midnight: bool,
    has_hour_to_midnight: bool,
    has_other: bool,
    /// Whether the first time other than midnight was marked as UTC.
    is_in_utc: Option<bool>,
}

impl TimesSeen {
    /// Takes note of the label's time, and drops it unless it may turn out to belong to the next day.
    pub fn strip<'a>(&mut self, label: &'a str) -> Cow<'a, str> {
        let time = TimeOfDay::of(label);
        match time {
            TimeOfDay::Midnight => self.has_midnight = true,
            TimeOfDay::HourToMidnight => self.has_hour_to_midnight = true,
            TimeOfDay::Other => self.has_other = true,
        }
        if time != TimeOfDay::Midnight {
            self.is_in_utc.get_or_insert_with(|| is_in_utc(label));
        }
        if time == TimeOfDay::HourToMidnight { label.into() } else { only_date(label) }
    }

    /// True if the only times are 00:00 and 23:00. Those are the midnights of a zone that is UTC in winter.
    pub fn are_utc_midnights(&self) -> bool {
        self.has_midnight && self.has_hour_to_midnight && !self.has_other
    }

    /// What was made of the times, if there were any.
    pub fn note(&self) -> Option<&'static str> {
        Some(match self.is_in_utc? {
            _ if self.are_utc_midnights() => {
                "the times are 00:00 and 23:00, like local midnights in UTC, so 23:00 was taken to begin the next day"
            }
            true => {
                "times of day were ignored, so a period is at least a day. The dates are UTC's, and may be a day off \
                 those of your time zone; if so, export local times"
            }
            false => "times of day were ignored, so a period is at least a day",
        })
    }
}
