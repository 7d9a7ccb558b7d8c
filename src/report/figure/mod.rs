//! Figures: [`data`] works out what a figure shows, and [`page`] draws it.

mod axis;
mod data;
mod page;
mod plot;
mod style;

use resvg::{tiny_skia, usvg};

pub use data::Chart;

use crate::input::Problem;

/// Pixels of the PNG to each of the SVG's, which makes 300 dots an inch across a journal's page.
const PNG_SCALE: f32 = 2.5;

impl Chart {
    pub fn svg_and_png(&self) -> Result<[Vec<u8>; 2], Problem> {
        let failed = |cause: &dyn std::fmt::Display| {
            Problem::new(format!("cannot draw a figure: {cause}"), "simplify it, or narrow it with `where`")
        };
        let svg = page::svg(self).map_err(|error| failed(&error))?;
        // Plotters' own bitmaps have jagged lines and unevenly spaced letters.
        let fonts = usvg::FontdbResolver::new(|| {
            let mut fonts = usvg::fontdb::Database::new();
            fonts.load_font_data(style::font_file().into());
            fonts
        });
        let resolvers = usvg::Resolvers { font: &fonts, ..Default::default() };
        let tree = usvg::Tree::from_str(&svg, &usvg::Options::default(), &resolvers).map_err(|error| failed(&error))?;
        let size = tree.size().to_int_size().scale_by(PNG_SCALE);
        let mut image = size
            .and_then(|size| tiny_skia::Pixmap::new(size.width(), size.height()))
            .ok_or_else(|| failed(&"it has no size"))?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE), &mut image.as_mut());
        Ok([svg.into_bytes(), image.encode_png().map_err(|error| failed(&error))?])
    }
}
