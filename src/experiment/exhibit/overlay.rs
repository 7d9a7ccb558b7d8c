//! Published values, to be charted beside ours.

use std::path::Path;

use super::Panel;
use crate::experiment::{Cell, Column, Measure};
use crate::input::fields::{self, Wanted};
use crate::input::{Notes, Problem, quoted};

const P_AA: Column = Column::Mean(Measure::PAa);
const P_VIOLATED: Column = Column::Mean(Measure::PViolated);

#[derive(Debug, Default)]
pub struct Overlay {
    rows: Vec<Vec<(Column, f64)>>,
    /// Whether each row is already a point of the figure, as in `figure2a.csv`, rather than a system.
    is_averaged: bool,
}

impl Overlay {
    /// Reads the columns that `panels` use, from a table of systems or of `factor`, `level` and values.
    pub fn read(path: &Path, panels: &[Panel], notes: &mut Notes) -> Result<Self, Problem> {
        let text = fields::open(path, notes)?;
        let is_averaged = fields::has_column(&text, "level")?;
        let mut columns: Vec<Column> = panels.iter().flat_map(|panel| panel.y.clone()).collect();
        if !is_averaged {
            let design =
                |panel: &Panel| [vec![panel.x], panel.series.clone(), panel.filter.columns().collect()].concat();
            columns.extend(panels.iter().flat_map(design).filter(|column| column.is_number()));
            columns.iter_mut().filter(|column| **column == P_VIOLATED).for_each(|column| *column = P_AA);
        }
        let names: Vec<String> = columns.iter().map(|column| column.name()).collect();
        let numbers: Vec<&str> = names.iter().map(String::as_str).chain(is_averaged.then_some("level")).collect();
        let wanted = Wanted { texts: if is_averaged { &["factor"] } else { &[] }, numbers: &numbers };
        let rows = fields::rows(text, wanted, |fields| {
            let mut row = Vec::new();
            for (&column, name) in columns.iter().zip(&names) {
                row.extend(fields.optional_number(name)?.map(|value| (column, value)));
            }
            row.extend(row.iter().find(|(column, _)| *column == P_AA).map(|(_, held)| (P_VIOLATED, 1.0 - held)));
            if is_averaged {
                let factor = fields.text("factor")?;
                let unknown = || {
                    fields.row.problem(format!("unknown factor {}", quoted(factor)), "use its name in the experiment")
                };
                row.push((Column::named(factor).ok_or_else(unknown)?, fields.number("level")?));
            }
            Ok(row)
        })?;
        Ok(Self { rows, is_averaged })
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The rows that `panel` shows, each as a way to look up its cells. A condition on a named
    /// choice selects among our rows alone.
    pub fn rows(&self, panel: &Panel) -> impl Iterator<Item = impl Fn(Column) -> Cell<'static>> {
        let filter = panel.filter.numeric();
        let rows = self.rows.iter().map(|row| {
            |column| {
                row.iter().find(|(known, _)| *known == column).map_or(Cell::Empty, |&(_, value)| Cell::Number(value))
            }
        });
        rows.filter(move |cell| self.is_averaged || filter.passes(cell))
    }
}
