//! The typeface that the binary carries, and text measured and fitted in it.

use std::sync::LazyLock;

use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, FontTransform, RGBColor, TextStyle};
use ttf_parser::{Face, GlyphId};

use super::units::UNITS_PER_PIXEL;
use crate::diagnostics::printable;

pub const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";
/// plotters gives a font's size as the height of a line, which it takes to be this many ems.
pub const LINE_HEIGHT: f64 = 1.24;
/// No line of a page has room for more.
const MAX_CHARACTERS: usize = 300;

pub static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the bundled font is sound"));

/// A line of text as glyphs. Lengths are in the font's own units.
pub struct ShapedText {
    /// Each glyph, and its distance from the start of the line.
    pub glyphs: Vec<(GlyphId, f64)>,
    pub width: f64,
}

pub fn shape(text: &str) -> ShapedText {
    let kerning_table = FACE.tables().kern.and_then(|kern| kern.subtables.into_iter().next());
    let mut glyphs: Vec<(GlyphId, f64)> = Vec::new();
    let mut width = 0.0;
    for character in text.chars() {
        let glyph = FACE.glyph_index(character).unwrap_or_default();
        if let (Some(table), Some(&(previous, _))) = (&kerning_table, glyphs.last()) {
            width += f64::from(table.glyphs_kerning(previous, glyph).unwrap_or(0));
        }
        glyphs.push((glyph, width));
        width += f64::from(FACE.glyph_hor_advance(glyph).unwrap_or(0));
    }
    ShapedText { glyphs, width }
}

#[derive(Clone, Copy)]
pub struct Font {
    /// Pixels to the em.
    pub size: f64,
    pub colour: RGBColor,
}

impl Font {
    /// For horizontal text, with the given part of it at its position, and centred vertically.
    pub fn style(self, anchor: HPos) -> TextStyle<'static> {
        let size = self.size * UNITS_PER_PIXEL * LINE_HEIGHT;
        TextStyle {
            font: FontDesc::new(FontFamily::SansSerif, size, FontStyle::Normal),
            color: self.colour.to_backend_color(),
            pos: Pos::new(anchor, VPos::Center),
        }
    }

    /// For text that reads from the bottom of the page to the top.
    pub fn vertical_style(self, anchor: HPos) -> TextStyle<'static> {
        self.style(anchor).transform(FontTransform::Rotate270)
    }

    pub fn width(self, text: &str) -> f64 {
        shape(text).width * self.size / f64::from(FACE.units_per_em())
    }

    pub fn max_width<'a>(self, texts: impl IntoIterator<Item = &'a String>) -> f64 {
        texts.into_iter().map(|text| self.width(text)).fold(0.0, f64::max)
    }

    /// A user's text, with an ellipsis for its middle if it is too wide. Names tend to differ at their ends.
    pub fn truncate(self, text: &str, max_width: f64) -> String {
        let text = printable(text);
        let characters: Vec<char> = text.chars().collect();
        if characters.len() <= MAX_CHARACTERS && self.width(&text) <= max_width {
            return text;
        }
        let shortened_to = |count: usize| -> String {
            let start = &characters[..count.div_ceil(2)];
            let end = &characters[characters.len() - count / 2..];
            start.iter().chain(&['…']).chain(end).collect()
        };
        let counts: Vec<usize> = (0..characters.len().min(MAX_CHARACTERS)).collect();
        match counts.partition_point(|&count| self.width(&shortened_to(count)) <= max_width) {
            0 => String::new(),
            first_too_wide => shortened_to(first_too_wide - 1),
        }
    }

    /// A user's text in lines. The last of `max_lines` takes all that is left, and is truncated.
    pub fn wrap(self, text: &str, max_width: f64, max_lines: usize) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in printable(text).split(' ') {
            let is_last = lines.len() == max_lines;
            match lines.last_mut() {
                Some(line) if is_last || self.width(&format!("{line} {word}")) <= max_width => line.extend([" ", word]),
                _ => lines.push(word.into()),
            }
        }
        lines.iter().map(|line| self.truncate(line, max_width)).filter(|line| !line.is_empty()).collect()
    }
}
