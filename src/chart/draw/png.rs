//! A canvas as a PNG that states its resolution.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use tiny_skia::{Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::canvas::{Anchor, Canvas, Colour, Lettering, Pen, Position, Shape};
use super::font;

/// Pixels of the PNG to each of the SVG's, which at this resolution makes a figure as wide as a journal's page.
const SCALE: f32 = 2.5;
/// 300 dots an inch.
const PIXELS_PER_METRE: u32 = 11_811;

pub fn encode(canvas: &Canvas) -> Vec<u8> {
    let [width, height] = [canvas.width, canvas.height].map(|length| (length as f32 * SCALE).ceil() as u32);
    let mut image = Pixmap::new(width, height).expect("a page has a size");
    image.fill(Color::WHITE);
    for shape in &canvas.shapes {
        paint(&mut image, shape);
    }
    file(&image)
}

/// A shape with no extent has no path, and is passed over.
fn paint(image: &mut Pixmap, shape: &Shape) -> Option<()> {
    let ink = |Colour([red, green, blue, opacity]): Colour| {
        let mut paint = Paint::default();
        paint.set_color_rgba8(red, green, blue, opacity);
        paint
    };
    let scale = Transform::from_scale(SCALE, SCALE);
    let (outline, colour) = match shape {
        Shape::Line(points, pen) => {
            let dash = StrokeDash::new(Pen::DASHES.into(), 0.0).filter(|_| pen.is_dashed);
            let stroke = Stroke { width: pen.width as f32, line_join: LineJoin::Round, dash, ..Stroke::default() };
            image.stroke_path(&through(points)?, &ink(pen.colour), &stroke, scale, None);
            return Some(());
        }
        Shape::Polygon(points, colour) => (through(points)?, *colour),
        Shape::Disc((x, y), radius, colour) => {
            (PathBuilder::from_circle(*x as f32, *y as f32, *radius as f32)?, *colour)
        }
        Shape::Text(text, position, lettering) => (letters(text, *position, *lettering)?, lettering.colour),
    };
    image.fill_path(&outline, &ink(colour), FillRule::Winding, scale, None);
    Some(())
}

fn through(points: &[Position]) -> Option<Path> {
    let (mut path, (&(x, y), rest)) = (PathBuilder::new(), points.split_first()?);
    path.move_to(x as f32, y as f32);
    rest.iter().for_each(|&(x, y)| path.line_to(x as f32, y as f32));
    path.finish()
}

fn letters(text: &str, (x, y): Position, lettering: Lettering) -> Option<Path> {
    let (glyphs, length) = font::set(text);
    let start = match lettering.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => -length / 2.0,
        Anchor::End => -length,
    };
    let mut outlines = Outlines { path: PathBuilder::new(), shift: 0.0 };
    for (glyph, distance) in glyphs {
        outlines.shift = (start + distance) as f32;
        font::FACE.outline_glyph(glyph, &mut outlines);
    }
    // A font's y runs up the page.
    let (scale, x, y) = (lettering.scale() as f32, x as f32, y as f32);
    outlines.path.finish()?.transform(match lettering.is_upright {
        true => Transform::from_row(0.0, -scale, -scale, 0.0, x, y),
        false => Transform::from_row(scale, 0.0, 0.0, -scale, x, y),
    })
}

/// Gathers glyphs into one path, each shifted along the line.
struct Outlines {
    path: PathBuilder,
    shift: f32,
}

impl ttf_parser::OutlineBuilder for Outlines {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(x + self.shift, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(x + self.shift, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(x1 + self.shift, y1, x + self.shift, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(x1 + self.shift, y1, x2 + self.shift, y2, x + self.shift, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

/// The four chunks of ISO/IEC 15948 that an opaque image needs. The `png` crate would build a second compressor.
fn file(image: &Pixmap) -> Vec<u8> {
    const EIGHT_BIT_RGB: [u8; 5] = [8, 2, 0, 0, 0];
    const NO_FILTER: u8 = 0;
    const IN_METRES: u8 = 1;
    let mut rows = Vec::with_capacity(image.data().len());
    for row in image.data().chunks(4 * image.width() as usize) {
        rows.push(NO_FILTER);
        row.chunks_exact(4).for_each(|pixel| rows.extend_from_slice(&pixel[..3]));
    }
    let mut compressor = ZlibEncoder::new(Vec::new(), Compression::default());
    let pixels = compressor.write_all(&rows).and_then(|()| compressor.finish()).expect("writing to memory cannot fail");
    let [width, height, density] = [image.width(), image.height(), PIXELS_PER_METRE].map(u32::to_be_bytes);
    let chunks = [
        (b"IHDR", [&width[..], &height, &EIGHT_BIT_RGB].concat()),
        (b"pHYs", [&density[..], &density, &[IN_METRES]].concat()),
        (b"IDAT", pixels),
        (b"IEND", Vec::new()),
    ];
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in chunks {
        let mut check = Crc::new();
        check.update(kind);
        check.update(&data);
        file.extend([&(data.len() as u32).to_be_bytes()[..], kind, &data, &check.sum().to_be_bytes()].concat());
    }
    file
}
