//! The columns of a history that the user named as covariates.

use crate::diagnostics::{Problem, quoted};
use crate::files::number::{self, ParsedNumber};
use crate::files::sheet::Row;

use super::cell::{as_boolean, as_number};

const MAX_SIZE: f64 = 1e12;

/// A number, a percentage, or a word for yes or no. An empty cell has no value.
pub fn read_cell(row: &Row, column: usize, name: &str) -> Result<Option<f32>, Problem> {
    let cell = row.text(column)?;
    let refuse =
        |why: &str, fix: &str| row.problem(format!("{} in the covariate {} {why}", quoted(cell), quoted(name)), fix);
    let value = if number::is_missing(cell) || ParsedNumber::of(cell) != ParsedNumber::NotANumber {
        row.optional_number(column)?
    } else if let Some(percentage) = cell.strip_suffix('%').and_then(|figure| as_number(figure.trim())) {
        Some(percentage / 100.0)
    } else {
        let fix = "write a number, or yes or no; for kinds of event, give each kind a column of 0 and 1";
        Some(as_boolean(cell).ok_or_else(|| refuse("is text", fix))?.into())
    };
    if value.is_some_and(|value| value.abs() > MAX_SIZE) {
        return Err(refuse(&format!("is past the limit of {MAX_SIZE:e}"), "correct it, or use a larger unit"));
    }
    Ok(value.map(|value| value as f32))
}
