//! The chart that an experiment's figure asks for, from the rows of its results.

mod averages;
mod footnotes;
mod profile;

use std::collections::HashSet;

use crate::chart::{Chart, Plot};
use crate::design::Cell;
use crate::experiment::exhibit::{Figure, FigureKind, Panel, PublishedRow};
use crate::experiment::{Column, ResultRow};
use crate::report::table;

/// One of our rows, or a published one.
#[derive(Clone, Copy)]
enum Record<'a> {
    Ours(&'a ResultRow<'a>),
    Published(PublishedRow<'a>),
}

impl<'a> Record<'a> {
    fn cell(self, column: Column) -> Cell<'a> {
        match self {
            Self::Ours(row) => row.cell(column),
            Self::Published(row) => row.cell(column),
        }
    }
}

/// The rows that one panel shows.
struct Shown<'a> {
    panel: &'a Panel,
    ours: Vec<Record<'a>>,
    published: Vec<Record<'a>>,
}

impl Chart {
    pub fn of_figure<'a>(figure: &'a Figure, rows: &'a [ResultRow<'a>]) -> Self {
        let show = |panel: &'a Panel| Shown {
            panel,
            ours: table::select(rows, &panel.filter, &[]).into_iter().map(Record::Ours).collect(),
            published: figure.published.iter().flat_map(|overlay| overlay.rows(panel)).map(Record::Published).collect(),
        };
        let panels: Vec<Shown> = figure.panels.iter().map(show).collect();
        let (mut plots, mut counts) = (Vec::new(), Vec::new());
        for shown in &panels {
            match shown.panel.x {
                Some(x) => plots.push(averages::plot(figure, shown, x, &mut counts)),
                None => plots.extend(profile::plots(figure, shown)),
            }
        }
        name_apart(&mut plots);
        Self {
            title: figure.title.clone(),
            is_stacked: figure.kind == FigureKind::Profile,
            footnotes: footnotes::of(figure, &panels, &plots, &counts),
            plots,
        }
    }
}

/// Names the plots by their titles, or else as they are, or else by number: the first that tells them apart.
fn name_apart(plots: &mut [Plot]) {
    let titles = plots.iter().filter_map(|plot| plot.title.clone()).collect();
    let names = plots.iter().map(|plot| plot.name.clone()).collect();
    let numbers = (1..=plots.len()).map(|number| number.to_string()).collect();
    let are_distinct = |names: &Vec<String>| names.iter().collect::<HashSet<_>>().len() == plots.len();
    let chosen = [titles, names].into_iter().find(are_distinct).unwrap_or(numbers);
    plots.iter_mut().zip(chosen).for_each(|(plot, name)| plot.name = name);
}
