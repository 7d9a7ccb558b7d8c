//! A chart as a PNG that states its resolution.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use plotters::drawing::IntoDrawingArea;
use tiny_skia::{Color, Pixmap};

use super::page::Page;
use super::raster::RasterBackend;
use super::units::{UNITS_PER_PIXEL, pixels};
use crate::chart::Chart;

/// Pixels of the PNG to each of the SVG's, which at this resolution makes a figure as wide as a journal's page.
const SCALE: f64 = 2.5;
/// 300 dots an inch.
const PIXELS_PER_METRE: u32 = 11_811;

pub fn draw(chart: &Chart) -> Vec<u8> {
    let page = Page::new(chart);
    let size = page.size();
    let [width, height] = [size.0, size.1].map(|length| (pixels(length) * SCALE).ceil() as u32);
    let mut image = Pixmap::new(width, height).expect("a page has a size");
    // The last row may lie partly outside the page.
    image.fill(Color::WHITE);
    let backend = RasterBackend { image: &mut image, size, scale: (SCALE / UNITS_PER_PIXEL) as f32 };
    page.draw(&backend.into_drawing_area()).expect("drawing in memory cannot fail");
    encode(&image)
}

/// The four chunks of ISO/IEC 15948 that an opaque image needs. The `png` crate would build a second compressor.
fn encode(image: &Pixmap) -> Vec<u8> {
    const EIGHT_BIT_RGB: [u8; 5] = [8, 2, 0, 0, 0];
    const IN_METRES: u8 = 1;
    let [width, height, density] = [image.width(), image.height(), PIXELS_PER_METRE].map(u32::to_be_bytes);
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    add_chunk(&mut file, b"IHDR", &[&width[..], &height, &EIGHT_BIT_RGB].concat());
    add_chunk(&mut file, b"pHYs", &[&density[..], &density, &[IN_METRES]].concat());
    add_chunk(&mut file, b"IDAT", &compressed_rows(image));
    add_chunk(&mut file, b"IEND", &[]);
    file
}

fn compressed_rows(image: &Pixmap) -> Vec<u8> {
    const NO_FILTER: u8 = 0;
    let mut rows = Vec::with_capacity(image.data().len());
    for row in image.data().chunks(4 * image.width() as usize) {
        rows.push(NO_FILTER);
        for rgba in row.chunks_exact(4) {
            rows.extend_from_slice(&rgba[..3]);
        }
    }
    let mut compressor = ZlibEncoder::new(Vec::new(), Compression::default());
    compressor.write_all(&rows).and_then(|()| compressor.finish()).expect("writing to memory cannot fail")
}

fn add_chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    let mut checksum = Crc::new();
    checksum.update(kind);
    checksum.update(data);
    file.extend((data.len() as u32).to_be_bytes());
    file.extend(kind);
    file.extend(data);
    file.extend(checksum.sum().to_be_bytes());
}
