//! One panel: its axes, and its lines or dots.

use super::axis::Axis;
use super::bars::{self, ValueLabels};
use super::canvas::{Anchor, Canvas, Colour, Pen, Position, Rectangle, Shape};
use super::legend::Legend;
use super::style::{GRID, INK, LABEL, Look, MARGIN, MARKER_RADIUS, MUTED, PANEL_TITLE, TICK};
use crate::chart::{Chart, Mark, Plot, Point};

/// Past this many points, markers would hide each other, and whiskers become a band.
const MAX_MARKERS: usize = 100;
const LONGEST_NAME: f64 = 240.0;
/// About what the labels and margins take of a panel's width, and of its height.
const TRIMMINGS: Position = (120.0, 90.0);

/// A plot with its axes chosen.
pub struct Frame<'a> {
    plot: &'a Plot,
    x: Axis,
    y: Axis,
    value_labels: ValueLabels,
    /// The height that the names along x take if they had to be turned upright, or else zero.
    pub upright_names: f64,
    /// The width of the widest y tick in any panel, so that the panels line up.
    tick_room: f64,
}

/// Axes that have their place on the page.
pub struct Axes<'a> {
    pub x: &'a Axis,
    pub y: &'a Axis,
    pub area: Rectangle,
}

impl<'a> Frame<'a> {
    pub fn of_panels(chart: &'a Chart, width: f64, height: f64) -> Vec<Self> {
        let (width, height) = (width - TRIMMINGS.0, height - TRIMMINGS.1);
        let frame = |plot: &'a Plot| {
            // Readers compare the lengths of bars, and stacked curves, so those of one quantity share a scale.
            let shares = |other: &&Plot| {
                let is_alike = other.y_label == plot.y_label && other.y_scale == plot.y_scale;
                std::ptr::eq(*other, plot) || (is_alike && (plot.mark == Mark::Bars || chart.is_stacked))
            };
            let sharing: Vec<&Plot> = chart.plots.iter().filter(shares).collect();
            let ends: Vec<f64> = sharing.iter().flat_map(|plot| plot.points()).flat_map(whisker_ends).collect();
            let value_labels = ValueLabels::new(&sharing, width);
            let y = match plot.mark {
                Mark::Bars => Axis::for_bars(&ends, plot.y_scale, value_labels.room() / height),
                Mark::Lines | Mark::Dots => Axis::spanning(&ends, plot.y_scale, 0.05),
            };
            let x = x_axis(plot);
            let widest = TICK.widest(x.labels());
            let is_crowded = plot.mark != Mark::Lines && (widest + 4.0) * x.ticks.len() as f64 > width;
            let x = x.thinned(width, |label| match plot.x_names {
                Some(_) if is_crowded => 12.0,
                // One width for all names leaves an even stride.
                Some(_) => widest + 4.0,
                None => TICK.width(label) + 4.0,
            });
            Self { plot, x, y, value_labels, upright_names: if is_crowded { widest } else { 0.0 }, tick_room: 0.0 }
        };
        let frames: Vec<Self> = chart.plots.iter().map(frame).collect();
        let tick_room = TICK.widest(frames.iter().flat_map(|frame| frame.y.labels())).max(26.0);
        frames.into_iter().map(|frame| Self { tick_room, ..frame }).collect()
    }

    pub fn draw(&self, canvas: &mut Canvas, panel: Rectangle, legend: &Legend) {
        let plot = self.plot;
        let area = Rectangle {
            left: (panel.left + MARGIN + 30.0 + self.tick_room).round(),
            top: (panel.top + if plot.title.is_some() { 32.0 } else { 10.0 }).round(),
            right: panel.right - MARGIN,
            bottom: (panel.bottom - 52.0 - self.upright_names).round(),
        };
        let axes = Axes { x: &self.x, y: &self.y, area };
        self.draw_labels(canvas, panel, area);
        self.draw_ticks(canvas, &axes);
        let count = plot.series.len() as f64;
        for (place, series) in (0..).map(f64::from).zip(&plot.series) {
            let (points, look) = (plot.shown(series), legend.look(series));
            // Series stand side by side at each name.
            let offset = bars::SHARE * ((place + 0.5) / count - 0.5);
            let shifted = |by: f64| points.iter().map(|&point| Point { x: point.x + by, ..point }).collect::<Vec<_>>();
            match plot.mark {
                Mark::Lines => axes.draw_line(canvas, &points, look),
                Mark::Dots => axes.draw_dots(canvas, &shifted(offset / 2.0), look),
                Mark::Bars => bars::draw(canvas, &axes, &shifted(offset), bars::SHARE / count, look, self.value_labels),
            }
        }
        canvas
            .line(&[(area.left, area.top), (area.left, area.bottom), (area.right, area.bottom)], Pen::solid(INK, 1.0));
    }

    fn draw_labels(&self, canvas: &mut Canvas, panel: Rectangle, area: Rectangle) {
        let (plot, (middle_x, middle_y), centred) = (self.plot, area.centre(), LABEL.anchored(Anchor::Middle));
        if let Some(title) = &plot.title {
            canvas.text(&PANEL_TITLE.fitted(title, area.width()), (area.left, area.top - 12.0), PANEL_TITLE);
        }
        canvas.text(&LABEL.fitted(&plot.x_label, area.width()), (middle_x, panel.bottom - 16.0), centred);
        let y_label = LABEL.wrapped(&plot.y_label, area.height() + 16.0, 2);
        let first = panel.left + MARGIN + 13.0 - 6.5 * y_label.len() as f64;
        for (index, line) in (0..).map(f64::from).zip(&y_label) {
            canvas.text(line, (first + 13.0 * index, middle_y), centred.upright());
        }
        if plot.points().next().is_none() {
            canvas.text("No values", (middle_x, middle_y - 8.0), centred);
        }
    }

    fn draw_ticks(&self, canvas: &mut Canvas, axes: &Axes) {
        let (Rectangle { left, right, bottom, .. }, pen) = (axes.area, Pen::solid(INK, 1.0));
        for (value, label) in &self.y.ticks {
            let y = axes.down(*value);
            let rule = if *value == 0.0 { Pen::solid(MUTED, 0.6) } else { Pen::solid(GRID, 1.0) };
            canvas.line(&[(left, y), (right, y)], rule);
            canvas.line(&[(left - 4.0, y), (left, y)], pen);
            canvas.text(label, (left - 8.0, y), TICK.anchored(Anchor::End));
        }
        for (value, label) in &self.x.ticks {
            let x = axes.across(*value);
            canvas.line(&[(x, bottom), (x, bottom + 4.0)], pen);
            if self.upright_names > 0.0 {
                canvas.text(label, (x, bottom + 8.0), TICK.anchored(Anchor::End).upright());
            } else if x + TICK.width(label) / 2.0 < right + MARGIN {
                canvas.text(label, (x, bottom + 14.0), TICK.anchored(Anchor::Middle));
            }
        }
    }
}

