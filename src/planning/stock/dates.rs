//! The dates of arrivals and of expiry, as periods from today. The clock is never asked.

use std::collections::BTreeSet;

use super::context::Today;
use super::export::Export;
use crate::diagnostics::{Problem, quoted};
use crate::files::{cell_errors, number};
use crate::planning::calendar::{DateOrder, ParsedLabel, TimeUnit, full_year};

/// Systems write the year 9999 for goods that never expire.
const NEVER: &str = "9999";
/// A smaller number in a column of expiry dates counts days or months, and is no date.
const LEAST_NUMBERED_DATE: i64 = 10_000;

/// How many periods from today a date is: 0 in the coming period, and negative before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Distance {
    Periods(i64),
    /// It depends on whether the day or the month is first.
    Either(i64, i64),
    Unknown,
}

/// Reads the dates of one column.
pub struct Dates<'a> {
    today: Option<Today<'a>>,
    /// The order that the dates themselves show, or else the one in the settings.
    pub order: Option<DateOrder>,
}

impl<'a> Dates<'a> {
    pub fn of_column(export: &Export<'a>, column: Option<usize>) -> Result<Self, Problem> {
        let mut labels = BTreeSet::new();
        if let Some(column) = column {
            export.each_row(|row| {
                labels.insert(row.text(column).unwrap_or_default().to_owned());
                Ok(())
            })?;
        }
        Ok(Self::of(export, labels.iter().map(String::as_str)))
    }

    pub fn of<'l>(export: &Export<'a>, labels: impl Iterator<Item = &'l str> + Clone) -> Self {
        let needs = |order: DateOrder, other: DateOrder| {
            let suits = |label: &str, order| ParsedLabel::of(label, order).is_some();
            labels.clone().any(|label| suits(label, order) && !suits(label, other))
        };
        let order = match (
            export.settings.date_order,
            needs(DateOrder::Dmy, DateOrder::Mdy),
            needs(DateOrder::Mdy, DateOrder::Dmy),
        ) {
            (Some(DateOrder::Ymd), ..) => Some(DateOrder::Ymd),
            (_, true, false) => Some(DateOrder::Dmy),
            (_, false, true) => Some(DateOrder::Mdy),
            (given, ..) => given,
        };
        Self { today: export.context.today, order }
    }

    pub fn distance(&self, label: &str) -> Distance {
        let in_order = |order: DateOrder| {
            let Today { calendar, period } = self.today?;
            let held = match ParsedLabel::of(label, order)? {
                ParsedLabel::Day(date) => calendar.period_holding(&date.to_string()),
                _ => calendar.period_holding(label),
            };
            Some(held? - period as i64)
        };
        if let Some(periods) = self.order.and_then(in_order) {
            return Distance::Periods(periods);
        }
        match (in_order(DateOrder::Dmy), in_order(DateOrder::Mdy)) {
            (Some(first), Some(second)) if first != second => Distance::Either(first, second),
            (Some(periods), _) | (_, Some(periods)) => Distance::Periods(periods),
            (None, None) => Distance::Unknown,
        }
    }

    /// Whether goods with this expiry date expired before today, if that can be told. A month stands for its last day.
    pub fn has_expired(&self, label: &str) -> Option<bool> {
        if is_blank(label) || label.contains(NEVER) {
            return Some(false);
        }
        let distance = match ParsedLabel::of(label, DateOrder::Dmy) {
            Some(ParsedLabel::Number(..LEAST_NUMBERED_DATE, _)) => Distance::Unknown,
            Some(
                ParsedLabel::InYear(year, month, None | Some(TimeUnit::Month)) | ParsedLabel::Month(month, Some(year)),
            ) => {
                let mut last_days =
                    (28..=31).rev().map(|day| self.distance(&format!("{}-{month}-{day}", full_year(year))));
                last_days.find(|distance| *distance != Distance::Unknown)?
            }
            _ => self.distance(label),
        };
        match distance {
            Distance::Periods(periods) => Some(periods < 0),
            Distance::Either(first, second) => ((first < 0) == (second < 0)).then_some(first < 0),
            Distance::Unknown => None,
        }
    }
}

/// SAP writes a missing date as 00.00.0000.
pub fn is_blank(label: &str) -> bool {
    let is_zeros = label.len() > 1 && label.chars().all(|character| "0./-".contains(character));
    is_zeros || (number::is_missing(label) && !cell_errors::is_error(label))
}

/// The periods until an arrival, if they are known. A date that could be either of two is refused.
pub fn periods_until(distance: Distance, label: &str, export: &Export) -> Result<Option<i64>, Problem> {
    match distance {
        Distance::Periods(periods) => Ok(Some(periods)),
        Distance::Either(first, second) if first.max(second) < 0 => Ok(Some(first)),
        Distance::Either(..) => {
            let cause = format!("{} could have the day or the month first", quoted(label));
            let setting = export.advice.fix("date_order", &["dmy"], "write it like 2024-03-31");
            Err(Problem::new(cause, format!("for the month use `mdy` in place of `dmy`, and for the day {setting}")))
        }
        Distance::Unknown => Ok(None),
    }
}
