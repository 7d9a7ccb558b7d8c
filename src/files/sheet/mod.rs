//! A CSV file as a spreadsheet saves it: any delimiter, a title above the header, empty rows.

mod decimals;
mod errors;
mod header;
mod records;
mod row;
mod table;

use std::borrow::Cow;
use std::path::Path;

pub use self::decimals::DecimalSetting;
pub use self::header::{HeaderScore, MAX_HEADER_ROW};
pub use self::row::Row;

use self::decimals::Decimals;
use self::errors::ErrorNames;
use self::header::Header;
use self::table::CsvTable;
use super::memory::MEBIBYTE;
use super::names;
use super::text::Text;
use crate::diagnostics::{Notes, Problem, listed, quoted};

/// The CSV parser copies a line, and would abort the program if there were no memory for the copy.
const MAX_LINE_MEBIBYTES: u64 = 64;

pub struct Sheet {
    table: CsvTable,
    decimals: Decimals,
    error_names: ErrorNames,
}

/// Scores a header by how many of the `known` names it has.
pub fn count_of(known: &[&str]) -> impl Fn(&[&str]) -> usize + use<> {
    let known: Vec<String> = known.iter().map(|name| names::key(name)).collect();
    move |cells| cells.iter().filter(|cell| known.contains(&names::key(cell))).count()
}

fn check_line_lengths(text: &Text) -> Result<(), Problem> {
    let is_too_long = |text: &str| text.len() as u64 > MAX_LINE_MEBIBYTES * MEBIBYTE;
    if is_too_long(&text.content)
        && let Some(index) = text.content.split('\n').position(is_too_long)
    {
        let cause = format!("the line is longer than the limit of {MAX_LINE_MEBIBYTES} MiB");
        let fix = "check that it is the right file, with a line for each row";
        return Err(Problem::new(cause, fix).at(&text.path, index as u64 + 1));
    }
    Ok(())
}

impl Sheet {
    /// The header is the row, under any delimiter, that has the most `known` names, and then the most cells.
    pub fn new(text: Text, known: &[&str], decimal: DecimalSetting) -> Result<Self, Problem> {
        Self::with_header_score(text, &count_of(known), decimal)
    }

    /// The header is the row with the highest `score`, and then the most cells.
    pub fn with_header_score(mut text: Text, score: HeaderScore, decimal: DecimalSetting) -> Result<Self, Problem> {
        check_line_lengths(&text)?;
        if let Cow::Owned(composed) = names::composed(&text.content) {
            text.content = composed;
        }
        let Some(header) = Header::find(&text.content, score) else {
            let cause = "the file is empty, or opens a quote that never closes";
            return Err(Problem::new(cause, "give it a header and rows").in_file(&text.path));
        };
        Ok(Self {
            table: CsvTable { text, header },
            decimals: Decimals::new(decimal),
            error_names: ErrorNames::default(),
        })
    }

    pub fn path(&self) -> &Path {
        self.table.path()
    }

    pub fn header(&self) -> &[String] {
        &self.table.header.titles
    }

    pub fn header_line(&self) -> u64 {
        self.table.header.line
    }

    pub fn problem_in_header(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        Problem::new(cause, fix).at(self.path(), self.table.header.line)
    }

    /// The column with this name, in any spelling that [`names::key`] allows. Beside `Sales (value)`, `Sales` is itself.
    pub fn column(&self, name: &str) -> Result<Option<usize>, Problem> {
        let key = names::key(name);
        let matches: Vec<usize> =
            (0..self.header().len()).filter(|&index| names::key(&self.header()[index]) == key).collect();
        let exact: Vec<usize> = matches.iter().copied().filter(|&index| self.header()[index] == name).collect();
        let units_differ = matches.iter().any(|&index| self.header()[index].contains(['(', '[']));
        match (&matches[..], &exact[..]) {
            ([], _) => Ok(None),
            (&[index], _) => Ok(Some(index)),
            (_, &[index]) if units_differ => Ok(Some(index)),
            _ => Err(self.problem_in_header(
                format!("more than one column is named {}", quoted(name)),
                "remove or rename all but one",
            )),
        }
    }

