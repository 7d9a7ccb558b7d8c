//! A CSV file as a spreadsheet saves it: any delimiter, a title above the header, empty rows.

mod decimals;
mod header;
mod records;
mod row;

use std::borrow::Cow;
use std::path::Path;

use csv::StringRecord;

pub use self::decimals::DecimalSetting;
pub use self::header::{HEADER_SEARCH, HeaderScore};
pub use self::row::Row;

use self::decimals::Decimals;
use self::header::Header;
use self::records::{END_MARK, reader, start_of, width};
use super::names;
use super::text::Text;
use crate::diagnostics::{Notes, Problem, listed, quoted};

pub struct Sheet {
    text: Text,
    header: Header,
    decimals: Decimals,
}

/// Scores a header by how many of the `known` names it has.
pub fn count_of(known: &[&str]) -> impl Fn(&[&str]) -> usize + use<> {
    let known: Vec<String> = known.iter().map(|name| names::key(name)).collect();
    move |cells| cells.iter().filter(|cell| known.contains(&names::key(cell))).count()
}

impl Sheet {
    /// The header is the row, under any delimiter, that has the most `known` names, and then the most cells.
    pub fn new(text: Text, known: &[&str], decimal: DecimalSetting) -> Result<Self, Problem> {
        Self::with_header_score(text, &count_of(known), decimal)
    }

    /// The header is the row with the highest `score`, and then the most cells.
    pub fn with_header_score(mut text: Text, score: HeaderScore, decimal: DecimalSetting) -> Result<Self, Problem> {
        if let Cow::Owned(composed) = names::composed(&text.content) {
            text.content = composed;
        }
        let Some(header) = Header::find(&text.content, score) else {
            let cause = "the file is empty, or opens a quote that never closes";
            return Err(Problem::new(cause, "give it a header and rows").in_file(&text.path));
        };
        Ok(Self { text, header, decimals: Decimals::new(decimal) })
    }

    pub fn path(&self) -> &Path {
        &self.text.path
    }

    pub fn header(&self) -> &[String] {
        &self.header.titles
    }

    pub fn header_line(&self) -> u64 {
        self.header.line
    }

    pub fn problem_in_header(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        Problem::new(cause, fix).at(self.path(), self.header.line)
    }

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

    /// Declares the columns that [`Row::number`] will be asked for.
    pub fn expect_numbers(&mut self, columns: impl IntoIterator<Item = usize>) {
        self.decimals.columns.extend(columns);
    }

    /// Visits the rows under the header, passing over empty rows, comments and repeats of the header.
    pub fn each_row(&self, mut visit: impl FnMut(Row) -> Result<(), Problem>) -> Result<(), Problem> {
        self.each_row_while(|row| visit(row).map(|()| true))
    }

    /// As [`each_row`](Self::each_row), until `visit` returns false.
    pub fn each_row_while(&self, mut visit: impl FnMut(Row) -> Result<bool, Problem>) -> Result<(), Problem> {
        self.visit_rows(&mut visit)
    }

    /// Not generic, so that it is compiled once.
    fn visit_rows(&self, visit: &mut dyn FnMut(Row) -> Result<bool, Problem>) -> Result<(), Problem> {
        let body = &self.text.content[self.header.end..];
        let lines_before = self.text.line_at(self.header.end) - 1;
        let (mut reader, mut record) = (reader(body, self.header.delimiter), StringRecord::new());
        let unreadable =
            |error: csv::Error| Problem::new(error.to_string(), "save the file again as CSV").in_file(self.path());
        while reader.read_record(&mut record).map_err(unreadable)? && record.as_slice() != END_MARK {
            let row = Row { sheet: self, record: &record, line: lines_before + start_of(&record, body).1 };
            let width = width(&record);
            let is_comment = record.len() == 1 && record[0].starts_with('#');
            if record.as_slice().ends_with(END_MARK) {
                return Err(row.problem(
                    "a quote opens here and never closes",
                    "close it, or check that the file is not cut short",
                ));
            } else if width > self.header().len() && !is_comment {
                let cause = format!("the row has {width} cells, but the header has {}", self.header().len());
                return Err(row.problem(cause, "put quotes round any name or number that contains the delimiter"));
            }
            let is_header = record.iter().take(width).map(str::trim).eq(self.header());
            if width > 0 && !is_comment && !is_header && !visit(row)? {
                break;
            }
        }
        Ok(())
    }

    /// Says what was taken on trust.
    pub fn note_assumptions(&self, notes: &mut Notes) {
        self.decimals.note_assumption(self.path(), notes);
        if self.text.content.ends_with(|last: char| last.is_ascii_digit()) {
            notes.add(
                self.path(),
                "the last line has no line end; if the file was cut short, its last number may be too",
            );
        }
    }
}
