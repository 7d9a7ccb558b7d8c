//! What a history's labels count, and each label as such a count.

use std::collections::{BTreeMap, HashSet};

use super::date::Date;
use super::stamp::{MONTHS, SERIAL_DAYS, Stamp, Unit, day, in_full, is_plausible};
use super::years::{MAX_WEEKS, Years};

/// Seconds since 1970, from 1989 to 2033.
const UNIX_TIMES: std::ops::Range<i64> = 600_000_000..2_000_000_000;

/// Dividing by one of these takes the time of day off 202403310830 or 20240331083000.
const TIMES_OF_DAY: [i64; 2] = [10_000, 1_000_000];

#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    Numbers(Option<Unit>),
    Days,
    /// With the day of the month, if the labels are dates. The 31st is each month's last.
    Months(Option<i64>),
    /// Months with no year.
    MonthNames,
    InYears(Years),
}

/// The day that a label is or begins on.
fn as_date(stamp: Stamp) -> Option<Date> {
    match stamp {
        Stamp::Day(date) => Some(date),
        Stamp::Number(serial, None) if SERIAL_DAYS.contains(&serial) => {
            Some(Date::at(Date { year: 1899, month: 12, day: 30 }.count() + serial))
        }
        Stamp::Number(number, _) => {
            let seconds = [number, number / 1000].into_iter().find(|time| UNIX_TIMES.contains(time));
            let unix =
                seconds.map(|seconds| Date::at(Date { year: 1970, month: 1, day: 1 }.count() + seconds / 86_400));
            let without_time =
                TIMES_OF_DAY.into_iter().map(|time| number / time).find(|days| is_plausible(days / 10_000));
            let days = without_time.unwrap_or(number);
            unix.or_else(|| day(in_full(days / 10_000), days / 100 % 100, days % 100).filter(|_| days >= 100_000))
        }
        Stamp::InYear(year, week, Some(Unit::Week)) => Date::of_iso_week(year, week),
        Stamp::InYear(year, quarter, Some(Unit::Quarter)) => day(year, 3 * quarter - 2, 1),
        Stamp::InYear(year, month, _) => day(year, month, 1),
        Stamp::Month(month, year) => day(in_full(year?), month, 1),
    }
}

/// A year and a number in it, which may be packed as in 202353, 2353, or Walmart's 11353.
fn as_in_year(stamp: Stamp) -> Option<(i64, i64)> {
    match stamp {
        Stamp::InYear(year, number, _) => Some((year, number)),
        Stamp::Number(number @ 1000..20_000, _) => Some((in_full(number / 100 % 100), number % 100)),
        Stamp::Number(number, _) => is_plausible(number / 100).then_some((number / 100, number % 100)),
        Stamp::Month(month, year) => Some((in_full(year?), month)),
        Stamp::Day(_) => None,
    }
}

impl Scale {
    /// The scale that suits the first of `stamps` and those like it. A column's title may give the `hint`.
    pub fn of(stamps: &[Stamp], hint: Option<Unit>) -> Self {
        let unit = stamps.iter().find_map(|stamp| match *stamp {
            Stamp::Number(_, unit) | Stamp::InYear(_, _, unit) => unit,
            Stamp::Month(..) => Some(Unit::Month),
            Stamp::Day(_) => None,
        });
        let has_days = stamps.iter().any(|stamp| matches!(stamp, Stamp::Day(_)));
        match stamps.first() {
            Some(Stamp::Number(..)) | None => Self::of_numbers(stamps, unit.or(hint)),
            Some(Stamp::Month(_, None)) => Self::MonthNames,
            Some(_) if has_days => Self::of_dates(stamps),
            Some(_) => {
                // Under any other title, 2024-03 is a month.
                let unit = unit.or(hint.filter(|&hint| hint == Unit::Week));
                Self::of_years(&stamps.iter().copied().filter_map(as_in_year).collect(), unit)
            }
        }
    }

