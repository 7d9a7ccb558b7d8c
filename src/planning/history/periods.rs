//! Where a history's rows give their period.

use std::borrow::Cow;

use crate::diagnostics::Problem;
use crate::files::sheet::Row;
use crate::planning::calendar::{ParsedLabel, TimeUnit};

#[derive(Clone, Copy)]
pub struct PeriodColumns {
    pub column: usize,
    /// What the column counts, by its title.
    pub unit: Option<TimeUnit>,
    pub year: Option<usize>,
    /// The month that goes with a year and a day.
    pub month: Option<usize>,
}

impl PeriodColumns {
    pub fn columns(self) -> impl Iterator<Item = usize> {
        [self.year, self.month, Some(self.column)].into_iter().flatten()
    }

    /// The row's period, with its year if that has a column of its own.
    pub fn label<'a>(self, row: &Row<'a>) -> Result<Cow<'a, str>, Problem> {
        row.name(self.column)?;
        let label = row.text(self.column)?;
        Ok(match (self.year, self.month) {
            (Some(year), Some(month)) if is_short(label) => {
                format!("{} {} {}", as_year(row.text(year)?), whole(row.text(month)?), whole(label)).into()
            }
            (Some(year), _) => in_year(row.text(year)?, label, self.unit),
            (None, _) => label.into(),
        })
    }
}

/// A label with its year, unless it has one already.
pub fn in_year<'a>(year: &str, label: &'a str, unit: Option<TimeUnit>) -> Cow<'a, str> {
    if !is_short(label) {
        return label.into();
    }
    let letter =
        label.starts_with(|first: char| first.is_ascii_digit()).then(|| unit.unwrap_or(TimeUnit::Period).letter());
    format!("{} {}{}", as_year(year), String::from_iter(letter), whole(label)).into()
}

/// Whether it is a name, or one number of at most three digits, and so no date.
fn is_short(label: &str) -> bool {
    let digits = whole(label).trim_matches(|character: char| !character.is_ascii_digit());
    let is_month_and_year = label.contains('-')
        && label.starts_with(char::is_alphabetic)
        && matches!(ParsedLabel::in_any_order(label), Some(ParsedLabel::Month(..)));
    digits.len() <= 3 && digits.bytes().all(|byte| byte.is_ascii_digit()) && !is_month_and_year
}

fn whole(number: &str) -> &str {
    number.strip_suffix(".0").unwrap_or(number)
}

/// 2024 from `2024.0`, `FY2024`, `2024/25` or `24`.
fn as_year(cell: &str) -> String {
    let cell = cell
        .split_once(['/', '-'])
        .filter(|(start, _)| start.ends_with(char::is_numeric))
        .map_or(cell, |years| years.0);
    match whole(cell).trim_start_matches(char::is_alphabetic).trim() {
        digits if digits.len() == 2 => format!("20{digits}"),
        digits => digits.into(),
    }
}
