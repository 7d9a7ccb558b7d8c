//! The page's heading and totals.

use std::path::Path;

use super::html::{Text, quantity};
use crate::diagnostics::counted;
use crate::model::{Choice, grouped};
use crate::planning::today::{Line, Replenishment};

pub fn section(decided: &Replenishment, settings: &Path) -> String {
    let Replenishment { period, policy, orders, shipments, .. } = decided;
    let total = |title: &str, lines: &[Line], noun: &str| {
        let units: f64 = lines.iter().map(|line| line.quantity).sum();
        let count = lines.iter().filter(|line| line.quantity > 0.0).count();
        tile(title, &quantity(units), &format!("units in {}", counted(count, noun)))
    };
    let lines = counted(orders.len() + shipments.len(), "line");
    let tiles = [
        total("To order", orders, "order"),
        total("To ship", shipments, "shipment"),
        tile("To look at", &grouped(decided.flagged().count() as u64), &format!("of {lines}")),
    ];
    format!(
        "<header>\n<h1>Orders for {}</h1>\n<p>{} under the {} policy, from {}</p>\n\
         <dl class=\"totals\">\n{}</dl>\n</header>\n",
        Text::name(period),
        counted(orders.len(), "product"),
        policy.name(),
        Text::name(&settings.file_name().unwrap_or_default().to_string_lossy()),
        tiles.concat()
    )
}

fn tile(title: &str, figure: &str, detail: &str) -> String {
    format!("<div><dt>{title}</dt><dd><strong>{figure}</strong> {detail}</dd></div>\n")
}
