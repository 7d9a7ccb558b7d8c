//! A chart is laid out once, as shapes on a canvas, which is then written in each format.

mod axis;
mod bars;
mod canvas;
mod font;
mod legend;
mod page;
mod plot;
mod png;
mod style;
mod svg;

use super::Chart;

pub fn svg_and_png(chart: &Chart) -> [Vec<u8>; 2] {
    let canvas = page::lay_out(chart);
    [svg::encode(&canvas).into_bytes(), png::encode(&canvas)]
}
