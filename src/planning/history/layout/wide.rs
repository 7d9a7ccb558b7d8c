//! The stores of a wide history.

use super::columns::{Columns, Job};
use super::{Content, missing, title};
use crate::diagnostics::{Notes, Problem, listed};
use crate::files::names;
use crate::files::number::{self, ParsedNumber};
use crate::planning::history::periods::Periods;
use crate::planning::history::register::Register;
use crate::planning::history::status;
use crate::planning::history::usual::BY_WORD;

fn could_be_store(columns: &Columns, column: usize) -> bool {
    let title = &columns.sheet.header()[column];
    let is_no_store = title.is_empty() || names::is_summary(title) || columns.titles[column].is_no_store();
    !is_no_store && columns.status(column).is_none()
}

/// With no sure store column, what looked like the units may be one store among others, or their total.
pub fn reconsider_units(columns: &mut Columns, notes: &mut Notes) {
    let Some(units) = columns.with(Job::Units).filter(|_| !columns.is_chosen(Job::Units)) else { return };
    let is_open = |column: &usize| matches!(columns.jobs[*column], None | Some(Job::Store));
    let others: Vec<usize> = (0..columns.jobs.len())
        .filter(|column| is_open(column) && could_be_store(columns, *column) && columns.has_values(*column))
        .collect();
    let rank = |column: usize| columns.titles[column].units_rank();
    let (path, units_title) = (columns.sheet.path(), title(columns.sheet, units));
    if columns.sample.is_sum(units, &others) {
        notes.add(path, format_args!("{units_title} is the sum of the other columns, and was left out"));
        columns.jobs[units] = Some(Job::Other);
        return;
    }
    if columns.with(Job::Store).is_some() {
        return;
    }
    let is_unexplained = |&other: &usize| rank(other).is_none() && !columns.titles[other].is_money();
    if rank(units) >= Some(BY_WORD) && others.iter().any(|&other| rank(other) == rank(units)) {
        columns.jobs[units] = None;
    } else if others.iter().any(is_unexplained) && columns.with(Job::Product).is_none() {
        let header = columns.sheet.header();
        let (others, ignore) = (
            listed(others.iter().map(|&other| &header[other])),
            columns.options.wording.set("ignore_column", &header[units]),
        );
        notes.warn(
            path,
            format_args!("{units_title} was read as the demand of one store; if {others} are stores, use {ignore}"),
        );
    }
}

/// All the columns, if they hold nothing but numbers and none of them could number the periods.
pub fn stores_without_periods(columns: &mut Columns) -> Option<Vec<usize>> {
    let stores: Vec<usize> = columns.free().filter(|&column| could_be_store(columns, column)).collect();
    let has_keys = columns.with(Job::Store).or(columns.with(Job::Product)).is_some();
    let is_sales = |&column: &usize| {
        let is_named = columns.sheet.header()[column].contains(char::is_alphabetic);
        is_named && columns.has_values(column) && !columns.sample.runs_in_order(column)
    };
    if has_keys || stores.is_empty() || !stores.iter().all(is_sales) {
        return None;
    }
    stores.iter().for_each(|&column| columns.jobs[column] = Some(Job::Other));
    Some(stores)
}

/// Every named column that has numbers, and is not a period, a total or ignored.
pub fn store_columns(columns: &mut Columns, periods: Periods) -> Result<Vec<usize>, Problem> {
    let jobs_if_long = columns.jobs.clone();
    // A store may be called "North Store", "City" or "Market Item".
    for column in [Job::Store, Job::Product]
        .map(|job| columns.with(job).filter(|_| !columns.is_chosen(job)))
        .into_iter()
        .flatten()
    {
        let is_product =
            columns.titles[column].product_rank().is_some_and(|rank| rank < BY_WORD || !columns.has_values(column));
        columns.jobs[column] = columns.jobs[column].filter(|&job| job == Job::Product && is_product);
    }
    let mut stores: Vec<usize> = columns.free().filter(|&column| could_be_store(columns, column)).collect();
    let keys: Vec<usize> =
        columns.with(Job::Product).into_iter().chain(columns.filters.iter().map(|filter| filter.0)).collect();

    let (mut without_numbers, mut with_text) = (stores.clone(), vec![false; columns.jobs.len()]);
    let (mut distinct, mut rows) = (Register::default(), 0);
    columns.sheet.each_row(|row| {
        rows += 1;
        let label = periods.label(&row).unwrap_or_default().into_owned();
        distinct
            .number(&keys.iter().flat_map(|&key| row.text(key)).fold(label, |label, key| label + "\n" + key), row.line);
        without_numbers.retain(|&column| {
            let cell = row.text(column).unwrap_or_default();
            with_text[column] |= !number::is_missing(cell);
            let is_truth = columns.content == Content::InStock && status::as_truth(cell).is_some();
            ParsedNumber::of(cell) == ParsedNumber::NotANumber && !is_truth
        });
        Ok(())
    })?;
    stores.retain(|column| !with_text[*column] || without_numbers.binary_search(column).is_err());
    // Each store may have a column of units and another of money.
    let is_money = |column: &usize| columns.titles[*column].is_money();
    let is_units = |column: &usize| !is_money(column) && columns.titles[*column].units_rank().is_some();
    if stores.iter().any(is_units) && stores.iter().all(|column| is_units(column) || is_money(column)) {
        stores.retain(is_units);
    }
    // Periods that repeat are those of a long history, whose columns have unusual names.
    if stores.is_empty() || (rows > 0 && rows >= 2 * distinct.texts.len()) {
        columns.jobs = jobs_if_long;
        return Err(missing::problem(columns));
    }
    stores.iter().for_each(|&column| columns.jobs[column] = Some(Job::Other));
    Ok(stores)
}
