//! A history whose periods run down its rows: a long or a wide one.

use super::columns::{ColumnRoles, title};
use super::role::Role;
use super::shape::{Shape, ValueKind};
use super::{missing, wide};
use crate::diagnostics::{Notes, Problem, Severity};
use crate::planning::columns::Match;
use crate::planning::history::options::WideColumns;

pub fn find(columns: &mut ColumnRoles, notes: &mut Notes) -> Result<Shape, Problem> {
    refuse_pivot_table(columns)?;
    if let Some(kind) = columns.options.wide
        && let Some(shape) = wide::as_told(columns, kind)?
    {
        return Ok(shape);
    }
    for role in [Role::Units, Role::Period, Role::Store, Role::Product] {
        columns.assign(role)?;
    }
    let periods = columns.take_periods();
    if columns.has_absent_choice() {
        return Err(missing::problem(columns));
    }
    let are_transactions = columns.transaction_column().is_some();
    let store_match = columns.with(Role::Store).and_then(|column| columns.titles[column].as_store());
    let has_sure_store = columns.is_chosen(Role::Store) || store_match.is_some_and(Match::is_exact);
    if periods.is_some() && !has_sure_store && !are_transactions {
        wide::reconsider_units(columns, notes);
    }
    if columns.content == ValueKind::InStock
        && has_sure_store
        && columns.with(Role::Units).is_none()
        && let Some(column) = missing::guess_units(columns)
    {
        columns.roles[column] = Some(Role::Units);
    }

    let path = columns.sheet.path();
    let units = columns.with(Role::Units);
    match (periods, units) {
        (Some(_), Some(_)) => Ok(Shape::Long { periods, units }),
        (None, Some(_)) if missing::guess_period(columns).is_none() => {
            // Any other column may hold the periods, or tell stores or products apart.
            let has_others = columns.free().any(|column| !columns.sheet.header()[column].is_empty());
            let severity = if has_others { Severity::Warning } else { Severity::Info };
            let text = "there is no period column, so each store's rows were taken as one period after another";
            notes.push(path, severity, text);
            Ok(Shape::Long { periods, units })
        }
        (Some(_), None) if lists_single_units(columns, are_transactions) => {
            notes.add(path, "there is no column of units, so each row was taken as one unit sold");
            Ok(Shape::Long { periods, units })
        }
        (Some(periods), None) if !has_sure_store && !columns.has_orders() => {
            let Some(stores) = wide::sales_columns(columns, Some(periods), WideColumns::Stores)? else {
                return Err(missing::problem(columns));
            };
            Ok(Shape::Wide { periods: Some(periods), kind: WideColumns::Stores, columns: stores })
        }
        (None, None) => {
            let Some(stores) = wide::stores_without_periods(columns) else { return Err(missing::problem(columns)) };
            let text =
                "there is no period column, so each column was taken as a store, and each row as the next period";
            notes.warn(path, text);
            Ok(Shape::Wide { periods: None, kind: WideColumns::Stores, columns: stores })
        }
        _ => Err(missing::problem(columns)),
    }
}

/// A pivot table repeats its titles for the figures under each store or period, which it names in a row above.
fn refuse_pivot_table(columns: &ColumnRoles) -> Result<(), Problem> {
    let (sheet, header) = (columns.sheet, columns.sheet.header());
    let figures = columns.free().filter_map(|column| Some((columns.titles[column].as_units()?, column)));
    let Some((_, units)) = figures.min().filter(|_| columns.with(Role::Units).is_none()) else { return Ok(()) };
    let copies = header.iter().filter(|title| **title == header[units]).count();
    if copies < 2 || sheet.header_line() == 1 {
        return Ok(());
    }
    let cause = format!(
        "this is a pivot table with two rows of headers: {} stands {copies} times in the lower",
        title(sheet, units)
    );
    Err(sheet.problem_in_header(
        cause,
        "export flat rows instead, with a column each for the period, store, product and units",
    ))
}

/// True if each row is one unit of a product: the rows are transactions or repeat, and no column could count them.
fn lists_single_units(columns: &ColumnRoles, are_transactions: bool) -> bool {
    let keys: Vec<usize> = Role::NAMED.iter().filter_map(|&role| columns.with(role)).collect();
    let could_be_units = |column: usize| {
        let title = &columns.titles[column];
        columns.has_values(column)
            && (!title.describes_transaction() || title.as_units().is_some())
            && !title.cannot_be_store()
            && !columns.sheet.header()[column].is_empty()
    };
    columns.with(Role::Product).is_some()
        && (are_transactions || !columns.sample.is_unique_key(&keys))
        && !columns.free().any(could_be_units)
}
