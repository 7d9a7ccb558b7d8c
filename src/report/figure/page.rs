//! A figure's page: the title, the legend in a strip of its own, the panels, and a footnote.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::data::{Chart, Plot, Point};
use super::plot;
use super::style::{self, Area, Drawn, INK, MUTED, PX};
use crate::experiment::exhibit::Kind;

const MARGIN: i32 = 14 * PX;
const LINE: i32 = 22 * PX;
const SWATCH: i32 = 26 * PX;

pub fn svg(chart: &Chart) -> Drawn<String> {
    let (columns, width, plot_height) = match chart.plots.len() {
        1 => (1, 760 * PX, 400 * PX),
        2 => (2, 880 * PX, 350 * PX),
        4 => (2, 880 * PX, 300 * PX),
        _ => (3, 1080 * PX, 320 * PX),
    };
    let rows = chart.plots.len().div_ceil(columns);
    let legend = flow_legend(chart, width);
    let footnote = footnote(chart);
    let title_font = style::font(16, INK);
    let title =
        chart.title.as_ref().map(|title| style::wrapped(title, &title_font, width - 2 * MARGIN)).unwrap_or_default();
    let title_height = MARGIN + if title.is_empty() { 0 } else { title.len() as i32 * LINE + 4 * PX };
    let upright_labels =
        chart.plots.iter().map(|plot| plot::upright_label_height(plot, width / columns as i32)).max().unwrap_or(0);
    let header = title_height + legend.last().map_or(0, |entry| entry.place.1 + LINE);
    let body = rows as i32 * (plot_height + upright_labels);
    let height = header + body + if footnote.is_empty() { 0 } else { LINE };

    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    let line = |text: &str, style: TextStyle, middle: i32| {
        page.draw_text(
            &style::fitted(text, &style, width - 2 * MARGIN),
            &style.pos(Pos::new(HPos::Left, VPos::Center)),
            (MARGIN, middle),
        )
    };
    (0..).zip(&title).try_for_each(|(index, text)| line(text, title_font.clone(), MARGIN + index * LINE + LINE / 2))?;
    if !footnote.is_empty() {
        line(&footnote, style::font(11, MUTED), header + body + 6 * PX)?;
    }
    draw_legend(&page, chart.kind, &legend, title_height)?;
    let panels = page.margin(header, height - header - body, 0, 0).split_evenly((rows, columns));
    chart
        .plots
        .iter()
        .zip(&panels)
        .try_for_each(|(plot, area)| plot::draw(area, plot, chart.kind, y_axis(chart, plot)))?;
    page.present()?;
    drop((panels, page));
    let size = |scale: i32| format!("width=\"{}\" height=\"{}\"", width / scale, height / scale);
    Ok(svg.replacen(&size(1), &size(PX), 1))
}

fn points(plot: &Plot) -> impl Iterator<Item = &Point> + Clone {
    plot.series.iter().flat_map(|series| &series.points)
}

/// Bars of the same quantity share a scale across panels, because readers compare their lengths.
fn y_axis(chart: &Chart, plot: &Plot) -> Axis {
    let ends = |point: &Point| [-1.0, 1.0].map(|sign| point.y + sign * point.half_width.unwrap_or(0.0));
    match chart.kind {
        Kind::Bars => Axis::from_zero(
            chart.plots.iter().filter(|other| other.y_label == plot.y_label).flat_map(points).flat_map(ends),
        ),
        Kind::Lines | Kind::Profile => Axis::spanning(points(plot).flat_map(ends), 0.05),
    }
}

fn footnote(chart: &Chart) -> String {
    let all = || {
        chart
            .plots
            .iter()
            .flat_map(|plot| &plot.series)
            .filter(|series| !series.is_published)
            .flat_map(|series| &series.points)
    };
    let intervals = all().any(|point| point.half_width.is_some()).then(|| {
        let some_lack = all().any(|point| point.half_width.is_none());
        format!("Whiskers are 95% intervals{}.", if some_lack { "; a value without one has no interval" } else { "" })
    });
    let counts = || all().map(|point| point.count);
    let means =
        counts().min().zip(counts().max()).filter(|&(_, most)| most > 1).map(|(fewest, most)| match fewest == most {
            true => format!("Each value is the mean of {most} systems."),
            false => format!("Each value is the mean of {fewest} to {most} systems."),
        });
    means.into_iter().chain(intervals).collect::<Vec<_>>().join(" ")
}

struct LegendEntry {
    label: String,
    place: (i32, i32),
}

/// Lays the entries out in lines. A lone entry that repeats the axis is left out.
fn flow_legend(chart: &Chart, width: i32) -> Vec<LegendEntry> {
    if matches!(&chart.legend[..], [only] if chart.plots.iter().all(|plot| plot.y_label == *only)) {
        return Vec::new();
    }
    let (font, mut next) = (style::font(12, INK), (MARGIN, 0));
    let entry = |label: &String| {
        let label = style::fitted(label, &font, width - 2 * MARGIN - SWATCH);
        let length = SWATCH + style::width(&label, &font);
        let place = if next.0 + length > width - MARGIN { (MARGIN, next.1 + LINE) } else { next };
        next = (place.0 + length + MARGIN, place.1);
        LegendEntry { label, place }
    };
    chart.legend.iter().map(entry).collect()
}

fn draw_legend(page: &Area, kind: Kind, legend: &[LegendEntry], top: i32) -> Drawn {
    for (entry, LegendEntry { label, place }) in legend.iter().enumerate() {
        let (left, right, middle) = (place.0, place.0 + SWATCH - 6 * PX, top + place.1 + LINE / 2);
        if kind == Kind::Bars {
            page.draw(&Rectangle::new(
                [(left, middle - 5 * PX), (right, middle + 5 * PX)],
                style::colour(entry).filled(),
            ))?;
        } else {
            page.draw(&PathElement::new(
                [(left, middle), (right, middle)],
                style::colour(entry).stroke_width(plot::LINE_WIDTH),
            ))?;
            style::draw_marker(page, entry, (left.midpoint(right), middle))?;
        }
        page.draw_text(label, &style::font(12, INK).pos(Pos::new(HPos::Left, VPos::Center)), (left + SWATCH, middle))?;
    }
    Ok(())
}
