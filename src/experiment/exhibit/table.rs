//! `[[table]]`: a selection of the results, sorted and rounded.

use super::{Filter, column_named, columns, file_name};
use crate::experiment::Column;
use crate::input::Problem;
use crate::input::document::Item;

const MOST_DECIMALS: u64 = 12;

#[derive(Debug)]
pub struct Table {
    pub name: String,
    pub filter: Filter,
    pub sort: Vec<Column>,
    /// The paper's, unless given.
    pub columns: Option<Vec<Column>>,
    pub decimals: Vec<(Column, usize)>,
}

impl Table {
    pub fn parse(table: &Item) -> Result<Self, Problem> {
        let [name, filter, sort, shown, decimals] = table.only(["name", "where", "sort", "columns", "decimals"])?;
        let places = |entry: &Item| Ok((column_named(entry, &entry.key)?, entry.count(MOST_DECIMALS)? as usize));
        Ok(Self {
            name: file_name(table, name)?,
            filter: Filter::default().narrowed(filter)?,
            sort: sort.map_or(Ok(Vec::new()), |sort| columns(sort, column_named))?,
            columns: shown.map(|shown| columns(shown, column_named)).transpose()?,
            decimals: decimals
                .map_or(Ok(&[][..]), Item::entries)?
                .iter()
                .map(places)
                .collect::<Result<_, Problem>>()?,
        })
    }
}
