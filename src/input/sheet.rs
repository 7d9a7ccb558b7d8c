//! A CSV file as a spreadsheet saves it: any delimiter, a title above the header, empty rows.

use std::cell::{Cell, OnceCell};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Read;
use std::path::Path;

use csv::StringRecord;

use super::number::{self, DecimalMark, Reading};
use super::text::Text;
use super::{Notes, Problem, listed, names, quoted};
use crate::model::Rounded;

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header must be among this many rows, empty ones aside.
const HEADER_SEARCH: usize = 50;
/// Parsed after the text, which cannot contain it. An unclosed quote would swallow it.
const END_MARK: &str = "\u{4}";

/// The decimal mark if the user has chosen one, and how they can.
#[derive(Clone, Copy)]
pub struct DecimalSetting {
    pub mark: Option<DecimalMark>,
    pub how_to_set: &'static str,
}

impl DecimalSetting {
    pub fn by_flag(mark: Option<DecimalMark>) -> Self {
        Self { mark, how_to_set: "pass --decimal-mark point or --decimal-mark comma" }
    }
}

pub struct Sheet {
    text: Text,
    delimiter: u8,
    header: Vec<String>,
    header_line: u64,
    /// Where the rows start in the text.
    body: usize,
    decimal: DecimalSetting,
    /// The columns that are read as numbers. Only they bear on which mark the file uses.
    numeric: Vec<usize>,
    evident_mark: OnceCell<Evidence>,
    /// The first line on which the mark had to be assumed.
    assumed_at: Cell<Option<u64>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    None,
    For(DecimalMark),
    Conflicting,
}

pub struct Row<'a> {
    sheet: &'a Sheet,
    record: &'a StringRecord,
    pub line: u64,
}

fn reader(content: &str, delimiter: u8) -> csv::Reader<impl Read> {
    let bytes = content.as_bytes().chain(&b"\n"[..]).chain(END_MARK.as_bytes());
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(bytes)
}

/// The number of cells up to the last one with anything in it.
fn width(record: &StringRecord) -> usize {
    (0..record.len()).rfind(|&index| !record[index].trim().is_empty()).map_or(0, |last| last + 1)
}

/// Where `record` starts in `content`. The parser's own position is before any empty lines it skipped.
fn start_of(record: &StringRecord, content: &str) -> (usize, u64) {
    let (offset, line) = record.position().map_or((0, 1), |position| (position.byte() as usize, position.line()));
    let empty_lines = content.as_bytes().iter().skip(offset).take_while(|&&byte| byte == b'\n').count();
    (offset + empty_lines, line + empty_lines as u64)
}

impl Sheet {
    /// The header is the row, under any delimiter, that has the most `known` names, and then the most cells.
    pub fn new(text: Text, known: &[&str], decimal: DecimalSetting) -> Result<Self, Problem> {
        let known: Vec<String> = known.iter().map(|name| names::key(name)).collect();
        let mut best: Option<(_, u8, StringRecord, usize)> = None;
        for delimiter in DELIMITERS {
            let mut reader = reader(&text.content, delimiter);
            let (mut record, mut rows) = (StringRecord::new(), 0);
            while rows < HEADER_SEARCH && reader.read_record(&mut record).unwrap_or(false) {
                if width(&record) == 0 || record.as_slice().contains(END_MARK) {
                    continue;
                }
                rows += 1;
                let is_split = record.iter().filter(|cell| !cell.trim().is_empty()).count() > 1;
                let score =
                    (is_split, record.iter().filter(|cell| known.contains(&names::key(cell))).count(), width(&record));
                let start = start_of(&record, &text.content);
                let rank = (score, std::cmp::Reverse(start));
                if best.as_ref().is_none_or(|(best, ..)| rank > *best) {
                    best = Some((rank, delimiter, record.clone(), reader.position().byte() as usize));
                }
            }
        }
        let Some(((_, start), delimiter, header, body)) = best else {
            return Err(Problem::new(
                "the file is empty, or opens a quote that never closes",
                "give it a header and rows",
            )
            .in_file(&text.path));
        };
        Ok(Self {
            delimiter,
            header: header.iter().take(width(&header)).map(|cell| cell.trim().to_owned()).collect(),
            header_line: start.0.1,
            body: body.min(text.content.len()),
            text,
            decimal,
            numeric: Vec::new(),
            evident_mark: OnceCell::new(),
            assumed_at: Cell::new(None),
        })
    }

    pub fn path(&self) -> &Path {
        &self.text.path
    }

    pub fn header(&self) -> &[String] {
        &self.header
    }

    pub fn problem_in_header(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        Problem::new(cause, fix).at(self.path(), self.header_line)
    }

