//! A published table, to be charted beside ours.

use std::path::Path;

use super::Panel;
use crate::experiment::{Cell, Column, Measure};
use crate::input::fields::{self, Wanted};
use crate::input::{Notes, Problem};

#[derive(Debug, Default)]
pub struct Overlay {
    columns: Vec<Column>,
    rows: Vec<Vec<Option<f64>>>,
}

/// The column of a table that `column` is worked out from.
fn source(column: Column) -> Column {
    if column == Column::Mean(Measure::PViolated) { Column::Mean(Measure::PAa) } else { column }
}

impl Overlay {
    /// Reads the columns that `panels` use. A condition on a named choice selects among our rows alone.
    pub fn read(path: &Path, panels: &[Panel], notes: &mut Notes) -> Result<Self, Problem> {
        let used = |panel: &Panel| {
            [vec![panel.x], panel.y.clone(), panel.series.clone(), panel.filter.columns().collect()].concat()
        };
        let columns: Vec<Column> =
            panels.iter().flat_map(used).filter(|column| column.is_number()).map(source).collect();
        let names: Vec<String> = columns.iter().map(|column| column.name()).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let rows = fields::rows(fields::open(path, notes)?, Wanted { texts: &[], numbers: &names }, |fields| {
            names.iter().map(|name| fields.optional_number(name)).collect()
        })?;
        Ok(Self { columns, rows })
    }

    /// Each row, as a way to look up its cells.
    pub fn rows(&self) -> impl Iterator<Item = impl Fn(Column) -> Cell<'static>> {
        self.rows.iter().map(|row| {
            |column| {
                let value = self.columns.iter().position(|&known| known == source(column)).and_then(|index| row[index]);
                value.map_or(Cell::Empty, |value| {
                    Cell::Number(if source(column) == column { value } else { 1.0 - value })
                })
            }
        })
    }
}
