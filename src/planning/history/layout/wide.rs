//! The columns of a wide history, which are its stores or its products.

use super::columns::{ColumnRoles, title};
use super::role::Role;
use super::shape::{Shape, ValueKind};
use crate::diagnostics::{Notes, Problem, listed};
use crate::files::names;
use crate::files::number::{self, ParsedNumber};
use crate::model::Choice;
use crate::planning::columns::Match;
use crate::planning::history::cell::as_boolean;
use crate::planning::history::interner::Interner;
use crate::planning::history::options::WideColumns;
use crate::planning::history::periods::PeriodColumns;

/// A wide history has one row for each period. With this many on average, the file is a long one.
const ROWS_PER_PERIOD_IF_LONG: usize = 2;

fn could_be_store(columns: &ColumnRoles, column: usize) -> bool {
    let title = &columns.sheet.header()[column];
    let cannot_be_store = title.is_empty() || names::is_summary(title) || columns.titles[column].cannot_be_store();
    !cannot_be_store && columns.status(column).is_none()
}

/// With no sure store column, what looked like the units may be one store among others, or their total.
pub fn reconsider_units(columns: &mut ColumnRoles, notes: &mut Notes) {
    let Some(units) = columns.with(Role::Units).filter(|_| !columns.is_chosen(Role::Units)) else { return };
    let is_open = |column: &usize| matches!(columns.roles[*column], None | Some(Role::Store));
    let others: Vec<usize> = (0..columns.roles.len())
        .filter(|column| is_open(column) && could_be_store(columns, *column) && columns.has_values(*column))
        .collect();
    let units_match = |column: usize| columns.titles[column].as_units();
    let (path, units_title) = (columns.sheet.path(), title(columns.sheet, units));
    if columns.sample.is_sum(units, &others) {
        notes.add(path, format_args!("{units_title} is the sum of the other columns, and was left out"));
        columns.roles[units] = Some(Role::Other);
        return;
    }
    if columns.with(Role::Store).is_some() {
        return;
    }
    let is_unexplained = |&other: &usize| units_match(other).is_none() && !columns.titles[other].is_money();
    let is_inexact = units_match(units).is_some_and(|found| !found.is_exact());
    if is_inexact && others.iter().any(|&other| units_match(other) == units_match(units)) {
        columns.roles[units] = None;
    } else if others.iter().any(is_unexplained) && columns.with(Role::Product).is_none() {
        let header = columns.sheet.header();
        let others = listed(others.iter().map(|&other| &header[other]));
        let ignore = columns.options.wording.set("ignore_column", &header[units]);
        notes.warn(
            path,
            format_args!("{units_title} was read as the demand of one store; if {others} are stores, use {ignore}"),
        );
    }
}

/// All the columns, if they hold nothing but numbers and none of them could number the periods.
pub fn stores_without_periods(columns: &mut ColumnRoles) -> Option<Vec<usize>> {
    let stores: Vec<usize> = columns.free().filter(|&column| could_be_store(columns, column)).collect();
    let has_keys = columns.with(Role::Store).or(columns.with(Role::Product)).is_some();
    let is_sales = |&column: &usize| {
        let is_named = columns.sheet.header()[column].contains(char::is_alphabetic);
        is_named && columns.has_values(column) && !columns.sample.runs_in_order(column)
    };
    if has_keys || stores.is_empty() || !stores.iter().all(is_sales) {
        return None;
    }
    columns.set_aside(stores.iter().copied());
    Some(stores)
}