    pub fn column(&self, name: &str) -> Result<Option<usize>, Problem> {
        let key = names::key(name);
        let matches: Vec<usize> =
            (0..self.header.len()).filter(|&index| names::key(&self.header[index]) == key).collect();
        let exact: Vec<usize> = matches.iter().copied().filter(|&index| self.header[index] == name).collect();
        let units_differ = matches.iter().any(|&index| self.header[index].contains(['(', '[']));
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
            let cause = format!("there is no column named {} among {}", quoted(name), listed(&self.header));
            let fix = match names::nearest(name, self.header.iter().map(String::as_str)) {
                Some(closest) => format!("add it, or rename one; the closest is {}", quoted(closest)),
                None => "add it, or rename one".into(),
            };
            self.problem_in_header(cause, fix)
        })
    }

    /// Declares the columns that [`Row::number`] will be asked for.
    pub fn expect_numbers(&mut self, columns: impl IntoIterator<Item = usize>) {
        self.numeric.extend(columns);
    }

    /// Visits the rows under the header, passing over empty rows, comments and repeats of the header.
    pub fn each_row(&self, mut visit: impl FnMut(Row) -> Result<(), Problem>) -> Result<(), Problem> {
        let body = &self.text.content[self.body..];
        let lines_before = self.text.line_at(self.body) - 1;
        let (mut reader, mut record) = (reader(body, self.delimiter), StringRecord::new());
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
            } else if width > self.header.len() && !is_comment {
                let cause = format!("the row has {width} cells, but the header has {}", self.header.len());
                return Err(row.problem(cause, "put quotes round any name or number that contains the delimiter"));
            } else if width > 0 && !is_comment && !record.iter().take(width).map(str::trim).eq(&self.header) {
                visit(row)?;
            }
        }
        Ok(())
    }

    /// Says what was taken on trust.
    pub fn note_assumptions(&self, notes: &mut Notes) {
        if let Some(line) = self.assumed_at.get() {
            let how = self.decimal.how_to_set;
            let note = format!(
                "numbers like 1.234 (line {line}) were read as decimals, which is wrong if the point groups thousands; to settle it, {how}"
            );
            notes.add(self.path(), note);
        }
        if self.text.content.ends_with(|last: char| last.is_ascii_digit()) {
            notes.add(
                self.path(),
                "the last line has no line end; if the file was cut short, its last number may be too",
            );
        }
    }

    fn evident_mark(&self) -> Evidence {
        *self.evident_mark.get_or_init(|| {
            let mut evidence = Evidence::None;
            // A faulty row ends this scan early. The reading proper will report it.
            let _ = self.each_row(|row| {
                for cell in self.numeric.iter().filter_map(|&column| row.record.get(column)) {
                    if let Reading::Only(mark, _) = Reading::of(cell.trim()) {
                        let agrees = evidence == Evidence::None || evidence == Evidence::For(mark);
                        evidence = if agrees { Evidence::For(mark) } else { Evidence::Conflicting };
                    }
                }
                Ok(())
            });
            evidence
        })
    }
}

impl<'a> Row<'a> {
    pub fn problem(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        self.locate(Problem::new(cause, fix))
    }

    pub fn locate(&self, problem: impl Into<Problem>) -> Problem {
        problem.into().at(self.sheet.path(), self.line)
    }

    fn title(&self, column: usize) -> String {
        quoted(&self.sheet.header[column])
    }

    /// The cell, without spaces at its ends.
    pub fn text(&self, column: usize) -> Result<&'a str, Problem> {
        self.record.get(column).map(str::trim).ok_or_else(|| {
            let cause = format!("the row ends before the column {}", self.title(column));
            self.problem(cause, "complete it or remove it, and check that the file is not cut short")
        })
    }

    /// Equal for rows that are copies of each other, and almost never otherwise.
    pub fn fingerprint(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::default().hash_one(self.record.as_slice())
    }

    /// A name, which may not be empty.
    pub fn name(&self, column: usize) -> Result<&'a str, Problem> {
        Some(names::unguarded(self.text(column)?)).filter(|name| !name.is_empty()).ok_or_else(|| self.empty(column))
    }

    pub fn number(&self, column: usize) -> Result<f64, Problem> {
        self.optional_number(column)?.ok_or_else(|| self.empty(column))
    }

    pub fn optional_number(&self, column: usize) -> Result<Option<f64>, Problem> {
        let (cell, setting) = (self.text(column)?, self.sheet.decimal);
        let refuse = |why: &str, fix: &str| {
            Err(self.problem(format!("{} in the column {} {why}", quoted(cell), self.title(column)), fix))
        };
        match Reading::of(cell) {
            Reading::NotANumber if number::is_missing(cell) => Ok(None),
            Reading::NotANumber => refuse("is not a finite number", "correct it"),
            Reading::Only(mark, _) if setting.mark.is_some_and(|chosen| chosen != mark) => {
                refuse("does not fit the decimal mark that was set", setting.how_to_set)
            }
            Reading::Plain(value) | Reading::Only(_, value) => Ok(Some(value)),
            Reading::Ambiguous { point, comma } => {
                match setting.mark.map_or_else(|| self.sheet.evident_mark(), Evidence::For) {
                    Evidence::For(DecimalMark::Point) => Ok(Some(point)),
                    Evidence::For(DecimalMark::Comma) => Ok(Some(comma)),
                    // Between commas, 1.234 is how every program writes a plain decimal.
                    Evidence::None if self.sheet.delimiter == b',' && cell.contains('.') => {
                        self.sheet.assumed_at.update(|line| line.or(Some(self.line)));
                        Ok(Some(point))
                    }
                    Evidence::None | Evidence::Conflicting => {
                        let why = format!(
                            "is ambiguous: {} with a decimal point, {} with a decimal comma",
                            Rounded(point),
                            Rounded(comma)
                        );
                        refuse(&why, setting.how_to_set)
                    }
                }
            }
        }
    }

    fn empty(&self, column: usize) -> Problem {
        self.problem(format!("the column {} has no value", self.title(column)), "fill it in, or remove the row")
    }
}
