//! An OpenDocument sheet can say "a million rows like this one" in a few bytes, and all are then held in memory.

use crate::diagnostics::Problem;
use crate::model::grouped;

const MAX_CELLS: u64 = 20_000_000;

/// Refuses sheets whose values span too many cells.
pub fn check_size(content: &str) -> Result<(), Problem> {
    let cells = content.split("<table:table ").map(spanned_cells).fold(0, u64::saturating_add);
    if cells <= MAX_CELLS {
        return Ok(());
    }
    let cause = format!("the workbook unpacks to more than the limit of {} cells", grouped(MAX_CELLS));
    Err(Problem::new(cause, "delete any stray cells far from the table, or save the sheet as CSV"))
}

fn spanned_cells(sheet: &str) -> u64 {
    let (mut row, mut column, mut height, mut width) = (0u64, 0u64, 0, 0);
    for tag in sheet.split("<table:").map(|rest| rest.split('>').next().unwrap_or(rest)) {
        if tag.starts_with("table-row") {
            (row, column) = (row.saturating_add(repeats(tag, "number-rows-repeated=")), 0);
        } else if tag.starts_with("table-cell") || tag.starts_with("covered-table-cell") {
            column = column.saturating_add(repeats(tag, "number-columns-repeated="));
            if tag.contains("value") || tag.contains("formula") {
                (height, width) = (row, column.max(width));
            }
        }
    }
    height.saturating_mul(width)
}

fn repeats(tag: &str, attribute: &str) -> u64 {
    let value = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    value.and_then(|value| value.parse().ok()).unwrap_or(1)
}
