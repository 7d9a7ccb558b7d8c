//! The open orders joined to the stock file, so that goods which stand in both count once.

use std::collections::BTreeMap;

use super::entry::{Entries, Entry, Place};
use super::listing::Listing;
use super::row::{StockRow, Units};
use crate::diagnostics::{Examples, Notes};
use crate::model::Rounded;

/// Puts the `matched` rows of the `orders` in place of what the stock file says is on its way to the same place.
pub fn add_orders<'f>(
    entries: &mut Entries<'f>,
    orders: &Listing,
    matched: Vec<((usize, Place), &'f StockRow)>,
    notes: &mut Notes,
) {
    let has_warehouse = entries.keys().any(|&(_, place)| place == Place::Warehouse);
    let mut in_stock_file = BTreeMap::new();
    for (key, row) in matched {
        let entry = entries.entry(key).or_insert(Entry::new(row, false));
        if !entry.has_orders {
            in_stock_file.insert(key, take_arrivals(entry));
            entry.has_orders = true;
        }
        entry.units.add(&row.units);
    }

    let (mut differing, mut in_both) = (Examples::default(), Examples::default());
    for (&(product, place), &there) in &in_stock_file {
        let (row, here) = (entries[&(product, place)].row, entries[&(product, place)].units.on_its_way());
        if there > 0.0 && !is_same(here, there) {
            differing.add(|| format!("{} has {} here and {} there", row.name(), Rounded(here), Rounded(there)));
        }
        // A system that knows no warehouse shows a supplier's order against the stores that will get it.
        if place == Place::Warehouse && !has_warehouse && here > 0.0 {
            let stores = entries.range_mut((product, Place::Store(0))..(product + 1, Place::Warehouse));
            let stores: Vec<&mut Entry> = stores.map(|(_, entry)| entry).filter(|entry| !entry.has_orders).collect();
            if is_same(here, stores.iter().map(|entry| entry.units.on_its_way()).sum()) {
                in_both.add(|| format!("{} of {}", Rounded(here), row.name()));
                for entry in stores {
                    take_arrivals(entry);
                }
            }
        }
    }
    if let Some(places) = differing.describe("place") {
        let text = "the stock file differs on what is on its way, and only these orders were counted";
        notes.warn(&orders.path, format_args!("{text}, in {places}"));
    }
    if let Some(same) = in_both.describe("order") {
        let text = "the stock file has as much on its way to the stores, so it was counted once";
        notes.add(&orders.path, format_args!("{text}, for {same}"));
    }
}

/// Leaves only the stock on hand, and gives what was on its way.
fn take_arrivals(entry: &mut Entry) -> f64 {
    let on_its_way = entry.units.on_its_way();
    entry.units = Units { on_hand: entry.units.on_hand, ..Units::default() };
    on_its_way
}

/// To the digits that a message would show.
fn is_same(first: f64, second: f64) -> bool {
    Rounded(first).to_string() == Rounded(second).to_string()
}
