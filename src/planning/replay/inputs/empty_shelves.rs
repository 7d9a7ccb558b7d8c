//! The log of empty shelves, as periods that sold out.

use std::path::Path;

use crate::diagnostics::{Examples, Notes};
use crate::files::names::NameIndex;
use crate::planning::forecast::{Observation, Observations};
use crate::planning::matching::name;
use crate::planning::replay::chain::{Chain, Product};
use crate::planning::stock::Holdings;
use crate::planning::stock::log::{EmptyShelf, Log};

/// A log whose rows are in a chain's observations.
pub struct AppliedLog {
    /// Whether it has a record of any of the history's periods.
    pub has_records: bool,
    /// The products and stores that it changed in the last period, whose record `replenish` replaces.
    latest: Vec<(usize, usize)>,
}

impl AppliedLog {
    /// If the history `is_filtered`, rows for other products and stores are to be expected.
    pub fn new(log: &Log, path: &Path, chain: &mut Chain, is_filtered: bool, notes: &mut Notes) -> Self {
        let products = chain.product_index();
        let stores: Vec<NameIndex> =
            chain.products.iter().map(|product| NameIndex::new(product.stores.iter().map(String::as_str))).collect();
        let mut shelves = Vec::new();
        let mut unknown = Examples::default();
        for EmptyShelf { period, product, store } in &log.empty_shelves {
            let found = products.find(product.as_deref().unwrap_or_default());
            match found.and_then(|product| Some((product, stores[product].find(store)?))) {
                Some((product, store)) => shelves.push((*period, product, store)),
                None => unknown.add(|| name(product.as_deref(), store)),
            }
        }
        if let Some(rows) = unknown.describe("row").filter(|_| !is_filtered) {
            notes.add(path, format_args!("not in the history, so kept but not used: {rows}"));
        }

        let mut latest = Vec::new();
        for (period, product, store) in shelves {
            if mark_empty(&mut chain.products[product], period, store) && period + 1 == chain.calendar.periods() {
                latest.push((product, store));
            }
        }
        Self { has_records: !log.periods.is_empty(), latest }
    }

    /// Puts today's `holdings`, one for each product, in place of the log's record of the last period.
    pub fn replace_latest(&mut self, chain: &mut Chain, holdings: &[Holdings]) {
        self.has_records = true;
        let last = chain.calendar.periods() - 1;
        for (product, store) in self.latest.drain(..) {
            let Product { sales, observations, .. } = &mut chain.products[product];
            if let Some((observations, units)) = observations.as_mut().zip(sales.get(last, store)) {
                observations.set(last, store, Observation::Demand(units));
            }
        }
        for (number, (product, holdings)) in chain.products.iter_mut().zip(holdings).enumerate() {
            for (store, holding) in holdings.stores.iter().enumerate() {
                if holding.is_empty && mark_empty(product, last, store) {
                    self.latest.push((number, store));
                }
            }
        }
    }
}

/// Returns whether that changed anything. What the history itself says of the shelf comes first.
fn mark_empty(product: &mut Product, period: usize, store: usize) -> bool {
    let Some(units) = product.sales.get(period, store) else { return false };
    let observations = product.observations.get_or_insert_with(|| Observations::of(product.sales.clone()));
    let is_news = observations.get(period, store) == Observation::Demand(units);
    if is_news {
        observations.set(period, store, Observation::of_empty_shelf(units));
    }
    is_news
}
