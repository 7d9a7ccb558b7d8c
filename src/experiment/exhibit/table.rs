//! `[[table]]`: a selection of the results, sorted and rounded.

use super::RowFilter;
use super::keys::{column_named, columns, file_name};
use crate::diagnostics::Problem;
use crate::experiment::Column;
use crate::files::document::Item;
use crate::model::Choice;
use crate::table::Format;

const MAX_DECIMALS: u64 = 12;

#[derive(Debug)]
pub struct Table {
    pub name: String,
    pub filter: RowFilter,
    pub sort: Vec<Column>,
    /// The paper's, unless given.
    pub columns: Option<Vec<Column>>,
    pub decimals: Vec<(Column, usize)>,
    pub formats: Vec<Format>,
}

impl Table {
    pub fn parse(table: &Item) -> Result<Self, Problem> {
        let [name, filter, sort, shown, decimals, formats] =
            table.only(["name", "where", "sort", "columns", "decimals", "formats"])?;
        Ok(Self {
            name: file_name(table, name)?,
            filter: RowFilter::default().narrowed(filter)?,
            sort: sort.map_or(Ok(Vec::new()), |sort| columns(sort, column_named))?,
            columns: shown.map(|shown| columns(shown, column_named)).transpose()?,
            decimals: decimals.map_or(Ok(Vec::new()), decimals_in)?,
            formats: formats.map_or(Ok(vec![Format::Csv]), formats_in)?,
        })
    }
}

/// The decimals that `table` gives each column.
fn decimals_in(table: &Item) -> Result<Vec<(Column, usize)>, Problem> {
    let mut decimals = Vec::new();
    for entry in table.entries()? {
        let column = column_named(entry, &entry.key)?;
        decimals.push((column, entry.count(MAX_DECIMALS)? as usize));
    }
    Ok(decimals)
}

/// The formats that `list` names, each once.
fn formats_in(list: &Item) -> Result<Vec<Format>, Problem> {
    let named: Vec<Format> = list.members()?.iter().map(Item::choice).collect::<Result<_, _>>()?;
    Ok(Format::ALL.iter().copied().filter(|format| named.contains(format)).collect())
}
