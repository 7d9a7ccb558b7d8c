//! A backtest's chart.

use super::backtest::labels;
use crate::chart::{Chart, Plot, Point, Series};
use crate::diagnostics::counted;
use crate::planning::replay::{Backtest, Replayed, Tally};

/// More lines than this cannot be told apart.
const MAX_SYSTEMS: usize = 8;

/// Cost, fill rate and stock by period, with a line for each system, or for the cheapest if there are many.
pub fn of(backtest: &Backtest) -> Chart {
    let mut systems: Vec<(&Replayed, String)> = backtest.systems.iter().zip(labels(backtest)).collect();
    systems.sort_by(|a, b| a.0.total().cost().total_cmp(&b.0.total().cost()));
    systems.truncate(MAX_SYSTEMS);
    systems.sort_by_key(|(system, _)| system.case.number);
    let plot = |name: &str, y_label: &str, values: fn(&[Tally]) -> Vec<Option<f64>>| {
        let series = |(system, label): &(&Replayed, String)| {
            let point = |(x, y): (usize, Option<f64>)| Some(Point { x: x as f64, y: y?, half_width: None });
            let points = values(&system.by_period).into_iter().enumerate().filter_map(point).collect();
            Series { name: label.clone(), label: label.clone(), points, ..Series::default() }
        };
        Plot {
            name: name.into(),
            x_label: "Period".into(),
            y_label: y_label.into(),
            x_names: Some(backtest.scored.clone().map(|period| backtest.calendar.label(period)).collect()),
            series: systems.iter().map(series).collect(),
            ..Plot::default()
        }
    };
    let mut footnotes = vec![format!(
        "Replayed from {} for {}. Each decision was made from earlier periods alone.",
        backtest.calendar.label(backtest.from),
        counted(backtest.products.len(), "product")
    )];
    if backtest.is_censored {
        footnotes.push("Each policy saw only what its own shelves sold, and which of them ended empty.".into());
    }
    if backtest.systems.len() > MAX_SYSTEMS {
        footnotes
            .push(format!("These are the {MAX_SYSTEMS} cheapest of {}.", counted(backtest.systems.len(), "system")));
    }
    let plots = vec![
        plot("cumulative_cost", "Cost so far", cumulative_cost),
        plot("fill_rate", "Fill rate", fill_rate),
        plot("stock", "Stock on hand", stock_on_hand),
    ];
    Chart { title: Some("What each policy would have done".into()), plots, is_stacked: true, footnotes }
}

fn cumulative_cost(by_period: &[Tally]) -> Vec<Option<f64>> {
    let mut total = 0.0;
    let mut totals = Vec::new();
    for tally in by_period {
        total += tally.cost();
        totals.push(Some(total));
    }
    totals
}

fn fill_rate(by_period: &[Tally]) -> Vec<Option<f64>> {
    by_period.iter().map(Tally::fill_rate).collect()
}

fn stock_on_hand(by_period: &[Tally]) -> Vec<Option<f64>> {
    by_period.iter().map(|tally| Some(tally.on_hand + tally.warehouse_stock)).collect()
}
