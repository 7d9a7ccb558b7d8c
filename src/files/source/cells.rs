//! The cells of a workbook's sheet as rows of text, whatever the workbook's format.

use std::io::Cursor;

use calamine::{Data, Dimensions, Range, Reader, Sheets};

use crate::diagnostics::{Problem, printable};
use crate::files::cell_errors::UNCALCULATED;
use crate::files::number;

/// A spreadsheet's own limits. A cell beyond them is damage.
const MAX_ROWS: u32 = 1 << 20;
pub const MAX_COLUMNS: u32 = 1 << 14;

pub type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// Takes a row's number, from 0, and its cells. It returns whether to go on.
pub type RowVisitor<'a> = &'a mut dyn FnMut(u32, Vec<String>) -> Result<bool, Problem>;

/// What a formula's saved result of zero means.
#[derive(Clone, Copy, PartialEq)]
pub enum ZeroResults {
    Calculated,
    /// A program that cannot calculate formulas wrote zero for each.
    Placeholders,
}

/// How many formulas have a saved result of zero, and how many have another.
#[derive(Default)]
pub struct FormulaResults {
    pub zero: usize,
    pub other: usize,
}

pub fn unreadable(error: impl std::fmt::Display) -> Problem {
    let cause = format!("this cannot be read as a workbook: {error}");
    Problem::new(cause, "save it again without a password, or save the sheet as CSV")
}

/// Visits each row that is not empty. A formula with no saved value reads as [`UNCALCULATED`].
pub fn each_row(
    workbook: &mut Workbook,
    sheet: &str,
    zero_results: ZeroResults,
    visit: RowVisitor,
) -> Result<FormulaResults, Problem> {
    let mut rows = RowBuilder { row: 0, cells: Vec::new(), visit, is_stopped: false };
    let mut results = FormulaResults::default();
    // Cell by cell where the library can, because a whole range takes memory for every empty cell inside it.
    match workbook {
        Sheets::Xlsx(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
            while !rows.is_stopped
                && let Some(cell) = reader.next_cell_with_formula_metadata().map_err(unreadable)?
            {
                let mut value = Data::from(cell.value);
                if cell.formula.is_some() && !results.count_if_saved(&value, zero_results) {
                    value = Data::String(UNCALCULATED.into());
                }
                rows.add(cell.pos, &value)?;
            }
        }
        Sheets::Xlsb(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
            while !rows.is_stopped
                && let Some(cell) = reader.next_cell().map_err(unreadable)?
            {
                rows.add(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        Sheets::Xls(workbook) => rows.add_range(&workbook.worksheet_range(sheet).map_err(unreadable)?)?,
        Sheets::Ods(workbook) => rows.add_range(&workbook.worksheet_range(sheet).map_err(unreadable)?)?,
    }
    rows.finish_row()?;
    Ok(results)
}

/// The merged ranges of an Excel sheet. The library does not report those of an OpenDocument sheet.
pub fn merged_ranges(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Dimensions>, Problem> {
    match workbook {
        Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(sheet).map_err(unreadable),
        Sheets::Xlsb(workbook) => workbook.merge_cells_by_sheet_name(sheet).map_err(unreadable),
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(sheet).map_err(unreadable),
        Sheets::Ods(_) => Ok(Vec::new()),
    }
}

impl FormulaResults {
    /// Counts a formula's `value` and returns true, unless it is absent or a placeholder.
    fn count_if_saved(&mut self, value: &Data, zero_results: ZeroResults) -> bool {
        let is_zero = match value {
            Data::Empty => return false,
            Data::Float(number) => *number == 0.0,
            Data::DateTime(moment) => moment.as_f64() == 0.0,
            _ => false,
        };
        match (is_zero, zero_results) {
            (true, ZeroResults::Placeholders) => return false,
            (true, ZeroResults::Calculated) => self.zero += 1,
            (false, _) => self.other += 1,
        }
        true
    }
}

/// Gathers cells, which come in reading order, into rows.
struct RowBuilder<'a> {
    row: u32,
    cells: Vec<String>,
    visit: RowVisitor<'a>,
    is_stopped: bool,
}

impl RowBuilder<'_> {
    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), Problem> {
        if row >= MAX_ROWS || column >= MAX_COLUMNS || row < self.row {
            return Err(unreadable("a cell is out of place"));
        }
        if row > self.row {
            self.finish_row()?;
            self.row = row;
        }
        if *value != Data::Empty {
            set_cell(&mut self.cells, column, text_of(value));
        }
        Ok(())
    }

    fn add_range(&mut self, range: &Range<Data>) -> Result<(), Problem> {
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            if self.is_stopped {
                break;
            }
            self.add((top + row as u32, left + column as u32), value)?;
        }
        Ok(())
    }

    fn finish_row(&mut self) -> Result<(), Problem> {
        if !self.cells.is_empty() && !self.is_stopped {
            let goes_on = (self.visit)(self.row, std::mem::take(&mut self.cells))?;
            self.is_stopped = !goes_on;
        }
        Ok(())
    }
}

/// Sets a cell, and lengthens the row if it must.
pub fn set_cell(cells: &mut Vec<String>, column: u32, text: String) {
    let column = column as usize;
    if cells.len() <= column {
        cells.resize(column + 1, String::new());
    }
    cells[column] = text;
}

fn text_of(value: &Data) -> String {
    match value {
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let date = format!("{year}-{month:02}-{day:02}");
            let time = || format!("{hour:02}:{minute:02}:{second:02}");
            if moment.as_f64() < 1.0 {
                time()
            } else if (hour, minute, second) == (0, 0, 0) {
                date
            } else {
                format!("{date} {}", time())
            }
        }
        Data::Float(number) => number::unambiguous(number.to_string()),
        other => printable(&other.to_string()),
    }
}
