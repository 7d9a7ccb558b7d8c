//! Warnings about spreadsheet errors, such as `#N/A`, in the cells that a reader uses.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::table::CsvTable;
use crate::diagnostics::{Examples, Notes};
use crate::files::cell_errors::{NOT_AVAILABLE, address, is_error};

/// The line and column of each error that was read as the name of a store or a product.
#[derive(Default)]
pub struct ErrorNames(RefCell<BTreeSet<(u64, usize)>>);

impl ErrorNames {
    pub fn insert(&self, line: u64, column: usize) {
        self.0.borrow_mut().insert((line, column));
    }

    pub fn warn(&self, table: &CsvTable, notes: &mut Notes) {
        let cells = Examples::of(self.0.borrow().iter(), |&(line, column)| address(line, column));
        if let Some(cells) = cells.describe("cell") {
            let text = format!(
                "a spreadsheet error, such as `{NOT_AVAILABLE}`, was taken for a name in {cells}; put the right name there"
            );
            notes.warn(table.path(), text);
        }
    }
}

/// Warns of each `#N/A` in the columns of numbers. Any other error is refused when its cell is read.
pub fn warn_of_unavailable_numbers(table: &CsvTable, number_columns: &[usize], notes: &mut Notes) {
    // Most files need no second pass.
    if !table.text.content.contains('#') {
        return;
    }
    let columns: BTreeSet<usize> = number_columns.iter().copied().collect();
    let mut cells = Examples::default();
    // A faulty row has already been reported by the reader.
    let _ = table.each_record(&mut |record, line| {
        for &column in &columns {
            if record.get(column).is_some_and(|cell| cell.trim().eq_ignore_ascii_case(NOT_AVAILABLE)) {
                cells.add(|| address(line, column));
            }
        }
        Ok(true)
    });
    if let Some(cells) = cells.describe("cell") {
        let text = format!(
            "the error `{NOT_AVAILABLE}` was read as an empty cell, which may count as zero, in {cells}; \
             put the right number there"
        );
        notes.warn(table.path(), text);
    }
}

/// In a file with a column for each store, the header holds names too.
pub fn errors_in_header<'a>(table: &'a CsvTable, number_columns: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
    number_columns
        .iter()
        .copied()
        .filter(|&column| table.header.titles.get(column).is_some_and(|title| is_error(title)))
}
