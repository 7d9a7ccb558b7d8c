//! The columns of a history that the user named as covariates.

use crate::diagnostics::{Problem, quoted};
use crate::files::names;
use crate::files::number::{self, ParsedNumber};
use crate::files::sheet::Row;

use super::cell::{as_boolean, as_number};

/// A regression's time grows with the square of their number.
pub const MAX_COVARIATES: usize = 20;
const MAX_SIZE: f64 = 1e12;

/// Refuses a list of covariates that is too long, or has one twice.
pub fn check_names(covariates: &[String]) -> Result<(), Problem> {
    if covariates.len() > MAX_COVARIATES {
        let cause = format!("there are {} covariates, past the limit of {MAX_COVARIATES}", covariates.len());
        return Err(Problem::new(cause, "keep those that move sales most, or join like events into one flag"));
    }
    for (index, name) in covariates.iter().enumerate() {
        if covariates[..index].iter().any(|earlier| names::key(earlier) == names::key(name)) {
            return Err(Problem::new(format!("the covariate {} is listed twice", quoted(name)), "keep one"));
        }
    }
    Ok(())
}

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
