//! Lengths. Ours are in the SVG's pixels. plotters has only whole coordinates, so it draws in tenths of a pixel.

use plotters::drawing::DrawingAreaErrorKind;
use plotters_backend::{BackendCoord, DrawingBackend};

pub const UNITS_PER_PIXEL: f64 = 10.0;

pub type DrawResult<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

pub fn units(pixels: f64) -> i32 {
    (pixels * UNITS_PER_PIXEL).round() as i32
}

pub fn pixels(units: u32) -> f64 {
    f64::from(units) / UNITS_PER_PIXEL
}

pub fn coordinate(x: f64, y: f64) -> BackendCoord {
    (units(x), units(y))
}
