//! Merged cells. A workbook saves the value in the top cell only, but shows it beside every row.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use calamine::Dimensions;

use super::cells::set_cell;
use crate::diagnostics::Examples;
use crate::files::cell_errors::address;
use crate::files::number::ParsedNumber;

/// Copies each merged range's value down its first column. It is not copied across, where it would turn a title into
/// a header, or one figure into several.
#[derive(Default)]
pub struct MergedCells {
    /// The ranges that have not begun, with the earliest last.
    waiting: Vec<Dimensions>,
    /// By column, the last row and the value of the range that covers it.
    current: BTreeMap<u32, (u32, String)>,
    /// The top cells that hold a number. That may be a store or a week, but it may be a quantity.
    pub numbers: Examples,
}

impl MergedCells {
    pub fn new(mut ranges: Vec<Dimensions>) -> Self {
        ranges.retain(|range| range.end.0 > range.start.0);
        ranges.sort_by_key(|range| Reverse(range.start));
        Self { waiting: ranges, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty() && self.current.is_empty()
    }

    /// Rows must come in order.
    pub fn fill(&mut self, row: u32, cells: &mut Vec<String>) {
        self.current.retain(|_, (last_row, _)| row <= *last_row);
        for (&column, (_, value)) in &self.current {
            set_cell(cells, column, value.clone());
        }
        while let Some(range) = self.waiting.pop_if(|range| range.start.0 <= row) {
            let (first_row, column) = range.start;
            let value = cells.get(column as usize).filter(|value| first_row == row && !value.is_empty());
            let Some(value) = value else { continue };
            if ParsedNumber::of(value) != ParsedNumber::NotANumber {
                self.numbers.add(|| address(u64::from(row) + 1, column as usize));
            }
            self.current.insert(column, (range.end.0, value.clone()));
        }
    }
}
