//! The results file, and the tables cut from it.

use std::cmp::Ordering;

use crate::design::{Cell, Factor};
use crate::experiment::exhibit::{RowFilter, Table};
use crate::experiment::{Column, Experiment, ResultRow, Results};
use crate::files::escape;
use crate::model::Rounded;
use crate::table::{Content, Grid, SIGNIFICANT_DIGITS, decimals_in, fixed};

/// Significant digits that give any `f64` back exactly.
const ROUND_TRIP_DIGITS: usize = 17;

/// Every column, with levels exactly as given.
pub fn of_results(results: &Results) -> Vec<u8> {
    let rows = results.rows.iter().map(|row| |column| row.cell(column));
    csv(&Column::of_results(), rows)
}

/// The systems alone.
pub fn design_csv(experiment: &Experiment) -> Vec<u8> {
    let rows = experiment.design.cases().map(|case| move |column: Column| column.design_cell(case));
    csv(&Column::of_design(), rows)
}

/// Each row is written as soon as it is made, since a [`Grid`] of all the cells would take ten times the file's size.
fn csv<'a>(columns: &[Column], rows: impl Iterator<Item = impl Fn(Column) -> Cell<'a>>) -> Vec<u8> {
    let field = |column: Column, cell: Cell| {
        let text = text(column, cell, in_full);
        if column.is_number() { text } else { escape::cell(&text) }
    };
    let header = columns.iter().map(|column| column.name()).collect();
    let lines = rows.map(|cell| columns.iter().map(|&column| field(column, cell(column))).collect());
    escape::csv([header].into_iter().chain(lines))
}

fn text(column: Column, cell: Cell, number: impl Fn(Column, f64) -> String) -> String {
    match cell {
        Cell::Number(value) => number(column, value),
        other => other.to_string(),
    }
}

fn in_full(column: Column, number: f64) -> String {
    let digits = if column.is_in_design() { ROUND_TRIP_DIGITS } else { SIGNIFICANT_DIGITS };
    format!("{:.digits$}", Rounded(number))
}

pub fn of_rows(table: &Table, rows: &[&ResultRow]) -> Grid {
    let columns = table.columns.clone().unwrap_or_else(|| default_columns(rows));
    let mut decimals = table.decimals.clone();
    for &column in columns.iter().filter(|column| column.is_in_design()) {
        let needed = rows.iter().filter_map(|row| row.cell(column).number()).map(decimals_in);
        decimals.push((column, needed.fold(column.decimals(), usize::max)));
    }
    let rounded = |column: Column, number| {
        let chosen = decimals.iter().find(|(known, _)| *known == column);
        fixed(number, chosen.map_or(column.decimals(), |&(_, places)| places))
    };
    grid(&columns, rows.iter().map(|row| |column| row.cell(column)), rounded)
}

/// The rows that pass `filter`, in the order of the `sort` columns and then of the design.
pub fn select<'r, 'a>(rows: &'r [ResultRow<'a>], filter: &RowFilter, sort: &[Column]) -> Vec<&'r ResultRow<'a>> {
    let mut rows: Vec<&ResultRow> = rows.iter().filter(|row| filter.passes(|column| row.cell(column))).collect();
    rows.sort_by(|a, b| {
        sort.iter().map(|&column| a.cell(column).order(b.cell(column))).fold(Ordering::Equal, Ordering::then)
    });
    rows
}

/// The paper's columns, and any other factor that tells these rows apart.
fn default_columns(rows: &[&ResultRow]) -> Vec<Column> {
    let varies = |&column: &Column| rows.iter().any(|row| row.cell(column) != rows[0].cell(column));
    let is_printed = |factor: &Factor| Factor::PUBLISHED.contains(factor) || *factor == Factor::BaseStock;
    let others = Factor::ALL.into_iter().filter(|factor| !is_printed(factor)).map(Column::Factor).filter(varies);
    let (design, results): (Vec<Column>, Vec<Column>) =
        Column::of_paper().into_iter().partition(|column| column.is_in_design());
    design.into_iter().chain(others).chain(results).collect()
}

/// Each of `rows` is a way to look up its cells.
fn grid<'a>(
    columns: &[Column],
    rows: impl Iterator<Item = impl Fn(Column) -> Cell<'a>>,
    number: impl Fn(Column, f64) -> String,
) -> Grid {
    let content = |column: Column| if column.is_number() { Content::Numbers } else { Content::Text };
    Grid {
        columns: columns.iter().map(|&column| (column.name(), content(column))).collect(),
        rows: rows.map(|cell| columns.iter().map(|&column| text(column, cell(column), &number)).collect()).collect(),
    }
}
