//! A grouped report or a pivot table, which names each store, or each product, only in the first row of its block.

use std::collections::HashSet;

use super::export::Export;
use super::keys::{KeyColumns, label};
use crate::diagnostics::Problem;
use crate::files::sheet::Row;

/// The column that is left blank within a block.
#[derive(Default)]
pub struct Blocks {
    column: Option<usize>,
    current: String,
}

impl Blocks {
    /// The first of the two key columns has blocks if it has gaps, but none at the top, and never repeats a name.
    pub fn find(export: &Export, keys: KeyColumns) -> Result<Self, Problem> {
        let (Some(store), Some(product)) = (keys.store, keys.product) else { return Ok(Self::default()) };
        let (outer, inner) = (store.min(product), store.max(product));
        let (mut names, mut in_block) = (HashSet::new(), HashSet::new());
        let (mut has_gaps, mut is_grouped) = (false, true);
        export.each_row(|row| {
            let (name, member) = (label(&row, Some(outer)), label(&row, Some(inner)));
            if !is_grouped {
                return Ok(());
            } else if !name.is_empty() {
                is_grouped = names.insert(name.to_owned());
                in_block.clear();
            } else if !member.is_empty() {
                has_gaps = true;
                // In a list of one store's stock, a gap is a product that has no code.
                is_grouped = !names.is_empty() && !in_block.contains(member);
            }
            in_block.insert(member.to_owned());
            Ok(())
        })?;
        Ok(Self { column: (has_gaps && is_grouped).then_some(outer), current: String::new() })
    }

    /// Call it for each row in turn.
    pub fn enter(&mut self, row: &Row) {
        match label(row, self.column) {
            "" => {}
            name => name.clone_into(&mut self.current),
        }
    }

    /// The name that the current row has in `column`, if that is the one with blocks.
    pub fn name_in(&self, column: Option<usize>) -> Option<&str> {
        (column.is_some() && column == self.column).then_some(&self.current)
    }

    pub fn column(&self) -> Option<usize> {
        self.column
    }
}