fn x_axis(plot: &Plot) -> Axis {
    if let Some(names) = &plot.x_names {
        return Axis::of_names(names.iter().map(|name| TICK.fitted(name, LONGEST_NAME)).collect());
    }
    let mut levels: Vec<f64> = plot.points().map(|point| point.x).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    Axis::through(&levels, plot.x_scale)
}

/// The point's y, and the foot and the head of its whisker.
fn whisker_ends(point: Point) -> [f64; 3] {
    let half = point.half_width.unwrap_or(0.0);
    [point.y, point.y - half, point.y + half]
}

impl Axes<'_> {
    pub fn across(&self, x: f64) -> f64 {
        self.area.left + self.x.share(x) * self.area.width()
    }

    pub fn down(&self, y: f64) -> f64 {
        self.area.bottom - self.y.share(y) * self.area.height()
    }

    fn draw_line(&self, canvas: &mut Canvas, points: &[Point], look: Look) {
        let edge = |sign: f64| {
            points
                .iter()
                .map(move |point| (self.across(point.x), self.down(point.y + sign * point.half_width.unwrap_or(0.0))))
        };
        canvas.line(&edge(0.0).collect::<Vec<_>>(), look.pen());
        if points.len() <= MAX_MARKERS {
            self.draw_dots(canvas, points, look);
        } else if points.iter().any(|point| point.half_width.is_some()) {
            canvas.shapes.push(Shape::Polygon(edge(1.0).chain(edge(-1.0).rev()).collect(), look.colour().faded(0.25)));
        }
    }

    fn draw_dots(&self, canvas: &mut Canvas, points: &[Point], look: Look) {
        let radius = (0.3 * self.area.width() / points.len() as f64).clamp(2.0, MARKER_RADIUS);
        for &point in points {
            self.draw_whisker(canvas, point, 0.75 * radius, look.colour());
            look.draw_marker(canvas, (self.across(point.x), self.down(point.y)), radius);
        }
    }

    /// Each cap reaches this far to either side. An end that a logarithmic axis cannot show has none.
    pub fn draw_whisker(&self, canvas: &mut Canvas, point: Point, reach: f64, colour: Colour) {
        if point.half_width.is_none() {
            return;
        }
        let (x, [_, foot, head], pen) = (self.across(point.x), whisker_ends(point), Pen::solid(colour, 1.0));
        canvas.line(&[(x, self.down(foot)), (x, self.down(head))], pen);
        for end in [foot, head].into_iter().filter(|&end| self.y.scale.can_show(end)) {
            canvas.line(&[(x - reach, self.down(end)), (x + reach, self.down(end))], pen);
        }
    }
}
