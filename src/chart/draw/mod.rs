//! Charts drawn by plotters, on its SVG back end or on our anti-aliased one for PNG.
//!
//! plotters divides the page, and draws each panel's axes, grid, labels and series. It has no text measurement without
//! a font library, so the sizes of its areas are worked out here, from the bundled font.

mod axis;
mod bars;
mod elements;
mod font;
mod layout;
mod legend;
mod lines;
mod page;
mod panel;
mod png;
mod raster;
mod stock;
mod style;
mod svg;
mod units;

use self::page::Page;
use super::Chart;

impl Chart {
    /// An `<svg>` element that stands alone, as a file or inside an HTML page.
    pub fn svg(&self) -> String {
        let page = Page::new(self);
        svg::draw(page.size(), |root| page.draw(root))
    }

    pub fn png(&self) -> Vec<u8> {
        png::draw(self)
    }

    /// The contents of its SVG, PNG and CSV files.
    pub fn render(&self) -> [Vec<u8>; 3] {
        [self.svg().into_bytes(), self.png(), self.csv()]
    }
}

#[cfg(test)]
mod tests;
