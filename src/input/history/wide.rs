//! The stores of a wide history.

use super::layout::Layout;
use super::periods::Periods;
use super::register::Register;
use super::usual::PERIOD_NAMES;
use crate::input::number::{self, Reading};
use crate::input::sheet::Sheet;
use crate::input::{Notes, Problem, listed, names};

/// Every named column that has numbers, and is not a period, a total or ignored.
pub fn store_columns(
    sheet: &Sheet,
    labels: Periods,
    layout: &Layout,
    notes: &mut Notes,
) -> Result<Vec<usize>, Problem> {
    let (header, period) = (sheet.header(), labels.column);
    let ignored: Vec<usize> =
        layout.ignore_column.iter().map(|name| sheet.required_column(name)).collect::<Result<_, _>>()?;
    let not_stores: Vec<String> = PERIOD_NAMES
        .iter()
        .filter(|name| name.len() > 2)
        .chain(&["year", "id", "row", "index"])
        .map(|name| names::key(name))
        .collect();
    let could_be_store =
        |title: &str| !title.is_empty() && !names::is_summary(title) && !not_stores.contains(&names::key(title));
    let mut columns: Vec<usize> = (0..header.len())
        .filter(|column| *column != period && !ignored.contains(column) && could_be_store(&header[*column]))
        .collect();

    let (mut without_numbers, mut with_text) = (columns.clone(), vec![false; header.len()]);
    let (mut periods, mut rows) = (Register::default(), 0);
    sheet.each_row(|row| {
        rows += 1;
        periods.number(&labels.label(&row)?, row.line);
        without_numbers.retain(|&column| {
            let cell = row.text(column).unwrap_or_default();
            with_text[column] |= !number::is_missing(cell);
            Reading::of(cell) == Reading::NotANumber
        });
        Ok(())
    })?;
    if rows >= 2 * periods.texts.len() && rows > 0 {
        let cause = format!(
            "periods repeat as in a long history, but no store column has a usual name among {}",
            listed(header)
        );
        return Err(sheet.problem_in_header(cause, "name the columns with --store-column and --units-column"));
    }
    columns.retain(|column| !with_text[*column] || without_numbers.binary_search(column).is_err());
    if columns.is_empty() {
        return Err(sheet.problem_in_header(
            format!("no column of {} holds a store's demand", listed(header)),
            "add a column for each store",
        ));
    }
    let mut others =
        (0..header.len()).filter(|column| *column != period && columns.binary_search(column).is_err()).peekable();
    if others.peek().is_some() {
        notes.add(
            sheet.path(),
            format_args!("columns that were not taken as stores: {}", listed(others.map(|column| &header[column]))),
        );
    }
    notes.add(
        sheet.path(),
        format_args!(
            "read as a wide history, with the stores {}",
            listed(columns.iter().map(|&column| &header[column]))
        ),
    );
    Ok(columns)
}
