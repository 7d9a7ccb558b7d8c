//! Type, colours and markers.

use super::canvas::{Canvas, Colour, Lettering, Pen, Position, Shape};

pub const WHITE: Colour = Colour::rgb(255, 255, 255);
pub const INK: Colour = Colour::rgb(34, 34, 34);
pub const MUTED: Colour = Colour::rgb(95, 95, 95);
pub const GRID: Colour = Colour::rgb(228, 228, 228);

pub const TITLE: Lettering = Lettering::new(16.0, INK);
pub const PANEL_TITLE: Lettering = Lettering::new(13.0, INK);
pub const LABEL: Lettering = Lettering::new(12.0, INK);
pub const TICK: Lettering = Lettering::new(11.0, INK);
pub const VALUE: Lettering = Lettering::new(10.0, INK);
pub const FOOTNOTE: Lettering = Lettering::new(11.0, MUTED);

pub const MARGIN: f64 = 14.0;
pub const MARKER_RADIUS: f64 = 4.0;

/// Colours that readers with any common colour blindness can tell apart: six from the palette of Okabe
/// and Ito, then six from Paul Tol's. None is black, which would hide a whisker.
const PALETTE: [Colour; 12] = [
    Colour::rgb(0, 114, 178),
    Colour::rgb(230, 159, 0),
    Colour::rgb(0, 158, 115),
    Colour::rgb(213, 94, 0),
    Colour::rgb(204, 121, 167),
    Colour::rgb(86, 180, 233),
    Colour::rgb(136, 34, 85),
    Colour::rgb(221, 204, 119),
    Colour::rgb(51, 34, 136),
    Colour::rgb(153, 153, 51),
    Colour::rgb(187, 187, 187),
    Colour::rgb(170, 68, 153),
];

/// How a series is drawn.
#[derive(Clone, Copy, Default)]
pub struct Look {
    /// Picks the colour and the marker.
    pub index: usize,
    /// Whether its line is dashed and its markers are hollow.
    pub is_open: bool,
}

impl Look {
    /// Past the end of the palette its colours come round again, paler.
    pub fn colour(self) -> Colour {
        PALETTE[self.index % PALETTE.len()].faded(1.0 / (1 + self.index / PALETTE.len()) as f64)
    }

    pub fn pen(self) -> Pen {
        Pen { colour: self.colour(), width: 1.5, is_dashed: self.is_open }
    }

    pub fn draw_marker(self, canvas: &mut Canvas, centre: Position, radius: f64) {
        canvas.shapes.push(self.marker(centre, radius, self.colour()));
        canvas.shapes.extend(self.is_open.then(|| self.marker(centre, 0.6 * radius, WHITE)));
    }

    /// A shape for each series, so that the figure survives printing in grey.
    fn marker(self, (x, y): Position, radius: f64, colour: Colour) -> Shape {
        let corners: &[Position] = match self.index % 5 {
            0 => return Shape::Disc((x, y), 0.9 * radius, colour),
            1 => &[(-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)],
            2 => &[(0.0, -1.2), (1.1, 0.8), (-1.1, 0.8)],
            3 => &[(0.0, -1.2), (1.1, 0.0), (0.0, 1.2), (-1.1, 0.0)],
            _ => &[(0.0, 1.2), (1.1, -0.8), (-1.1, -0.8)],
        };
        Shape::Polygon(corners.iter().map(|(dx, dy)| (x + dx * radius, y + dy * radius)).collect(), colour)
    }
}
