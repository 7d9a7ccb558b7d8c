//! A history's values, gathered by series in the order of the file.

use std::collections::{HashMap, HashSet};

use super::cell::as_number;
use super::covariates;
use super::layout::{ValueKind, title};
use super::options::Options;
use super::scan::Scan;
use super::series::{Availability, SalesEntry, Series};
use super::status::StatusColumn;
use crate::diagnostics::{Notes, Problem, counted, listed, quoted};
use crate::files::sheet::Row;
use crate::model::Parameter;

const MAX_UNITS: f64 = 1e12;
/// Rows with no period are left out, unless there is more than one in this many, which is 2%.
const ROWS_PER_UNDATED: usize = 50;
/// When no row passes a filter, the message shows this many of the column's values.
const MAX_VALUES_SHOWN: usize = 10;

/// The series in the order of [`Scan::series`]. Their entries still have labels in place of periods.
pub fn gather(
    scan: &mut Scan,
    content: ValueKind,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Series>, Problem> {
    let (sheet, layout) = (scan.sheet, scan.layout);
    let fixes: Vec<String> = (layout.statuses.iter())
        .map(|&(column, _)| {
            format!("correct it, or use {}", options.wording.set("ignore_column", &sheet.header()[column]))
        })
        .collect();
    let meanings: Vec<StatusColumn> =
        sheet.header().iter().map(|title| StatusColumn::named(title).unwrap_or(StatusColumn::InStock)).collect();
    let unnamed = || Series::empty(None, String::new(), layout.covariates.len());
    let mut all_series: Vec<Series> = Vec::new();
    // A wide row has many values, which share its fingerprint.
    let mut line = 0;
    let mut fingerprint = [0; 3];
    scan.each_value(&mut |row, place| {
        all_series.resize_with(all_series.len().max(place.series + 1), unnamed);
        let series = &mut all_series[place.series];
        let (units, mut state) = match (place.column, content) {
            (None, _) => (Some(1.0), Availability::Sold),
            (Some(column), ValueKind::Sales) => match units(row, column) {
                // Subtracting from zero leaves no −0.
                Ok(units) if options.negate => (units.map(|units| 0.0 - units), Availability::Sold),
                Ok(units) => (units, Availability::Sold),
                Err(problem) => (None, row.text(column).ok().and_then(StatusColumn::in_place_of_units).ok_or(problem)?),
            },
            (Some(column), ValueKind::InStock) => {
                (Some(0.0), meanings[column].read(row, column, None, "write true or false")?)
            }
        };
        for (&(column, status), fix) in layout.statuses.iter().zip(&fixes) {
            // A closure that is planned, as a covariate, must not make a future period part of the history.
            if units.is_some() || layout.covariates.iter().all(|covariate| covariate.column != column) {
                state = state.max(status.read(row, column, units, fix)?);
            }
            if status == StatusColumn::DaysOutOfStock
                && let Some(days) = row.text(column).ok().and_then(as_number)
            {
                series.days_out.values.push((place.label, days as f32));
            }
        }
        for (covariate, track) in layout.covariates.iter().zip(&mut series.covariates) {
            let value = covariates::read_cell(row, covariate.column, &covariate.name)?;
            track.values.extend(value.map(|value| (place.label, value)));
        }
        if row.line != line {
            let [a, b, c, ..] = row.fingerprint().to_le_bytes();
            fingerprint = [a, b, c];
            line = row.line;
        }
        if units.is_some() || state != Availability::Sold {
            series.entries.push(SalesEntry { units: units.unwrap_or(0.0), period: place.label, state, fingerprint });
        }
        Ok(())
    })?;
    check_undated(scan, notes)?;
    if all_series.iter().all(|series| series.entries.is_empty()) {
        return Err(nothing_read(scan, options));
    }
    note_rows(scan, notes);
    note_headings(scan, options, notes);
    check_stores(scan)?;

    // A department that each store has only one of describes the stores, and names no products.
    let stores = || scan.series.iter().map(|&(_, store)| store).collect::<HashSet<_>>().len();
    let describes_stores = layout.product_is_group && options.product.is_none() && stores() == scan.series.len();
    let has_products = layout.has_products() && !describes_stores;
    all_series.resize_with(scan.series.len(), unnamed);
    for (series, &(product, store)) in all_series.iter_mut().zip(&scan.series) {
        series.product = has_products.then(|| scan.products.texts[product as usize].clone());
        series.store = scan.stores.texts[store as usize].clone();
    }
    Ok(all_series)
}

fn units(row: &Row, column: usize) -> Result<Option<f64>, Problem> {
    match row.optional_number(column)? {
        Some(units) if units.abs() > MAX_UNITS => Err(row.problem(
            format!("a demand of {units:e} is past the limit of {MAX_UNITS:e}"),
            "correct it, or count in larger units",
        )),
        units => Ok(units),
    }
}

/// A few such rows are noise, but many mean merged cells or the wrong column.
fn check_undated(scan: &Scan, notes: &mut Notes) -> Result<(), Problem> {
    let Some(&line) = scan.undated.first() else { return Ok(()) };
    let (path, rows) = (scan.sheet.path(), counted(scan.undated.len(), "row"));
    if ROWS_PER_UNDATED * scan.undated.len() > scan.rows_read {
        let cause = format!("the period has no value, in {rows} from here on");
        return Err(Problem::new(cause, "fill it in, or remove those rows").at(path, line));
    }
    notes.warn(path, format_args!("{rows} with no period left out, the first on line {line}"));
    Ok(())
}

fn check_stores(scan: &Scan) -> Result<(), Problem> {
    let mut stores: HashMap<u32, usize> = HashMap::new();
    for &(product, _) in &scan.series {
        *stores.entry(product).or_default() += 1;
    }
    let most = stores.into_values().max().unwrap_or(1) as f64;
    Parameter::Retailers
        .check_as("the number of stores", most)
        .map_err(|error| Problem::from(error).in_file(scan.sheet.path()))?;
    Ok(())
}

fn nothing_read(scan: &Scan, options: &Options) -> Problem {
    let sheet = scan.sheet;
    if scan.layout.filters.is_empty() || !scan.series.is_empty() {
        return sheet.problem_in_header("there is no demand under the header", "add a row for each period");
    }
    let describe = |(column, _): &(usize, Vec<String>)| {
        let mut seen: Vec<String> = Vec::new();
        let _ = sheet.each_row_while(|row| {
            if let Ok(cell) = row.text(*column)
                && !seen.iter().any(|seen| seen == cell)
            {
                seen.push(cell.into());
            }
            Ok(seen.len() < MAX_VALUES_SHOWN)
        });
        format!(
            "{} has {}",
            title(sheet, *column),
            seen.iter().map(|value| quoted(value)).collect::<Vec<_>>().join(", ")
        )
    };
    let values: Vec<String> = scan.layout.filters.iter().map(describe).collect();
    let cause = format!("no row matches {}", options.wording.name("where"));
    Problem::new(cause, format!("use values that the file has; among others, {}", values.join("; ")))
        .in_file(sheet.path())
}

/// Headings that name no store or product of the rows may be all that tells their groups apart.
fn note_headings(scan: &Scan, options: &Options, notes: &mut Notes) {
    let (sheet, wording) = (scan.sheet, &options.wording);
    let is_known = |name: &String| scan.stores.find(name).or(scan.products.find(name)).is_some();
    for (&column, headings) in &scan.headings {
        let left_out = format!("rows with only a heading were left out: {}", listed(&headings.texts));
        if headings.texts.iter().filter(|name| !is_known(name)).count() < 2 {
            notes.add(sheet.path(), left_out);
            continue;
        }
        let name = &sheet.header()[column];
        let can_be_named = scan.layout.unused.contains(&column) && sheet.column(name).is_ok();
        let advice = if can_be_named {
            format!("use {} or {}", wording.set("store_column", name), wording.set("product_column", name))
        } else {
            "give them a column of their own".into()
        };
        let text = format!("{left_out}. Their groups were taken together; if they are stores or products, {advice}");
        notes.warn(sheet.path(), text);
    }
}

fn note_rows(scan: &Scan, notes: &mut Notes) {
    let path = scan.sheet.path();
    if !scan.totals.texts.is_empty() {
        notes.add(path, format_args!("rows of totals were left out: {}", listed(&scan.totals.texts)));
    }
    if let Some(line) = scan.filled_at {
        let text = format!("an empty store or product, as on line {line}, was taken to be the one above it");
        notes.add(path, text);
    }
    if let Some(line) = scan.no_product_at {
        let text = format!("rows that name no product, as on line {line}, were taken together as one product");
        notes.warn(path, text);
    }
    if let Some(text) = scan.times.note() {
        notes.add(path, text);
    }
    scan.sheet.note_assumptions(notes);
}
