//! The tables and figures that an experiment file asks for.

mod figure;
mod filter;
mod keys;
mod kind;
mod listing;
mod overlay;
mod panel;
mod table;

use std::path::Path;

pub use figure::Figure;
pub use filter::RowFilter;
pub use kind::FigureKind;
pub use listing::{ColumnIndex, ListedRow, Listing};
pub use overlay::{Overlay, PublishedRow};
pub use panel::Panel;
pub use table::Table;

use crate::design::Case;
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::document::Item;

const MAX_EXHIBITS: usize = 100;

#[derive(Debug, Default)]
pub struct Exhibits {
    pub tables: Vec<Table>,
    pub figures: Vec<Figure>,
}

impl Exhibits {
    pub fn parse(
        tables: Option<&Item>,
        figures: Option<&Item>,
        cases: &[Case],
        path: &Path,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let tables = distinct(tables)?;
        let figures = distinct(figures)?;
        Ok(Self {
            tables: tables.iter().map(Table::parse).collect::<Result<_, _>>()?,
            figures: figures
                .iter()
                .map(|figure| Figure::parse(figure, cases, path, notes))
                .collect::<Result<_, _>>()?,
        })
    }
}

/// The members of `[[table]]` or `[[figure]]`, if no two share a name.
fn distinct(list: Option<&Item>) -> Result<&[Item], Problem> {
    let members = list.map(Item::members).transpose()?.unwrap_or_default();
    let mut seen = Vec::new();
    for member in members {
        if seen.len() == MAX_EXHIBITS {
            return Err(member.problem(
                format!("there are more than the limit of {MAX_EXHIBITS} of [[{}]]", member.key),
                "split the file",
            ));
        }
        let name = member.entries()?.iter().find(|entry| entry.key.eq_ignore_ascii_case("name"));
        let text = name.map(Item::text).transpose()?.map(str::to_lowercase);
        if let Some(name) = name
            && seen.contains(&text)
        {
            return Err(name.problem(
                format!("duplicate name: another {} is called {}", member.key, quoted(name.text()?)),
                "rename one",
            ));
        }
        seen.push(text);
    }
    Ok(members)
}
