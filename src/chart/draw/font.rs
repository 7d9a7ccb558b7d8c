//! The typeface that the binary carries, and text measured and fitted in it.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use super::canvas::Lettering;
use crate::diagnostics::printable;

pub const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";
/// No line of a page has room for more.
const MAX_LETTERS: usize = 300;

pub static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the bundled font is sound"));

/// Each glyph of `text` with its distance from the start, and the whole length, in the font's own units.
pub fn set(text: &str) -> (Vec<(GlyphId, f64)>, f64) {
    let pairs = FACE.tables().kern.and_then(|kern| kern.subtables.into_iter().next());
    let (mut glyphs, mut length) = (Vec::<(GlyphId, f64)>::new(), 0.0);
    for letter in text.chars() {
        let glyph = FACE.glyph_index(letter).unwrap_or_default();
        let kerning = glyphs.last().and_then(|&(previous, _)| pairs.as_ref()?.glyphs_kerning(previous, glyph));
        length += f64::from(kerning.unwrap_or(0));
        glyphs.push((glyph, length));
        length += f64::from(FACE.glyph_hor_advance(glyph).unwrap_or(0));
    }
    (glyphs, length)
}

impl Lettering {
    /// Pixels to each of the font's units.
    pub fn scale(self) -> f64 {
        self.size / f64::from(FACE.units_per_em())
    }

    pub fn width(self, text: &str) -> f64 {
        set(text).1 * self.scale()
    }

    pub fn widest<'a>(self, texts: impl IntoIterator<Item = &'a String>) -> f64 {
        texts.into_iter().map(|text| self.width(text)).fold(0.0, f64::max)
    }

    /// A user's text, less its middle if it is wider than `room`. Names tend to differ at their ends.
    pub fn fitted(self, text: &str, room: f64) -> String {
        let letters: Vec<char> = printable(text).chars().collect();
        let keeping = |count: usize| -> String {
            let (start, end) = (&letters[..count.div_ceil(2)], &letters[letters.len() - count / 2..]);
            start.iter().chain((count < letters.len()).then_some(&'…')).chain(end).collect()
        };
        if letters.len() <= MAX_LETTERS && self.width(&keeping(letters.len())) <= room {
            return keeping(letters.len());
        }
        let counts: Vec<usize> = (0..letters.len().min(MAX_LETTERS)).collect();
        let fitting = counts.partition_point(|&count| self.width(&keeping(count)) <= room);
        fitting.checked_sub(1).map(keeping).unwrap_or_default()
    }

    /// A user's text in lines that are no wider than `room`. The last of `most_lines` takes all that is left.
    pub fn wrapped(self, text: &str, room: f64, most_lines: usize) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in printable(text).split(' ') {
            let is_last = lines.len() == most_lines;
            match lines.last_mut().filter(|line| is_last || self.width(&format!("{line} {word}")) <= room) {
                Some(line) => line.extend([" ", word]),
                None => lines.push(word.into()),
            }
        }
        lines.iter().map(|line| self.fitted(line, room)).filter(|line| !line.is_empty()).collect()
    }
}
