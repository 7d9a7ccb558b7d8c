//! One panel: its grid, its series, and its axes with their labels.

use plotters::chart::ChartBuilder;
use plotters::coord::Shift;
use plotters::drawing::DrawingArea;
use plotters::series::LineSeries;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_backend::DrawingBackend;

use super::axis::Axes;
use super::layout::{BOTTOM_MARGIN, PanelLayout};
use super::legend::Legend;
use super::style::{FOREGROUND, GRID, LABEL, MARGIN, MUTED, PANEL_TITLE, TICK, stroke};
use super::units::{DrawResult, coordinate, pixels, units};
use super::{bars, lines};
use crate::chart::{Mark, Point};

const TICK_LENGTH: f64 = 4.0;

/// The panels of a row share an `x_label_area`, so that their axes line up.
pub fn draw<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    layout: &PanelLayout,
    x_label_area: f64,
    legend: &Legend,
) -> DrawResult<B> {
    let top_margin = if layout.plot.title.is_some() { 32.0 } else { 10.0 };
    let mut axes = ChartBuilder::on(area)
        .margin(units(MARGIN))
        .margin_top(units(top_margin))
        .margin_bottom(units(BOTTOM_MARGIN))
        .x_label_area_size(units(x_label_area))
        .y_label_area_size(units(layout.y_label_area))
        .build_cartesian_2d(layout.x.clone(), layout.y.clone())?;
    draw_grid(&mut axes, layout)?;
    draw_series(&mut axes, layout, legend)?;
    // The axes come last, so that no bar covers them.
    draw_axes(&mut axes, layout)?;
    draw_annotations(&axes, layout)
}

fn draw_grid<B: DrawingBackend>(axes: &mut Axes<B>, layout: &PanelLayout) -> DrawResult<B> {
    axes.configure_mesh().disable_axes().disable_x_mesh().bold_line_style(stroke(GRID, 1.0)).draw()?;
    if layout.y.ticks.iter().any(|tick| tick.value == 0.0) {
        let x = axes.x_range();
        axes.draw_series(LineSeries::new([(x.start, 0.0), (x.end, 0.0)], stroke(MUTED, 0.6)))?;
    }
    Ok(())
}

fn draw_series<B: DrawingBackend>(axes: &mut Axes<B>, layout: &PanelLayout, legend: &Legend) -> DrawResult<B> {
    let plot = layout.plot;
    let slot = bars::GROUP_WIDTH / plot.series.len() as f64;
    for (index, series) in plot.series.iter().enumerate() {
        // Bars and dots stand side by side at each category.
        let slot_centre = (index as f64 + 0.5) * slot - bars::GROUP_WIDTH / 2.0;
        let offset = match plot.mark {
            Mark::Lines => 0.0,
            Mark::Dots => slot_centre / 2.0,
            Mark::Bars => slot_centre,
        };
        let points: Vec<Point> = plot.shown(series).map(|point| Point { x: point.x + offset, ..point }).collect();
        let style = legend.style_of(series);
        match plot.mark {
            Mark::Lines => lines::draw_line(axes, &points, style)?,
            Mark::Dots => lines::draw_dots(axes, &points, style)?,
            Mark::Bars => {
                bars::draw(axes, &points, slot, style)?;
                layout.value_labels.draw(axes, &points)?;
            }
        }
    }
    Ok(())
}

fn draw_axes<B: DrawingBackend>(axes: &mut Axes<B>, layout: &PanelLayout) -> DrawResult<B> {
    let (width, height) = axes.plotting_area().dim_in_pixel();
    let x_title = LABEL.truncate(&layout.plot.x_label, pixels(width));
    let y_title = LABEL.wrap(&layout.plot.y_label, pixels(height) + 16.0, 2);
    // The mesh would centre a vertical name on the axis, so those are drawn as annotations.
    let x_tick_label = |x: &f64| if layout.vertical_names.is_some() { String::new() } else { layout.x.label_at(*x) };
    let y_tick_label = |y: &f64| layout.y.label_at(*y);
    axes.configure_mesh()
        .disable_mesh()
        .axis_style(stroke(FOREGROUND, 1.0))
        .set_all_tick_mark_size(units(TICK_LENGTH))
        .label_style(TICK.style(HPos::Center))
        .x_label_formatter(&x_tick_label)
        .y_label_formatter(&y_tick_label)
        .axis_desc_style(LABEL.style(HPos::Center))
        .x_desc(x_title)
        .y_desc(y_title.first().cloned().unwrap_or_default())
        .draw()?;

    // The mesh takes only one line of a title.
    let Some(second_line) = y_title.get(1) else { return Ok(()) };
    let style = LABEL.vertical_style(HPos::Center).pos(Pos::new(HPos::Center, VPos::Top));
    let position = coordinate(LABEL.size - layout.y_label_area, pixels(height) / 2.0);
    axes.plotting_area().strip_coord_spec().draw_text(second_line, &style, position)
}

/// The panel's title, any vertical names, and a notice if it is empty.
fn draw_annotations<B: DrawingBackend>(axes: &Axes<B>, layout: &PanelLayout) -> DrawResult<B> {
    let area = axes.plotting_area().strip_coord_spec();
    let (width, height) = area.dim_in_pixel();
    let (width, height) = (pixels(width), pixels(height));
    if let Some(title) = &layout.plot.title {
        area.draw_text(&PANEL_TITLE.truncate(title, width), &PANEL_TITLE.style(HPos::Left), coordinate(0.0, -11.0))?;
    }
    if layout.vertical_names.is_some() {
        for tick in &layout.x.ticks {
            let x = axes.backend_coord(&(tick.value, 0.0)).0 - area.get_base_pixel().0;
            area.draw_text(&tick.label, &TICK.vertical_style(HPos::Right), (x, units(height + 2.0 * TICK_LENGTH)))?;
        }
    }
    if layout.plot.is_empty() {
        area.draw_text("No values", &LABEL.style(HPos::Center), coordinate(width / 2.0, height / 2.0 - 8.0))?;
    }
    Ok(())
}
