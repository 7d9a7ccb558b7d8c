//! Bars, each with its value written past its whisker and within its own width, where nothing else can be.

use super::canvas::{Anchor, Canvas, Rectangle};
use super::plot::Axes;
use super::style::{INK, Look, VALUE, WHITE};
use crate::chart::{Plot, Point, Scale};
use crate::model::Rounded;
use crate::table;

/// The share of the space between two names that their bars fill.
pub const SHARE: f64 = 0.8;
/// Between a whisker and its label.
const GAP: f64 = 4.0;

/// How the values are written in panels that share a scale.
#[derive(Clone, Copy)]
pub struct ValueLabels {
    /// Without them, values have four significant digits.
    decimals: Option<usize>,
    direction: Direction,
    widest: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Level,
    Upright,
    /// The bars are too thin for either.
    Omitted,
}

impl ValueLabels {
    /// The axes of each plot are at least this wide.
    pub fn new(plots: &[&Plot], width: f64) -> Self {
        let values = || plots.iter().flat_map(|plot| plot.points()).map(|point| point.y);
        let size = values().map(f64::abs).fold(0.0, f64::max);
        let is_even = (1e-4..1e9).contains(&size) && plots.iter().all(|plot| plot.y_scale == Scale::Linear);
        let decimals = is_even.then(|| (3.0 - libm::log10(size).floor()).clamp(0.0, 6.0) as usize);
        let unplaced = Self { decimals, direction: Direction::Omitted, widest: 0.0 };
        let widest = values().map(|value| VALUE.width(&unplaced.text(value))).fold(0.0, f64::max);
        let bars = |plot: &&Plot| plot.series.len() * plot.x_names.as_ref().map_or(1, Vec::len);
        let direction = match SHARE * width / plots.iter().map(bars).fold(1, usize::max) as f64 {
            room if room >= widest + 2.0 => Direction::Level,
            room if room >= VALUE.size => Direction::Upright,
            _ => Direction::Omitted,
        };
        Self { decimals, direction, widest }
    }

    fn text(self, value: f64) -> String {
        let text = self.decimals.map_or_else(|| format!("{:.4}", Rounded(value)), |places| table::fixed(value, places));
        text.replace('-', "−")
    }

    /// The height that a label needs past the end of its whisker.
    pub fn room(self) -> f64 {
        2.0 * GAP + if self.direction == Direction::Upright { self.widest } else { VALUE.size }
    }
}

/// Each bar may take this `share` of the space between two names.
pub fn draw(canvas: &mut Canvas, axes: &Axes, points: &[Point], share: f64, look: Look, labels: ValueLabels) {
    for &point in points {
        let [left, right] = [-0.47, 0.47].map(|side| axes.across(point.x + side * share));
        let [top, bottom] = [point.y.max(0.0), point.y.min(0.0)].map(|y| axes.down(y));
        canvas.fill(Rectangle { left, top, right, bottom }, look.colour());
        axes.draw_whisker(canvas, point, ((right - left) / 3.0).min(3.0), INK);

        let (text, centred) = (labels.text(point.y), VALUE.anchored(Anchor::Middle));
        let (lettering, width, height) = match labels.direction {
            Direction::Level => (centred, VALUE.width(&text), VALUE.size),
            Direction::Upright => (centred.upright(), VALUE.size, VALUE.width(&text)),
            Direction::Omitted => continue,
        };
        let outward = if point.y < 0.0 { -1.0 } else { 1.0 };
        let end = axes.down(point.y + outward * point.half_width.unwrap_or(0.0));
        let centre = (axes.across(point.x), end - outward * (GAP + height / 2.0));
        // No rule of the grid may run through it.
        canvas.fill(Rectangle::around(centre, width, height), WHITE);
        canvas.text(&text, centre, lettering);
    }
}
