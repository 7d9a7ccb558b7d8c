//! One sheet of an Excel or OpenDocument workbook as CSV, with each row on the line of its own number.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use calamine::{Dimensions, Reader, SheetType, SheetVisible};

use super::archive::{Zip, too_large};
use super::cells::{self, FormulaResults, MAX_COLUMNS, Workbook, ZeroResults, set_cell, unreadable};
use super::merged::MergedCells;
use super::open_document::{self, SheetOutline};
use super::opening::Opening;
use crate::diagnostics::{Examples, Notes, Problem, Severity, listed, quoted};
use crate::files::cell_errors::{UNCALCULATED, UNCALCULATED_FIX, address};
use crate::files::memory::{self, MEBIBYTE};
use crate::files::names::{self, NameIndex};
use crate::files::sheet::MAX_HEADER_ROW;

/// What a zipped workbook says that the library does not pass on.
#[derive(Default)]
pub struct Metadata {
    /// Programs that cannot calculate formulas ask the spreadsheet to do so when it opens the file.
    asks_for_recalculation: bool,
    open_document_sheets: Vec<SheetOutline>,
}

impl Metadata {
    pub fn read(zip: &mut Zip) -> Result<Self, Problem> {
        let mut metadata = Self::default();
        if let Some(content) = zip.file("content.xml")? {
            metadata.open_document_sheets = open_document::outlines(&String::from_utf8_lossy(&content))?;
        }
        if let Some(settings) = zip.file("xl/workbook.xml")? {
            let settings = String::from_utf8_lossy(&settings);
            let requests = [r#"fullCalcOnLoad="1""#, r#"fullCalcOnLoad="true""#];
            metadata.asks_for_recalculation = requests.iter().any(|request| settings.contains(request));
        }
        Ok(metadata)
    }
}

pub fn to_csv(
    path: &Path,
    bytes: &[u8],
    metadata: &Metadata,
    opening: Opening,
    notes: &mut Notes,
) -> Result<Vec<u8>, Problem> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let sheet = match opening.sheet {
        Some(wanted) => named_sheet(&workbook, wanted)?,
        None => likeliest_sheet(path, &mut workbook, opening, notes)?,
    };
    let position = workbook.sheet_names().iter().position(|name| *name == sheet);
    let outline = position.and_then(|position| metadata.open_document_sheets.get(position));
    let mut converter = Converter {
        max_mebibytes: opening.max_mebibytes,
        zero_results: ZeroResults::Calculated,
        merged: MergedCells::new(outline.map(|outline| outline.merged.clone()).unwrap_or_default()),
        errors: errors_by_cell(outline.map_or(&[], |outline| &outline.errors)),
    };
    let mut converted = converter.convert(&mut workbook, &sheet)?;

    // Both of these are known only at the end of the sheet, and few sheets have either.
    let FormulaResults { zero, other } = converted.formula_results;
    if metadata.asks_for_recalculation && zero > 0 && other == 0 {
        converter.zero_results = ZeroResults::Placeholders;
    }
    let merged_ranges = if converted.has_gaps() { cells::merged_ranges(&mut workbook, &sheet)? } else { Vec::new() };
    let merged = MergedCells::new(merged_ranges);
    if !merged.is_empty() || converter.zero_results == ZeroResults::Placeholders {
        drop(converted);
        converter.merged = merged;
        converted = converter.convert(&mut workbook, &sheet)?;
    }

    if let Some(cells) = converted.uncalculated.describe("cell") {
        notes.warn(path, format_args!("formulas have no saved value in {cells}; {UNCALCULATED_FIX}"));
    }
    if let Some(cells) = converter.merged.numbers.describe("merged cell") {
        let text =
            format!("the number in {cells} was read for every row that it spans; if it is a quantity, unmerge it");
        notes.warn(path, text);
    }
    Ok(converted.csv)
}

fn named_sheet(workbook: &Workbook, wanted: &str) -> Result<String, Problem> {
    let sheets = workbook.sheet_names();
    let choices: Vec<&str> = sheets.iter().map(String::as_str).collect();
    match NameIndex::new(choices.iter().copied()).find(wanted) {
        Some(position) => Ok(sheets[position].clone()),
        None => {
            let cause = format!("there is no sheet named {}", quoted(wanted));
            Err(Problem::new(cause, names::suggestion(wanted, &choices)))
        }
    }
}