    pub fn required_column(&self, name: &str) -> Result<usize, Problem> {
        self.column(name)?.ok_or_else(|| {
            let cause = format!("there is no column named {} among {}", quoted(name), listed(self.header()));
            let fix = match names::nearest(name, self.header().iter().map(String::as_str)) {
                Some(closest) => format!("add it, or rename one; the closest is {}", quoted(closest)),
                None => "add it, or rename one".into(),
            };
            self.problem_in_header(cause, fix)
        })
    }

    /// The first of these `names` that the header has.
    pub fn first_column(&self, names: &[&str]) -> Result<Option<usize>, Problem> {
        for name in names {
            if let Some(column) = self.column(name)? {
                return Ok(Some(column));
            }
        }
        Ok(None)
    }

    /// The titles of the columns that are not among the `used` ones.
    pub fn unused_titles(&self, used: &[usize]) -> Vec<&str> {
        let unused = self.header().iter().enumerate().filter(|(column, _)| !used.contains(column));
        unused.map(|(_, title)| title.as_str()).filter(|title| !title.is_empty()).collect()
    }

    /// Refuses an `unused` title that is a near miss of a `known` column which the file lacks. To ignore it would
    /// change the answer unnoticed.
    pub fn check_spelling(&self, unused: &[&str], known: &[&str]) -> Result<(), Problem> {
        for name in known {
            let Some(title) = unused.iter().find(|title| names::is_misspelling(title, name)) else { continue };
            if self.column(name)?.is_none() {
                let cause = format!("unknown column {}", quoted(title));
                return Err(self.problem_in_header(cause, format!("did you mean `{name}`? If not, rename it")));
            }
        }
        Ok(())
    }

    /// Declares the columns that [`Row::number`] will be asked for.
    pub fn expect_numbers(&mut self, columns: impl IntoIterator<Item = usize>) {
        self.decimals.columns.extend(columns);
    }

    /// Visits the rows under the header, except empty rows, comments and repeats of the header.
    pub fn each_row(&self, mut visit: impl FnMut(Row) -> Result<(), Problem>) -> Result<(), Problem> {
        self.each_row_while(|row| visit(row).map(|()| true))
    }

    /// As [`each_row`](Self::each_row), until `visit` returns false.
    pub fn each_row_while(&self, mut visit: impl FnMut(Row) -> Result<bool, Problem>) -> Result<(), Problem> {
        let Self { table, decimals, error_names } = self;
        table.each_record(&mut |record, line| visit(Row { table, decimals, error_names, record, line }))
    }

    /// Tells the user what had to be assumed. Call it after reading the rows.
    pub fn note_assumptions(&self, notes: &mut Notes) {
        let number_columns = &self.decimals.columns;
        self.decimals.note_assumption(self.path(), notes);
        errors::warn_of_unavailable_numbers(&self.table, number_columns, notes);
        for column in errors::errors_in_header(&self.table, number_columns) {
            self.error_names.insert(self.header_line(), column);
        }
        self.error_names.warn(&self.table, notes);
        if self.table.text.content.ends_with(|last: char| last.is_ascii_digit()) {
            let text = "the last line has no line end; if the file was cut short, its last number may be too";
            notes.add(self.path(), text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vast_line_is_refused_before_it_is_parsed() {
        let text = Text { path: "f.csv".into(), content: format!("units\n{}", "0".repeat(65 << 20)) };
        let problem = Sheet::new(text, &[], DecimalSetting::by_flag(None)).err().unwrap();
        assert!(problem.to_string().contains("f.csv, line 2: the line is longer than the limit of 64 MiB"));
    }
}
