//! A figure's page: the title, the legend, the panels and the footnotes.

use super::canvas::{Canvas, Lettering, Rectangle};
use super::legend::Legend;
use super::plot::Frame;
use super::style::{FOOTNOTE, MARGIN, TITLE};
use crate::chart::Chart;

pub fn lay_out(chart: &Chart) -> Canvas {
    let (columns, width, panel_height) = match chart.plots.len() {
        0 | 1 => (1, 760.0, 400.0),
        _ if chart.is_stacked => (1, 880.0, 270.0),
        2 => (2, 880.0, 350.0),
        4 => (2, 880.0, 300.0),
        _ => (3, 1080.0, 320.0),
    };
    let mut canvas = Canvas { width, height: MARGIN, shapes: Vec::new() };
    if let Some(title) = &chart.title {
        add_paragraph(&mut canvas, title, TITLE, 3);
        canvas.height += 4.0;
    }
    let legend = Legend::new(chart, width);
    let top = canvas.height;
    legend.draw(&mut canvas, top);
    canvas.height += legend.height;

    let panel_width = width / columns as f64;
    let frames = Frame::of_panels(chart, panel_width, panel_height);
    for row in frames.chunks(columns) {
        let top = canvas.height;
        let bottom = top + panel_height + row.iter().map(|frame| frame.upright_names).fold(0.0, f64::max);
        for (column, frame) in (0..).map(f64::from).zip(row) {
            let left = column * panel_width;
            frame.draw(&mut canvas, Rectangle { left, top, right: left + panel_width, bottom }, &legend);
        }
        canvas.height = bottom;
    }
    for footnote in chart.footnotes.iter().cloned().chain(chart.omission()) {
        add_paragraph(&mut canvas, &footnote, FOOTNOTE, 6);
    }
    canvas.height = (canvas.height + MARGIN / 2.0).ceil();
    canvas
}

/// Lengthens the page by some lines of text.
fn add_paragraph(canvas: &mut Canvas, text: &str, lettering: Lettering, most_lines: usize) {
    let spacing = 1.4 * lettering.size;
    for line in lettering.wrapped(text, canvas.width - 2.0 * MARGIN, most_lines) {
        canvas.text(&line, (MARGIN, canvas.height + spacing / 2.0), lettering);
        canvas.height += spacing;
    }
}
