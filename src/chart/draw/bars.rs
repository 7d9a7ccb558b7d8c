//! Bars, each with its value written past its whisker and within its own width, where nothing else can be.

use plotters::element::{EmptyElement, Rectangle, Text};
use plotters::style::text_anchor::HPos;
use plotters::style::{Color, WHITE};
use plotters_backend::DrawingBackend;

use super::axis::Axes;
use super::elements::Whisker;
use super::style::{FOREGROUND, SeriesStyle, VALUE};
use super::units::{DrawResult, coordinate, pixels};
use crate::chart::{Plot, Point, Scale};
use crate::model::Rounded;
use crate::table;

/// The share of the space between two categories that their bars fill.
pub const GROUP_WIDTH: f64 = 0.8;
/// The share of its slot in a group that a bar fills.
const BAR_WIDTH: f64 = 0.94;
/// Between a whisker and its label.
const GAP: f64 = 4.0;
const MAX_CAP_WIDTH: f64 = 6.0;

/// How the values are written in panels that share a scale.
#[derive(Clone, Copy)]
pub struct ValueLabels {
    /// Without them, values have four significant digits.
    decimals: Option<usize>,
    /// None if the bars are too thin for any label.
    orientation: Option<Orientation>,
    max_width: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Orientation {
    Horizontal,
    Vertical,
}

impl ValueLabels {
    /// The x axis of each plot is at least this long.
    pub fn new(plots: &[&Plot], axis_length: f64) -> Self {
        let values: Vec<f64> = plots.iter().flat_map(|plot| plot.points()).map(|point| point.y).collect();
        let largest = values.iter().copied().map(f64::abs).fold(0.0, f64::max);
        let are_linear = plots.iter().all(|plot| plot.y_scale == Scale::Linear);
        let share_decimals = are_linear && (1e-4..1e9).contains(&largest);
        // Enough for four significant digits in the largest.
        let decimals = share_decimals.then(|| (3.0 - libm::log10(largest).floor()).clamp(0.0, 6.0) as usize);
        let max_width = values.iter().map(|&value| VALUE.width(&label(value, decimals))).fold(0.0, f64::max);

        let bar_count = |plot: &&Plot| plot.series.len() * plot.x_names.as_ref().map_or(1, Vec::len);
        let slot_width = GROUP_WIDTH * axis_length / plots.iter().map(bar_count).fold(1, usize::max) as f64;
        let orientation = if slot_width >= max_width + 2.0 {
            Some(Orientation::Horizontal)
        } else if slot_width >= VALUE.size {
            Some(Orientation::Vertical)
        } else {
            None
        };
        Self { decimals, orientation, max_width }
    }

    /// The height that a label needs past the end of its whisker.
    pub fn headroom(self) -> f64 {
        let height = if self.orientation == Some(Orientation::Vertical) { self.max_width } else { VALUE.size };
        height + 2.0 * GAP
    }

    pub fn draw<B: DrawingBackend>(self, axes: &mut Axes<B>, points: &[Point]) -> DrawResult<B> {
        let Some(orientation) = self.orientation else { return Ok(()) };
        axes.draw_series(points.iter().map(|point| {
            let text = label(point.y, self.decimals);
            let (style, width, height) = match orientation {
                Orientation::Horizontal => (VALUE.style(HPos::Center), VALUE.width(&text), VALUE.size),
                Orientation::Vertical => (VALUE.vertical_style(HPos::Center), VALUE.size, VALUE.width(&text)),
            };
            // The page's y runs downwards.
            let distance = GAP + height / 2.0;
            let (end, centre) = if point.y < 0.0 { (point.lower(), distance) } else { (point.upper(), -distance) };
            let corners = [-0.5, 0.5].map(|side| coordinate(side * width, centre + side * height));
            // The white box keeps grid lines out of the label.
            EmptyElement::at((point.x, end))
                + Rectangle::new(corners, WHITE.filled())
                + Text::new(text, coordinate(0.0, centre), style)
        }))?;
        Ok(())
    }
}

fn label(value: f64, decimals: Option<usize>) -> String {
    let text = match decimals {
        Some(decimals) => table::fixed(value, decimals),
        None => format!("{:.4}", Rounded(value)),
    };
    text.replace('-', "−")
}

/// Each bar has a slot that is this share of the space between two categories.
pub fn draw<B: DrawingBackend>(axes: &mut Axes<B>, points: &[Point], slot: f64, style: SeriesStyle) -> DrawResult<B> {
    let half_width = BAR_WIDTH * slot / 2.0;
    axes.draw_series(points.iter().map(|point| {
        Rectangle::new([(point.x - half_width, point.y), (point.x + half_width, 0.0)], style.colour().filled())
    }))?;

    let [left, right] = [-half_width, half_width].map(|x| axes.backend_coord(&(x, 0.0)).0);
    let cap_width = (2.0 / 3.0 * pixels(right.abs_diff(left))).min(MAX_CAP_WIDTH);
    let y_scale = axes.as_coord_spec().y_spec().scale;
    axes.draw_series(points.iter().filter_map(|&point| Whisker::new(point, y_scale, cap_width, FOREGROUND.to_rgba())))?;
    Ok(())
}
