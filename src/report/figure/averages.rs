//! Values against a factor, averaged over the factors that are not charted.

use std::collections::{BTreeMap, HashMap};

use super::rows::{FigureRow, PanelRows};
use crate::chart::{Mark, Plot, Point, Provenance, Series};
use crate::design::Cell;
use crate::experiment::Column;
use crate::experiment::exhibit::{Figure, FigureKind};
use crate::simulation::Digest;

/// One row's part in a point.
struct Observation {
    x: f64,
    y: f64,
    /// The half-width of its confidence interval, and the demand stream that it comes from.
    error: Option<(f64, Digest)>,
}

/// Adds to `systems_per_point` the number of systems behind each of our points.
pub fn plot(figure: &Figure, shown: &PanelRows, x: Column, systems_per_point: &mut Vec<usize>) -> Plot {
    let panel = shown.panel;
    let categories = panel.has_categories(figure.kind).then(|| categories(shown, x));
    let position = |level: Cell| match &categories {
        Some(levels) => levels.iter().position(|&known| known.order(level).is_eq()).map(|index| index as f64),
        None => level.number(),
    };
    let mut series = Vec::new();
    for &y in &panel.y {
        for (provenance, rows) in [(Provenance::Crossdock, &shown.ours), (Provenance::Published, &shown.published)] {
            let observation = |row: FigureRow| {
                Some(Observation { x: position(row.cell(x))?, y: row.cell(y).number()?, error: error(row, y) })
            };
            for (levels, mut observations) in grouped(rows, &panel.series, observation) {
                observations.sort_by(|a, b| a.x.total_cmp(&b.x));
                let by_x = || observations.chunk_by(|a, b| a.x == b.x);
                if provenance == Provenance::Crossdock {
                    systems_per_point.extend(by_x().map(<[Observation]>::len));
                }
                let points = by_x().map(average).collect();
                series.push(Series { points, ..empty_series(figure, shown, provenance, y, &levels) });
            }
        }
    }
    let y_labels = || panel.y.iter().map(|column| column.label()).collect::<Vec<_>>().join("; ");
    Plot {
        name: x.name(),
        title: panel.title.clone(),
        mark: match (figure.kind, &categories) {
            (FigureKind::Bars, _) => Mark::Bars,
            (_, Some(_)) => Mark::Dots,
            (_, None) => Mark::Lines,
        },
        x_label: x.label(),
        y_label: panel.y_label.clone().unwrap_or_else(y_labels),
        x_names: categories.map(|levels| levels.iter().map(Cell::to_string).collect()),
        x_scale: panel.x_scale,
        y_scale: panel.y_scale,
        series,
    }
}

/// The levels of `x` that have a value: numbers in rising order, and names in the order of the design.
fn categories<'a>(shown: &PanelRows<'a>, x: Column) -> Vec<Cell<'a>> {
    let mut levels: Vec<Cell> = Vec::new();
    for row in shown.ours.iter().chain(&shown.published) {
        let level = row.cell(x);
        let has_value = shown.panel.y.iter().any(|&y| row.cell(y) != Cell::Empty);
        let is_new = !levels.iter().any(|known| known.order(level).is_eq());
        if has_value && level != Cell::Empty && is_new {
            levels.push(level);
        }
    }
    if x.is_number() {
        levels.sort_by(|a, b| a.order(*b));
    }
    levels
}

fn error(row: FigureRow, y: Column) -> Option<(f64, Digest)> {
    let (FigureRow::Ours(row), Column::Mean(measure)) = (row, y) else { return None };
    Some((row.cell(Column::Interval(measure)).number()?, row.system))
}

/// The observations under their levels of the `series` columns, in order of first appearance.
fn grouped(
    rows: &[FigureRow],
    series: &[Column],
    observation: impl Fn(FigureRow) -> Option<Observation>,
) -> Vec<(Vec<String>, Vec<Observation>)> {
    let mut groups = Vec::new();
    let mut positions = HashMap::new();
    for &row in rows {
        let Some(observation) = observation(row) else { continue };
        let levels: Vec<String> = series.iter().filter_map(|&column| describe(column, row.cell(column))).collect();
        let position = *positions.entry(levels.clone()).or_insert(groups.len());
        if position == groups.len() {
            groups.push((levels, Vec::new()));
        }
        groups[position].1.push(observation);
    }
    groups
}

/// "N = 5", or a choice's bare name.
fn describe(column: Column, level: Cell) -> Option<String> {
    let symbol = if let Column::Factor(factor) = column { factor.symbol() } else { None };
    match level {
        Cell::Empty => column.is_number().then(|| format!("no {}", column.name())),
        Cell::Text(name) => Some(name.into()),
        _ if column == Column::System => Some(format!("system {level}")),
        _ => Some(format!("{} = {level}", symbol.map_or_else(|| column.name(), String::from))),
    }
}

/// A series with no points yet, with the shortest name and label that tell it from the others.
fn empty_series(figure: &Figure, shown: &PanelRows, provenance: Provenance, y: Column, levels: &[String]) -> Series {
    let origin = figure.published.as_ref().map(|_| match provenance {
        Provenance::Crossdock => provenance.name().to_owned(),
        Provenance::Published => figure.published_label.clone(),
    });
    let has_several = shown.panel.y.len() > 1;
    let name = (has_several || levels.is_empty()).then(|| y.name());
    let measure = (has_several || (levels.is_empty() && origin.is_none())).then(|| y.label());
    let joined = |start: Vec<String>| [&start[..], levels].concat().join(", ");
    Series {
        name: joined(name.into_iter().collect()),
        label: joined(origin.into_iter().chain(measure).collect()),
        provenance,
        points: Vec::new(),
    }
}

fn average(observations: &[Observation]) -> Point {
    let count = observations.len() as f64;
    let total: f64 = observations.iter().map(|observation| observation.y).sum();
    let half_width = half_width_of_total(observations).map(|half_width| half_width / count);
    Point { x: observations[0].x, y: total / count, half_width }
}

/// Errors under common random numbers may move together, so they add up. Independent ones add in quadrature.
fn half_width_of_total(observations: &[Observation]) -> Option<f64> {
    let mut by_demands: BTreeMap<Digest, f64> = BTreeMap::new();
    for observation in observations {
        let (half_width, demands) = observation.error?;
        *by_demands.entry(demands).or_default() += half_width;
    }
    Some(by_demands.values().map(|half_width| half_width * half_width).sum::<f64>().sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_add_in_quadrature_only_across_different_demands() {
        let observation = |y, half, demands: &[u8]| Observation { x: 2.0, y, error: Some((half, Digest::of(demands))) };
        let point = |second_demands| average(&[observation(1.0, 3.0, b"a"), observation(2.0, 4.0, second_demands)]);
        assert_eq!(point(b"b"), Point { x: 2.0, y: 1.5, half_width: Some(2.5) });
        assert_eq!(point(b"a").half_width, Some(3.5));
    }
}
