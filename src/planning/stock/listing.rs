//! The rows of a stock file, or of the open orders, once they are read.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::advice::Advice;
use super::export::Export;
use super::keys::KeyColumns;
use super::role::Role;
use super::row::StockRow;
use super::settings::FileSettings;
use super::sorting::RowSorter;
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::sheet::Row;

/// Each takes some hundreds of bytes, however short it is in the file.
const MAX_ROWS: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct Listing {
    pub path: PathBuf,
    pub rows: Vec<StockRow>,
    /// The settings, with each column that was chosen.
    pub understood: FileSettings,
    pub advice: Advice,
}

impl Listing {
    /// Has `read` add the rows that each row of data stands for, given its subject. `figures` are the columns of numbers.
    pub fn read(
        export: &Export,
        keys: KeyColumns,
        figures: Vec<usize>,
        notes: &mut Notes,
        mut read: impl FnMut(&Row, StockRow, &mut Vec<StockRow>) -> Result<(), Problem>,
    ) -> Result<Self, Problem> {
        let mut sorter = RowSorter::new(export, keys, figures)?;
        let mut rows = Vec::new();
        export.each_row(|row| {
            if let Some(subject) = sorter.subject(&row)? {
                read(&row, subject, &mut rows)?;
            }
            if rows.len() > MAX_ROWS {
                let cause = format!("it has more than the limit of {}", counted(MAX_ROWS, "row"));
                return Err(row.problem(cause, "export only the products and locations that you plan"));
            }
            Ok(())
        })?;
        export.check_filters(notes)?;
        sorter.note(notes);
        export.sheet.note_assumptions(notes);
        Ok(Self {
            path: export.path().into(),
            rows,
            understood: export.settings.clone(),
            advice: export.advice.clone(),
        })
    }

    /// That a file has no column for stores or products is a choice too. Any other absence is left open.
    pub fn record_choices(&mut self, export: &Export, columns: BTreeMap<Role, Vec<usize>>) {
        for (role, columns) in columns {
            if !columns.is_empty() || matches!(role, Role::Store | Role::Product) {
                self.understood.columns.insert(role, export.names(&columns));
            }
        }
    }
}
