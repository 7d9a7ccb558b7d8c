//! What one period's label says, before the others are known.

use std::ops::Range;

use super::clock::{TimeOfDay, only_date};
use super::date::{Date, is_plausible_year};
use crate::files::number::ParsedNumber;
use crate::model::Choice;

#[rustfmt::skip]
pub const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november",
    "december",
];
/// German, French and Spanish.
const OTHER_MONTHS: [&str; 3] = [
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
];
pub const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Words that say nothing of which period it is, as in "3rd" and "Sales Jan 2024".
const FILLERS: [&str; 15] = [
    "st",
    "nd",
    "rd",
    "th",
    "of",
    "fy",
    "sales",
    "units",
    "qty",
    "demand",
    "ending",
    "starting",
    "commencing",
    "actual",
    "actuals",
];

/// How a spreadsheet numbers the days from 2000 to 2049.
pub const SERIAL_DAYS: Range<i64> = 36_526..54_789;

/// No label has more words and numbers than this, so longer text is quickly ruled out.
const MAX_TOKENS: usize = 8;
/// A shorter start of a name could be several months or weekdays.
const MIN_ABBREVIATION: usize = 3;
/// Two-digit years from this one on are in the 1900s, so that they cover 1970 to 2069.
const CENTURY_PIVOT: i64 = 70;
/// A longer number is no year, in any calendar.
const MAX_YEAR: i64 = 9999;
/// Whole numbers below this are exact in an `f64`.
const MAX_NUMBER: f64 = 1e15;

/// The order of the parts of a date like 03/04/24.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

impl Choice for DateOrder {
    const NAMES: &[&str] = &["dmy", "mdy", "ymd"];
    const ALL: &[Self] = &[Self::Dmy, Self::Mdy, Self::Ymd];
}

/// What a numbered period is a number of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TimeUnit {
    Day,
    Week,
    Month,
    Quarter,
    /// A period of no stated length.
    Period,
}

