//! Units, type, colours and markers.

use std::sync::Once;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::input::printable;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// Plotters rounds to whole units, so each pixel is made of this many.
pub const PX: i32 = 10;

pub const INK: RGBColor = RGBColor(34, 34, 34);
pub const MUTED: RGBColor = RGBColor(95, 95, 95);
pub const GRID: RGBColor = RGBColor(228, 228, 228);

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

const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

pub fn font_file() -> &'static [u8] {
    dejavu::sans::regular()
}

/// Type that is `pixels` high.
pub fn font(pixels: i32, colour: RGBColor) -> TextStyle<'static> {
    static REGISTERED: Once = Once::new();
    // A failure shows as an error when text is measured.
    REGISTERED.call_once(|| drop(plotters::style::register_font(FAMILY, FontStyle::Normal, font_file())));
    // Plotters divides every size by 1.24 as it writes it.
    (FAMILY, 1.24 * f64::from(pixels * PX)).into_font().color(&colour)
}

pub fn width(text: &str, style: &TextStyle) -> i32 {
    style.font.box_size(text).map_or(0, |(width, _)| width as i32)
}

/// A user's text, less its middle if it is wider than `room`. Names tend to differ at their ends.
pub fn fitted(text: &str, style: &TextStyle, room: i32) -> String {
    let letters: Vec<char> = printable(text).chars().collect();
    let keeping = |count: usize| -> String {
        let (start, end) = (&letters[..count.div_ceil(2)], &letters[letters.len() - count / 2..]);
        start.iter().chain((count < letters.len()).then_some(&'…')).chain(end).collect()
    };
    (0..=letters.len().min(200)).rev().map(keeping).find(|text| width(text, style) <= room).unwrap_or_default()
}

/// A user's text in lines that are no wider than `room`.
pub fn wrapped(text: &str, style: &TextStyle, room: i32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in fitted(text, style, 3 * room).split(' ') {
        match lines.last_mut().filter(|line| width(&format!("{line} {word}"), style) <= room) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(fitted(word, style, room)),
        }
    }
    lines
}

/// Past the end of the palette its colours come round again, paler.
pub fn colour(entry: usize) -> RGBAColor {
    PALETTE[entry % PALETTE.len()].mix(1.0 / (1 + entry / PALETTE.len()) as f64)
}

/// A shape for each series, so that the figure survives printing in grey.
pub fn draw_marker(area: &Area, entry: usize, (x, y): (i32, i32)) -> Drawn {
    let (fill, size) = (colour(entry).filled(), 4 * PX);
    let corners = match entry % 5 {
        0 => return area.draw(&Circle::new((x, y), size - PX / 2, fill)),
        1 => vec![(-8, -8), (8, -8), (8, 8), (-8, 8)],
        2 => vec![(0, -12), (11, 8), (-11, 8)],
        3 => vec![(0, -12), (11, 0), (0, 12), (-11, 0)],
        _ => vec![(0, 12), (11, -8), (-11, -8)],
    };
    area.draw(&Polygon::new(
        corners.into_iter().map(|(dx, dy)| (x + dx * size / 10, y + dy * size / 10)).collect::<Vec<_>>(),
        fill,
    ))
}
