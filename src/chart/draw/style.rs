//! Fonts, colours and line styles.

use plotters::style::{Color, RGBAColor, RGBColor, ShapeStyle};

use super::font::Font;
use super::units::units;

pub const FOREGROUND: RGBColor = RGBColor(34, 34, 34);
pub const MUTED: RGBColor = RGBColor(95, 95, 95);
pub const GRID: RGBColor = RGBColor(228, 228, 228);

pub const TITLE: Font = Font { size: 16.0, colour: FOREGROUND };
pub const PANEL_TITLE: Font = Font { size: 13.0, colour: FOREGROUND };
pub const LABEL: Font = Font { size: 12.0, colour: FOREGROUND };
pub const TICK: Font = Font { size: 11.0, colour: FOREGROUND };
pub const VALUE: Font = Font { size: 10.0, colour: FOREGROUND };
pub const FOOTNOTE: Font = Font { size: 11.0, colour: MUTED };

pub const MARGIN: f64 = 14.0;
pub const MARKER_RADIUS: f64 = 4.0;
pub const DASH_LENGTH: f64 = 5.0;
pub const DASH_GAP: f64 = 3.0;

/// Colours that readers with any common colour blindness can tell apart: six from the palette of Okabe
/// and Ito, then six from Paul Tol's. None is black, which would hide a whisker.
const PALETTE: [RGBColor; 12] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(136, 34, 85),
    RGBColor(221, 204, 119),
    RGBColor(51, 34, 136),
    RGBColor(153, 153, 51),
    RGBColor(187, 187, 187),
    RGBColor(170, 68, 153),
];

pub fn stroke(colour: impl Color, width: f64) -> ShapeStyle {
    colour.stroke_width(units(width).unsigned_abs())
}

#[derive(Clone, Copy, Default)]
pub struct SeriesStyle {
    /// Picks the colour and the marker.
    pub index: usize,
    /// A dashed line has hollow markers.
    pub is_dashed: bool,
}

impl SeriesStyle {
    /// Past the end of the palette its colours come round again, paler.
    pub fn colour(self) -> RGBAColor {
        let round = 1 + self.index / PALETTE.len();
        PALETTE[self.index % PALETTE.len()].mix(1.0 / round as f64)
    }

    pub fn line(self) -> ShapeStyle {
        stroke(self.colour(), 1.5)
    }
}
