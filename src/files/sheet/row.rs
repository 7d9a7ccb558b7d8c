//! One row's cells, as names and numbers.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use csv::StringRecord;

use super::decimals::Decimals;
use super::errors::ErrorNames;
use super::table::CsvTable;
use crate::diagnostics::{Problem, quoted};
use crate::files::cell_errors::{self, UNCALCULATED, UNCALCULATED_FIX};
use crate::files::names;
use crate::files::number::{self, DecimalMark, ParsedNumber};
use crate::model::Rounded;

pub struct Row<'a> {
    pub(super) table: &'a CsvTable,
    pub(super) decimals: &'a Decimals,
    pub(super) error_names: &'a ErrorNames,
    pub(super) record: &'a StringRecord,
    pub line: u64,
}

impl<'a> Row<'a> {
    pub fn problem(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        self.locate(Problem::new(cause, fix))
    }

    /// Gives `problem` this row's file and line.
    pub fn locate(&self, problem: impl Into<Problem>) -> Problem {
        problem.into().at(self.table.path(), self.line)
    }

    fn title(&self, column: usize) -> String {
        quoted(&self.table.header.titles[column])
    }

    /// The cell, without spaces at its ends.
    pub fn text(&self, column: usize) -> Result<&'a str, Problem> {
        self.record.get(column).map(str::trim).ok_or_else(|| {
            let cause = format!("the row ends before the column {}", self.title(column));
            self.problem(cause, "complete it or remove it, and check that the file is not cut short")
        })
    }

    /// The number of its cells, which may be fewer than the header's.
    pub fn width(&self) -> usize {
        self.record.len()
    }

    /// Refuses any spreadsheet error in the cell, where even `#N/A` must not pass for an empty one.
    pub fn check_for_error(&self, column: usize) -> Result<(), Problem> {
        match self.text(column)? {
            UNCALCULATED => Err(self.uncalculated(column)),
            cell if cell_errors::is_error(cell) => {
                let (address, title) = (cell_errors::address(self.line, column), self.title(column));
                let cause = format!("cell {address}, in the column {title}, has the error {}", quoted(cell));
                Err(self.problem(cause, "put the right value there, or empty the cell if there is none"))
            }
            _ => Ok(()),
        }
    }

    /// Equal for rows that are copies of each other, and almost never otherwise.
    pub fn fingerprint(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::default().hash_one(self.record.as_slice())
    }

    /// A name, which may not be empty.
    pub fn name(&self, column: usize) -> Result<&'a str, Problem> {
        let name = names::unguarded(self.text(column)?);
        match name {
            "" => return Err(self.empty(column)),
            UNCALCULATED => return Err(self.uncalculated(column)),
            _ if cell_errors::is_error(name) => self.error_names.insert(self.line, column),
            _ => {}
        }
        Ok(name)
    }

    pub fn number(&self, column: usize) -> Result<f64, Problem> {
        self.optional_number(column)?.ok_or_else(|| self.empty(column))
    }

    /// A number, or `None` if the cell is empty or says that it has no value.
    pub fn optional_number(&self, column: usize) -> Result<Option<f64>, Problem> {
        self.number_in(column, self.text(column)?)
    }

    /// The same for `cell`, which is the part of this column's cell that should be a number.
    pub fn number_in(&self, column: usize, cell: &str) -> Result<Option<f64>, Problem> {
        let setting = self.decimals.setting;
        let refuse = |why: &str, fix: &str| {
            Err(self.problem(format!("{} in the column {} {why}", quoted(cell), self.title(column)), fix))
        };
        match ParsedNumber::of(cell) {
            ParsedNumber::NotANumber if number::is_missing(cell) => Ok(None),
            ParsedNumber::NotANumber if cell == UNCALCULATED => Err(self.uncalculated(column)),
            ParsedNumber::NotANumber => refuse("is not a finite number", "correct it"),
            ParsedNumber::Only(mark, _) if setting.mark.is_some_and(|chosen| chosen != mark) => {
                refuse("does not fit the decimal mark that was set", setting.how_to_set)
            }
            ParsedNumber::Plain(value) | ParsedNumber::Only(_, value) => Ok(Some(value)),
            ParsedNumber::Ambiguous { point, comma } => match self.decimals.mark_for(cell, self.line, self.table) {
                Some(DecimalMark::Point) => Ok(Some(point)),
                Some(DecimalMark::Comma) => Ok(Some(comma)),
                None => {
                    let (point, comma) = (Rounded(point), Rounded(comma));
                    let why = format!("is ambiguous: {point} with a decimal point, {comma} with a decimal comma");
                    refuse(&why, setting.how_to_set)
                }
            },
        }
    }

    fn empty(&self, column: usize) -> Problem {
        self.problem(format!("the column {} has no value", self.title(column)), "fill it in, or remove the row")
    }

    fn uncalculated(&self, column: usize) -> Problem {
        let address = cell_errors::address(self.line, column);
        let cause = format!("the formula in cell {address}, in the column {}, has no saved value", self.title(column));
        self.problem(cause, UNCALCULATED_FIX)
    }
}
