//! A CSV file whose columns are known by name: published values, and results read back.

use std::path::Path;

use super::names;
use super::sheet::{DecimalSetting, Row, Sheet};
use super::text::Text;
use crate::diagnostics::{Notes, Problem};

const MAX_MEBIBYTES: u64 = 256;
/// Below this, an `f64` holds every whole number exactly.
const MAX_COUNT: f64 = 1e15;
pub const DECIMAL: DecimalSetting =
    DecimalSetting { mark: None, how_to_set: "save the file with decimal points and no thousands separators" };

/// The columns that a file must have.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub texts: &'a [&'a str],
    pub numbers: &'a [&'a str],
}

/// One row's cells, by the names that were wanted.
pub struct Fields<'a> {
    pub row: Row<'a>,
    columns: &'a [(&'a str, usize)],
}

pub fn open(path: &Path, notes: &mut Notes) -> Result<Text, Problem> {
    Text::read(path, MAX_MEBIBYTES, notes)
}

/// Turns each row of `text` into a value, leaving out a spreadsheet's totals.
pub fn rows<T>(
    text: Text,
    wanted: Wanted,
    mut convert: impl FnMut(Fields) -> Result<T, Problem>,
) -> Result<Vec<T>, Problem> {
    let names = [wanted.texts, wanted.numbers].concat();
    let mut sheet = Sheet::new(text, &names, DECIMAL)?;
    let mut columns = Vec::new();
    for name in names {
        columns.push((name, sheet.required_column(name)?));
    }
    let number_columns = &columns[wanted.texts.len()..];
    sheet.expect_numbers(number_columns.iter().map(|&(_, column)| column));
    let (_, label_column) = columns[0];
    let mut values = Vec::new();
    sheet.each_row(|row| {
        if !row.text(label_column).is_ok_and(names::is_total) {
            values.push(convert(Fields { row, columns: &columns })?);
        }
        Ok(())
    })?;
    Ok(values)
}

impl Fields<'_> {
    fn column(&self, name: &str) -> usize {
        let found = self.columns.iter().find(|(wanted, _)| *wanted == name);
        let (_, column) = found.expect("only wanted columns are asked for");
        *column
    }

    pub fn text(&self, name: &str) -> Result<&str, Problem> {
        self.row.text(self.column(name))
    }

    pub fn number(&self, name: &str) -> Result<f64, Problem> {
        self.row.number(self.column(name))
    }

    pub fn optional_number(&self, name: &str) -> Result<Option<f64>, Problem> {
        self.row.optional_number(self.column(name))
    }

    /// A whole number that is not negative.
    pub fn count(&self, name: &str) -> Result<u64, Problem> {
        match self.number(name)? {
            number if number.fract() == 0.0 && (0.0..MAX_COUNT).contains(&number) => Ok(number as u64),
            number => Err(self.row.problem(format!("{name} cannot be {number}"), "use a whole number")),
        }
    }
}
