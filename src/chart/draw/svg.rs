//! A chart as SVG, from plotters' back end, which keeps text as text and escapes it.
//!
//! That back end writes a tag a line, and repeats every attribute on each. Its output is made compact here. It escapes
//! quotes and angle brackets in text, so a user's words never match what is replaced.

use plotters::backend::SVGBackend;
use plotters::coord::Shift;
use plotters::drawing::{DrawingArea, IntoDrawingArea};

use super::font::FAMILY;
use super::units::{DrawResult, pixels};

/// Attributes that are SVG's defaults, or that the root element gives.
const INHERITED: [&str; 7] = [
    r#" opacity="1""#,
    r#" stroke="none" stroke-width="1""#,
    r#" stroke="none""#,
    r#" text-anchor="start""#,
    r#" fill="none""#,
    r#" stroke-width="10""#,
    r#" font-family="sans-serif""#,
];

/// What `paint` draws on an area of this size, which is in plotters' units.
pub fn draw(
    (width, height): (u32, u32),
    paint: impl for<'a> FnOnce(&DrawingArea<SVGBackend<'a>, Shift>) -> DrawResult<SVGBackend<'a>>,
) -> String {
    let mut drawn = String::new();
    let backend = SVGBackend::with_string(&mut drawn, (width, height));
    paint(&backend.into_drawing_area()).expect("drawing in memory cannot fail");

    // Our root element shows plotters' units at their size in pixels.
    let (_plotters_root, elements) = drawn.split_once('\n').expect("the root element has a line of its own");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{FAMILY}\" fill=\"none\" stroke-width=\"10\" stroke-linejoin=\"round\">\n{}",
        pixels(width),
        pixels(height),
        compact(elements)
    )
}

fn compact(elements: &str) -> String {
    let mut elements = elements.to_owned();
    for attribute in INHERITED {
        elements = elements.replace(attribute, "");
    }
    let mut svg = String::new();
    // The style of the path that `svg` ends with, if it ends with one.
    let mut last_style = None;
    let mut lines = elements.lines();
    while let Some(line) = lines.next() {
        let polyline = as_polyline(line);
        match polyline {
            // Dashes, ticks and whiskers come as runs of polylines in one style, which make one path.
            Some((style, points)) if last_style == Some(style) => {
                svg.truncate(svg.len() - "\"/>\n".len());
                svg += &format!("M{points}\"/>\n");
            }
            Some((style, points)) => svg += &format!("<path{style} d=\"M{points}\"/>\n"),
            None if line.starts_with("<text") => {
                let text = lines.next().unwrap_or_default();
                let end_tag = lines.next().unwrap_or_default();
                if !text.is_empty() {
                    svg.extend([with_whole_font_size(line).as_str(), text, end_tag, "\n"]);
                }
            }
            None => svg.extend([line, "\n"]),
        }
        last_style = polyline.map(|(style, _)| style);
    }
    svg
}

/// The back end divides each size by a line's height, which can leave 120.00000000000001.
fn with_whole_font_size(tag: &str) -> String {
    let rounded = || {
        let (before, rest) = tag.split_once("font-size=\"")?;
        let (size, after) = rest.split_once('"')?;
        let size: f64 = size.parse().ok()?;
        Some(format!("{before}font-size=\"{size:.0}\"{after}"))
    };
    rounded().unwrap_or_else(|| tag.to_owned())
}

/// The style's attributes and the points, if `line` is a polyline.
fn as_polyline(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix("<polyline")?.strip_suffix(" \"/>")?.split_once(" points=\"")
}
