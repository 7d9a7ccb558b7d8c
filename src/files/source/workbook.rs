//! One sheet of an Excel or OpenDocument workbook as CSV, with each row on the line of its own number.

use std::io::Cursor;
use std::path::Path;

use calamine::{Cell, Data, DataRef, Range, Reader, SheetType, SheetVisible, Sheets};

use super::Opening;
use super::archive::too_large;
use crate::diagnostics::{Notes, Problem, listed, printable, quoted};
use crate::files::sheet::HEADER_SEARCH;
use crate::files::{names, number};

/// A spreadsheet's own limits. A cell beyond them is damage.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: usize = 1 << 14;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

fn unreadable(error: impl std::fmt::Display) -> Problem {
    let cause = format!("this cannot be read as a workbook: {error}");
    Problem::new(cause, "save it again without a password, or save the sheet as CSV")
}

pub fn to_csv(path: &Path, bytes: &[u8], opening: Opening, notes: &mut Notes) -> Result<Vec<u8>, Problem> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let name = match opening.sheet {
        Some(wanted) => named(&workbook, wanted)?,
        None => likeliest(path, &mut workbook, opening, notes)?,
    };
    let (mut csv, mut line, mut width) = (Vec::new(), 0, 0);
    let limit = (opening.max_mebibytes << 20) as usize;
    each_row(&mut workbook, &name, &mut |row, cells| {
        csv.extend((line..row).map(|_| b'\n'));
        // A workbook leaves out a row's last cells if they are empty, where in CSV that is a row cut short.
        (line, width) = (row, cells.len().max(width));
        for column in 0..width {
            let cell = cells.get(column).map_or(String::new(), |cell| cell.replace('"', "\"\""));
            let delimiter = if column == 0 { "" } else { "," };
            csv.extend([delimiter, "\"", &cell, "\""].concat().bytes());
        }
        csv.len() <= limit
    })?;
    csv.push(b'\n');
    if csv.len() > limit { Err(too_large(opening.max_mebibytes)) } else { Ok(csv) }
}

fn named(workbook: &Workbook, wanted: &str) -> Result<String, Problem> {
    let sheets = workbook.sheet_names();
    let plain = |name: &str| names::composed(name.trim()).to_lowercase();
    sheets.iter().find(|name| plain(name) == plain(wanted)).cloned().ok_or_else(|| {
        let choices: Vec<&str> = sheets.iter().map(String::as_str).collect();
        Problem::new(format!("there is no sheet named {}", quoted(wanted)), names::suggestion(wanted, &choices))
    })
}

fn likeliest(path: &Path, workbook: &mut Workbook, opening: Opening, notes: &mut Notes) -> Result<String, Problem> {
    let mut filled = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let (mut rows, mut best) = (0, 0);
        if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
            each_row(workbook, &sheet.name, &mut |_, cells| {
                best = best.max((opening.score)(&cells.iter().map(|cell| cell.trim()).collect::<Vec<_>>()));
                rows += 1;
                rows < HEADER_SEARCH
            })?;
        }
        filled.extend((rows > 0).then_some((sheet.name, best)));
    }
    let best = filled.iter().map(|(_, score)| *score).max();
    let Some(first) = filled.iter().position(|(_, score)| Some(*score) == best) else {
        return Err(Problem::new("the workbook's visible sheets are empty", "give one a header and rows"));
    };
    let (name, _) = filled.remove(first);
    if !filled.is_empty() {
        let warning = if filled.iter().any(|(_, score)| Some(*score) == best) { "warning: " } else { "" };
        let (name, others, how) = (quoted(&name), listed(filled.iter().map(|(name, _)| name)), opening.how_to_choose);
        notes.add(path, format_args!("{warning}only the sheet {name} was read, not {others}; for another, {how}"));
    }
    Ok(name)
}

/// Gives `visit` each row that is not empty, with its number from 0, until it returns false.
fn each_row(
    workbook: &mut Workbook,
    sheet: &str,
    visit: &mut dyn FnMut(u32, &[String]) -> bool,
) -> Result<(), Problem> {
    let (mut current, mut cells) = (0, Vec::new());
    let mut add = |(row, column): (u32, usize), value: &Data| {
        if row >= MAX_ROWS || column >= MAX_COLUMNS || row < current {
            return Err(unreadable("a cell is out of place"));
        }
        if row > current && !cells.is_empty() && !visit(current, &std::mem::take(&mut cells)) {
            return Ok(false);
        }
        current = row;
        if *value != Data::Empty {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text_of(value);
        }
        Ok(true)
    };
    // Cell by cell where the library can, because a whole range takes memory for every empty cell inside it.
    let mut add_cell = |cell: Option<Cell<DataRef>>| {
        let Some(cell) = cell else { return Ok(false) };
        add((cell.get_position().0, cell.get_position().1 as usize), &cell.get_value().clone().into())
    };
    match workbook {
        Sheets::Xlsx(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
            while add_cell(reader.next_cell().map_err(unreadable)?)? {}
        }
        Sheets::Xlsb(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
            while add_cell(reader.next_cell().map_err(unreadable)?)? {}
        }
        Sheets::Xls(workbook) => each_cell(&workbook.worksheet_range(sheet).map_err(unreadable)?, &mut add)?,
        Sheets::Ods(workbook) => each_cell(&workbook.worksheet_range(sheet).map_err(unreadable)?, &mut add)?,
    }
    if !cells.is_empty() {
        visit(current, &cells);
    }
    Ok(())
}

fn each_cell(
    range: &Range<Data>,
    add: &mut impl FnMut((u32, usize), &Data) -> Result<bool, Problem>,
) -> Result<(), Problem> {
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        if !add((top + row as u32, left as usize + column), value)? {
            break;
        }
    }
    Ok(())
}

fn text_of(value: &Data) -> String {
    match value {
        Data::DateTime(moment) if moment.is_datetime() => match moment.to_ymd_hms_milli() {
            (.., hour, minute, second, _) if moment.as_f64() < 1.0 => format!("{hour:02}:{minute:02}:{second:02}"),
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        Data::Float(number) => number::unambiguous(number.to_string()),
        other => printable(&other.to_string()),
    }
}
