//! What a figure shows: its points, averaged over the factors that it does not chart.

use std::collections::{BTreeMap, HashMap};

use crate::experiment::exhibit::{Figure, Kind, Panel};
use crate::experiment::{Cell, Column, Row};
use crate::report::table;
use crate::simulation::Digest;

const PUBLISHED: &str = "published";

pub struct Chart {
    pub title: Option<String>,
    pub kind: Kind,
    pub plots: Vec<Plot>,
    /// The label of each series. Its place here sets its colour in every panel.
    pub legend: Vec<String>,
}

pub struct Plot {
    pub title: Option<String>,
    pub x_label: String,
    pub y_label: String,
    /// The labels at 0, 1, 2 and so on, unless x is on a scale.
    pub categories: Option<Vec<String>>,
    pub series: Vec<Series>,
}

pub struct Series {
    /// An index into [`Chart::legend`].
    pub entry: usize,
    pub is_published: bool,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub half_width: Option<f64>,
    /// The rows behind it.
    pub count: usize,
}

/// One row's part in a point.
struct Sample<'a> {
    x: Cell<'a>,
    y: f64,
    /// The half-width of its interval, and the demands that it comes from.
    error: Option<(f64, Digest)>,
}

/// Samples under the label of their series, in order of first appearance.
type Groups<'a> = Vec<(String, Vec<Sample<'a>>)>;

impl Chart {
    pub fn new(figure: &Figure, rows: &[Row]) -> Self {
        let mut chart = Self { title: figure.title.clone(), kind: figure.kind, plots: Vec::new(), legend: Vec::new() };
        for panel in &figure.panels {
            let groups =
                if figure.kind == Kind::Profile { profile(panel, rows) } else { against_factor(figure, panel, rows) };
            chart.add_plot(panel, groups);
        }
        chart
    }

    pub fn has_empty_panel(&self) -> bool {
        self.plots.iter().any(|plot| plot.series.is_empty())
    }

    fn add_plot(&mut self, panel: &Panel, groups: Groups) {
        let categories = panel.has_categories(self.kind).then(|| {
            let mut levels: Vec<Cell> = Vec::new();
            for sample in groups.iter().flat_map(|(_, samples)| samples) {
                levels.extend(Some(sample.x).filter(|level| !levels.contains(level)));
            }
            // Names keep the order of the design.
            if panel.x.is_number() {
                levels.sort_by(|a, b| a.order(*b));
            }
            levels
        });
        let place = |x: Cell| match &categories {
            Some(levels) => levels.iter().position(|&level| level == x).map(|index| index as f64),
            None => x.number(),
        };
        let mut series = Vec::new();
        for (label, samples) in groups {
            let mut placed: Vec<(f64, Sample)> =
                samples.into_iter().filter_map(|sample| Some((place(sample.x)?, sample))).collect();
            placed.sort_by(|a, b| a.0.total_cmp(&b.0));
            let is_published = label.starts_with(PUBLISHED);
            let entry = self.legend.iter().position(|known| *known == label).unwrap_or(self.legend.len());
            self.legend.extend((entry == self.legend.len()).then_some(label));
            series.push(Series {
                entry,
                is_published,
                points: placed.chunk_by(|a, b| a.0 == b.0).map(average).collect(),
            });
        }
        let y_labels = || panel.y.iter().map(|column| column.label()).collect::<Vec<_>>().join("; ");
        let (x_label, y_label) = match self.kind {
            Kind::Profile => {
                ("Systems, sorted by the plotted values in turn".into(), "Share of the largest value".into())
            }
            Kind::Lines | Kind::Bars => (panel.x.label(), y_labels()),
        };
        self.plots.push(Plot {
            title: panel.title.clone(),
            x_label,
            y_label: panel.y_label.clone().unwrap_or(y_label),
            categories: categories.map(|levels| levels.iter().map(Cell::to_string).collect()),
            series,
        });
    }
}

fn average(samples: &[(f64, Sample)]) -> Point {
    let count = samples.len();
    // Errors on the same demands may move together, so they add up. Independent ones add in quadrature.
    let mut by_demands: BTreeMap<Digest, f64> = BTreeMap::new();
    let all_known = samples.iter().all(|(_, sample)| {
        sample.error.map(|(half, demands)| *by_demands.entry(demands).or_default() += half).is_some()
    });
    let half_width = all_known.then(|| by_demands.values().map(|half| half * half).sum::<f64>().sqrt() / count as f64);
    Point {
        x: samples[0].0,
        y: samples.iter().map(|(_, sample)| sample.y).sum::<f64>() / count as f64,
        half_width,
        count,
    }
}

fn against_factor<'a>(figure: &Figure, panel: &Panel, rows: &[Row<'a>]) -> Groups<'a> {
    let (mut groups, mut places): (Groups, HashMap<String, usize>) = Default::default();
    let mut add = |source: Option<&str>, y: Column, cell: &dyn Fn(Column) -> Cell<'a>, error| {
        let Some(value) = cell(y).number().filter(|_| cell(panel.x) != Cell::Empty) else { return };
        let measure = (panel.y.len() > 1 || (panel.series.is_empty() && source.is_none())).then(|| y.label());
        let levels = panel
            .series
            .iter()
            .filter(|&&column| cell(column) != Cell::Empty)
            .map(|&column| describe(column, cell(column)));
        let label = source.map(String::from).into_iter().chain(measure).chain(levels).collect::<Vec<_>>().join(", ");
        let place = *places.entry(label.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then_some((label, Vec::new())));
        groups[place].1.push(Sample { x: cell(panel.x), y: value, error });
    };
    let ours = (!figure.overlay.is_empty()).then_some("crossdock");
    let shown = table::select(rows, &panel.filter, &[]);
    for &y in &panel.y {
        for row in &shown {
            let half_width =
                if let Column::Mean(measure) = y { row.cell(Column::Interval(measure)).number() } else { None };
            add(ours, y, &|column| row.cell(column), half_width.map(|half| (half, row.system)));
        }
        for cell in figure.overlay.rows(panel) {
            add(Some(PUBLISHED), y, &|column| cell(column), None);
        }
    }
    groups
}

/// "N = 5", or a choice's bare name.
fn describe(column: Column, level: Cell) -> String {
    match column {
        Column::Factor(factor) => factor.symbol().map_or(level.to_string(), |symbol| format!("{symbol} = {level}")),
        other => format!("{} {level}", other.name()),
    }
}

fn profile<'a>(panel: &Panel, rows: &[Row]) -> Groups<'a> {
    let sorted = table::select(rows, &panel.filter, &panel.y);
    let scaled = |&column: &Column| {
        let values = || (1..).zip(&sorted).filter_map(|(rank, row)| Some((rank, row.cell(column).number()?)));
        let largest = values().map(|(_, value)| value.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let samples: Vec<Sample> =
            values().map(|(rank, value)| Sample { x: Cell::Count(rank), y: value / largest, error: None }).collect();
        (!samples.is_empty()).then(|| (column.label(), samples))
    };
    panel.y.iter().filter_map(scaled).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_add_in_quadrature_only_across_different_demands() {
        let sample =
            |y, half, demands: &[u8]| (2.0, Sample { x: Cell::Empty, y, error: Some((half, Digest::of(demands))) });
        let point = |second_demands| average(&[sample(1.0, 3.0, b"a"), sample(2.0, 4.0, second_demands)]);
        assert_eq!(point(b"b"), Point { x: 2.0, y: 1.5, half_width: Some(2.5), count: 2 });
        assert_eq!(point(b"a").half_width, Some(3.5));
    }
}
