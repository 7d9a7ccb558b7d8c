//! The columns that tell apart the rows of one store, product and period.

use std::collections::{HashMap, HashSet};

use super::layout::Shape;
use super::options::Options;
use super::sample::as_number;
use super::scan::Scan;
use super::series::{Series, is_repeat};
use super::usual::Title;
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::planning::calendar::Placed;

/// The repeated periods whose rows are compared, spread evenly through the file.
const MAX_COMPARED: usize = 5000;
/// The rows of those periods in which each column's different values are counted.
const MAX_COUNTED: usize = 20_000;

/// An unused column in which the rows of one store and period differ.
pub struct DifferingColumn {
    column: usize,
    example: String,
    /// Whether no two rows of one store and period agree in it.
    is_always: bool,
    /// Whether it could name a store, a product or a kind of row, as a price or a receipt's number could not.
    is_name: bool,
}

impl DifferingColumn {
    /// Whether each of its values has a row of its own in a period.
    pub fn is_key(&self) -> bool {
        self.is_always && self.is_name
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
    let columns: Vec<usize> = layout.unused.iter().copied().take(100).collect();
    if columns.is_empty() {
        return Ok(Vec::new());
    }
    let periods = all_series.iter().enumerate().flat_map(|(index, series)| {
        series.entries.windows(2).filter(is_repeat).map(move |pair| (index, pair[0].period))
    });
    // The first row of each, once it has been seen.
    let mut first_rows: HashMap<(usize, u32), Option<Vec<String>>> =
        periods.step_by(repeated.div_ceil(MAX_COMPARED)).map(|key| (key, None)).collect();
    let (mut examples, mut ever_agrees) = (vec![None; columns.len()], vec![false; columns.len()]);
    let (mut values, mut rows) = (vec![HashSet::new(); columns.len()], 0);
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
        let (column, title) = (columns[index], &scan.sheet.header()[columns[index]]);
        let (example, is_always, meaning) = (example?, !ever_agrees[index], Title::new(title));
        // A row's own number never comes again, and a few values that return in every period are names under any title.
        let is_serial = rows >= 20 && values[index].len() == rows && meaning.period_rank().is_none();
        let recurs = is_always && 4 * values[index].len() <= rows && layout.transaction_column.is_none();
        let is_amount = meaning.is_money() || meaning.units_rank().is_some();
        let is_titled =
            !title.is_empty() && Some(column) != layout.transaction_column && !meaning.describes_transaction();
        let is_name = (is_titled && !is_serial) || (recurs && !is_amount);
        Some(DifferingColumn { column, example, is_always, is_name })
    };
    let mut differences: Vec<DifferingColumn> = examples.into_iter().enumerate().filter_map(difference).collect();
    differences.sort_by_key(|found| (!found.is_name, !found.is_always, as_number(&found.example).is_some()));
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
    let (as_products, one_kind) = (wording.set("product_column", name), format!("{name}={}", first.example));
    let choices =
        format!("use {} to add them up, or {as_products} if they are products", wording.set("repeats", "sum"));
    let must_ask = first.is_key() && layout.transaction_column.is_none() && options.repeats.is_none();
    if must_ask && layout.store.is_none() && !matches!(layout.shape, Shape::Wide { .. }) {
        let (keep, retry) = (wording.set("where", &one_kind), wording.retry(&[("store_column", name)]));
        let fix = format!("{choices}, or {keep} to keep one kind; if they are stores, {retry}");
        return Err(sheet.problem_in_header(format!("there is no store column with a usual name, and {cause}"), fix));
    } else if must_ask && matches!(layout.shape, Shape::Across { .. }) {
        let fix = format!("{choices}; to keep one kind, {}", wording.retry(&[("where", &one_kind)]));
        return Err(sheet.problem_in_header(cause, fix));
    }
    let meaning = Title::new(name);
    let (name, keep) = (quoted(name), wording.set("where", &one_kind));
    let note = match first.is_name {
        true if meaning.period_rank().is_some() || meaning.is_year() => format!(
            "warning: {cause}, and were taken together; if {name} tells periods apart, name a column that gives each period in full with {}",
            wording.name("period_column")
        ),
        true => format!(
            "warning: {cause}, and were taken together; if {name} names products use {as_products}, and to keep one kind of row, {keep}"
        ),
        false => format!("{cause}, and were taken together"),
    };
    notes.add(sheet.path(), note);
    Ok(())
}
