//! The legend, in a strip of its own, and the look that it gives each series.

use super::canvas::{Canvas, Position, Rectangle};
use super::style::{LABEL, Look, MARGIN, MARKER_RADIUS};
use crate::chart::{Chart, Mark, Series, Source};

const LINE: f64 = 22.0;
const SWATCH: f64 = 28.0;

pub struct Legend<'a> {
    entries: Vec<Entry<'a>>,
    /// Zero if it is left out, as a lone entry that repeats the axis is.
    pub height: f64,
}

struct Entry<'a> {
    /// The first with its label.
    series: &'a Series,
    mark: Mark,
    look: Look,
    text: String,
    position: Position,
}

impl<'a> Legend<'a> {
    pub fn new(chart: &'a Chart, page_width: f64) -> Self {
        let (mut entries, mut colours, mut next) = (Vec::<Entry>::new(), 0, (MARGIN, LINE / 2.0));
        for (plot, series) in chart.plots.iter().flat_map(|plot| plot.series.iter().map(move |series| (plot, series))) {
            if entries.iter().any(|entry| entry.series.label == series.label) {
                continue;
            }
            let is_open = series.source == Source::Published && plot.mark != Mark::Bars;
            let ours = entries.iter().find(|entry| is_open && entry.series.name == series.name);
            let look = Look { index: ours.map_or(colours, |entry| entry.look.index), is_open };
            colours = colours.max(look.index + 1);
            let text = LABEL.fitted(&series.label, page_width - 2.0 * MARGIN - SWATCH - 8.0);
            let length = SWATCH + 6.0 + LABEL.width(&text);
            let position = if next.0 + length > page_width - MARGIN { (MARGIN, next.1 + LINE) } else { next };
            next = (position.0 + length + MARGIN, position.1);
            entries.push(Entry { series, mark: plot.mark, look, text, position });
        }
        let says_nothing =
            entries.iter().all(|entry| chart.plots.iter().all(|plot| plot.y_label == entry.series.label));
        Self { height: if says_nothing { 0.0 } else { next.1 + LINE / 2.0 }, entries }
    }

    pub fn look(&self, series: &Series) -> Look {
        self.entries.iter().find(|entry| entry.series.label == series.label).map(|entry| entry.look).unwrap_or_default()
    }

    pub fn draw(&self, canvas: &mut Canvas, top: f64) {
        for Entry { mark, look, text, position, .. } in self.entries.iter().filter(|_| self.height > 0.0) {
            let (left, middle) = (position.0, top + position.1);
            let centre = (left + SWATCH / 2.0, middle);
            if *mark == Mark::Lines {
                canvas.line(&[(left, middle), (left + SWATCH, middle)], look.pen());
            }
            match mark {
                Mark::Bars => canvas.fill(Rectangle::around(centre, SWATCH, 10.0), look.colour()),
                Mark::Lines => look.draw_marker(canvas, centre, MARKER_RADIUS),
                Mark::Dots => look.draw_marker(canvas, (left + SWATCH - MARKER_RADIUS, middle), MARKER_RADIUS),
            }
            canvas.text(text, (left + SWATCH + 6.0, middle), LABEL);
        }
    }
}
