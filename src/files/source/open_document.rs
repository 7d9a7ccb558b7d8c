//! What the workbook library does not tell us about an OpenDocument sheet: its size, merged cells and errors.

use calamine::Dimensions;

use crate::diagnostics::Problem;
use crate::files::cell_errors::{NOT_AVAILABLE, UNCALCULATED};
use crate::model::grouped;

/// A sheet can say "a million rows like this one" in a few bytes, and the library then holds them all in memory.
const MAX_CELLS: u64 = 20_000_000;

#[derive(Default)]
pub struct SheetOutline {
    /// The rows times the columns, as far as the last value.
    cells: u64,
    pub merged: Vec<Dimensions>,
    /// Formulas that failed or were never calculated, with the text to read there. The library has a blank or a zero.
    pub errors: Vec<(Dimensions, &'static str)>,
}

/// The outline of each sheet in `content.xml`, unless their values span too many cells.
pub fn outlines(content: &str) -> Result<Vec<SheetOutline>, Problem> {
    let sheets: Vec<SheetOutline> = content.split("<table:table ").skip(1).map(outline).collect();
    let cells = sheets.iter().map(|sheet| sheet.cells).fold(0, u64::saturating_add);
    if cells > MAX_CELLS {
        let cause = format!("the workbook unpacks to more than the limit of {} cells", grouped(MAX_CELLS));
        return Err(Problem::new(cause, "delete any stray cells far from the table, or save the sheet as CSV"));
    }
    Ok(sheets)
}

fn outline(sheet: &str) -> SheetOutline {
    let mut outline = SheetOutline::default();
    let mut rows = 0..0u32;
    let mut next_column = 0u32;
    let (mut height, mut width) = (0, 0);
    for element in sheet.split("<table:") {
        let (tag, content) = element.split_once('>').unwrap_or((element, ""));
        match tag.split(|character: char| character.is_whitespace() || character == '/').next() {
            Some("table-row") => {
                rows = rows.end..rows.end.saturating_add(count(tag, "number-rows-repeated="));
                next_column = 0;
            }
            Some("table-cell" | "covered-table-cell") => {
                let start = (rows.start, next_column);
                next_column = next_column.saturating_add(count(tag, "number-columns-repeated="));
                if !tag.contains("value") && !tag.contains("formula") {
                    continue;
                }
                height = rows.end;
                width = next_column.max(width);
                let rows_below = count(tag, "number-rows-spanned=") - 1;
                if rows_below > 0 {
                    outline.merged.push(Dimensions { start, end: (start.0.saturating_add(rows_below), start.1) });
                }
                if let Some(error) = error_in(tag, content) {
                    let end = (rows.end.saturating_sub(1), next_column - 1);
                    outline.errors.push((Dimensions { start, end }, error));
                }
            }
            _ => {}
        }
    }
    outline.cells = u64::from(height) * u64::from(width);
    outline
}

fn error_in(tag: &str, content: &str) -> Option<&'static str> {
    if tag.contains("value-type=\"error\"") {
        Some(if content.contains(NOT_AVAILABLE) { NOT_AVAILABLE } else { "#ERROR!" })
    } else if tag.contains(":formula=") && !tag.contains("value-type=") && !content.contains("<text:p") {
        Some(UNCALCULATED)
    } else {
        None
    }
}

/// The value of an attribute that counts rows or columns, which is at least 1.
fn count(tag: &str, attribute: &str) -> u32 {
    let value = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let count = value.and_then(|value| value.parse::<u64>().ok()).unwrap_or(1);
    u32::try_from(count).unwrap_or(u32::MAX).max(1)
}
