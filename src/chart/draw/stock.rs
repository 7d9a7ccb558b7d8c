//! A product's small chart: bars of its sales and its forecast, and beside them a line of its stock.

use plotters::chart::ChartBuilder;
use plotters::coord::Shift;
use plotters::drawing::{DrawingArea, DrawingAreaErrorKind};
use plotters::element::{Circle, PathElement, Polygon};
use plotters::series::LineSeries;
use plotters::style::text_anchor::HPos;
use plotters::style::{Color, RGBColor};
use plotters_backend::DrawingBackend;

use super::axis::{Axes, ChartAxis};
use super::font::Font;
use super::style::{FOREGROUND, GRID, MUTED, stroke};
use super::svg;
use super::units::{DrawResult, coordinate, pixels, units};
use crate::chart::{Scale, StockChart};

const WIDTH: f64 = 500.0;
const SALES_WIDTH: f64 = 320.0;
const HEIGHT: f64 = 150.0;
const TITLE: Font = Font { size: 10.5, colour: FOREGROUND };
const LABEL: Font = Font { size: 10.0, colour: MUTED };
const GAP: f64 = 5.0;
const MAX_TICKS: usize = 5;
/// The share of a period that its bar takes.
const BAR_WIDTH: f64 = 0.72;
const TODAY: &str = "today";

/// They differ in lightness too, for a page that is printed in grey.
const SALES: RGBColor = RGBColor(176, 186, 197);
const SHORT: RGBColor = RGBColor(200, 80, 0);
const UNKNOWN: RGBColor = RGBColor(251, 233, 220);
const FORECAST: RGBColor = RGBColor(66, 146, 214);
const STOCK: RGBColor = RGBColor(29, 60, 96);
const UNDER_STOCK: RGBColor = RGBColor(222, 235, 247);
const ORDER: RGBColor = RGBColor(0, 158, 115);

impl StockChart {
    /// What each colour in it means, for a legend outside the chart.
    pub fn legend(&self) -> Vec<(&'static str, String)> {
        let is_short = self.past.iter().flatten().any(|sales| sales.sold_out > 0.0)
            || self.stock.iter().any(|stock| stock.lost_sales > 0.0);
        let keys = [
            ("Sales", SALES, true),
            ("Sold out", SHORT, is_short),
            ("No stock or no data", UNKNOWN, self.past.iter().any(Option::is_none)),
            ("Forecast", FORECAST, true),
            ("This order arrives", ORDER, self.order_point().is_some()),
        ];
        let shown = keys.into_iter().filter(|&(_, _, is_shown)| is_shown);
        shown
            .map(|(label, RGBColor(red, green, blue), _)| (label, format!("#{red:02x}{green:02x}{blue:02x}")))
            .collect()
    }

    /// The `end_label` names the end of the forecast, such as "in 4 weeks".
    pub fn svg(&self, end_label: &str) -> String {
        svg::draw((units(WIDTH).unsigned_abs(), units(HEIGHT).unsigned_abs()), |root| {
            let (left, right) = root.split_horizontally(units(SALES_WIDTH));
            self.draw_sales(&left)?;
            self.draw_stock(&right, end_label)?;
            root.present()
        })
    }

    fn draw_sales<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>) -> DrawResult<B> {
        let today = self.past.len();
        let known = || self.past.iter().enumerate().filter_map(|(period, sales)| Some((period, (*sales)?)));
        let ends = known().flat_map(|(_, sales)| [sales.in_stock, sales.in_stock.max(0.0) + sales.sold_out]);
        let values: Vec<f64> = ends.chain(self.forecast.iter().copied()).collect();
        let mut axes = panel(area, "Sales and forecast", today + self.forecast.len(), &values)?;

        let y = axes.y_range();
        let unknown = (0..today).filter(|&period| self.past[period].is_none());
        draw_bars(&mut axes, unknown.map(|period| (period, 0.0, y.end)), UNKNOWN, 1.0)?;
        draw_bars(&mut axes, known().map(|(period, sales)| (period, 0.0, sales.in_stock)), SALES, BAR_WIDTH)?;
        let sold_out = known().map(|(period, sales)| (period, sales.in_stock.max(0.0), sales.sold_out));
        draw_bars(&mut axes, sold_out, SHORT, BAR_WIDTH)?;
        let forecast = (today..).zip(&self.forecast).map(|(period, &mean)| (period, 0.0, mean));
        draw_bars(&mut axes, forecast, FORECAST, BAR_WIDTH)?;
        let today_line = [(today as f64, y.start), (today as f64, y.end)];
        axes.draw_series([PathElement::new(today_line, stroke(MUTED, 0.7))])?;
        finish(&mut axes, &self.first_label, TODAY, today)
    }

    fn draw_stock<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>, end_label: &str) -> DrawResult<B> {
        let periods = self.stock.len();
        let values: Vec<f64> = self.stock.iter().flat_map(|it| [it.opening, it.closing, -it.lost_sales]).collect();
        let mut axes = panel(area, "Projected stock", periods, &values)?;

        let ends = (0..).zip(&self.stock).map(|(period, stock)| (f64::from(period), stock));
        let mut line: Vec<_> = ends.flat_map(|(start, it)| [(start, it.opening), (start + 1.0, it.closing)]).collect();
        line.dedup();
        let outline: Vec<_> = line.iter().copied().chain([(periods as f64, 0.0), (0.0, 0.0)]).collect();
        axes.draw_series([Polygon::new(outline, UNDER_STOCK)])?;
        let lost = self.stock.iter().enumerate().map(|(period, stock)| (period, 0.0, -stock.lost_sales));
        draw_bars(&mut axes, lost, SHORT, BAR_WIDTH)?;
        finish(&mut axes, TODAY, end_label, periods)?;
        axes.draw_series(LineSeries::new(line, stroke(STOCK, 1.4)))?;
        axes.draw_series(self.order_point().map(|point| Circle::new(point, units(3.6), ORDER.filled())))?;
        Ok(())
    }

    fn order_point(&self) -> Option<(f64, f64)> {
        let period = self.order_arrival?;
        Some((period as f64, self.stock.get(period)?.opening))
    }
}

