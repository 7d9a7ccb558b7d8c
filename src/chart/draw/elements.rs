//! Two plotters elements of our own. Its markers have too few shapes, and its error bar always has a circle.

use std::iter::{Once, once};

use plotters::element::{Drawable, PointCollection};
use plotters::style::{Color, RGBAColor, WHITE};
use plotters_backend::{BackendCoord, DrawingBackend, DrawingErrorKind};

use super::style::{SeriesStyle, stroke};
use super::units::units;
use crate::chart::{Point, Scale};

type ElementResult<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

/// A shape for each series, so that the figure survives printing in grey.
pub struct Marker<Coordinate> {
    pub centre: Coordinate,
    pub radius: f64,
    pub style: SeriesStyle,
}

impl<Coordinate> Marker<Coordinate> {
    fn fill<B: DrawingBackend>(
        &self,
        backend: &mut B,
        (x, y): BackendCoord,
        radius: f64,
        colour: RGBAColor,
    ) -> ElementResult<B> {
        const SQUARE: &[(f64, f64)] = &[(-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)];
        const TRIANGLE: &[(f64, f64)] = &[(0.0, -1.2), (1.1, 0.8), (-1.1, 0.8)];
        const DIAMOND: &[(f64, f64)] = &[(0.0, -1.2), (1.1, 0.0), (0.0, 1.2), (-1.1, 0.0)];
        const INVERTED_TRIANGLE: &[(f64, f64)] = &[(0.0, 1.2), (1.1, -0.8), (-1.1, -0.8)];
        let corners = match self.style.index % 5 {
            0 => return backend.draw_circle((x, y), units(0.9 * radius).unsigned_abs(), &colour.filled(), true),
            1 => SQUARE,
            2 => TRIANGLE,
            3 => DIAMOND,
            _ => INVERTED_TRIANGLE,
        };
        let corners = corners.iter().map(|(dx, dy)| (x + units(dx * radius), y + units(dy * radius)));
        backend.fill_polygon(corners, &colour.filled())
    }
}

impl<'a, Coordinate> PointCollection<'a, Coordinate> for &'a Marker<Coordinate> {
    type Point = &'a Coordinate;
    type IntoIter = Once<&'a Coordinate>;

    fn point_iter(self) -> Self::IntoIter {
        once(&self.centre)
    }
}

impl<Coordinate, B: DrawingBackend> Drawable<B> for Marker<Coordinate> {
    fn draw<I: Iterator<Item = BackendCoord>>(&self, centres: I, backend: &mut B, _: (u32, u32)) -> ElementResult<B> {
        for centre in centres {
            self.fill(backend, centre, self.radius, self.style.colour())?;
            if self.style.is_dashed {
                self.fill(backend, centre, 0.6 * self.radius, WHITE.to_rgba())?;
            }
        }
        Ok(())
    }
}

/// A confidence interval.
pub struct Whisker {
    ends: [(f64, f64); 2],
    y_scale: Scale,
    cap_width: f64,
    colour: RGBAColor,
}

impl Whisker {
    /// None if the point has no interval.
    pub fn new(point: Point, y_scale: Scale, cap_width: f64, colour: RGBAColor) -> Option<Self> {
        point.half_width.filter(|half_width| half_width.is_finite())?;
        let ends = [(point.x, point.lower()), (point.x, point.upper())];
        Some(Self { ends, y_scale, cap_width, colour })
    }
}

impl<'a> PointCollection<'a, (f64, f64)> for &'a Whisker {
    type Point = &'a (f64, f64);
    type IntoIter = &'a [(f64, f64)];

    fn point_iter(self) -> Self::IntoIter {
        &self.ends
    }
}

impl<B: DrawingBackend> Drawable<B> for Whisker {
    fn draw<I: Iterator<Item = BackendCoord>>(&self, ends: I, backend: &mut B, _: (u32, u32)) -> ElementResult<B> {
        let ends: Vec<BackendCoord> = ends.collect();
        let style = stroke(self.colour, 1.0);
        backend.draw_path(ends.iter().copied(), &style)?;
        let half_cap = units(self.cap_width / 2.0);
        for ((x, y), (_, value)) in ends.into_iter().zip(self.ends) {
            // An end that a logarithmic axis cannot show has no cap.
            if self.y_scale.can_show(value) {
                backend.draw_path([(x - half_cap, y), (x + half_cap, y)], &style)?;
            }
        }
        Ok(())
    }
}