    fn of_dates(stamps: &[Stamp]) -> Self {
        let dates: Vec<Date> = stamps.iter().copied().filter_map(as_date).collect();
        if dates.iter().all(|date| date.day == dates[0].day) {
            Self::Months(dates.first().map(|date| date.day))
        } else if dates.iter().all(|date| date.day == date.days_in_month()) {
            Self::Months(Some(31))
        } else {
            Self::Days
        }
    }

    fn of_numbers(stamps: &[Stamp], unit: Option<Unit>) -> Self {
        let is_short = stamps.iter().any(|stamp| matches!(stamp, Stamp::Number(..100_000, _)));
        let packed: Option<HashSet<_>> = stamps.iter().map(|&stamp| as_in_year(stamp)).collect();
        let packed = packed.filter(|seen| !seen.is_empty() && seen.iter().all(|&(_, number)| number <= MAX_WEEKS));
        // Four or five digits are weeks only if they jump as weeks do at the turn of a year.
        let turns =
            |seen: &HashSet<(i64, i64)>| seen.iter().any(|&(year, week)| week >= 52 && seen.contains(&(year + 1, 1)));
        match packed {
            Some(seen) if !is_short => Self::of_years(&seen, unit.filter(|&unit| unit == Unit::Week)),
            Some(seen) if turns(&seen) => Self::of_years(&seen, Some(Unit::Week)),
            _ if !stamps.is_empty() && stamps.iter().all(|&stamp| as_date(stamp).is_some()) => Self::of_dates(stamps),
            _ => Self::Numbers(unit),
        }
    }

    fn of_years(seen: &HashSet<(i64, i64)>, unit: Option<Unit>) -> Self {
        let mut spans: BTreeMap<i64, (i64, i64)> = BTreeMap::new();
        for &(year, number) in seen {
            let span = spans.entry(year).or_insert((number, number));
            *span = (span.0.min(number), span.1.max(number));
        }
        let spans: Vec<(i64, i64)> = spans.into_values().collect();
        let is_within = |low, high| spans.iter().all(|span| low <= span.0 && span.1 <= high);
        // A running number beside a year, which may turn in the middle of a period.
        let runs_on = spans.windows(2).all(|pair| (pair[0].1..=pair[0].1 + 1).contains(&pair[1].0));
        match unit {
            Some(Unit::Quarter) if is_within(1, 4) => Self::Months(None),
            Some(Unit::Month) | None if is_within(1, 12) => Self::Months(None),
            Some(Unit::Week) | None if is_within(0, MAX_WEEKS) => Self::InYears(Years::new(Unit::Week, seen)),
            Some(Unit::Week) if !runs_on => Self::InYears(Years::new(Unit::Week, seen)),
            Some(_) if runs_on && (spans.len() > 1 || unit != Some(Unit::Month)) => Self::Numbers(unit),
            Some(Unit::Period) if is_within(1, 12) && !is_within(1, 11) => Self::Months(None),
            Some(Unit::Period) => Self::InYears(Years::new(Unit::Period, seen)),
            _ => Self::Months(None),
        }
    }

    /// Where `stamp` falls, if it is a label of this scale.
    pub fn count(&self, stamp: Stamp) -> Option<i64> {
        match (self, stamp) {
            (Self::Numbers(_), Stamp::Number(number, _) | Stamp::InYear(_, number, Some(_))) => Some(number),
            (Self::MonthNames, Stamp::Month(month, None)) => Some(month - 1),
            (Self::Numbers(_) | Self::MonthNames, _) => None,
            (Self::Days, _) => as_date(stamp).map(Date::count),
            (Self::Months(_), Stamp::Number(number @ ..1_000_000, _)) if is_plausible(number / 100) => {
                day(number / 100, number % 100, 1).map(Date::month_count)
            }
            (Self::Months(_), _) => as_date(stamp).map(Date::month_count),
            (Self::InYears(years), Stamp::Day(date)) if years.unit == Unit::Week => {
                let (year, week) = date.iso_week();
                years.count(year, week)
            }
            (Self::InYears(years), _) => as_in_year(stamp).and_then(|(year, number)| years.count(year, number)),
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
