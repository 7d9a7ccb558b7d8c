//! What a history's labels count, and each label as such a count.

use std::collections::{BTreeMap, HashSet};

use super::date::{Date, is_plausible_year};
use super::label::{MONTHS, ParsedLabel, SERIAL_DAYS, TimeUnit, day, full_year};
use super::years::{MAX_WEEKS, Years};

/// Seconds since 1970, from 1989 to 2033.
const UNIX_TIMES: std::ops::Range<i64> = 600_000_000..2_000_000_000;

const SECONDS_IN_DAY: i64 = 86_400;
/// The least number that is long enough for a date like 240331, or a week with its year in full.
const SIX_DIGITS: i64 = 100_000;

/// Dividing by one of these takes the time of day off 202403310830 or 20240331083000.
const TIMES_OF_DAY: [i64; 2] = [10_000, 1_000_000];

#[derive(Clone, Debug, PartialEq)]
pub enum TimeScale {
    Numbers(Option<TimeUnit>),
    Days,
    /// With the day of the month, if the labels are dates. The 31st is each month's last.
    Months(Option<i64>),
    /// Months with no year.
    MonthNames,
    InYears(Years),
}

/// The day that a label is or begins on.
fn as_date(parsed: ParsedLabel) -> Option<Date> {
    match parsed {
        ParsedLabel::Day(date) => Some(date),
        ParsedLabel::Number(serial, None) if SERIAL_DAYS.contains(&serial) => {
            Some(Date::at(Date { year: 1899, month: 12, day: 30 }.count() + serial))
        }
        ParsedLabel::Number(number, _) => from_unix_time(number).or_else(|| from_compact_date(number)),
        ParsedLabel::InYear(year, week, Some(TimeUnit::Week)) => Date::of_iso_week(year, week),
        ParsedLabel::InYear(year, quarter, Some(TimeUnit::Quarter)) => day(year, 3 * quarter - 2, 1),
        ParsedLabel::InYear(year, month, _) => day(year, month, 1),
        ParsedLabel::Month(month, year) => day(full_year(year?), month, 1),
    }
}

/// From seconds or milliseconds since 1970.
fn from_unix_time(number: i64) -> Option<Date> {
    let seconds = [number, number / 1000].into_iter().find(|time| UNIX_TIMES.contains(time))?;
    let epoch = Date { year: 1970, month: 1, day: 1 };
    Some(Date::at(epoch.count() + seconds / SECONDS_IN_DAY))
}

/// From 20240331 or 240331, or the first with a time of day after it.
fn from_compact_date(number: i64) -> Option<Date> {
    let without_time = TIMES_OF_DAY.into_iter().map(|time| number / time).find(|date| is_plausible_year(date / 10_000));
    let date = without_time.unwrap_or(number);
    if date < SIX_DIGITS {
        return None;
    }
    day(full_year(date / 10_000), date / 100 % 100, date % 100)
}

/// A year and a number in it, which may be packed as in 202353, 2353, or Walmart's 11353.
fn as_in_year(parsed: ParsedLabel) -> Option<(i64, i64)> {
    match parsed {
        ParsedLabel::InYear(year, number, _) => Some((year, number)),
        ParsedLabel::Number(number @ 1000..20_000, _) => Some((full_year(number / 100 % 100), number % 100)),
        ParsedLabel::Number(number, _) => is_plausible_year(number / 100).then_some((number / 100, number % 100)),
        ParsedLabel::Month(month, year) => Some((full_year(year?), month)),
        ParsedLabel::Day(_) => None,
    }
}

impl TimeScale {
    /// The scale that suits the first of `parsed_labels` and those like it. A column's title may give the `hint`.
    pub fn of(parsed_labels: &[ParsedLabel], hint: Option<TimeUnit>) -> Self {
        let unit = parsed_labels.iter().find_map(|parsed| match *parsed {
            ParsedLabel::Number(_, unit) | ParsedLabel::InYear(_, _, unit) => unit,
            ParsedLabel::Month(..) => Some(TimeUnit::Month),
            ParsedLabel::Day(_) => None,
        });
        let has_days = parsed_labels.iter().any(|parsed| matches!(parsed, ParsedLabel::Day(_)));
        match parsed_labels.first() {
            Some(ParsedLabel::Number(..)) | None => Self::of_numbers(parsed_labels, unit.or(hint)),
            Some(ParsedLabel::Month(_, None)) => Self::MonthNames,
            Some(_) if has_days => Self::of_dates(parsed_labels),
            Some(_) => {
                // Under any other title, 2024-03 is a month.
                let unit = unit.or(hint.filter(|&hint| hint == TimeUnit::Week));
                Self::of_years(&parsed_labels.iter().copied().filter_map(as_in_year).collect(), unit)
            }
        }
    }

    fn of_dates(parsed_labels: &[ParsedLabel]) -> Self {
        let dates: Vec<Date> = parsed_labels.iter().copied().filter_map(as_date).collect();
        if dates.iter().all(|date| date.day == dates[0].day) {
            Self::Months(dates.first().map(|date| date.day))
        } else if dates.iter().all(|date| date.day == date.days_in_month()) {
            Self::Months(Some(31))
        } else {
            Self::Days
        }
    }

