//! From a history's labels to its calendar.

use std::collections::HashSet;

use super::Calendar;
use super::date::is_plausible_year;
use super::label::{DateOrder, ParsedLabel, TimeUnit};
use super::scale::TimeScale;
use crate::diagnostics::quoted;
use crate::model::grouped;

const MAX_PERIODS: u64 = 100_000_000;
/// R prints a fraction of a year to three decimals, which is within this much of a whole week or month.
const FRACTION_TOLERANCE: f64 = 0.05;
/// With this many different numbers beside the months' names, they are the days of a month, and not years.
const DAYS_IN_SHORTEST_MONTH: usize = 28;
/// They are days too if there are at least this many, and on average each has fewer months than a year would.
const MIN_DAY_NUMBERS: usize = 3;
const MIN_MONTHS_PER_YEAR: usize = 3;

/// What is known of the labels beforehand.
#[derive(Clone, Copy, Default)]
pub struct LabelHints {
    /// What the title of their column says that they count.
    pub unit: Option<TimeUnit>,
    /// Dates are single days, however far apart they happen to be.
    pub are_days: bool,
    /// Dates are local midnights written in UTC, so that 23:00 begins the next day.
    pub has_utc_midnights: bool,
}

#[derive(Debug, PartialEq)]
pub struct Placed {
    pub calendar: Calendar,
    /// The period of each label.
    pub periods: Vec<u32>,
}

/// A label that cannot be placed.
#[derive(Debug, PartialEq)]
pub struct Unplaced {
    pub label: usize,
    pub cause: String,
}

/// One period is the longest step that lands on every label. The labels are in order of first appearance.
pub fn place(labels: &[String], order: DateOrder, hints: LabelHints) -> Result<Placed, Unplaced> {
    let unplaced =
        |label: usize, why: &str| Unplaced { label, cause: format!("the period {} {why}", quoted(&labels[label])) };
    let LabelHints { has_utc_midnights, .. } = hints;
    let parse = if has_utc_midnights { ParsedLabel::of_midnight } else { ParsedLabel::of };
    let parsed = |(index, label): (usize, &String)| {
        parse(label, order).ok_or_else(|| unplaced(index, "is not a whole number or a date like the others"))
    };
    let parsed_labels: Vec<ParsedLabel> = match as_fractions_of_years(labels) {
        Some(parsed_labels) => parsed_labels,
        None => labels.iter().enumerate().map(parsed).collect::<Result<_, _>>()?,
    };
    let is_number = |parsed: &ParsedLabel| matches!(parsed, ParsedLabel::Number(..));
    if let Some(odd) = parsed_labels.iter().position(|parsed| is_number(parsed) != is_number(&parsed_labels[0])) {
        return Err(unplaced(
            odd,
            &format!("is not the same kind as {}: dates and numbers are mixed", quoted(&labels[0])),
        ));
    } else if are_days_without_years(&parsed_labels) {
        return Err(unplaced(0, "seems to be a day with no year"));
    }
    let scale = match TimeScale::of(&parsed_labels, hints.unit) {
        TimeScale::Months(Some(_)) if hints.are_days => TimeScale::Days,
        scale => scale,
    };
    let count = |(index, &parsed): (usize, &ParsedLabel)| {
        scale.count(parsed).ok_or_else(|| unplaced(index, "is not in the same calendar as the others"))
    };
    let mut counts: Vec<i64> = parsed_labels.iter().enumerate().map(count).collect::<Result<_, _>>()?;
    continue_into_next_year(&scale, &mut counts);

    let first = counts.iter().copied().min().unwrap_or(0);
    let step = match scale {
        TimeScale::Days if hints.are_days => 1,
        _ => counts.iter().map(|count| count.abs_diff(first)).fold(0, greatest_common_divisor).max(1),
    };
    let periods = || counts.iter().map(|count| count.abs_diff(first) / step);
    if let Some(far) = periods().position(|period| period >= MAX_PERIODS) {
        return Err(unplaced(far, &format!("is past the limit of {} periods from the first", grouped(MAX_PERIODS))));
    }
    let length = periods().max().map_or(0, |last| last as usize + 1);
    let periods = periods().map(|period| period as u32).collect();
    Ok(Placed { calendar: Calendar { scale, first, step: step as i64, length, order, has_utc_midnights }, periods })
}

/// R writes months as 1949, 1949.083, 1949.167. The whole year among them tells them from 2024.01.
fn as_fractions_of_years(labels: &[String]) -> Option<Vec<ParsedLabel>> {
    let time = |label: &String| label.parse::<f64>().ok().filter(|&time| is_plausible_year(time as i64));
    let times: Vec<f64> = labels.iter().map(time).collect::<Option<_>>()?;
    let whole_years = times.iter().filter(|time| time.fract() == 0.0).count();
    if whole_years == 0 || whole_years == times.len() {
        return None;
    }
    [(12.0, TimeUnit::Month), (52.0, TimeUnit::Week)].into_iter().find_map(|(in_year, unit)| {
        let parsed = |time: &f64| {
            let place = time.fract() * in_year;
            let is_whole = (place - place.round()).abs() < FRACTION_TOLERANCE;
            is_whole.then_some(ParsedLabel::InYear(*time as i64, place.round() as i64 + 1, Some(unit)))
        };
        times.iter().map(parsed).collect()
    })
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// `Jan-24` is a month, but `Jan 6`, `Jan 13` and `Jan 20` are not three years.
fn are_days_without_years(parsed_labels: &[ParsedLabel]) -> bool {
    let beside =
        |parsed: &ParsedLabel| if let ParsedLabel::Month(_, number @ Some(1..=31)) = *parsed { number } else { None };
    let Some(numbers) = parsed_labels.iter().map(beside).collect::<Option<HashSet<i64>>>() else { return false };
    let has_few_months_each =
        numbers.len() >= MIN_DAY_NUMBERS && parsed_labels.len() < MIN_MONTHS_PER_YEAR * numbers.len();
    numbers.len() >= DAYS_IN_SHORTEST_MONTH || has_few_months_each
}

/// Months or weeks with no year, that come in order as in Nov, Dec, Jan, go on into the next year.
/// So do the months of a financial year, whose January follows its December.
fn continue_into_next_year(scale: &TimeScale, counts: &mut [i64]) {
    let is_january_after = |last: i64, next: i64| last % 12 == 11 && next == last - 11;
    let is_financial = counts.windows(2).any(|pair| is_january_after(pair[0], pair[1]));
    let crosses_new_year = |last: i64, next: i64| match scale {
        TimeScale::Months(None) => is_january_after(last, next) || (is_financial && next == last + 13),
        TimeScale::MonthNames => (last, next) == (11, 0),
        TimeScale::Numbers(Some(TimeUnit::Month)) => (last, next) == (12, 1),
        TimeScale::Numbers(Some(TimeUnit::Week) | None) => matches!((last, next), (52..=54, 0..=1)),
        _ => false,
    };
    if counts.windows(2).all(|pair| pair[1] == pair[0] + 1 || crosses_new_year(pair[0], pair[1])) {
        for index in 1..counts.len() {
            counts[index] = counts[index - 1] + 1;
        }
    }
}
