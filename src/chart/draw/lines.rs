//! Series drawn as lines, or as dots that are not joined.

use plotters::element::Polygon;
use plotters::series::{DashedLineSeries, LineSeries};
use plotters::style::Color;
use plotters_backend::DrawingBackend;

use super::axis::Axes;
use super::elements::{Marker, Whisker};
use super::style::{DASH_GAP, DASH_LENGTH, MARKER_RADIUS, SeriesStyle};
use super::units::{DrawResult, pixels, units};
use crate::chart::Point;

/// Past this many points, markers would hide each other, and whiskers become a band.
const MAX_MARKERS: usize = 100;
const MIN_MARKER_RADIUS: f64 = 2.0;
const BAND_OPACITY: f64 = 0.25;

pub fn draw_line<B: DrawingBackend>(axes: &mut Axes<B>, points: &[Point], style: SeriesStyle) -> DrawResult<B> {
    let line = points.iter().map(|point| (point.x, point.y));
    if style.is_dashed {
        axes.draw_series(DashedLineSeries::new(line, units(DASH_LENGTH), units(DASH_GAP), style.line()))?;
    } else {
        axes.draw_series(LineSeries::new(line, style.line()))?;
    }
    if points.len() <= MAX_MARKERS {
        draw_dots(axes, points, style)?;
    } else if points.iter().any(|point| point.half_width.is_some()) {
        let upper = points.iter().map(|point| (point.x, point.upper()));
        let lower = points.iter().rev().map(|point| (point.x, point.lower()));
        let outline: Vec<_> = upper.chain(lower).collect();
        axes.draw_series([Polygon::new(outline, style.colour().mix(BAND_OPACITY))])?;
    }
    Ok(())
}

pub fn draw_dots<B: DrawingBackend>(axes: &mut Axes<B>, points: &[Point], style: SeriesStyle) -> DrawResult<B> {
    let spacing = pixels(axes.plotting_area().dim_in_pixel().0) / points.len() as f64;
    let radius = (0.3 * spacing).clamp(MIN_MARKER_RADIUS, MARKER_RADIUS);
    let y_scale = axes.as_coord_spec().y_spec().scale;
    axes.draw_series(points.iter().filter_map(|&point| Whisker::new(point, y_scale, 1.5 * radius, style.colour())))?;
    axes.draw_series(points.iter().map(|point| Marker { centre: (point.x, point.y), radius, style }))?;
    Ok(())
}
