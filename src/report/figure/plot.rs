//! One panel: its axes, and its lines or bars.

use plotters::coord::ranged1d::ValueFormatter;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::data::{Plot, Point, Series};
use super::style::{self, Area, Drawn, GRID, INK, MUTED, PX};
use crate::experiment::exhibit::Kind;
use crate::model::Rounded;
use crate::report::table;

pub const LINE_WIDTH: u32 = 3 * PX as u32 / 2;
/// Past this many points, markers would hide each other, and whiskers become a band.
const MOST_MARKERS: usize = 100;
/// The share of a category's width that its bars fill.
const BARS_SHARE: f64 = 0.76;

const LONGEST_UPRIGHT_LABEL: i32 = 240 * PX;

type Axes<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;

/// The room that the categories' labels need if they must be turned upright to fit a panel this wide, or else zero.
pub fn upright_label_height(plot: &Plot, width: i32) -> i32 {
    let (font, labels) = (style::font(11, INK), plot.categories.as_deref().unwrap_or_default());
    let widest = labels
        .iter()
        .map(|label| style::width(&style::fitted(label, &font, LONGEST_UPRIGHT_LABEL), &font))
        .max()
        .unwrap_or(0);
    if (widest + 4 * PX) * labels.len() as i32 > width - 110 * PX { widest } else { 0 }
}

pub fn draw(area: &Area, plot: &Plot, kind: Kind, y_axis: Axis) -> Drawn {
    let (width, height) = (area.dim_in_pixel().0 as i32, area.dim_in_pixel().1 as i32);
    let (tick_font, label_font) = (style::font(11, INK), style::font(12, INK));
    let left = y_axis.ticks.iter().map(|(_, label)| style::width(label, &tick_font)).fold(26 * PX, i32::max) + 32 * PX;
    let (margin, top) = (14 * PX, if plot.title.is_some() { 32 * PX } else { 10 * PX });
    let inner_width = width - left - 2 * margin;
    if let Some(title) = &plot.title {
        let font = style::font(13, INK).pos(Pos::new(HPos::Left, VPos::Center));
        area.draw_text(&style::fitted(title, &font, inner_width), &font, (margin + left, top - 12 * PX))?;
    }
    let upright = upright_label_height(plot, width);
    let x_axis = x_axis(plot, inner_width, &tick_font, upright > 0);
    let mut builder = ChartBuilder::on(area);
    builder
        .margin(margin)
        .margin_top(top)
        .margin_bottom(10 * PX)
        .y_label_area_size(left)
        .x_label_area_size(42 * PX + upright);
    let mut axes = builder.build_cartesian_2d(x_axis.clone(), y_axis)?;
    axes.configure_mesh()
        .disable_x_mesh()
        .bold_line_style(GRID.stroke_width(PX as u32))
        .axis_style(INK.stroke_width(PX as u32))
        .set_all_tick_mark_size(4 * PX)
        .label_style(tick_font.clone())
        .x_label_formatter(&|x| if upright > 0 { String::new() } else { x_axis.format_ext(x) })
        .x_desc(style::fitted(&plot.x_label, &label_font, inner_width))
        .y_desc(style::fitted(&plot.y_label, &label_font, height - top))
        .axis_desc_style(label_font)
        .draw()?;
    if axes.y_range().start < 0.0 && axes.y_range().end > 0.0 {
        axes.draw_series(LineSeries::new(
            [axes.x_range().start, axes.x_range().end].map(|x| (x, 0.0)),
            MUTED.stroke_width(PX as u32 / 2),
        ))?;
    }
    if plot.series.is_empty() {
        area.draw_text(
            "No values",
            &style::font(13, MUTED).pos(Pos::new(HPos::Center, VPos::Center)),
            ((width + left) / 2, height / 2),
        )?;
    }
    let page = area.use_screen_coord();
    for (x, label) in x_axis.ticks.iter().filter(|_| upright > 0) {
        let (x, y) = axes.backend_coord(&(*x, axes.y_range().start));
        let font = tick_font.transform(FontTransform::Rotate270).pos(Pos::new(HPos::Right, VPos::Center));
        page.draw(&Text::new(label.clone(), (x, y + 8 * PX), font))?;
    }
    let count = plot.series.len() as f64;
    for (place, series) in (0..).map(f64::from).zip(&plot.series) {
        // Series stand side by side within a category.
        let offset = BARS_SHARE * ((place + 0.5) / count - 0.5);
        match (kind, &plot.categories) {
            (Kind::Bars, _) => draw_bars(&axes, &page, series, offset, BARS_SHARE / count)?,
            (_, Some(_)) => draw_points(&axes, &page, series, 0.5 * offset)?,
            (_, None) => draw_line(&mut axes, &page, series)?,
        }
    }
    Ok(())
}

