//! A CSV file whose headers are our columns' names: results read back, or values that someone typed.

use std::path::{Path, PathBuf};

use crate::design::{Cell, Factor};
use crate::diagnostics::{Notes, Problem, quoted};
use crate::experiment::Column;
use crate::files::fields::{self, Wanted};
use crate::files::names;
use crate::files::sheet::{Row, Sheet};

#[derive(Debug, Default)]
pub struct Listing {
    pub path: PathBuf,
    /// Our name for each column that was read.
    names: Vec<String>,
    /// The headers that are none of our names.
    pub unknown: Vec<String>,
    pub rows: Vec<ListedRow>,
}

#[derive(Debug)]
pub struct ListedRow {
    pub line: u64,
    cells: Vec<ListedCell>,
}

#[derive(Debug)]
enum ListedCell {
    Empty,
    /// With the significant digits that it was written to.
    Number(f64, i32),
    Text(Box<str>),
}

/// Where a column is among a row's cells.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ColumnIndex(usize);

impl Listing {
    /// Reads the columns that are `wanted`, and any of the `extra` ones, passing over rows of totals.
    pub fn read(
        path: &Path,
        wanted: &dyn Fn(Column) -> bool,
        extra: Wanted,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let own_names: Vec<String> = Column::all().into_iter().map(Column::name).collect();
        let extra_names = [extra.texts, extra.numbers].concat();
        let known = [own_names.iter().map(String::as_str).collect(), Factor::spellings(), extra_names.clone()].concat();
        let mut sheet = Sheet::new(fields::open(path, notes)?, &known, fields::DECIMAL)?;
        let mut listing = Self { path: path.into(), ..Self::default() };
        // The index in the file of each column read, and whether it holds numbers.
        let mut sources: Vec<(usize, bool)> = Vec::new();
        for (index, header) in sheet.header().iter().enumerate().filter(|(_, header)| !header.is_empty()) {
            let as_extra = extra_names.iter().find(|name| names::key(name) == names::key(header));
            let (name, is_number) = match (column_headed(header), as_extra) {
                (_, Some(name)) => (name.to_string(), extra.numbers.contains(name)),
                (Some(column), _) if wanted(column) => (column.name(), column.is_number()),
                (Some(_), _) => continue,
                (None, None) => {
                    listing.unknown.push(header.clone());
                    continue;
                }
            };
            if listing.index_of(&name).is_some() {
                let cause = format!("more than one column stands for {}", quoted(&name));
                return Err(sheet.problem_in_header(cause, "remove or rename all but one"));
            }
            listing.names.push(name);
            sources.push((index, is_number));
        }
        sheet.expect_numbers(sources.iter().filter(|(_, is_number)| *is_number).map(|&(index, _)| index));
        sheet.each_row(|row| {
            if row.text(0).is_ok_and(names::is_summary) {
                return Ok(());
            }
            let mut cells = Vec::with_capacity(sources.len());
            for (&(index, is_number), name) in sources.iter().zip(&listing.names) {
                cells.push(ListedCell::read(&row, index, is_number, name)?);
            }
            listing.rows.push(ListedRow { line: row.line, cells });
            Ok(())
        })?;
        Ok(listing)
    }

    pub fn index_of(&self, name: &str) -> Option<ColumnIndex> {
        self.names.iter().position(|known| known == name).map(ColumnIndex)
    }

    /// Whether a run wrote it whole, as far as its header shows.
    pub fn is_results_file(&self) -> bool {
        ["baseline_policy", "cost_se", "seed"].iter().all(|name| self.index_of(name).is_some())
    }

    /// Those of our columns that it has, in the file's order.
    pub fn columns(&self) -> impl Iterator<Item = (Column, ColumnIndex)> {
        self.names.iter().enumerate().filter_map(|(index, name)| Some((column_headed(name)?, ColumnIndex(index))))
    }
}

fn column_headed(header: &str) -> Option<Column> {
    let key = names::key(header);
    let named = Column::all().into_iter().find(|column| names::key(&column.name()) == key);
    let is_alias = |alias: &&str| names::key(alias) == key;
    named.or_else(|| Column::named(Factor::spellings().into_iter().find(is_alias)?))
}

impl ListedCell {
    fn read(row: &Row, index: usize, is_number: bool, name: &str) -> Result<Self, Problem> {
        let text = row.text(index)?;
        if !is_number {
            return Ok(if text.is_empty() { Self::Empty } else { Self::Text(names::unguarded(text).into()) });
        }
        let percentage = match text.strip_suffix('%') {
            Some(number) if name.contains("_pct") => number.trim().replace(',', ".").parse::<f64>().ok(),
            _ => None,
        };
        let number = match percentage {
            Some(number) if number.is_finite() => Some(number),
            // Someone else's label for a system need not be a number.
            _ if name == "system" => row.optional_number(index).unwrap_or(None),
            _ => row.optional_number(index)?,
        };
        let mantissa = text.split(['e', 'E']).next().unwrap_or(text);
        let digits = mantissa.bytes().filter(u8::is_ascii_digit);
        Ok(match number {
            None => Self::Empty,
            Some(0.0) => Self::Number(0.0, digits.count() as i32),
            Some(number) => Self::Number(number, digits.skip_while(|&digit| digit == b'0').count() as i32),
        })
    }
}

impl ListedRow {
    /// A column that the file does not have is empty.
    pub fn cell(&self, column: Option<ColumnIndex>) -> Cell<'_> {
        match column.map(|ColumnIndex(index)| &self.cells[index]) {
            Some(ListedCell::Number(number, _)) => Cell::Number(*number),
            Some(ListedCell::Text(text)) => Cell::Text(text),
            Some(ListedCell::Empty) | None => Cell::Empty,
        }
    }

    /// A number and its significant digits. Those of zero are all that were written.
    pub fn digits(&self, ColumnIndex(index): ColumnIndex) -> Option<(f64, i32)> {
        match self.cells[index] {
            ListedCell::Number(number, digits) => Some((number, digits)),
            ListedCell::Empty | ListedCell::Text(_) => None,
        }
    }
}