/// The shape of a file that the user says is wide. The in-stock file that goes with it need not be.
pub fn as_told(columns: &mut ColumnRoles, kind: WideColumns) -> Result<Option<Shape>, Problem> {
    let unassigned = columns.roles.clone();
    for role in [Role::Period, key_of_rows(kind)] {
        columns.assign(role)?;
    }
    let periods = columns.take_periods();
    let names_them = |column: usize| {
        let title = &columns.titles[column];
        let found = if kind == WideColumns::Stores { title.as_store() } else { title.as_product() };
        found.is_some_and(Match::is_exact)
    };
    let is_long = columns.has_absent_choice() || columns.free().any(names_them);
    let found = if is_long { None } else { sales_columns(columns, periods, kind)? };
    if let Some(found) = found {
        return Ok(Some(Shape::Wide { periods, kind, columns: found }));
    }
    if columns.content == ValueKind::InStock || columns.has_absent_choice() {
        columns.roles = unassigned;
        return Ok(None);
    }
    let wording = &columns.options.wording;
    let cause = format!("it does not have a row for each period and a column for each {}", kind.noun());
    let other = wording.name(key_of_rows(kind).key());
    let fix = format!(
        "do without {}, or name the column that tells a period's rows apart with {other}",
        wording.set("wide", kind.name())
    );
    Err(columns.sheet.problem_in_header(cause, fix))
}

/// What tells apart the rows of one period.
fn key_of_rows(kind: WideColumns) -> Role {
    match kind {
        WideColumns::Stores => Role::Product,
        WideColumns::Products => Role::Store,
    }
}

/// Every named column that has numbers, and is not a period, a total or ignored. There are none if the file is long.
pub fn sales_columns(
    columns: &mut ColumnRoles,
    periods: Option<PeriodColumns>,
    kind: WideColumns,
) -> Result<Option<Vec<usize>>, Problem> {
    let roles_if_long = columns.roles.clone();
    // A store may be called "North Store", "City" or "Market Item".
    for role in [Role::Store, Role::Product] {
        let Some(column) = columns.with(role) else { continue };
        let title = &columns.titles[column];
        let found = if role == Role::Store { title.as_store() } else { title.as_product() };
        let is_key =
            role == key_of_rows(kind) && found.is_some_and(|found| found.is_exact() || !columns.has_values(column));
        if !columns.is_chosen(role) && !is_key {
            columns.roles[column] = None;
        }
    }
    let mut found: Vec<usize> = columns.free().filter(|&column| could_be_store(columns, column)).collect();
    let keys: Vec<usize> =
        columns.with(key_of_rows(kind)).into_iter().chain(columns.filters.iter().map(|filter| filter.0)).collect();

    let mut without_numbers = found.clone();
    let mut with_text = vec![false; columns.roles.len()];
    let mut distinct = Interner::default();
    let mut rows = 0;
    columns.sheet.each_row(|row| {
        rows += 1;
        let mut period_and_keys = match periods {
            Some(periods) => periods.label(&row).unwrap_or_default().into_owned(),
            None => rows.to_string(),
        };
        for key in keys.iter().flat_map(|&key| row.text(key)) {
            period_and_keys.push('\n');
            period_and_keys.push_str(key);
        }
        distinct.number(&period_and_keys, row.line);
        without_numbers.retain(|&column| {
            let cell = row.text(column).unwrap_or_default();
            with_text[column] |= !number::is_missing(cell);
            let is_boolean = columns.content == ValueKind::InStock && as_boolean(cell).is_some();
            ParsedNumber::of(cell) == ParsedNumber::NotANumber && !is_boolean
        });
        Ok(())
    })?;
    found.retain(|column| !with_text[*column] || without_numbers.binary_search(column).is_err());
    // Each store may have a column of units and another of money.
    let is_money = |column: &usize| columns.titles[*column].is_money();
    let is_units = |column: &usize| !is_money(column) && columns.titles[*column].as_units().is_some();
    if found.iter().any(is_units) && found.iter().all(|column| is_units(column) || is_money(column)) {
        found.retain(is_units);
    }
    // Periods that repeat are those of a long history, whose columns have unusual names.
    if found.is_empty() || (rows > 0 && rows >= ROWS_PER_PERIOD_IF_LONG * distinct.texts.len()) {
        columns.roles = roles_if_long;
        return Ok(None);
    }
    columns.set_aside(found.iter().copied());
    Ok(Some(found))
}
