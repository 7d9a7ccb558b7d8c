//! Today's orders and shipments as tables.

use super::table;
use crate::model::Rounded;
use crate::planning::today::{Line, Replenishment};
use crate::table::{Content, Grid};

/// The names of the [`tables`].
pub const NAMES: [&str; 2] = ["orders", "shipments"];

/// A column's name, and its value for a line that has one.
type Figure = (&'static str, fn(&Line) -> Option<f64>);

const QUANTITY: Figure = ("quantity", |line| Some(line.quantity));
const FORECAST: Figure = ("forecast", |line| line.forecast.map(rough));
const TO_COVER: Figure = ("demand_to_cover", |line| line.demand_to_cover.map(rough));
const DEVIATION: Figure = ("demand_to_cover_sd", |line| line.demand_to_cover_sd.map(rough));
const ON_HAND: Figure = ("on_hand", |line| Some(line.on_hand));
const DUE: Figure = ("due", |line| Some(line.due));
const TARGET: Figure = ("target", |line| line.target.map(rough));

pub fn tables(Replenishment { orders, shipments, .. }: &Replenishment) -> [Grid; 2] {
    let (product, store) = (("product", Content::Text), ("store", Content::Text));
    let mut order_table = of_lines(orders, &[product], &[QUANTITY, FORECAST, TO_COVER, ON_HAND, DUE, TARGET]);
    add_text(&mut order_table, "review", orders.iter().map(review));
    add_text(&mut order_table, "supplier", orders.iter().map(|line| line.supplier.unwrap_or_default().into()));
    let mut shipment_table =
        of_lines(shipments, &[product, store], &[QUANTITY, FORECAST, TO_COVER, DEVIATION, ON_HAND, DUE, TARGET]);
    add_text(&mut shipment_table, "review", shipments.iter().map(review));
    [order_table, shipment_table]
}

fn add_text(table: &mut Grid, name: &str, cells: impl Iterator<Item = String>) {
    table.columns.push((name.into(), Content::Text));
    table.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
}

fn review(line: &Line) -> String {
    line.review.iter().map(|reason| reason.label()).collect::<Vec<_>>().join("; ")
}

fn of_lines(lines: &[Line], keys: &[(&str, Content)], figures: &[Figure]) -> Grid {
    let row = |line: &Line| {
        let names = [line.product.unwrap_or_default()].into_iter().chain(line.store).map(String::from);
        let number = |(_, of): &Figure| of(line).map(|number| Rounded(number + 0.0).to_string());
        names.chain(figures.iter().map(number).map(Option::unwrap_or_default)).collect()
    };
    Grid { rows: lines.iter().map(row).collect(), ..table(keys, figures.iter().map(|&(name, _)| name)) }
}

/// An estimate needs no more than two decimals, or four below one.
fn rough(estimate: f64) -> f64 {
    let scale = if estimate.abs() < 1.0 { 1e4 } else { 1e2 };
    (estimate * scale).round() / scale
}
