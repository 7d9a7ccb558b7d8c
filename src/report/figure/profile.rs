//! The paper's Figure 1: systems sorted by some columns in turn, with each column divided by its largest size.

use std::cmp::Ordering;

use super::rows::{FigureRow, PanelRows};
use crate::chart::{Plot, Point, Provenance, Series};
use crate::experiment::Column;
use crate::experiment::exhibit::Figure;
use crate::model::Rounded;

/// Published values get a plot of their own, because they sort into another order.
pub fn plots(figure: &Figure, shown: &PanelRows) -> Vec<Plot> {
    let plot = |provenance: Provenance, title: &str, rows: &[FigureRow]| {
        let panel = shown.panel;
        let mut sorted = rows.to_vec();
        sorted.sort_by(|a, b| {
            let by_column = panel.y.iter().map(|&column| a.cell(column).order(b.cell(column)));
            by_column.fold(Ordering::Equal, Ordering::then)
        });
        Plot {
            name: provenance.name().into(),
            title: figure.published.as_ref().map(|_| title.into()),
            x_label: "Systems, sorted by the plotted values in turn".into(),
            y_label: panel.y_label.clone().unwrap_or_else(|| "Share of the largest value".into()),
            x_scale: panel.x_scale,
            y_scale: panel.y_scale,
            series: panel.y.iter().filter_map(|&column| scaled(&sorted, column, provenance)).collect(),
            ..Plot::default()
        }
    };
    let mut plots = vec![plot(Provenance::Crossdock, Provenance::Crossdock.name(), &shown.ours)];
    if figure.published.is_some() {
        plots.push(plot(Provenance::Published, &figure.published_label, &shown.published));
    }
    plots
}

fn largest(rows: &[FigureRow], column: Column) -> Option<f64> {
    rows.iter().filter_map(|row| row.cell(column).number()).map(f64::abs).reduce(f64::max)
}

fn scaled(sorted: &[FigureRow], column: Column, provenance: Provenance) -> Option<Series> {
    let largest = largest(sorted, column)?.max(f64::MIN_POSITIVE);
    let point = |(rank, row): (u32, &FigureRow)| {
        Some(Point { x: rank.into(), y: row.cell(column).number()? / largest, half_width: None })
    };
    let points = (1..).zip(sorted).filter_map(point).collect();
    Some(Series { name: column.name(), label: column.label(), provenance, points })
}

/// What each curve was divided by, so that a reader can recover its values.
pub fn divisors(shown: &PanelRows) -> Option<String> {
    let listed = |rows: &[FigureRow]| {
        let sizes = shown.panel.y.iter().filter_map(|&column| largest(rows, column));
        let sizes: Vec<String> = sizes.map(|size| format!("{:.3}", Rounded(size))).collect();
        (!sizes.is_empty()).then(|| sizes.join(", "))
    };
    let published = listed(&shown.published).map(|sizes| format!(" in ours, and {sizes} in the published"));
    Some(format!(
        "The largest values, in the legend's order, are {}{}.",
        listed(&shown.ours)?,
        published.unwrap_or_default()
    ))
}
