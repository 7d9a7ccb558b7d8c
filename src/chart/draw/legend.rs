//! The legend, and the style that it gives each series.
//!
//! plotters' own legend is a column inside one panel, where it hides data. This one is a strip above all the panels.

use plotters::coord::Shift;
use plotters::drawing::DrawingArea;
use plotters::element::{DashedPathElement, PathElement, Rectangle};
use plotters::style::Color;
use plotters::style::text_anchor::HPos;
use plotters_backend::DrawingBackend;

use super::elements::Marker;
use super::style::{DASH_GAP, DASH_LENGTH, LABEL, MARGIN, MARKER_RADIUS, SeriesStyle};
use super::units::{DrawResult, coordinate, units};
use crate::chart::{Chart, Mark, Provenance, Series};

const ROW_HEIGHT: f64 = 22.0;
const SWATCH_WIDTH: f64 = 28.0;
/// From the start of an item to its text.
const TEXT_INDENT: f64 = SWATCH_WIDTH + 6.0;

pub struct Legend<'a> {
    items: Vec<LegendItem<'a>>,
    /// Zero if it is left out, as it is when it would only repeat the axis title.
    pub height: f64,
}

struct LegendItem<'a> {
    /// The first with its label.
    series: &'a Series,
    mark: Mark,
    style: SeriesStyle,
    text: String,
    left: f64,
    middle: f64,
}

impl<'a> Legend<'a> {
    pub fn new(chart: &'a Chart, page_width: f64) -> Self {
        let mut items: Vec<LegendItem> = Vec::new();
        let mut left = MARGIN;
        let mut middle = ROW_HEIGHT / 2.0;
        for plot in &chart.plots {
            for series in &plot.series {
                if items.iter().any(|item| item.series.label == series.label) {
                    continue;
                }
                let text = LABEL.truncate(&series.label, page_width - 2.0 * MARGIN - TEXT_INDENT - 2.0);
                let width = TEXT_INDENT + LABEL.width(&text);
                if left + width > page_width - MARGIN {
                    left = MARGIN;
                    middle += ROW_HEIGHT;
                }
                let style = next_style(&items, series, plot.mark);
                items.push(LegendItem { series, mark: plot.mark, style, text, left, middle });
                left += width + MARGIN;
            }
        }
        let repeats_axis = |item: &LegendItem| chart.plots.iter().all(|plot| plot.y_label == item.series.label);
        let height = if items.iter().all(repeats_axis) { 0.0 } else { middle + ROW_HEIGHT / 2.0 };
        Self { items, height }
    }

    pub fn style_of(&self, series: &Series) -> SeriesStyle {
        let item = self.items.iter().find(|item| item.series.label == series.label);
        item.map(|item| item.style).unwrap_or_default()
    }

    pub fn draw<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>) -> DrawResult<B> {
        if self.height == 0.0 {
            return Ok(());
        }
        self.items.iter().try_for_each(|item| item.draw(area))
    }
}

/// A published line is dashed, in the colour of ours with the same name. Any other series takes the next colour.
fn next_style(earlier: &[LegendItem], series: &Series, mark: Mark) -> SeriesStyle {
    let is_dashed = series.provenance == Provenance::Published && mark != Mark::Bars;
    let index = match earlier.iter().find(|item| item.series.name == series.name) {
        Some(ours) if is_dashed => ours.style.index,
        _ => earlier.iter().map(|item| item.style.index + 1).max().unwrap_or(0),
    };
    SeriesStyle { index, is_dashed }
}

impl LegendItem<'_> {
    fn draw<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>) -> DrawResult<B> {
        let style = self.style;
        let at = |x: f64, y: f64| coordinate(self.left + x, self.middle + y);
        let marker = |x: f64| Marker { centre: at(x, 0.0), radius: MARKER_RADIUS, style };
        match self.mark {
            Mark::Bars => {
                area.draw(&Rectangle::new([at(0.0, -5.0), at(SWATCH_WIDTH, 5.0)], style.colour().filled()))?
            }
            Mark::Dots => area.draw(&marker(SWATCH_WIDTH - MARKER_RADIUS))?,
            Mark::Lines => {
                let ends = [at(0.0, 0.0), at(SWATCH_WIDTH, 0.0)];
                if style.is_dashed {
                    area.draw(&DashedPathElement::new(ends, units(DASH_LENGTH), units(DASH_GAP), style.line()))?;
                } else {
                    area.draw(&PathElement::new(ends, style.line()))?;
                }
                area.draw(&marker(SWATCH_WIDTH / 2.0))?;
            }
        }
        area.draw_text(&self.text, &LABEL.style(HPos::Left), at(TEXT_INDENT, 1.0))
    }
}
