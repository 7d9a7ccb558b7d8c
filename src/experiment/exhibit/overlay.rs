//! Published values, to be charted beside ours.

use std::path::{Path, PathBuf};

use super::{ListedRow, Listing, Panel};
use crate::design::Cell;
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::experiment::{Column, Measure};
use crate::files::fields::Wanted;

const P_AA: Column = Column::Mean(Measure::PAa);
const P_VIOLATED: Column = Column::Mean(Measure::PViolated);

#[derive(Debug)]
pub struct Overlay {
    listing: Listing,
    /// Whether each row is already a point of the figure, as in `figure2a.csv`, rather than a system.
    pub is_averaged: bool,
}

/// One of an overlay's rows.
#[derive(Clone, Copy)]
pub struct PublishedRow<'a> {
    listing: &'a Listing,
    row: &'a ListedRow,
}

impl Overlay {
    /// Reads a table of systems, or of `factor`, `level` and values. It must have one of the `values`, if any.
    pub fn read(path: &Path, panels: &[Panel], values: &[Column], notes: &mut Notes) -> Result<Self, Problem> {
        let mut values = values.to_vec();
        if values.contains(&P_VIOLATED) {
            values.push(P_AA);
        }
        let design: Vec<Column> =
            panels.iter().flat_map(Panel::design_columns).filter(|column| column.is_number()).collect();
        let is_wanted = |column: Column| {
            column.is_in_design() || design.iter().chain(&values).any(|used| used.name() == column.name())
        };
        let listing = Listing::read(path, &is_wanted, Wanted { texts: &["factor"], numbers: &["level"] }, notes)?;
        let is_averaged = listing.index_of("level").is_some();
        let lacks = |name: &String| listing.index_of(name).is_none();
        let needed = match is_averaged {
            true => vec!["factor".into()],
            false => design.iter().map(|column| column.name()).collect(),
        };
        let value_names: Vec<String> = values.iter().map(|column| column.name()).collect();
        let missing_value = if value_names.iter().all(lacks) { value_names.first() } else { None };
        if let Some(name) = missing_value.or(needed.iter().find(|name| lacks(name))) {
            let others = if listing.unknown.is_empty() {
                String::new()
            } else {
                format!(", or rename one of {}", listed(&listing.unknown))
            };
            let cause = format!("there is no column named {}, which the figure needs", quoted(name));
            return Err(Problem::new(cause, format!("add it{others}")).in_file(path));
        }
        if is_averaged {
            check_factors(&listing)?;
        }
        Ok(Self { listing, is_averaged })
    }

    pub fn path(&self) -> PathBuf {
        self.listing.path.clone()
    }

    pub fn has(&self, column: Column) -> bool {
        self.listing.index_of(&column.name()).is_some()
    }

    /// The rows that `panel` shows. A condition on a column that the file lacks selects among our rows alone.
    pub fn rows(&self, panel: &Panel) -> Vec<PublishedRow<'_>> {
        let filter = panel.filter.only(|column| self.has(column));
        let rows = self.listing.rows.iter().map(|row| PublishedRow { listing: &self.listing, row });
        rows.filter(|row| filter.passes(|column| row.cell(column))).collect()
    }
}

/// Refuses a row of averages whose `factor` is none of ours.
fn check_factors(listing: &Listing) -> Result<(), Problem> {
    for row in &listing.rows {
        let factor = row.cell(listing.index_of("factor")).to_string();
        if Column::named(&factor).is_none() {
            let cause = format!("unknown factor {}", quoted(&factor));
            return Err(Problem::new(cause, "use its name in the experiment").at(&listing.path, row.line));
        }
    }
    Ok(())
}

impl<'a> PublishedRow<'a> {
    pub fn cell(self, column: Column) -> Cell<'a> {
        let named = |name: &str| self.row.cell(self.listing.index_of(name));
        match (named(&column.name()), named("factor")) {
            (Cell::Empty, Cell::Text(factor)) if Column::named(factor) == Some(column) => named("level"),
            (Cell::Empty, _) if column == P_VIOLATED => {
                self.cell(P_AA).number().map_or(Cell::Empty, |held| Cell::Number(1.0 - held))
            }
            (cell, _) => cell,
        }
    }
}
