//! The chart that an experiment's figure asks for, from the rows of its results.

mod averages;
mod footnotes;
mod profile;
mod rows;

use std::collections::HashSet;

use self::rows::PanelRows;
use crate::chart::{Chart, Plot};
use crate::experiment::ResultRow;
use crate::experiment::exhibit::{Figure, FigureKind};

pub fn chart<'a>(figure: &'a Figure, rows: &'a [ResultRow<'a>]) -> Chart {
    let panels: Vec<PanelRows> = figure.panels.iter().map(|panel| PanelRows::select(figure, panel, rows)).collect();
    let mut plots = Vec::new();
    let mut systems_per_point = Vec::new();
    for shown in &panels {
        match shown.panel.x {
            Some(x) => plots.push(averages::plot(figure, shown, x, &mut systems_per_point)),
            None => plots.extend(profile::plots(figure, shown)),
        }
    }
    give_distinct_names(&mut plots);
    Chart {
        title: figure.title.clone(),
        is_stacked: figure.kind == FigureKind::Profile,
        footnotes: footnotes::of(figure, &panels, &plots, &systems_per_point),
        plots,
    }
}

/// Names the plots by their titles, or else as they are, or else by number: the first that tells them apart.
fn give_distinct_names(plots: &mut [Plot]) {
    let titles = plots.iter().filter_map(|plot| plot.title.clone()).collect();
    let names = plots.iter().map(|plot| plot.name.clone()).collect();
    let numbers = (1..=plots.len()).map(|number| number.to_string()).collect();
    let are_distinct = |names: &Vec<String>| names.iter().collect::<HashSet<_>>().len() == plots.len();
    let chosen = [titles, names].into_iter().find(are_distinct).unwrap_or(numbers);
    for (plot, name) in plots.iter_mut().zip(chosen) {
        plot.name = name;
    }
}