impl TimeUnit {
    /// From a word or its abbreviation, in lower case.
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "d" | "day" => Some(Self::Day),
            "w" | "wk" | "week" | "kw" | "cw" | "woche" | "semana" | "semaine" => Some(Self::Week),
            "m" | "month" | "mth" | "monat" | "mes" | "mois" => Some(Self::Month),
            "q" | "qtr" | "quarter" => Some(Self::Quarter),
            "p" | "t" | "period" => Some(Self::Period),
            _ => None,
        }
    }

    pub fn letter(self) -> char {
        match self {
            Self::Day => 'd',
            Self::Week => 'W',
            Self::Month => 'M',
            Self::Quarter => 'Q',
            Self::Period => 'P',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParsedLabel {
    /// 17, `W17` or `d_17`; or a date without separators.
    Number(i64, Option<TimeUnit>),
    Day(Date),
    /// A year and a number within it: 2024-W17, Q2 2024, 2024-04.
    InYear(i64, i64, Option<TimeUnit>),
    /// A month by name, and the number beside it if there is one: Jan, Jan-24.
    Month(i64, Option<i64>),
}

/// The date, if it exists and its year is plausible.
pub fn day(year: i64, month: i64, day: i64) -> Option<Date> {
    Date::new(year, month, day).filter(|_| is_plausible_year(year))
}

/// The year that two digits stand for.
pub fn full_year(year: i64) -> i64 {
    match year {
        0..CENTURY_PIVOT => 2000 + year,
        CENTURY_PIVOT..100 => 1900 + year,
        _ => year,
    }
}

/// True if `word`, in lower case, is the name of a month or a weekday, or the start of it.
pub fn abbreviates(word: &str, name: &str) -> bool {
    word.len() >= MIN_ABBREVIATION && name.starts_with(word)
}

#[derive(Clone, Copy)]
enum Token<'a> {
    Year(i64),
    Number(i64),
    Month(i64),
    Word(&'a str),
}

/// Runs of digits and of letters, without weekday names and fillers.
fn tokens(label: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut rest = label;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        rest = &rest[start..];
        let is_number = rest.starts_with(char::is_numeric);
        let end = rest.find(|character: char| !character.is_alphanumeric() || character.is_numeric() != is_number);
        let (run, after) = rest.split_at(end.unwrap_or(rest.len()));
        let begins = |name: &&str| abbreviates(run, name);
        let in_other_language =
            || OTHER_MONTHS.iter().find_map(|names| names.split(' ').position(|name| begins(&name)));
        rest = after;
        if tokens.len() == MAX_TOKENS {
            return None;
        } else if is_number {
            let number = i64::from(run.parse::<u32>().ok()?);
            let is_year = run.len() == 4 && is_plausible_year(number);
            tokens.push(if is_year { Token::Year(number) } else { Token::Number(number) });
        } else if let Some(month) = MONTHS.iter().position(begins).or_else(in_other_language) {
            tokens.push(Token::Month(month as i64 + 1));
        } else if !WEEKDAYS.iter().any(begins) && !FILLERS.contains(&run) {
            tokens.push(Token::Word(run));
        }
    }
    Some(tokens)
}

impl ParsedLabel {
    /// What `label` says under the first order of dates that suits it.
    pub fn in_any_order(label: &str) -> Option<Self> {
        DateOrder::ALL.iter().find_map(|&order| Self::of(label, order))
    }

    /// For a file whose dates are local midnights written in UTC, so that 23:00 begins the next day.
    pub fn of_midnight(label: &str, order: DateOrder) -> Option<Self> {
        let parsed = Self::of(label, order)?;
        match parsed {
            Self::Day(date) if TimeOfDay::of(label) == TimeOfDay::HourToMidnight => {
                Some(Self::Day(Date::at(date.count() + 1)))
            }
            _ => Some(parsed),
        }
    }

    pub fn of(label: &str, order: DateOrder) -> Option<Self> {
        let whole =
            |value: f64| (value.fract() == 0.0 && value.abs() < MAX_NUMBER).then_some(Self::Number(value as i64, None));
        match ParsedNumber::of(label) {
            ParsedNumber::Plain(value) => whole(value),
            ParsedNumber::Only(_, value) if value.fract() == 0.0 => whole(value),
            ParsedNumber::Only(_, value) if SERIAL_DAYS.contains(&(value as i64)) => whole(value.trunc()),
            // A period is whole, so the mark in 1,234 groups thousands.
            ParsedNumber::Ambiguous { point, comma } => whole(point.max(comma)),
            _ => {
                // A week may be written as its first and last days.
                let start = [" - ", " – ", " to "].iter().find_map(|dash| label.split_once(dash)).map(|range| range.0);
                let read = |text: &str| Self::of_tokens(&tokens(&only_date(text).to_lowercase())?, order);
                read(label).or_else(|| read(start?).filter(|parsed| matches!(parsed, Self::Day(_))))
            }
        }
    }

    fn of_tokens(tokens: &[Token], order: DateOrder) -> Option<Self> {
        use Token::{Month, Number, Word, Year};
        let date = |year, month, date| day(full_year(year), month, date).map(Self::Day);
        let in_year = |year, number, word| {
            (year <= MAX_YEAR).then_some(Self::InYear(full_year(year), number, Some(TimeUnit::named(word)?)))
        };
        match *tokens {
            [Word(word), Number(number) | Year(number)] => Some(Self::Number(number, TimeUnit::named(word))),
            [Year(year)] => Some(Self::Number(year, None)),
            // A date without separators, whose time of day has been taken off.
            [Number(packed)] if is_plausible_year(packed / 10_000) => {
                date(packed / 10_000, packed / 100 % 100, packed % 100)
            }
            [Year(year), Number(month) | Month(month), Number(number)] => date(year, month, number),
            [Number(year), Number(month) | Month(month), Number(number)] if order == DateOrder::Ymd => {
                date(year, month, number)
            }
            [Number(first), Number(second), Year(year) | Number(year)] => match order {
                DateOrder::Dmy => date(year, second, first),
                DateOrder::Mdy => date(year, first, second),
                DateOrder::Ymd => None,
            },
            [Number(number), Month(month), Year(year) | Number(year)]
            | [Month(month), Number(number), Year(year) | Number(year)] => date(year, month, number),
            [Year(year) | Number(year), Word(word), Number(number)]
            | [Word(word), Number(number), Year(year) | Number(year)] => in_year(year, number, word),
            [Year(year), Month(month)] | [Month(month), Year(year)] => in_year(year, month, "month"),
            [Year(year), Number(number)] | [Number(number), Year(year)] => Some(Self::InYear(year, number, None)),
            [Month(month), Number(number)] | [Number(number), Month(month)] => Some(Self::Month(month, Some(number))),
            [Month(month)] => Some(Self::Month(month, None)),
            // `pandas` writes a week as 2024-01-01/2024-01-07.
            [Year(year), Number(month), Number(number), Year(_), Number(_), Number(_)] => date(year, month, number),
            [Word("w" | "wk" | "week" | "we" | "wc" | "x" | "e" | "c"), ref rest @ ..] => {
                Self::of_tokens(rest, order).filter(|parsed| matches!(parsed, Self::Day(_)))
            }
            _ => None,
        }
    }
}
