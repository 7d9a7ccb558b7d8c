//! The rows behind a figure, whether ours or published.

use crate::design::Cell;
use crate::experiment::exhibit::{Figure, Panel, PublishedRow};
use crate::experiment::{Column, ResultRow};
use crate::report::table;

#[derive(Clone, Copy)]
pub enum FigureRow<'a> {
    Ours(&'a ResultRow<'a>),
    Published(PublishedRow<'a>),
}

impl<'a> FigureRow<'a> {
    pub fn cell(self, column: Column) -> Cell<'a> {
        match self {
            Self::Ours(row) => row.cell(column),
            Self::Published(row) => row.cell(column),
        }
    }
}

/// The rows that one panel shows.
pub struct PanelRows<'a> {
    pub panel: &'a Panel,
    pub ours: Vec<FigureRow<'a>>,
    pub published: Vec<FigureRow<'a>>,
}

impl<'a> PanelRows<'a> {
    pub fn select(figure: &'a Figure, panel: &'a Panel, rows: &'a [ResultRow<'a>]) -> Self {
        let ours = table::select(rows, &panel.filter, &[]);
        let published = figure.published.iter().flat_map(|overlay| overlay.rows(panel));
        Self {
            panel,
            ours: ours.into_iter().map(FigureRow::Ours).collect(),
            published: published.map(FigureRow::Published).collect(),
        }
    }
}