/// Labels only as many ticks as fit.
fn x_axis(plot: &Plot, width: i32, font: &TextStyle, is_upright: bool) -> Axis {
    let mut axis = match &plot.categories {
        Some(labels) => {
            Axis::of_categories(labels.iter().map(|label| style::fitted(label, font, LONGEST_UPRIGHT_LABEL)))
        }
        None => {
            let mut levels: Vec<f64> =
                plot.series.iter().flat_map(|series| &series.points).map(|point| point.x).collect();
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            Axis::through(&levels)
        }
    };
    let widest = axis
        .ticks
        .iter()
        .map(|(_, label)| if is_upright { 12 * PX } else { style::width(label, font) + 4 * PX })
        .max()
        .unwrap_or(0);
    let stride = (widest as usize * axis.ticks.len()).div_ceil(width.max(1) as usize).max(1);
    axis.ticks = axis.ticks.into_iter().step_by(stride).collect();
    axis
}

fn draw_line(axes: &mut Axes, page: &Area, series: &Series) -> Drawn {
    let colour = style::colour(series.entry);
    axes.draw_series(LineSeries::new(
        series.points.iter().map(|point| (point.x, point.y)),
        colour.stroke_width(LINE_WIDTH),
    ))?;
    if series.points.len() <= MOST_MARKERS {
        return draw_points(axes, page, series, 0.0);
    }
    let edge =
        |sign: f64| series.points.iter().map(move |point| (point.x, point.y + sign * point.half_width.unwrap_or(0.0)));
    axes.draw_series([Polygon::new(edge(1.0).chain(edge(-1.0).rev()).collect::<Vec<_>>(), colour.mix(0.25))]).map(drop)
}

fn draw_points(axes: &Axes, page: &Area, series: &Series, offset: f64) -> Drawn {
    series.points.iter().try_for_each(|point| {
        draw_whisker(axes, page, point, offset, style::colour(series.entry))?;
        style::draw_marker(page, series.entry, axes.backend_coord(&(point.x + offset, point.y)))
    })
}

fn draw_bars(axes: &Axes, page: &Area, series: &Series, offset: f64, width: f64) -> Drawn {
    let font = style::font(10, INK);
    let step = axes.y_range().end.max(-axes.y_range().start);
    let decimals = (3.0 - libm::log10(step).floor()).clamp(0.0, 6.0) as usize;
    for point in &series.points {
        let corner = |side: f64, y: f64| axes.backend_coord(&(point.x + offset + 0.47 * side * width, y));
        page.draw(&Rectangle::new(
            [corner(-1.0, point.y.max(0.0)), corner(1.0, point.y.min(0.0))],
            style::colour(series.entry).filled(),
        ))?;
        draw_whisker(axes, page, point, offset, INK.into())?;
        let value = if (1e-5..1e9).contains(&step) {
            table::fixed(point.y, decimals)
        } else {
            format!("{:.3}", Rounded(point.y))
        };
        if style::width(&value, &font) <= corner(1.1, 0.0).0 - corner(-1.1, 0.0).0 {
            let outward = if point.y < 0.0 { -1 } else { 1 };
            let (x, y) = corner(0.0, point.y + f64::from(outward) * point.half_width.unwrap_or(0.0));
            let centred = font.pos(Pos::new(HPos::Center, VPos::Center));
            page.draw(&Text::new(value.replace('-', "−"), (x, y - outward * 8 * PX), centred))?;
        }
    }
    Ok(())
}

fn draw_whisker(axes: &Axes, page: &Area, point: &Point, offset: f64, colour: RGBAColor) -> Drawn {
    let Some(half) = point.half_width else { return Ok(()) };
    let [(x, top), (_, bottom)] = [half, -half].map(|end| axes.backend_coord(&(point.x + offset, point.y + end)));
    let cap = |y: i32| [(x - 3 * PX, y), (x + 3 * PX, y)];
    [cap(top), cap(bottom), [(x, top), (x, bottom)]]
        .into_iter()
        .try_for_each(|path| page.draw(&PathElement::new(path, colour.stroke_width(PX as u32))))
}
