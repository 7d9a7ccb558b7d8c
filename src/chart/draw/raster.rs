//! A plotters back end on tiny-skia, because plotters' own bitmaps have jagged lines.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind};
use tiny_skia::{FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use super::font::{self, FACE, LINE_HEIGHT};

/// In ems: where plotters' SVG back end puts the baseline below the top of a text, and half of DejaVu's x-height.
const ASCENT: f32 = 0.76;
const HALF_X_HEIGHT: f32 = 0.273;

type RasterResult = Result<(), DrawingErrorKind<Infallible>>;

pub struct RasterBackend<'a> {
    pub image: &'a mut Pixmap,
    /// In plotters' units.
    pub size: (u32, u32),
    /// The image's pixels to each of plotters' units.
    pub scale: f32,
}

/// A shape with no extent has no path, and is passed over.
impl RasterBackend<'_> {
    fn fill(&mut self, path: Option<Path>, colour: BackendColor) -> RasterResult {
        if let Some(path) = path {
            let transform = Transform::from_scale(self.scale, self.scale);
            self.image.fill_path(&path, &paint(colour), FillRule::Winding, transform, None);
        }
        Ok(())
    }

    fn stroke(&mut self, path: Option<Path>, style: &impl BackendStyle) -> RasterResult {
        if let Some(path) = path {
            let transform = Transform::from_scale(self.scale, self.scale);
            let stroke = Stroke { width: style.stroke_width() as f32, line_join: LineJoin::Round, ..Stroke::default() };
            self.image.stroke_path(&path, &paint(style.color()), &stroke, transform, None);
        }
        Ok(())
    }

    fn fill_or_stroke(&mut self, path: Option<Path>, style: &impl BackendStyle, is_filled: bool) -> RasterResult {
        if is_filled { self.fill(path, style.color()) } else { self.stroke(path, style) }
    }
}

impl DrawingBackend for RasterBackend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> RasterResult {
        Ok(())
    }

    fn present(&mut self) -> RasterResult {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> RasterResult {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> RasterResult {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> RasterResult {
        self.stroke(polyline(points).finish(), style)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> RasterResult {
        self.fill(polyline(corners).finish(), style.color())
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        (left, top): BackendCoord,
        (right, bottom): BackendCoord,
        style: &S,
        is_filled: bool,
    ) -> RasterResult {
        let mut outline = polyline([(left, top), (right, top), (right, bottom), (left, bottom)]);
        outline.close();
        self.fill_or_stroke(outline.finish(), style, is_filled)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        is_filled: bool,
    ) -> RasterResult {
        self.fill_or_stroke(PathBuilder::from_circle(x as f32, y as f32, radius as f32), style, is_filled)
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, position: BackendCoord) -> RasterResult {
        self.fill(text_outline(text, style, position), style.color())
    }
}

fn paint(BackendColor { rgb: (red, green, blue), alpha }: BackendColor) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (alpha * 255.0).round() as u8);
    paint
}

fn polyline(points: impl IntoIterator<Item = BackendCoord>) -> PathBuilder {
    let mut path = PathBuilder::new();
    for (x, y) in points {
        if path.is_empty() {
            path.move_to(x as f32, y as f32);
        } else {
            path.line_to(x as f32, y as f32);
        }
    }
    path
}

/// The glyphs of `text`, where a viewer puts them in the SVG.
fn text_outline(text: &str, style: &impl BackendTextStyle, (x, y): BackendCoord) -> Option<Path> {
    let shaped = font::shape(text);
    let start = match style.anchor().h_pos {
        HPos::Left => 0.0,
        HPos::Center => -shaped.width / 2.0,
        HPos::Right => -shaped.width,
    };
    let mut outlines = Outlines { path: PathBuilder::new(), shift: 0.0 };
    for (glyph, distance) in shaped.glyphs {
        outlines.shift = (start + distance) as f32;
        FACE.outline_glyph(glyph, &mut outlines);
    }

    let em = (style.size() / LINE_HEIGHT) as f32;
    let baseline = match style.anchor().v_pos {
        VPos::Top => ASCENT * em,
        VPos::Center => HALF_X_HEIGHT * em,
        VPos::Bottom => -HALF_X_HEIGHT * em,
    };
    // A font's y runs up the page.
    let scale = em / f32::from(FACE.units_per_em());
    let horizontal = Transform::from_row(scale, 0.0, 0.0, -scale, 0.0, baseline);
    let (cosine, sine) = style.transform().transform(1, 0);
    let (cosine, sine) = (cosine as f32, sine as f32);
    let placed = Transform::from_row(cosine, sine, -sine, cosine, x as f32, y as f32);
    outlines.path.finish()?.transform(horizontal.post_concat(placed))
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
