//! A canvas as SVG, with its text kept as text.

use super::canvas::{Anchor, Canvas, Colour, Pen, Position, Shape};
use super::font::FAMILY;

pub fn encode(Canvas { width, height, shapes }: &Canvas) -> String {
    let elements: String = shapes.iter().map(|shape| element(shape) + "\n").collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{FAMILY}\" stroke-linejoin=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{elements}</svg>\n"
    )
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line(points, Pen { colour, width, is_dashed }) => {
            let [dash, gap] = Pen::DASHES;
            let dashes = if *is_dashed { format!(" stroke-dasharray=\"{dash} {gap}\"") } else { String::new() };
            let (points, stroke) = (listed(points), paint("stroke", *colour));
            format!(r#"<polyline points="{points}" fill="none" {stroke} stroke-width="{width}"{dashes}/>"#)
        }
        Shape::Polygon(points, colour) => {
            format!(r#"<polygon points="{}" {}/>"#, listed(points), paint("fill", *colour))
        }
        Shape::Disc((x, y), radius, colour) => {
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" {}/>"#, paint("fill", *colour))
        }
        Shape::Text(text, (x, y), lettering) => {
            let anchor = match lettering.anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let turn =
                if lettering.is_upright { format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#) } else { String::new() };
            let (size, fill) = (lettering.size, paint("fill", lettering.colour));
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            format!(
                r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" text-anchor="{anchor}" {fill}{turn}>{text}</text>"#
            )
        }
    }
}

fn listed(points: &[Position]) -> String {
    points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn paint(attribute: &str, Colour([red, green, blue, opacity]): Colour) -> String {
    let colour = format!("{attribute}=\"#{red:02x}{green:02x}{blue:02x}\"");
    match opacity {
        u8::MAX => colour,
        _ => format!("{colour} {attribute}-opacity=\"{:.2}\"", f64::from(opacity) / 255.0),
    }
}
