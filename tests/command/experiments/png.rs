//! A figure's PNG, decoded.

use std::io::Read;

use flate2::Crc;
use flate2::read::ZlibDecoder;

use super::figures::{attribute, drawn};

/// The PNG's pixels to each of the SVG's.
const SCALE: f64 = 2.5;
const WHITE: [u8; 3] = [255, 255, 255];
const BLUE: [u8; 3] = [0, 114, 178];

struct Image {
    width: usize,
    /// Each starts with the byte that names its filter.
    rows: Vec<Vec<u8>>,
    /// The contents of the `pHYs` chunk.
    resolution: Vec<u8>,
}

impl Image {
    /// Reads unfiltered 8-bit RGB, and checks each chunk's CRC.
    fn decode(file: &[u8]) -> Self {
        let number = |bytes: &[u8]| u32::from_be_bytes(bytes[..4].try_into().unwrap());
        let mut rest = file.strip_prefix(b"\x89PNG\r\n\x1a\n").unwrap();
        let mut chunks = Vec::new();
        while !rest.is_empty() {
            let (chunk, after) = rest[4..].split_at(4 + number(rest) as usize);
            let mut checksum = Crc::new();
            checksum.update(chunk);
            assert_eq!(checksum.sum(), number(after));
            chunks.push(chunk.split_at(4));
            rest = &after[4..];
        }
        let [(b"IHDR", header), (b"pHYs", resolution), (b"IDAT", compressed), (b"IEND", [])] = chunks[..] else {
            panic!("the chunks are not those of an opaque image");
        };
        assert_eq!(header[8..], [8, 2, 0, 0, 0]);
        let (width, height) = (number(header) as usize, number(&header[4..]) as usize);
        let mut bytes = Vec::new();
        ZlibDecoder::new(compressed).read_to_end(&mut bytes).unwrap();
        assert_eq!(bytes.len(), height * (1 + 3 * width));
        let rows: Vec<Vec<u8>> = bytes.chunks(1 + 3 * width).map(<[u8]>::to_vec).collect();
        assert!(rows.iter().all(|row| row[0] == 0));
        Self { width, rows, resolution: resolution.to_vec() }
    }

    /// The colour at a position in the SVG's pixels.
    fn at(&self, x: f64, y: f64) -> [u8; 3] {
        let start = 1 + 3 * (x * SCALE) as usize;
        self.rows[(y * SCALE) as usize][start..start + 3].try_into().unwrap()
    }
}

fn svg_and_png(factors: &str, keys: &str) -> (String, Image) {
    let (folder, _) = drawn(factors, keys);
    (folder.read("figures/f.svg"), Image::decode(&std::fs::read(folder.path("figures/f.png")).unwrap()))
}

#[test]
fn bars_are_as_tall_as_their_values_at_300_dots_an_inch() {
    let (svg, image) = svg_and_png("K = [0, 400]", "kind = \"bars\"\nx = \"K\"\ny = \"lower_bound\"");
    let per_metre = ((300.0_f64 / 0.0254).round() as u32).to_be_bytes();
    assert_eq!(image.resolution, [&per_metre[..], &per_metre, &[1]].concat());
    assert_eq!(image.width, 1900);

    let labels: Vec<&str> = svg.lines().filter(|line| line.contains("font-size=\"100\"")).collect();
    let value = |label: &str| label.split(['>', '<']).nth(2).unwrap().parse::<f64>().unwrap();
    let height_below = |label: &str| {
        let ys = (0..image.rows.len()).map(|row| (row as f64 + 0.5) / SCALE);
        ys.filter(|&y| image.at(attribute(label, "x"), y) == BLUE).count() as f64
    };
    let [low, high] = labels[..] else { panic!("{labels:?}") };
    assert!(value(high) > 1.4 * value(low));
    assert!((height_below(high) / height_below(low) - value(high) / value(low)).abs() < 0.01);
}

#[test]
fn markers_and_text_are_where_the_svg_has_them_and_edges_are_smooth() {
    let (svg, image) = svg_and_png("K = [0, 50, 400]", "x = \"K\"\ny = \"lower_bound\"");
    let centre = |element: &str| (attribute(element, "cx"), attribute(element, "cy"));
    let markers: Vec<(f64, f64)> = svg.lines().filter(|line| line.starts_with("<circle")).map(centre).collect();
    assert_eq!(markers.len(), 3);
    for &(x, y) in &markers {
        assert_eq!([image.at(x, y + 2.0), image.at(x, y + 8.0)], [BLUE, WHITE]);
    }

    let (x, y) = (markers[1].0.midpoint(markers[2].0), markers[1].1.midpoint(markers[2].1));
    let is_pale_blue = |[red, _, blue]: [u8; 3]| red > 20 && blue > red.saturating_add(10);
    assert!((-20..20).any(|step| is_pale_blue(image.at(x + f64::from(step) / SCALE, y))));

    for text in svg.lines().filter(|line| line.starts_with("<text")) {
        let (x, y) = (attribute(text, "x"), attribute(text, "y"));
        let mut nearby = (-20..20).flat_map(|dx| (-20..20).map(move |dy| (f64::from(dx), f64::from(dy))));
        let is_dark = |(dx, dy): (f64, f64)| image.at(x + dx / SCALE, y + dy / SCALE)[2] < 128;
        assert!(nearby.any(is_dark), "{text}");
    }
}
