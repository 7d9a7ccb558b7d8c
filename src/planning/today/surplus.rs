//! The warning for a warehouse that has real stock, under settings that do not let it keep any.

use std::path::Path;

use super::Line;
use super::review::SURPLUS_UNITS;
use crate::diagnostics::{Examples, Notes, quoted};
use crate::model::Rounded;
use crate::planning::replay::supply::Supply;
use crate::planning::stock::Holdings;

/// Shipments are a surplus if they are this many times the demand that they are for.
const SURPLUS_RATIO: f64 = 2.0;

/// Each list has an entry for each product.
pub fn warn(supplies: &[Supply], holdings: &[Holdings], shipments: &[Vec<Line>], path: &Path, notes: &mut Notes) {
    let mut emptied = Examples::default();
    for ((supply, holdings), lines) in supplies.iter().zip(holdings).zip(shipments) {
        let shipped = lines.iter().map(|line| line.quantity).sum::<f64>().min(holdings.warehouse.on_hand);
        let needed: f64 = lines.iter().filter_map(|line| line.demand_to_cover).sum();
        if !supply.system.keeps_stock() && shipped >= (SURPLUS_RATIO * needed).max(needed + SURPLUS_UNITS) {
            let of_product = supply.product.name.as_deref().map(|name| format!(" of {}", quoted(name)));
            emptied.add(|| format!("{} units{}", Rounded(shipped), of_product.unwrap_or_default()));
        }
    }
    if let Some(products) = emptied.describe("product") {
        let cause = "there is no warehouse_holding_cost, so the warehouse ships all that it has";
        let fix = "to let it keep stock, set warehouse_holding_cost under [factors], below holding_cost";
        notes.warn(path, format_args!("{cause}, which is far more than the stores need of {products}; {fix}"));
    }
}
