//! Columns of a stock file that say when stock arrives: `due_2`, or `due 2024-03-31`.

use std::collections::HashSet;

use super::dates::{Dates, periods_until};
use super::export::Export;
use crate::diagnostics::Problem;
use crate::files::names;
use crate::planning::calendar::ParsedLabel;
use crate::planning::columns::words::DUE_PREFIXES;

#[derive(Clone, Copy)]
pub struct DueColumn {
    pub column: usize,
    /// From today until the arrival. A date that is not on the history's calendar has none.
    pub periods: Option<i64>,
}

pub fn due_columns(export: &Export) -> Result<Vec<DueColumn>, Problem> {
    let header = export.sheet.header();
    let free = export.free(|_| true);
    let dates = Dates::of(export, free.iter().filter_map(|&column| date_in(&header[column])));
    let mut numbers = HashSet::new();
    let mut due = Vec::new();
    for &column in &free {
        if let Some(date) = date_in(&header[column]) {
            let periods = periods_until(dates.distance(date), date, export);
            let periods = periods.map_err(|problem| problem.at(export.path(), export.sheet.header_line()))?;
            due.push(DueColumn { column, periods });
        } else if let Some((prefix, number)) = split_number(&header[column])
            && DUE_PREFIXES.contains(&prefix)
        {
            if number == 0 || !numbers.insert(number) {
                let cause = format!("the column {} is out of place", export.quoted(column));
                let fix =
                    "number the columns once each from `due_1`, which arrives in the period that is about to begin";
                return Err(export.sheet.problem_in_header(cause, fix));
            }
            due.push(DueColumn { column, periods: Some(i64::from(number) - 1) });
        }
    }
    Ok(due)
}

pub fn is_due(title: &str) -> bool {
    split_number(title).is_some_and(|(prefix, _)| DUE_PREFIXES.contains(&prefix))
}

/// The letters and the number of a title like `due_2`.
pub fn split_number(title: &str) -> Option<(String, u32)> {
    let key = names::key(title);
    let prefix = key.trim_end_matches(|character: char| character.is_ascii_digit());
    let digits = &key[prefix.len()..];
    (!digits.is_empty()).then(|| (prefix.to_owned(), digits.parse().unwrap_or(u32::MAX)))
}

/// The date in a title like `due 2024-03-31`.
fn date_in(title: &str) -> Option<&str> {
    let (prefix, date) = title.split_at(title.find(|character: char| character.is_ascii_digit())?);
    let is_date = DUE_PREFIXES.contains(&names::key(prefix))
        && matches!(ParsedLabel::in_any_order(date), Some(ParsedLabel::Day(_) | ParsedLabel::InYear(..)));
    is_date.then_some(date)
}
