//! The time of day that may follow a label's date.

use std::borrow::Cow;

use super::date::is_plausible_year;

/// The lengths of 20240331 and of 2024-03-31.
const ISO_DATE_LENGTHS: [usize; 2] = [8, 10];
/// The digits of a time without colons: 0830 or 083000.
const COMPACT_TIME_LENGTHS: [usize; 2] = [4, 6];
/// The ways to end a time that is in UTC.
const UTC_MARKS: [&str; 6] = ["Z", "UTC", "GMT", "+00:00", "+0000", "+00"];

/// As much of a label's time as bears on which day it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeOfDay {
    /// Or no time at all.
    Midnight,
    /// 23:00 exactly, in UTC or with no zone. That is midnight in London's summer.
    HourToMidnight,
    Other,
}

impl TimeOfDay {
    pub fn of(label: &str) -> Self {
        let time = time_of(label);
        let is_zero = |digits: &str| !digits.contains(|digit| ('1'..='9').contains(&digit));
        if is_zero(time) {
            return Self::Midnight;
        }
        let clock = UTC_MARKS.iter().find_map(|mark| time.strip_suffix(mark)).unwrap_or(time);
        match clock.trim_start_matches([' ', 'T', 't']).strip_prefix("23") {
            Some(minutes) if is_zero(minutes) => Self::HourToMidnight,
            _ => Self::Other,
        }
    }
}

/// True if the label's time says that it is in UTC.
pub fn is_in_utc(label: &str) -> bool {
    UTC_MARKS.iter().any(|mark| time_of(label).ends_with(mark))
}

/// What follows the date, which is nothing if the label has no time.
pub fn time_of(label: &str) -> &str {
    &label[without_time(label).len()..]
}

/// The label without its time of day. A year that comes after the time stays, as in `Sun Mar 31 08:30:00 UTC 2024`.
pub fn only_date(label: &str) -> Cow<'_, str> {
    let day = without_time(label);
    let last = label[day.len()..].rsplit_once(' ').map_or("", |(_, last)| last);
    let is_year = last.len() == 4 && last.parse().is_ok_and(is_plausible_year);
    if is_year && day.starts_with(char::is_alphabetic) { format!("{day} {last}").into() } else { day.into() }
}

fn without_time(label: &str) -> &str {
    if let Some(date) = before_compact_time(label) {
        return date;
    }
    let Some(colon) = label.find(':') else { return label };
    let before_hour = label[..colon].trim_end_matches(|character: char| character.is_ascii_digit());
    // SAS joins the time to the year with a colon, as in 31MAR2024:08:30:00.
    if colon - before_hour.len() == 4 { &label[..colon] } else { before_hour.trim_end_matches([' ', 'T', 't']) }
}

/// The date of 20240331T083000Z, 2024-03-31 0830 and the like.
fn before_compact_time(label: &str) -> Option<&str> {
    ISO_DATE_LENGTHS.into_iter().find_map(|length| {
        let (date, rest) = label.split_at_checked(length)?;
        let time = rest.strip_prefix(['T', 't', ' ', '_', '-'])?;
        let is_date = date.bytes().filter(u8::is_ascii_digit).count() == ISO_DATE_LENGTHS[0];
        let digits = time.bytes().take_while(u8::is_ascii_digit).count();
        // The second date of a range, as in 2024-03-25_2024-03-31, is no time.
        let is_range =
            time[digits..].starts_with(['-', '/']) && digits == COMPACT_TIME_LENGTHS[0] && !rest.starts_with('T');
        (is_date && COMPACT_TIME_LENGTHS.contains(&digits) && !is_range).then_some(date)
    })
}
