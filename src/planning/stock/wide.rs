//! A stock file with a row for each product, and a column for each location.

use super::export::Export;
use super::figures::Figures;
use super::role::Role;
use super::row::Location;
use crate::diagnostics::Problem;
use crate::files::names::{self, NameIndex};
use crate::planning::columns::words;

/// A column that holds the stock of one location.
pub struct LocationColumn {
    pub column: usize,
    pub location: Location,
    pub is_store: bool,
}

/// There are none unless some column of figures is named after a store, and nothing says that the file is a list.
pub fn location_columns(export: &Export, warehouse: &[String]) -> Result<Vec<LocationColumn>, Problem> {
    let header = export.sheet.header();
    let is_given = |role| export.settings.columns.get(&role).is_some_and(|titles| !titles.is_empty());
    let has_usual_stock = header.iter().any(|title| words::STOCK_TITLES.contains(&names::key(title)));
    if is_given(Role::Store) || is_given(Role::OnHand) || has_usual_stock {
        return Ok(Vec::new());
    }
    let warehouse = NameIndex::new(warehouse.iter().map(String::as_str));
    let is_store = |column: usize| !header[column].is_empty() && export.context.stores.find(&header[column]).is_some();
    let is_warehouse = |column: usize| {
        let title = export.title(column);
        warehouse.find(&header[column]).is_some() || (title.is_warehouse() && !title.may_be_in_transit())
    };
    let mut columns = export.free(|_| true);
    columns.retain(|&column| is_store(column) || is_warehouse(column));
    let found: Vec<LocationColumn> = Figures::of(export, &columns)?
        .iter()
        .map(|&Figures { column, .. }| LocationColumn {
            column,
            location: Location::named(&header[column]),
            is_store: is_store(column),
        })
        .collect();
    Ok(if found.iter().any(|it| it.is_store) { found } else { Vec::new() })
}