/// Axes for so many `periods` and these `values`, with their title, grid and numbers.
fn panel<'a, B: DrawingBackend>(
    area: &'a DrawingArea<B, Shift>,
    title: &str,
    periods: usize,
    values: &[f64],
) -> Result<Axes<'a, B>, DrawingAreaErrorKind<B::ErrorType>> {
    let mut y = ChartAxis::for_bars(values, Scale::Linear, 0.05);
    if y.ticks.len() > MAX_TICKS {
        let zero = y.ticks.iter().position(|tick| tick.value == 0.0).unwrap_or(0);
        y.ticks = y.ticks.into_iter().skip(zero % 2).step_by(2).collect();
    }
    let left = (LABEL.max_width(y.labels()) + 2.0 * GAP).round();
    let mut axes = ChartBuilder::on(area)
        .margin_top(units(TITLE.size + 2.0 * GAP))
        .margin_left(units(left))
        .margin_right(units(2.0 * GAP))
        .margin_bottom(units(LABEL.size + 2.0 * GAP))
        .build_cartesian_2d(ChartAxis::spanning(&[0.0, periods as f64], Scale::Linear, 0.0), y)?;
    axes.configure_mesh().disable_axes().disable_x_mesh().bold_line_style(stroke(GRID, 0.8)).draw()?;

    area.draw_text(title, &TITLE.style(HPos::Left), coordinate(left, TITLE.size / 2.0 + 1.0))?;
    let (_, top) = area.get_base_pixel();
    for tick in &axes.as_coord_spec().y_spec().ticks {
        let y = axes.backend_coord(&(0.0, tick.value)).1 - top;
        area.draw_text(&tick.label, &LABEL.style(HPos::Right), (units(left - GAP), y))?;
    }
    Ok(axes)
}

/// Draws the time axis. It has a `label` at the start of a `period`, and the `first_label` too if there is room.
fn finish<B: DrawingBackend>(axes: &mut Axes<B>, first_label: &str, label: &str, period: usize) -> DrawResult<B> {
    let periods = axes.x_range().end;
    axes.draw_series([PathElement::new([(0.0, 0.0), (periods, 0.0)], stroke(MUTED, 0.7))])?;
    let area = axes.plotting_area().strip_coord_spec();
    let (width, height) = area.dim_in_pixel();
    let (width, middle) = (pixels(width), pixels(height) + GAP + LABEL.size / 2.0);
    let half_label = LABEL.width(label) / 2.0;
    let centre = (width * period as f64 / periods).min(width - half_label).max(half_label);
    area.draw_text(label, &LABEL.style(HPos::Center), coordinate(centre, middle))?;
    if LABEL.width(first_label) + GAP < centre - half_label {
        area.draw_text(first_label, &LABEL.style(HPos::Left), coordinate(0.0, middle))?;
    }
    Ok(())
}

/// Each bar is a period, a base and a height. They are thick strokes, which take far fewer bytes than rectangles.
fn draw_bars<B: DrawingBackend>(
    axes: &mut Axes<B>,
    bars: impl Iterator<Item = (usize, f64, f64)>,
    colour: RGBColor,
    share_of_period: f64,
) -> DrawResult<B> {
    let period_width = pixels(axes.plotting_area().dim_in_pixel().0) / axes.x_range().end;
    let style = stroke(colour, share_of_period * period_width);
    let bar = |(period, base, height): (usize, f64, f64)| {
        let x = period as f64 + 0.5;
        PathElement::new([(x, base), (x, base + height)], style)
    };
    axes.draw_series(bars.filter(|&(_, _, height)| height != 0.0).map(bar))?;
    Ok(())
}
