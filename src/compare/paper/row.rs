//! A table in the paper's layout, whether the paper's or ours.

use std::collections::HashSet;
use std::path::Path;

use crate::diagnostics::{Notes, Problem};
use crate::experiment::Column;
use crate::files::fields::{self, Wanted};

/// The columns of the paper's tables after `system`.
pub fn value_columns() -> Vec<Column> {
    Column::of_paper().split_off(1)
}

/// One row of a table, the paper's or ours.
#[derive(Clone)]
pub struct TableRow {
    pub system: u64,
    values: Vec<(Column, f64)>,
}

impl TableRow {
    pub fn get(&self, column: Column) -> Option<f64> {
        self.values.iter().find(|(known, _)| *known == column).map(|&(_, value)| value)
    }

    /// Reads a table. Only ours may have empty cells.
    pub fn read_all(path: &Path, may_be_empty: bool, notes: &mut Notes) -> Result<Vec<Self>, Problem> {
        let names: Vec<String> = Column::of_paper().into_iter().map(Column::name).collect();
        let wanted = Wanted { texts: &[], numbers: &names.iter().map(String::as_str).collect::<Vec<_>>() };
        let columns = value_columns();
        let mut seen = HashSet::new();
        fields::rows(fields::open(path, notes)?, wanted, |fields| {
            let system = fields.count("system")?;
            if !seen.insert(system) {
                return Err(fields.row.problem(format!("duplicate row: system {system} is given twice"), "keep one"));
            }
            let mut values = Vec::new();
            for (&column, name) in columns.iter().zip(&names[1..]) {
                let value = if may_be_empty { fields.optional_number(name)? } else { Some(fields.number(name)?) };
                values.extend(value.map(|value| (column, value)));
            }
            Ok(Self { system, values })
        })
    }
}
