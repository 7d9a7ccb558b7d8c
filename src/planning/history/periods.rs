//! Where a history's rows give their period.

use std::borrow::Cow;

use crate::diagnostics::Problem;
use crate::files::sheet::Row;
use crate::planning::calendar::{ParsedLabel, TimeUnit, full_year};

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
            (Some(year), Some(month)) if lacks_year(label) => format!(
                "{} {} {}",
                as_year(row.text(year)?),
                without_point_zero(row.text(month)?),
                without_point_zero(label)
            )
            .into(),
            (Some(year), _) => in_year(row.text(year)?, label, self.unit),
            (None, _) => label.into(),
        })
    }
}

/// A label with its year, unless it has one already.
pub fn in_year<'a>(year: &str, label: &'a str, unit: Option<TimeUnit>) -> Cow<'a, str> {
    if !lacks_year(label) {
        return label.into();
    }
    let letter =
        label.starts_with(|first: char| first.is_ascii_digit()).then(|| unit.unwrap_or(TimeUnit::Period).letter());
    format!("{} {}{}", as_year(year), String::from_iter(letter), without_point_zero(label)).into()
}

/// True if the label is a name, or one number of at most three digits, and so cannot hold a year.
fn lacks_year(label: &str) -> bool {
    let digits = without_point_zero(label).trim_matches(|character: char| !character.is_ascii_digit());
    let is_month_and_year = label.contains('-')
        && label.starts_with(char::is_alphabetic)
        && matches!(ParsedLabel::in_any_order(label), Some(ParsedLabel::Month(..)));
    digits.len() <= 3 && digits.bytes().all(|byte| byte.is_ascii_digit()) && !is_month_and_year
}

/// Spreadsheets and data frames write whole numbers as `12.0`.
fn without_point_zero(number: &str) -> &str {
    number.strip_suffix(".0").unwrap_or(number)
}

/// 2024 from `2024.0`, `FY2024`, `2024/25` or `24`, and 1998 from `98`.
fn as_year(cell: &str) -> String {
    let cell = cell
        .split_once(['/', '-'])
        .filter(|(start, _)| start.ends_with(char::is_numeric))
        .map_or(cell, |years| years.0);
    let digits = without_point_zero(cell).trim_start_matches(char::is_alphabetic).trim();
    match digits.parse() {
        Ok(year) if digits.len() == 2 => full_year(year).to_string(),
        _ => digits.into(),
    }
}
