//! A product's small chart: bars of sales and of the forecast, and a line of its stock.

use plotters::chart::ChartBuilder;
use plotters::coord::Shift;
use plotters::drawing::DrawingArea;
use plotters::element::{Circle, PathElement};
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

const WIDTH: f64 = 400.0;
const HEIGHT: f64 = 150.0;
const LABEL: Font = Font { size: 10.0, colour: MUTED };
const LABEL_GAP: f64 = 5.0;
const MIN_TICK_SPACING: f64 = 22.0;
/// The share of a period that its bar takes.
const BAR_WIDTH: f64 = 0.72;

/// They differ in lightness too, for a page that is printed in grey.
const SALES: RGBColor = RGBColor(176, 186, 197);
const SOLD_OUT: RGBColor = RGBColor(213, 94, 0);
const FORECAST: RGBColor = RGBColor(86, 160, 220);
const STOCK: RGBColor = FOREGROUND;

impl StockChart {
    /// What each colour means, for a legend outside the chart.
    pub fn legend() -> [(&'static str, String); 4] {
        [("Sales", SALES), ("Sold out", SOLD_OUT), ("Forecast", FORECAST), ("Projected stock", STOCK)]
            .map(|(label, RGBColor(red, green, blue))| (label, format!("#{red:02x}{green:02x}{blue:02x}")))
    }

    pub fn svg(&self) -> String {
        svg::draw((units(WIDTH).unsigned_abs(), units(HEIGHT).unsigned_abs()), |root| self.draw(root))
    }

    fn draw<B: DrawingBackend>(&self, root: &DrawingArea<B, Shift>) -> DrawResult<B> {
        let y = self.y_axis();
        let x = ChartAxis::spanning(&[0.0, (self.past.len() + self.forecast.len()) as f64], Scale::Linear, 0.0);
        let mut axes = ChartBuilder::on(root)
            .margin(units(LABEL.size / 2.0 + 1.0))
            .margin_left(units((LABEL.max_width(y.labels()) + 2.0 * LABEL_GAP).round()))
            .margin_bottom(units(LABEL.size + 2.0 * LABEL_GAP))
            .build_cartesian_2d(x, y)?;
        axes.configure_mesh().disable_axes().disable_x_mesh().bold_line_style(stroke(GRID, 1.0)).draw()?;

        let today = self.past.len();
        let past = || self.past.iter().enumerate();
        let top = |in_stock: f64| in_stock.max(0.0);
        draw_bars(&mut axes, past().map(|(period, sales)| (period, 0.0, sales.in_stock)), SALES)?;
        draw_bars(&mut axes, past().map(|(period, sales)| (period, top(sales.in_stock), sales.sold_out)), SOLD_OUT)?;
        draw_bars(&mut axes, (today..).zip(&self.forecast).map(|(period, &mean)| (period, 0.0, mean)), FORECAST)?;

        let (x, y) = (axes.x_range(), axes.y_range());
        let axis_lines = [[(x.start, 0.0), (x.end, 0.0)], [(today as f64, y.start), (today as f64, y.end)]];
        axes.draw_series(axis_lines.map(|ends| PathElement::new(ends, stroke(MUTED, 0.7))))?;
        let stock = (today..).zip(&self.stock).map(|(period, &stock)| (period as f64, stock));
        axes.draw_series(LineSeries::new(stock.clone(), stroke(STOCK, 1.6)))?;
        axes.draw_series(stock.take(1).map(|now| Circle::new(now, units(2.6), STOCK.filled())))?;
        self.draw_labels(&axes)?;
        root.present()
    }

    fn y_axis(&self) -> ChartAxis {
        let past = self.past.iter().flat_map(|sales| [sales.in_stock, sales.in_stock.max(0.0) + sales.sold_out]);
        let values: Vec<f64> = past.chain(self.forecast.iter().chain(&self.stock).copied()).collect();
        let mut axis = ChartAxis::for_bars(&values, Scale::Linear, 0.04);
        if axis.ticks.len() as f64 * MIN_TICK_SPACING > HEIGHT {
            let zero = axis.ticks.iter().position(|tick| tick.value == 0.0).unwrap_or(0);
            axis.ticks = axis.ticks.into_iter().skip(zero % 2).step_by(2).collect();
        }
        axis
    }

    fn draw_labels<B: DrawingBackend>(&self, axes: &Axes<B>) -> DrawResult<B> {
        let area = axes.plotting_area().strip_coord_spec();
        let (left, top) = area.get_base_pixel();
        for tick in &axes.as_coord_spec().y_spec().ticks {
            let y = axes.backend_coord(&(0.0, tick.value)).1 - top;
            area.draw_text(&tick.label, &LABEL.style(HPos::Right), (-units(LABEL_GAP), y))?;
        }
        let (width, height) = area.dim_in_pixel();
        let baseline = pixels(height) + LABEL_GAP + LABEL.size / 2.0;
        let today = pixels((axes.backend_coord(&(self.past.len() as f64, 0.0)).0 - left).unsigned_abs());
        let half_label = LABEL.width(&self.today_label) / 2.0;
        let centre = today.min(pixels(width) - half_label).max(half_label);
        area.draw_text(&self.today_label, &LABEL.style(HPos::Center), coordinate(centre, baseline))?;
        if LABEL.width(&self.first_label) + LABEL_GAP < centre - half_label {
            area.draw_text(&self.first_label, &LABEL.style(HPos::Left), coordinate(0.0, baseline))?;
        }
        Ok(())
    }
}

/// Each bar is a period, a base and a height. They are thick strokes, which take far fewer bytes than rectangles.
fn draw_bars<B: DrawingBackend>(
    axes: &mut Axes<B>,
    bars: impl Iterator<Item = (usize, f64, f64)>,
    colour: RGBColor,
) -> DrawResult<B> {
    let period_width = pixels(axes.plotting_area().dim_in_pixel().0) / axes.x_range().end;
    let style = stroke(colour, BAR_WIDTH * period_width);
    let bar = |(period, base, height): (usize, f64, f64)| {
        let x = period as f64 + 0.5;
        PathElement::new([(x, base), (x, base + height)], style)
    };
    axes.draw_series(bars.filter(|&(_, _, height)| height != 0.0).map(bar))?;
    Ok(())
}
