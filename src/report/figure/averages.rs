//! Values against a factor, averaged over the factors that are not charted.

use std::collections::{BTreeMap, HashMap};

use super::{Record, Shown};
use crate::chart::{Mark, Plot, Point, Provenance, Series};
use crate::design::Cell;
use crate::experiment::Column;
use crate::experiment::exhibit::{Figure, FigureKind};
use crate::simulation::Digest;

/// One row's part in a point.
struct Sample {
    x: f64,
    y: f64,
    /// The half-width of its interval, and the demands that it comes from.
    error: Option<(f64, Digest)>,
}

/// Adds to `counts` the number of systems behind each of our points.
pub fn plot(figure: &Figure, shown: &Shown, x: Column, counts: &mut Vec<usize>) -> Plot {
    let panel = shown.panel;
    let categories = panel.has_categories(figure.kind).then(|| categories(shown, x));
    let place = |level: Cell| match &categories {
        Some(levels) => levels.iter().position(|&known| known.order(level).is_eq()).map(|index| index as f64),
        None => level.number(),
    };
    let mut series = Vec::new();
    for &y in &panel.y {
        for (provenance, records) in [(Provenance::Crossdock, &shown.ours), (Provenance::Published, &shown.published)] {
            let sample = |record: Record| {
                Some(Sample { x: place(record.cell(x))?, y: record.cell(y).number()?, error: error(record, y) })
            };
            for (levels, mut samples) in grouped(records, &panel.series, sample) {
                samples.sort_by(|a, b| a.x.total_cmp(&b.x));
                let by_x = || samples.chunk_by(|a, b| a.x == b.x);
                counts.extend(by_x().map(<[Sample]>::len).filter(|_| provenance == Provenance::Crossdock));
                series.push(Series {
                    points: by_x().map(average).collect(),
                    ..named(figure, shown, provenance, y, &levels)
                });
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
fn categories<'a>(shown: &Shown<'a>, x: Column) -> Vec<Cell<'a>> {
    let mut levels: Vec<Cell> = Vec::new();
    for record in shown.ours.iter().chain(&shown.published) {
        let (level, has_value) = (record.cell(x), shown.panel.y.iter().any(|&y| record.cell(y) != Cell::Empty));
        if has_value && level != Cell::Empty && !levels.iter().any(|known| known.order(level).is_eq()) {
            levels.push(level);
        }
    }
    if x.is_number() {
        levels.sort_by(|a, b| a.order(*b));
    }
    levels
}

fn error(record: Record, y: Column) -> Option<(f64, Digest)> {
    let (Record::Ours(row), Column::Mean(measure)) = (record, y) else { return None };
    Some((row.cell(Column::Interval(measure)).number()?, row.system))
}

/// The samples under their levels of the `series` columns, in order of first appearance.
fn grouped(
    records: &[Record],
    series: &[Column],
    sample: impl Fn(Record) -> Option<Sample>,
) -> Vec<(Vec<String>, Vec<Sample>)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for &record in records {
        let Some(sample) = sample(record) else { continue };
        let levels: Vec<String> = series.iter().filter_map(|&column| describe(column, record.cell(column))).collect();
        let place = *places.entry(levels.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then_some((levels, Vec::new())));
        groups[place].1.push(sample);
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

/// A series with no points yet, called by no more than tells it from the others.
fn named(figure: &Figure, shown: &Shown, provenance: Provenance, y: Column, levels: &[String]) -> Series {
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

fn average(samples: &[Sample]) -> Point {
    let count = samples.len() as f64;
    // Errors on the same demands may move together, so they add up. Independent ones add in quadrature.
    let mut by_demands: BTreeMap<Digest, f64> = BTreeMap::new();
    let all_known = samples
        .iter()
        .all(|sample| sample.error.map(|(half, demands)| *by_demands.entry(demands).or_default() += half).is_some());
    let half_width = all_known.then(|| by_demands.values().map(|half| half * half).sum::<f64>().sqrt() / count);
    Point { x: samples[0].x, y: samples.iter().map(|sample| sample.y).sum::<f64>() / count, half_width }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_add_in_quadrature_only_across_different_demands() {
        let sample = |y, half, demands: &[u8]| Sample { x: 2.0, y, error: Some((half, Digest::of(demands))) };
        let point = |second_demands| average(&[sample(1.0, 3.0, b"a"), sample(2.0, 4.0, second_demands)]);
        assert_eq!(point(b"b"), Point { x: 2.0, y: 1.5, half_width: Some(2.5) });
        assert_eq!(point(b"a").half_width, Some(3.5));
    }
}
