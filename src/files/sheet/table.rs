//! A CSV file's text and header, and the records below the header.

use std::path::Path;

use csv::StringRecord;

use super::header::Header;
use super::records::{END_MARK, reader, start_of, width};
use crate::diagnostics::Problem;
use crate::files::cell_errors;
use crate::files::text::Text;

/// Takes a record and its line, and returns whether to go on.
pub type RecordVisitor<'a> = &'a mut dyn FnMut(&StringRecord, u64) -> Result<bool, Problem>;

pub struct CsvTable {
    pub text: Text,
    pub header: Header,
}

impl CsvTable {
    pub fn path(&self) -> &Path {
        &self.text.path
    }

    /// Visits the records below the header, except empty rows, comments and repeats of the header.
    pub fn each_record(&self, visit: RecordVisitor) -> Result<(), Problem> {
        let body = &self.text.content[self.header.end..];
        let lines_before = self.text.line_at(self.header.end) - 1;
        let titles = &self.header.titles;
        let unreadable =
            |error: csv::Error| Problem::new(error.to_string(), "save the file again as CSV").in_file(self.path());

        let mut reader = reader(body, self.header.delimiter);
        let mut record = StringRecord::new();
        while reader.read_record(&mut record).map_err(unreadable)? && record.as_slice() != END_MARK {
            let (_, line_in_body) = start_of(&record, body);
            let line = lines_before + line_in_body;
            if record.as_slice().ends_with(END_MARK) {
                let fix = "close it, or check that the file is not cut short";
                return Err(Problem::new("a quote opens here and never closes", fix).at(self.path(), line));
            }
            let width = width(&record);
            if width == 0 || is_comment(&record) {
                continue;
            }
            if width > titles.len() {
                let cause = format!("the row has {width} cells, but the header has {}", titles.len());
                let fix = "put quotes round any name or number that contains the delimiter";
                return Err(Problem::new(cause, fix).at(self.path(), line));
            }
            let repeats_header = record.iter().take(width).map(str::trim).eq(titles);
            if !repeats_header && !visit(&record, line)? {
                break;
            }
        }
        Ok(())
    }
}

fn is_comment(record: &StringRecord) -> bool {
    record.len() == 1 && record[0].starts_with('#') && !cell_errors::is_error(record[0].trim())
}