/// The first visible sheet whose header has the best score.
fn likeliest_sheet(
    path: &Path,
    workbook: &mut Workbook,
    opening: Opening,
    notes: &mut Notes,
) -> Result<String, Problem> {
    let mut candidates: Vec<(String, usize)> = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let is_visible = sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible;
        if is_visible && let Some(score) = header_score(workbook, &sheet.name, opening)? {
            candidates.push((sheet.name, score));
        }
    }
    let best_score = candidates.iter().map(|(_, score)| *score).max();
    let is_best = |(_, score): &(String, usize)| Some(*score) == best_score;
    let Some(first_best) = candidates.iter().position(is_best) else {
        return Err(Problem::new("the workbook's visible sheets are empty", "give one a header and rows"));
    };
    let (chosen, _) = candidates.remove(first_best);
    if !candidates.is_empty() {
        let severity = if candidates.iter().any(is_best) { Severity::Warning } else { Severity::Info };
        let others = listed(candidates.iter().map(|(name, _)| name));
        let how = opening.how_to_choose;
        let text = format!("only the sheet {} was read, not {others}; for another, {how}", quoted(&chosen));
        notes.push(path, severity, text);
    }
    Ok(chosen)
}

/// The best score among the rows that could be the header, or `None` if the sheet is empty.
fn header_score(workbook: &mut Workbook, sheet: &str, opening: Opening) -> Result<Option<usize>, Problem> {
    let mut best = None;
    let mut rows = 0;
    cells::each_row(workbook, sheet, ZeroResults::Calculated, &mut |_, cells| {
        let cells: Vec<&str> = cells.iter().map(|cell| cell.trim()).collect();
        best = best.max(Some((opening.score)(&cells)));
        rows += 1;
        Ok(rows < MAX_HEADER_ROW)
    })?;
    Ok(best)
}

fn errors_by_cell(ranges: &[(Dimensions, &'static str)]) -> BTreeMap<(u32, u32), &'static str> {
    let mut errors = BTreeMap::new();
    for &(Dimensions { start, end }, error) in ranges {
        for row in start.0..=end.0 {
            errors.extend((start.1..=end.1).map(|column| ((row, column), error)));
        }
    }
    errors
}

struct Converter {
    max_mebibytes: u64,
    zero_results: ZeroResults,
    merged: MergedCells,
    /// By row and column, the errors that the library reads as values.
    errors: BTreeMap<(u32, u32), &'static str>,
}

impl Converter {
    fn convert(&mut self, workbook: &mut Workbook, sheet: &str) -> Result<CsvSheet, Problem> {
        let mut converted = CsvSheet::default();
        converted.formula_results = cells::each_row(workbook, sheet, self.zero_results, &mut |row, mut cells| {
            for (&(_, column), &error) in self.errors.range((row, 0)..(row, MAX_COLUMNS)) {
                set_cell(&mut cells, column, error.into());
            }
            self.merged.fill(row, &mut cells);
            converted.add_row(row, &cells)?;
            if converted.csv.len() as u64 > self.max_mebibytes * MEBIBYTE {
                return Err(too_large(self.max_mebibytes));
            }
            Ok(true)
        })?;
        memory::append(&mut converted.csv, b"\n")?;
        Ok(converted)
    }
}

#[derive(Default)]
struct CsvSheet {
    csv: Vec<u8>,
    last_row: u32,
    rows: usize,
    width: usize,
    filled_cells: usize,
    uncalculated: Examples,
    formula_results: FormulaResults,
}

impl CsvSheet {
    fn add_row(&mut self, row: u32, cells: &[String]) -> Result<(), Problem> {
        let mut line = "\n".repeat((row - self.last_row) as usize);
        self.last_row = row;
        self.rows += 1;
        // A workbook leaves out a row's last cells if they are empty, but in CSV that would be a row cut short.
        self.width = self.width.max(cells.len());
        for column in 0..self.width {
            let cell = cells.get(column).map_or("", String::as_str);
            self.filled_cells += usize::from(!cell.is_empty());
            if cell == UNCALCULATED {
                self.uncalculated.add(|| address(u64::from(row) + 1, column));
            }
            let delimiter = if column == 0 { "" } else { "," };
            line.extend([delimiter, "\"", &cell.replace('"', "\"\""), "\""]);
        }
        memory::append(&mut self.csv, line.as_bytes())
    }

    /// A merged cell leaves a gap in each row below its first.
    fn has_gaps(&self) -> bool {
        self.filled_cells < self.rows * self.width
    }
}
