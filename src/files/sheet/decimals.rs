//! Which decimal mark a file uses, when a number like 1,234 could have either.

use std::cell::{Cell, OnceCell};
use std::path::Path;

use super::{Row, Sheet};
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
    shown: OnceCell<Shown>,
    /// The first line on which the mark had to be assumed.
    assumed_at: Cell<Option<u64>>,
}

/// The marks that a file's other numbers show.
#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Neither,
    One(DecimalMark),
    Both,
}

impl Decimals {
    pub fn new(setting: DecimalSetting) -> Self {
        Self { setting, columns: Vec::new(), shown: OnceCell::new(), assumed_at: Cell::new(None) }
    }

    /// The mark by which to read an ambiguous `cell` of `row`, if anything settles it.
    pub fn mark_for(&self, cell: &str, row: &Row) -> Option<DecimalMark> {
        match self.setting.mark.map_or_else(|| *self.shown.get_or_init(|| self.scan(row.sheet)), Shown::One) {
            Shown::One(mark) => Some(mark),
            // Between commas, 1.234 is how every program writes a plain decimal.
            Shown::Neither if row.sheet.header.delimiter == b',' && cell.contains('.') => {
                self.assumed_at.update(|line| line.or(Some(row.line)));
                Some(DecimalMark::Point)
            }
            Shown::Neither | Shown::Both => None,
        }
    }

    fn scan(&self, sheet: &Sheet) -> Shown {
        let mut shown = Shown::Neither;
        // A faulty row ends this scan early. The reading proper will report it.
        let _ = sheet.each_row(|row| {
            for cell in self.columns.iter().filter_map(|&column| row.record.get(column)) {
                if let ParsedNumber::Only(mark, _) = ParsedNumber::of(cell.trim()) {
                    let agrees = shown == Shown::Neither || shown == Shown::One(mark);
                    shown = if agrees { Shown::One(mark) } else { Shown::Both };
                }
            }
            Ok(())
        });
        shown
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
