//! The columns that tell apart the rows of one store, product and period.

use std::collections::{HashMap, HashSet};

use super::cell::as_number;
use super::layout::Shape;
use super::options::Options;
use super::scan::Scan;
use super::series::{Series, is_repeat};
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::planning::calendar::Placed;
use crate::planning::columns::Title;

/// The repeated periods whose rows are compared, spread evenly through the file.
const MAX_COMPARED: usize = 5000;
/// The rows of those periods in which each column's different values are counted.
const MAX_COUNTED: usize = 20_000;
/// The unused columns that are compared.
const MAX_COLUMNS: usize = 100;
/// A column is a serial number if no value comes twice in at least this many rows.
const MIN_SERIAL_ROWS: usize = 20;
/// A column holds names if its values come this many times each, on average.
const MIN_ROWS_PER_NAME: usize = 4;

/// An unused column in which the rows of one store and period differ.
pub struct DifferingColumn {
    column: usize,
    example: String,
    /// True if no row has the value of the first row of its store and period.
    always_differs: bool,
    /// Whether it could name a store, a product or a kind of row, as a price or a receipt's number could not.
    is_name: bool,
}

impl DifferingColumn {
    /// Whether each of its values has a row of its own in a period.
    pub fn is_key(&self) -> bool {
        self.always_differs && self.is_name
    }
}

/// The likeliest to matter come first.
pub fn find(
    all_series: &[Series],
    repeated: usize,
    scan: &mut Scan,
    placed: &Placed,
) -> Result<Vec<DifferingColumn>, Problem> {
    let layout = scan.layout;
    let columns: Vec<usize> = layout.unused.iter().copied().take(MAX_COLUMNS).collect();
    if columns.is_empty() {
        return Ok(Vec::new());
    }
    let periods = all_series.iter().enumerate().flat_map(|(index, series)| {
        series.entries.windows(2).filter(is_repeat).map(move |pair| (index, pair[0].period))
    });
    // The first row of each, once it has been seen.
    let mut first_rows: HashMap<(usize, u32), Option<Vec<String>>> =
        periods.step_by(repeated.div_ceil(MAX_COMPARED)).map(|key| (key, None)).collect();
    let mut examples = vec![None; columns.len()];
    let mut ever_agrees = vec![false; columns.len()];
    let mut values = vec![HashSet::new(); columns.len()];
    let mut rows = 0;
    scan.each_value(&mut |row, place| {
        let cells = columns.iter().map(|&column| row.text(column).unwrap_or_default());
        let Some(first_row) = first_rows.get_mut(&(place.series, placed.periods[place.label as usize])) else {
            return Ok(());
        };
        if rows < MAX_COUNTED {
            rows += 1;
            for (cell, values) in cells.clone().zip(&mut values) {
                values.insert(cell.to_owned());
            }
        }
        match first_row {
            Some(first) => {
                for (index, (cell, first)) in cells.zip(first).enumerate() {
                    if cell == first {
                        ever_agrees[index] = true;
                    } else {
                        examples[index].get_or_insert_with(|| first.clone());
                    }
                }
            }
            unseen => *unseen = Some(cells.map(String::from).collect()),
        }
        Ok(())
    })?;
    let difference = |(index, example): (usize, Option<String>)| {
        let example = example?;
        let column = columns[index];
        let title = &scan.sheet.header()[column];
        let meaning = Title::new(title);
        let always_differs = !ever_agrees[index];
        // A row's own number never comes again, and a few values that return in every period are names under any title.
        let is_serial = rows >= MIN_SERIAL_ROWS && values[index].len() == rows && meaning.as_period().is_none();
        let recurs =
            always_differs && MIN_ROWS_PER_NAME * values[index].len() <= rows && layout.transaction_column.is_none();
        let is_amount = meaning.is_money() || meaning.as_units().is_some();
        let is_titled =
            !title.is_empty() && Some(column) != layout.transaction_column && !meaning.describes_transaction();
        let is_name = (is_titled && !is_serial) || (recurs && !is_amount);
        Some(DifferingColumn { column, example, always_differs, is_name })
    };
    let mut differences: Vec<DifferingColumn> = examples.into_iter().enumerate().filter_map(difference).collect();
    differences.sort_by_key(|found| (!found.is_name, !found.always_differs, as_number(&found.example).is_some()));
    Ok(differences)
}

/// Names the columns. Where adding the rows up is more likely wrong than right, it asks first.
pub fn report(
    differences: &[DifferingColumn],
    scan: &Scan,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let Some(first) = differences.first() else { return Ok(()) };
    let (sheet, layout, wording) = (scan.sheet, scan.layout, &options.wording);
    let titles = listed(differences.iter().map(|difference| &sheet.header()[difference.column]));
    let cause = format!("the rows of one store and period differ in {titles}");
    let name = &sheet.header()[first.column];
    let as_products = wording.set("product_column", name);
    let one_kind = format!("{name}={}", first.example);
    let keep = wording.set("where", &one_kind);
    let choices =
        format!("use {} to add them up, or {as_products} if they are products", wording.set("repeats", "sum"));
    let must_ask = first.is_key() && layout.transaction_column.is_none() && options.repeats.is_none();
    if must_ask && !layout.has_stores() {
        let retry = wording.retry(&[("store_column", name)]);
        let fix = format!("{choices}, or {keep} to keep one kind; if they are stores, {retry}");
        return Err(sheet.problem_in_header(format!("there is no store column with a usual name, and {cause}"), fix));
    } else if must_ask && matches!(layout.shape, Shape::Across { .. }) {
        let fix = format!("{choices}; to keep one kind, {}", wording.retry(&[("where", &one_kind)]));
        return Err(sheet.problem_in_header(cause, fix));
    }
    let merged = format!("{cause}, and were taken together");
    if !first.is_name {
        notes.add(sheet.path(), merged);
        return Ok(());
    }
    let meaning = Title::new(name);
    let name = quoted(name);
    let advice = if meaning.as_period().is_some() || meaning.is_year() {
        let setting = wording.name("period_column");
        format!("if {name} tells periods apart, name a column that gives each period in full with {setting}")
    } else {
        format!("if {name} names products use {as_products}, and to keep one kind of row, {keep}")
    };
    notes.warn(sheet.path(), format_args!("{merged}; {advice}"));
    Ok(())
}
