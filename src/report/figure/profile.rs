//! The paper's Figure 1: systems sorted by some columns in turn, with each column divided by its largest size.

use std::cmp::Ordering;

use super::{Record, Shown};
use crate::chart::{Plot, Point, Provenance, Series};
use crate::experiment::Column;
use crate::experiment::exhibit::Figure;
use crate::model::Rounded;

/// Published values get a plot of their own, because they sort into another order.
pub fn plots(figure: &Figure, shown: &Shown) -> Vec<Plot> {
    let plot = |provenance: Provenance, title: &str, records: &[Record]| {
        let (panel, mut sorted) = (shown.panel, records.to_vec());
        sorted.sort_by(|a, b| {
            panel.y.iter().map(|&column| a.cell(column).order(b.cell(column))).fold(Ordering::Equal, Ordering::then)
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
    let published =
        figure.published.as_ref().map(|_| plot(Provenance::Published, &figure.published_label, &shown.published));
    [plot(Provenance::Crossdock, Provenance::Crossdock.name(), &shown.ours)].into_iter().chain(published).collect()
}

fn largest(records: &[Record], column: Column) -> Option<f64> {
    records.iter().filter_map(|record| record.cell(column).number()).map(f64::abs).reduce(f64::max)
}

fn scaled(sorted: &[Record], column: Column, provenance: Provenance) -> Option<Series> {
    let largest = largest(sorted, column)?.max(f64::MIN_POSITIVE);
    let point = |(rank, record): (u32, &Record)| {
        Some(Point { x: rank.into(), y: record.cell(column).number()? / largest, half_width: None })
    };
    let points = (1..).zip(sorted).filter_map(point).collect();
    Some(Series { name: column.name(), label: column.label(), provenance, points })
}

/// What each curve was divided by, so that a reader can recover its values.
pub fn divisors(shown: &Shown) -> Option<String> {
    let listed = |records: &[Record]| {
        let sizes = shown.panel.y.iter().filter_map(|&column| largest(records, column));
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
