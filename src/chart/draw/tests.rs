//! What whole charts look like, read back from their SVG.

use super::style::{MARGIN, TICK};
use super::units::UNITS_PER_PIXEL;
use crate::chart::{Chart, Mark, Plot, Point, Provenance, Scale, Series};

fn series(name: &str, values: impl IntoIterator<Item = f64>) -> Series {
    let point = |(index, y): (usize, f64)| Point { x: index as f64, y, half_width: None };
    Series { name: name.into(), points: values.into_iter().enumerate().map(point).collect(), ..Series::default() }
}

fn chart(plot: Plot) -> Chart {
    Chart { plots: vec![plot], ..Chart::default() }
}

/// The x of each text that contains `part`, in pixels.
fn positions(svg: &str, part: &str) -> Vec<f64> {
    let texts = svg.lines().filter(|line| line.starts_with("<text") && line.contains(part));
    texts.map(|text| text.split('"').nth(1).unwrap().parse::<f64>().unwrap() / UNITS_PER_PIXEL).collect()
}

#[test]
fn a_long_series_has_every_period_in_its_csv_and_a_few_on_its_axis() {
    let chart = chart(Plot {
        name: "stock".into(),
        x_names: Some((0..500).map(|period| format!("-week {period}")).collect()),
        series: vec![series("=a", (0..500).map(|period| if period == 7 { f64::NAN } else { 1.5 }))],
        ..Plot::default()
    });
    let csv = String::from_utf8(chart.csv()).unwrap();
    assert_eq!(csv.lines().count(), 500);
    assert_eq!(csv.lines().nth(8), Some("stock,crossdock,'=a,'-week 8,1.5,"));
    assert!((5..12).contains(&chart.svg().matches("-week").count()));
}

#[test]
fn dates_keep_clear_of_each_other_and_of_the_edge() {
    let date = "2024-01-01";
    let width = TICK.width(date);
    for periods in (1..60).chain([104, 365]) {
        let values = series("", vec![1.0; periods]);
        let plot = Plot { x_names: Some(vec![date.into(); periods]), series: vec![values], ..Plot::default() };
        let centres = positions(&chart(plot).svg(), date);
        assert!(centres.windows(2).all(|pair| pair[1] - pair[0] > width + 30.0), "{periods}: {centres:?}");
        assert!(centres[0] - width / 2.0 >= MARGIN, "{periods}: {centres:?}");
        assert!(centres[centres.len() - 1] + width / 2.0 <= 760.0 - MARGIN / 2.0, "{periods}: {centres:?}");
    }
}

#[test]
fn no_values_hang_or_spoil_a_chart() {
    let awkward: [&[f64]; 8] = [
        &[],
        &[0.0, 0.0],
        &[f64::NAN],
        &[f64::NEG_INFINITY, 1.0, f64::INFINITY],
        &[f64::MIN, f64::MAX],
        &[f64::MAX],
        &[5e-324, 1e-323],
        &[-9e298, 5e298, 9e298],
    ];
    for values in awkward {
        for mark in [Mark::Lines, Mark::Dots, Mark::Bars] {
            for y_scale in [Scale::Linear, Scale::Log] {
                let mut series = Series { provenance: Provenance::Published, ..series("a", values.iter().copied()) };
                for point in &mut series.points {
                    point.half_width = Some(point.y.abs());
                }
                let svg = chart(Plot { mark, y_scale, series: vec![series], ..Plot::default() }).svg();
                assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"), "{values:?}: {svg}");
            }
        }
    }
}

#[test]
fn the_svg_states_shared_attributes_once_and_leaves_users_text_alone() {
    let dashed = Series { provenance: Provenance::Published, ..series("a", [1.0, 2.0]) };
    let title = r#"<polyline opacity="1" points="1,2 "/>"#;
    let svg = Chart { title: Some(title.into()), ..chart(Plot { series: vec![dashed], ..Plot::default() }) }.svg();
    assert!(svg.contains(">&lt;polyline opacity=&quot;1&quot; points=&quot;1,2 &quot;/&gt;</text>"), "{svg}");
    assert_eq!(svg.matches("font-family").count(), 1);
    assert_eq!(svg.matches("<path stroke=\"#0072B2\"").count(), 1, "the dashes are one path");
    assert!(!svg.contains("></text>") && !svg.contains(".000"), "{svg}");
}
