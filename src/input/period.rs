//! Period labels, numbers or dates, placed on one evenly spaced calendar.

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::number::Reading;
use super::quoted;
use crate::model::Choice;

/// Which comes first in a date like 03/04/2024.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 3 April
    Dmy,
    /// 4 March
    Mdy,
}

impl Choice for DateOrder {
    const NAMES: &[&str] = &["dmy", "mdy"];
    const ALL: &[Self] = &[Self::Dmy, Self::Mdy];
}

/// Where each label falls.
#[derive(Debug, PartialEq)]
pub struct Calendar {
    /// For each label, the periods since the first.
    pub places: Vec<u64>,
    /// The periods from the first to the last, with or without a label.
    pub length: u64,
    /// One period in words, if the labels are dates.
    pub step: Option<String>,
}

/// A label that cannot be placed.
#[derive(Debug, PartialEq)]
pub struct Unplaced {
    pub label: usize,
    pub cause: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Stamp {
    Number(i64),
    Day(Date),
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

impl Calendar {
    pub fn new(labels: &[String], order: DateOrder) -> Result<Self, Unplaced> {
        let unplaced =
            |label: usize, why: &str| Unplaced { label, cause: format!("the period {} {why}", quoted(&labels[label])) };
        let stamp = |(index, label): (usize, &String)| {
            stamp(label, order).ok_or_else(|| unplaced(index, "is not a whole number or a date like the others"))
        };
        let stamps: Vec<Stamp> = labels.iter().enumerate().map(stamp).collect::<Result<_, _>>()?;
        let is_day = |stamp: &Stamp| matches!(stamp, Stamp::Day(_));
        if let Some(odd) = stamps.iter().position(|stamp| is_day(stamp) != is_day(&stamps[0])) {
            return Err(unplaced(
                odd,
                &format!("is not the same kind as {}: dates and numbers are mixed", quoted(&labels[0])),
            ));
        }
        let (mut numbers, mut days) = (Vec::new(), Vec::new());
        for stamp in stamps {
            match stamp {
                Stamp::Number(number) => numbers.push(number),
                Stamp::Day(day) => days.push(day),
            }
        }
        Ok(match if numbers.is_empty() { Some(days) } else { packed_dates(&numbers) } {
            Some(days) => Self::of_days(&days),
            None => Self::of_counts(&numbers, None),
        })
    }

    fn of_days(days: &[Date]) -> Self {
        let is_monthly =
            days.iter().all(|day| day.day() == days[0].day()) || days.iter().all(|&day| day == day.last_of_month());
        let count = |day: &Date| match is_monthly {
            true => 12 * i64::from(day.year()) + i64::from(day.month()),
            false => day.duration_since(Date::ZERO).as_hours() / 24,
        };
        Self::of_counts(&days.iter().map(count).collect::<Vec<_>>(), Some(if is_monthly { "month" } else { "day" }))
    }

    /// One period is the longest step that lands on every count.
    fn of_counts(counts: &[i64], unit: Option<&str>) -> Self {
        let first = counts.iter().copied().min().unwrap_or(0);
        let step = counts.iter().map(|count| count.abs_diff(first)).fold(0, greatest_common_divisor).max(1);
        let places: Vec<u64> = counts.iter().map(|count| count.abs_diff(first) / step).collect();
        let step = unit.map(|unit| super::counted(step as usize, unit));
        Self { length: places.iter().max().map_or(0, |last| last + 1), places, step }
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// Numbers that are all dates without separators: 20240105, or 202401 as a month or a week.
fn packed_dates(numbers: &[i64]) -> Option<Vec<Date>> {
    let all = |read: fn(i64) -> Option<Date>| numbers.iter().map(|&number| read(number)).collect::<Option<Vec<Date>>>();
    all(|number| day(number / 10_000, number / 100 % 100, number % 100))
        .or_else(|| all(|number| day(number / 100, number % 100, 1)))
        .or_else(|| all(|number| week(number / 100, number % 100)))
}

fn day(year: i64, month: i64, day: i64) -> Option<Date> {
    Date::new(plausible(year)?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

fn week(year: i64, week: i64) -> Option<Date> {
    ISOWeekDate::new(plausible(year)?, week.try_into().ok()?, Weekday::Monday).ok().map(ISOWeekDate::date)
}

fn plausible(year: i64) -> Option<i16> {
    (1900..2200).contains(&year).then_some(year as i16)
}

#[derive(Clone, Copy)]
enum Token<'a> {
    Year(i64),
    Number(i64),
    Month(i64),
    Word(&'a str),
}

/// Runs of digits and of letters, without weekday names and the "rd" of "3rd".
fn tokens(label: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut rest = label;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        rest = &rest[start..];
        let is_number = rest.starts_with(char::is_numeric);
        let end = rest.find(|character: char| !character.is_alphanumeric() || character.is_numeric() != is_number);
        let (run, after) = rest.split_at(end.unwrap_or(rest.len()));
        let begins = |name: &&str| run.len() >= 3 && name.starts_with(run);
        rest = after;
        if is_number {
            let number = i64::from(run.parse::<u32>().ok()?);
            tokens.push(if run.len() == 4 && plausible(number).is_some() {
                Token::Year(number)
            } else {
                Token::Number(number)
            });
        } else if let Some(month) = MONTHS.iter().position(begins) {
            tokens.push(Token::Month(month as i64 + 1));
        } else if !WEEKDAYS.iter().any(begins) && !["st", "nd", "rd", "th"].contains(&run) {
            tokens.push(Token::Word(run));
        }
    }
    Some(tokens)
}

/// The label without its time of day.
pub fn without_time(label: &str) -> &str {
    let Some(colon) = label.find(':') else { return label };
    label[..colon].trim_end_matches(|character: char| character.is_ascii_digit()).trim_end_matches([' ', 'T', 't'])
}

fn stamp(label: &str, order: DateOrder) -> Option<Stamp> {
    use Token::{Month, Number, Word, Year};
    let whole = |value: f64| (value.fract() == 0.0 && value.abs() < 1e15).then_some(Stamp::Number(value as i64));
    match Reading::of(label) {
        Reading::Plain(value) => return whole(value),
        Reading::Only(_, value) if value.fract() == 0.0 => return whole(value),
        // A period is whole, so the mark in 1,234 groups thousands.
        Reading::Ambiguous { point, comma } => return whole(point.max(comma)),
        _ => {}
    }
    let century = |year: i64| {
        if year < 70 {
            2000 + year
        } else if year < 100 {
            1900 + year
        } else {
            0
        }
    };
    let in_order = |year, first, second| match order {
        DateOrder::Dmy => day(year, second, first),
        DateOrder::Mdy => day(year, first, second),
    };
    let date = match tokens(&without_time(label).to_lowercase())?[..] {
        [Word(_), Number(number) | Year(number)] => return Some(Stamp::Number(number)),
        [Year(year), Number(month) | Month(month), Number(date)] => day(year, month, date),
        [Number(first), Number(second), Year(year)] => in_order(year, first, second),
        [Number(first), Number(second), Number(year)] => in_order(century(year), first, second),
        [Number(date), Month(month), Year(year)] | [Month(month), Number(date), Year(year)] => day(year, month, date),
        [Number(date), Month(month), Number(year)] | [Month(month), Number(date), Number(year)] => {
            day(century(year), month, date)
        }
        [Year(year), Word("w" | "wk" | "week"), Number(number)]
        | [Word("w" | "wk" | "week"), Number(number), Year(year)] => week(year, number),
        [Year(year), Word("q"), Number(quarter)] | [Word("q"), Number(quarter), Year(year)] => {
            day(year, 3 * quarter - 2, 1)
        }
        [Year(year), Number(month) | Month(month)]
        | [Number(month) | Month(month), Year(year)]
        | [Year(year), Word("m"), Number(month)] => day(year, month, 1),
        [Month(month), Number(year)] => day(century(year), month, 1),
        _ => None,
    };
    date.map(Stamp::Day)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn places(labels: &[&str], order: DateOrder) -> Option<Vec<u64>> {
        Calendar::new(&labels.iter().map(|&label| label.into()).collect::<Vec<_>>(), order)
            .ok()
            .map(|calendar| calendar.places)
    }

    #[test]
    fn every_way_to_write_three_periods_with_a_gap_gives_the_same_places() {
        for labels in [
            ["40", "41.0", "43"],
            ["999", "1,000", "1,002"],
            ["Week 9", "week 10", "W12"],
            ["2023-12-25", "2024-01-01T00:00:00Z", "2024/01/15 08:30"],
            ["25.12.2023", "1/1/24", "15-01-2024"],
            ["Mon, 25 Dec 2023", "January 1st, 2024", "15-Jan-24"],
            ["20231225", "20240101", "20240115"],
            ["2023-W52", "2024W01", "Week 3 2024"],
            ["202352", "202401", "202403"],
            ["202312", "202401", "202403"],
            ["2023-12", "Jan-24", "03/2024"],
            ["2024-01-31", "2024-02-29", "2024-04-30"],
            ["2023Q4", "Q1 2024", "2024-Q3"],
        ] {
            assert_eq!(places(&labels, DateOrder::Dmy), Some(vec![0, 1, 3]), "{labels:?}");
        }
    }

    #[test]
    fn impossible_and_mixed_labels_are_refused() {
        for labels in [
            ["1", "2024-01-01"],
            ["2024-02-30", "2024-03-01"],
            ["1", "1.5"],
            ["spring", "1"],
            ["13/01/2024", "1/1/2024"],
        ] {
            assert_eq!(places(&labels, DateOrder::Mdy), None, "{labels:?}");
        }
    }
}
