//! A chart's page: the title, the legend, the panels and the footnotes, from top to bottom.

use plotters::coord::Shift;
use plotters::drawing::DrawingArea;
use plotters::style::WHITE;
use plotters::style::text_anchor::HPos;
use plotters_backend::DrawingBackend;

use super::font::Font;
use super::layout::PanelLayout;
use super::legend::Legend;
use super::panel;
use super::style::{FOOTNOTE, MARGIN, TITLE};
use super::units::{DrawResult, coordinate, units};
use crate::chart::Chart;

const MAX_TITLE_LINES: usize = 3;
const MAX_FOOTNOTE_LINES: usize = 6;
/// In ems.
const LINE_SPACING: f64 = 1.4;
const GAP_BELOW_TITLE: f64 = 4.0;

pub struct Page<'a> {
    width: f64,
    columns: usize,
    panel_height: f64,
    title: TextBlock,
    legend: Legend<'a>,
    panels: Vec<PanelLayout<'a>>,
    footnotes: TextBlock,
}

impl<'a> Page<'a> {
    pub fn new(chart: &'a Chart) -> Self {
        let (columns, width, panel_height) = match chart.plots.len() {
            0 | 1 => (1, 760.0, 400.0),
            _ if chart.is_stacked => (1, 880.0, 270.0),
            2 => (2, 880.0, 350.0),
            4 => (2, 880.0, 300.0),
            _ => (3, 1080.0, 320.0),
        };
        let omission = chart.omission();
        Self {
            width,
            columns,
            panel_height,
            title: TextBlock::new(&chart.title, TITLE, width, MAX_TITLE_LINES),
            legend: Legend::new(chart, width),
            panels: PanelLayout::of_chart(chart, width / columns as f64, panel_height),
            footnotes: TextBlock::new(chart.footnotes.iter().chain(&omission), FOOTNOTE, width, MAX_FOOTNOTE_LINES),
        }
    }

    /// In plotters' units.
    pub fn size(&self) -> (u32, u32) {
        let rows: f64 = self.panels.chunks(self.columns).map(|row| self.row_height(row)).sum();
        let height = MARGIN + self.title_height() + self.legend.height + rows + self.footnotes.height() + MARGIN / 2.0;
        (units(self.width).unsigned_abs(), units(height.ceil()).unsigned_abs())
    }

    pub fn draw<B: DrawingBackend>(&self, root: &DrawingArea<B, Shift>) -> DrawResult<B> {
        root.fill(&WHITE)?;
        let mut rest = root.margin(units(MARGIN), 0, 0, 0);
        let mut next_strip = |height: f64| {
            let (strip, below) = rest.split_vertically(units(height));
            rest = below;
            strip
        };
        self.title.draw(&next_strip(self.title_height()))?;
        self.legend.draw(&next_strip(self.legend.height))?;
        for row in self.panels.chunks(self.columns) {
            let areas = next_strip(self.row_height(row)).split_evenly((1, self.columns));
            let x_label_area = row.iter().map(PanelLayout::x_label_area).fold(0.0, f64::max);
            for (area, layout) in areas.iter().zip(row) {
                panel::draw(area, layout, x_label_area, &self.legend)?;
            }
        }
        self.footnotes.draw(&rest)?;
        root.present()
    }

    /// In whole pixels, so that the axes below it are sharp.
    fn title_height(&self) -> f64 {
        if self.title.lines.is_empty() { 0.0 } else { (self.title.height() + GAP_BELOW_TITLE).round() }
    }

    fn row_height(&self, row: &[PanelLayout]) -> f64 {
        self.panel_height + row.iter().filter_map(|layout| layout.vertical_names).fold(0.0, f64::max)
    }
}

/// Paragraphs, wrapped to the page's width.
struct TextBlock {
    lines: Vec<String>,
    font: Font,
}

impl TextBlock {
    fn new<'a>(
        paragraphs: impl IntoIterator<Item = &'a String>,
        font: Font,
        page_width: f64,
        max_lines_each: usize,
    ) -> Self {
        let lines = paragraphs.into_iter().flat_map(|text| font.wrap(text, page_width - 2.0 * MARGIN, max_lines_each));
        Self { lines: lines.collect(), font }
    }

    fn height(&self) -> f64 {
        self.lines.len() as f64 * LINE_SPACING * self.font.size
    }

    fn draw<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>) -> DrawResult<B> {
        for (index, line) in self.lines.iter().enumerate() {
            let middle = (index as f64 + 0.5) * LINE_SPACING * self.font.size;
            area.draw_text(line, &self.font.style(HPos::Left), coordinate(MARGIN, middle))?;
        }
        Ok(())
    }
}
