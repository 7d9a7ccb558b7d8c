//! A chart as plain values and words, whatever they came from.

use super::Scale;
use crate::diagnostics::counted;
use crate::files::escape;
use crate::model::Rounded;
use crate::table::SIGNIFICANT_DIGITS;

#[derive(Default)]
pub struct Chart {
    pub title: Option<String>,
    pub plots: Vec<Plot>,
    /// Whether each panel has the page's whole width, as a long series needs.
    pub is_stacked: bool,
    /// Sentences for the foot of the page.
    pub footnotes: Vec<String>,
}

/// One panel.
#[derive(Default)]
pub struct Plot {
    /// What the CSV calls it.
    pub name: String,
    pub title: Option<String>,
    pub mark: Mark,
    pub x_label: String,
    pub y_label: String,
    /// What to write at x = 0, 1, 2 and so on, in place of numbers. Only as many as fit are drawn.
    pub x_names: Option<Vec<String>>,
    pub x_scale: Scale,
    pub y_scale: Scale,
    pub series: Vec<Series>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Lines,
    /// Side by side at each of the plot's `x_names`, and not joined.
    Dots,
    /// Side by side at each of the plot's `x_names`.
    Bars,
}

#[derive(Default)]
pub struct Series {
    /// What the CSV calls it. A published line takes the colour of ours with the same name.
    pub name: String,
    /// What the legend calls it. Series with one label look alike in every panel.
    pub label: String,
    pub provenance: Provenance,
    /// In rising order of x.
    pub points: Vec<Point>,
}

/// Whose values a series shows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Provenance {
    #[default]
    Crossdock,
    Published,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    /// Of the 95% confidence interval.
    pub half_width: Option<f64>,
}

impl Provenance {
    pub fn name(self) -> &'static str {
        match self {
            Self::Crossdock => "crossdock",
            Self::Published => "published",
        }
    }
}

impl Point {
    /// The lower end of its confidence interval, or y if it has none.
    pub fn lower(self) -> f64 {
        self.y - self.half_width.unwrap_or(0.0)
    }

    pub fn upper(self) -> f64 {
        self.y + self.half_width.unwrap_or(0.0)
    }
}

impl Plot {
    fn can_show(&self, point: &Point) -> bool {
        self.x_scale.can_show(point.x) && self.y_scale.can_show(point.y)
    }

    /// The points of `series` that have a place on these axes.
    pub fn shown(&self, series: &Series) -> impl Iterator<Item = Point> {
        series.points.iter().copied().filter(|point| self.can_show(point))
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.series.iter().flat_map(|series| self.shown(series))
    }

    pub fn is_empty(&self) -> bool {
        self.points().next().is_none()
    }
}

impl Chart {
    pub fn has_empty_panel(&self) -> bool {
        self.plots.iter().any(Plot::is_empty)
    }

    /// A sentence on the values that a logarithmic axis leaves out, if it does.
    pub fn omission(&self) -> Option<String> {
        let omitted = |plot: &Plot| {
            let points = plot.series.iter().flat_map(|series| &series.points);
            let fits_linear_axes = |point: &Point| Scale::Linear.can_show(point.x) && Scale::Linear.can_show(point.y);
            points.filter(|point| fits_linear_axes(point) && !plot.can_show(point)).count()
        };
        let count: usize = self.plots.iter().map(omitted).sum();
        let verb = if count == 1 { "is" } else { "are" };
        (count > 0).then(|| {
            format!(
                "{} {verb} left out, because a logarithmic axis shows only positive values.",
                counted(count, "point")
            )
        })
    }

    /// The points that are drawn, in the order of drawing.
    pub fn csv(&self) -> Vec<u8> {
        let number = |value: f64| format!("{:.SIGNIFICANT_DIGITS$}", Rounded(value));
        let mut rows = vec![["panel", "source", "series", "x", "y", "y_ci"].map(String::from).to_vec()];
        for plot in &self.plots {
            let x = |x: f64| match plot.x_names.as_ref().and_then(|names| names.get(x as usize)) {
                Some(name) if name.parse::<f64>().is_ok() => name.clone(),
                Some(name) => escape::cell(name),
                None => Rounded(x).to_string(),
            };
            for series in &plot.series {
                rows.extend(plot.shown(series).map(|point| {
                    vec![
                        escape::cell(&plot.name),
                        series.provenance.name().into(),
                        escape::cell(&series.name),
                        x(point.x),
                        number(point.y),
                        point.half_width.map(number).unwrap_or_default(),
                    ]
                }));
            }
        }
        escape::csv(rows)
    }
}
