//! Which decimal mark a file uses, when a number like 1,234 could have either.

use std::cell::{Cell, OnceCell};
use std::path::Path;

use super::table::CsvTable;
use crate::diagnostics::Notes;
use crate::files::number::{DecimalMark, ParsedNumber};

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

pub struct Decimals {
    pub setting: DecimalSetting,
    /// The columns that are read as numbers. Only they bear on which mark the file uses.
    pub columns: Vec<usize>,
    marks_seen: OnceCell<MarksSeen>,
    /// The first line on which the mark had to be assumed.
    assumed_at: Cell<Option<u64>>,
}

/// The marks that a file's other numbers show.
#[derive(Clone, Copy, PartialEq)]
enum MarksSeen {
    Neither,
    One(DecimalMark),
    Both,
}

impl Decimals {
    pub fn new(setting: DecimalSetting) -> Self {
        Self { setting, columns: Vec::new(), marks_seen: OnceCell::new(), assumed_at: Cell::new(None) }
    }

    /// The mark by which to read an ambiguous `cell` on this `line`, if anything settles it.
    pub fn mark_for(&self, cell: &str, line: u64, table: &CsvTable) -> Option<DecimalMark> {
        if let Some(chosen) = self.setting.mark {
            return Some(chosen);
        }
        match *self.marks_seen.get_or_init(|| self.scan(table)) {
            MarksSeen::One(mark) => Some(mark),
            // Between commas, 1.234 is how every program writes a plain decimal.
            MarksSeen::Neither if table.header.delimiter == b',' && cell.contains('.') => {
                self.assumed_at.update(|first| first.or(Some(line)));
                Some(DecimalMark::Point)
            }
            MarksSeen::Neither | MarksSeen::Both => None,
        }
    }

    fn scan(&self, table: &CsvTable) -> MarksSeen {
        let mut seen = MarksSeen::Neither;
        // A faulty row ends this scan early. The reader will report it when it gets there.
        let _ = table.each_record(&mut |record, _| {
            for cell in self.columns.iter().filter_map(|&column| record.get(column)) {
                if let ParsedNumber::Only(mark, _) = ParsedNumber::of(cell.trim()) {
                    let agrees = seen == MarksSeen::Neither || seen == MarksSeen::One(mark);
                    seen = if agrees { MarksSeen::One(mark) } else { MarksSeen::Both };
                }
            }
            Ok(true)
        });
        seen
    }

    pub fn note_assumption(&self, path: &Path, notes: &mut Notes) {
        if let Some(line) = self.assumed_at.get() {
            let how = self.setting.how_to_set;
            let note = format!(
                "numbers like 1.234 (line {line}) were read as decimals, which is wrong if the point groups thousands; to settle it, {how}"
            );
            notes.add(path, note);
        }
    }
}