    fn of_numbers(parsed_labels: &[ParsedLabel], unit: Option<TimeUnit>) -> Self {
        let is_short = parsed_labels.iter().any(|parsed| matches!(parsed, ParsedLabel::Number(..SIX_DIGITS, _)));
        let packed: Option<HashSet<_>> = parsed_labels.iter().map(|&parsed| as_in_year(parsed)).collect();
        let packed = packed.filter(|seen| !seen.is_empty() && seen.iter().all(|&(_, number)| number <= MAX_WEEKS));
        // Four or five digits are weeks only if they jump as weeks do at the turn of a year.
        let crosses_new_year =
            |seen: &HashSet<(i64, i64)>| seen.iter().any(|&(year, week)| week >= 52 && seen.contains(&(year + 1, 1)));
        match packed {
            Some(seen) if !is_short => Self::of_years(&seen, unit.filter(|&unit| unit == TimeUnit::Week)),
            Some(seen) if crosses_new_year(&seen) => Self::of_years(&seen, Some(TimeUnit::Week)),
            _ if !parsed_labels.is_empty() && parsed_labels.iter().all(|&parsed| as_date(parsed).is_some()) => {
                Self::of_dates(parsed_labels)
            }
            _ => Self::Numbers(unit),
        }
    }

    fn of_years(seen: &HashSet<(i64, i64)>, unit: Option<TimeUnit>) -> Self {
        // The lowest and the highest number in each year.
        let mut spans: BTreeMap<i64, (i64, i64)> = BTreeMap::new();
        for &(year, number) in seen {
            let span = spans.entry(year).or_insert((number, number));
            *span = (span.0.min(number), span.1.max(number));
        }
        let spans: Vec<(i64, i64)> = spans.into_values().collect();
        let is_within = |low, high| spans.iter().all(|span| low <= span.0 && span.1 <= high);
        // A running number beside a year, which may turn in the middle of a period.
        let is_running_number = spans.windows(2).all(|pair| (pair[0].1..=pair[0].1 + 1).contains(&pair[1].0));
        match unit {
            Some(TimeUnit::Quarter) if is_within(1, 4) => Self::Months(None),
            Some(TimeUnit::Month) | None if is_within(1, 12) => Self::Months(None),
            Some(TimeUnit::Week) | None if is_within(0, MAX_WEEKS) => Self::InYears(Years::new(TimeUnit::Week, seen)),
            Some(TimeUnit::Week) if !is_running_number => Self::InYears(Years::new(TimeUnit::Week, seen)),
            Some(_) if is_running_number && (spans.len() > 1 || unit != Some(TimeUnit::Month)) => Self::Numbers(unit),
            Some(TimeUnit::Period) if is_within(1, 12) && !is_within(1, 11) => Self::Months(None),
            Some(TimeUnit::Period) => Self::InYears(Years::new(TimeUnit::Period, seen)),
            _ => Self::Months(None),
        }
    }

    /// Where `stamp` falls, if it is a label of this scale.
    pub fn count(&self, parsed: ParsedLabel) -> Option<i64> {
        match (self, parsed) {
            (Self::Numbers(_), ParsedLabel::Number(number, _) | ParsedLabel::InYear(_, number, Some(_))) => {
                Some(number)
            }
            (Self::MonthNames, ParsedLabel::Month(month, None)) => Some(month - 1),
            (Self::Numbers(_) | Self::MonthNames, _) => None,
            (Self::Days, _) => as_date(parsed).map(Date::count),
            (Self::Months(_), ParsedLabel::Number(number @ ..1_000_000, _)) if is_plausible_year(number / 100) => {
                day(number / 100, number % 100, 1).map(Date::month_count)
            }
            (Self::Months(_), _) => as_date(parsed).map(Date::month_count),
            (Self::InYears(years), ParsedLabel::Day(date)) if years.unit == TimeUnit::Week => {
                let (year, week) = date.iso_week();
                years.count(year, week)
            }
            (Self::InYears(years), _) => as_in_year(parsed).and_then(|(year, number)| years.count(year, number)),
        }
    }

    pub fn label(&self, count: i64) -> String {
        let (year, month) = (count.div_euclid(12), count.rem_euclid(12) + 1);
        match self {
            Self::Numbers(_) => count.to_string(),
            Self::Days => Date::at(count).to_string(),
            Self::Months(None) => format!("{year}-{month:02}"),
            Self::Months(Some(date)) => {
                let last = day(year, month, 1).map_or(28, Date::days_in_month);
                format!("{year}-{month:02}-{:02}", last.min(*date))
            }
            Self::MonthNames if year == 0 => MONTHS[month as usize - 1][..3].into(),
            Self::MonthNames => format!("{}+{year}", &MONTHS[month as usize - 1][..3]),
            Self::InYears(years) => {
                let (year, number) = years.at(count);
                format!("{year}-{}{number:02}", years.unit.letter())
            }
        }
    }
}
