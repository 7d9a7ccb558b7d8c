//! The axes of each panel, and the space that their labels need.

use super::axis::{ChartAxis, PADDING};
use super::bars::ValueLabels;
use super::style::{MARGIN, TICK};
use crate::chart::{Chart, Mark, Plot};

/// Below a panel's x axis, for horizontal tick labels and the axis title.
const X_LABEL_AREA: f64 = 41.0;
/// Left of a panel's tick labels, for two lines of the axis title and the ticks.
const Y_TITLE_AREA: f64 = 30.0;
const MIN_Y_TICK_WIDTH: f64 = 26.0;
pub const BOTTOM_MARGIN: f64 = 11.0;
const MAX_CATEGORY_WIDTH: f64 = 240.0;
/// The least space between tick labels. Dates along a line need more, or they read as one string of digits.
const LABEL_GAP: f64 = 4.0;
const DATE_GAP: f64 = 32.0;
/// How far a tick label may reach past the ends of the x axis. On the right that leaves half of the margin clear.
const LEFT_OVERHANG: f64 = Y_TITLE_AREA + MIN_Y_TICK_WIDTH;
const RIGHT_OVERHANG: f64 = MARGIN / 2.0;
/// About what the labels and margins take of a panel's size, for the choices that come before the y ticks are known.
const WIDTH_ALLOWANCE: f64 = 120.0;
const HEIGHT_ALLOWANCE: f64 = 90.0;

pub struct PanelLayout<'a> {
    pub plot: &'a Plot,
    pub x: ChartAxis,
    pub y: ChartAxis,
    pub value_labels: ValueLabels,
    /// The height of the categories' names, if they are so crowded that they stand vertically.
    pub vertical_names: Option<f64>,
    /// The same in all panels, so that they line up.
    pub y_label_area: f64,
}

impl<'a> PanelLayout<'a> {
    /// A layout for each of the chart's plots, in panels of this size. Vertical names add to the height.
    pub fn of_chart(chart: &'a Chart, width: f64, height: f64) -> Vec<Self> {
        let y_axes: Vec<_> = chart.plots.iter().map(|plot| y_axis(chart, plot, width, height)).collect();
        let tick_width = TICK.max_width(y_axes.iter().flat_map(|(axis, _)| axis.labels()));
        let y_label_area = (Y_TITLE_AREA + tick_width.max(MIN_Y_TICK_WIDTH)).round();
        let x_length = width - y_label_area - 2.0 * MARGIN;
        let layout = |(plot, (y, value_labels))| {
            let (x, vertical_names) = x_axis(plot, x_length);
            Self { plot, x, y, value_labels, vertical_names, y_label_area }
        };
        chart.plots.iter().zip(y_axes).map(layout).collect()
    }

    pub fn x_label_area(&self) -> f64 {
        X_LABEL_AREA + self.vertical_names.unwrap_or(0.0)
    }
}

fn y_axis(chart: &Chart, plot: &Plot, width: f64, height: f64) -> (ChartAxis, ValueLabels) {
    // Readers compare the lengths of bars, and stacked curves, so those of one quantity share a scale.
    let sharing: Vec<&Plot> = if plot.mark == Mark::Bars || chart.is_stacked {
        chart.plots.iter().filter(|other| other.y_label == plot.y_label && other.y_scale == plot.y_scale).collect()
    } else {
        vec![plot]
    };
    let points = sharing.iter().flat_map(|plot| plot.points());
    let values: Vec<f64> = points.flat_map(|point| [point.y, point.lower(), point.upper()]).collect();
    let value_labels = ValueLabels::new(&sharing, width - WIDTH_ALLOWANCE);
    let axis = match plot.mark {
        Mark::Bars => ChartAxis::for_bars(&values, plot.y_scale, value_labels.headroom() / (height - HEIGHT_ALLOWANCE)),
        Mark::Lines | Mark::Dots => ChartAxis::spanning(&values, plot.y_scale, PADDING),
    };
    (axis, value_labels)
}

/// The axis with as many ticks as fit its `length`, and the height of its names if they stand vertically.
fn x_axis(plot: &Plot, length: f64) -> (ChartAxis, Option<f64>) {
    let bounds = -LEFT_OVERHANG..length + RIGHT_OVERHANG;
    let Some(names) = &plot.x_names else {
        let mut levels: Vec<f64> = plot.points().map(|point| point.x).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let mut axis = ChartAxis::for_levels(&levels, plot.x_scale);
        axis.thin(length, bounds, LABEL_GAP, |label| TICK.width(label));
        return (axis, None);
    };
    let mut axis =
        ChartAxis::for_categories(names.iter().map(|name| TICK.truncate(name, MAX_CATEGORY_WIDTH)).collect());
    let max_width = TICK.max_width(axis.labels());
    if plot.mark == Mark::Lines {
        // One width for all names leaves an even stride.
        axis.thin(length, bounds, DATE_GAP, |_| max_width);
        return (axis, None);
    }
    let is_crowded = (max_width + LABEL_GAP) * names.len() as f64 > length;
    if is_crowded {
        axis.thin(length, bounds, 1.0, |_| TICK.size);
    }
    (axis, is_crowded.then_some(max_width.ceil()))
}
