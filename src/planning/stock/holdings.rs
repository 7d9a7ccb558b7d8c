//! Each product's stock, at the warehouse and at its stores.

use super::context::Assortment;
use super::entry::Place;
use super::file::StockFile;
use super::holding::{Holding, HoldingReader};
use super::places::{Places, named_locations};
use super::row::Location;
use crate::diagnostics::{Notes, Problem};
use crate::files::names::NameIndex;
use crate::model::{Stock, System};
use crate::planning::history::ONLY_STORE;

/// One product's stock. A store past the end of the list has none.
#[derive(Clone, Debug, Default)]
pub struct Holdings {
    pub warehouse: Holding,
    pub stores: Vec<Holding>,
}

/// A product that a stock file may list.
pub struct Stocked<'a> {
    pub product: Option<&'a str>,
    pub stores: &'a [String],
    pub system: &'a System,
}

/// The products that a stock file is expected to list.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    pub products: &'a [Stocked<'a>],
    /// Where they were named, such as "the history".
    pub source: &'a str,
    /// Whether the user chose these products from among others.
    pub are_chosen: bool,
    pub periods_since_order: u32,
}

impl Holdings {
    /// The holdings of each expected product. What the file does not list is zero.
    pub fn read(file: &StockFile, expected: Expected, notes: &mut Notes) -> Result<Vec<Self>, Problem> {
        let Expected { products, source, are_chosen, periods_since_order } = expected;
        let assortments: Vec<Assortment> =
            products.iter().map(|stocked| Assortment { product: stocked.product, stores: stocked.stores }).collect();
        let entries = Places::new(&assortments, source, are_chosen).gather(file, notes)?;

        let empty =
            |stocked: &Stocked| Self { stores: vec![Holding::default(); stocked.stores.len()], ..Self::default() };
        let mut all: Vec<Self> = products.iter().map(empty).collect();
        let mut reader = HoldingReader::new(file, periods_since_order);
        for (&(product, place), entry) in &entries {
            let holding = reader.read(entry, place, products[product].system)?;
            match place {
                Place::Warehouse => all[product].warehouse = holding,
                Place::Store(store) => all[product].stores[store] = holding,
            }
        }
        reader.note_assumptions(notes);
        mark_unlisted_shelves(file, products, &mut all);
        Ok(all)
    }

    /// Whether the stock file has a row for the product anywhere.
    pub fn is_listed(&self) -> bool {
        self.warehouse.is_listed || self.stores.iter().any(|holding| holding.is_listed)
    }

    /// The stock of the warehouse, and of as many stores as `system` has.
    pub fn stock(&self, system: &System) -> Stock {
        let mut stock = Stock::empty(system);
        stock.add_to_warehouse(self.warehouse.on_hand);
        for &(periods, units) in self.warehouse.due.iter().filter(|(periods, _)| *periods < system.order_lead_time()) {
            stock.add_order(periods, units);
        }
        for store in 0..system.retailers().len() {
            self.add_store(&mut stock, store, 0);
        }
        stock
    }

    /// Late units that come only when today's order does, which [`stock`](Self::stock) has no place for.
    pub fn due_with_order(&self, system: &System) -> f64 {
        let late = self.warehouse.due.iter().filter(|(periods, _)| *periods >= system.order_lead_time());
        late.fold(0.0, |sum, (_, units)| sum + units)
    }

    /// Adds what `store` has to `stock`, with its arrivals nearer by the periods that have `elapsed`.
    pub fn add_store(&self, stock: &mut Stock, store: usize, elapsed: u32) {
        let Some(holding) = self.stores.get(store) else { return };
        stock.add_on_hand(store, holding.on_hand);
        for &(periods, units) in &holding.due {
            stock.add_due(store, periods.saturating_sub(elapsed), units);
        }
    }
}

/// A shelf with no row is empty, unless the file lacks its whole store.
fn mark_unlisted_shelves(file: &StockFile, products: &[Stocked], all: &mut [Holdings]) {
    let locations = named_locations(&file.stock);
    let lacks_store_column = file.stock.rows.iter().any(|row| row.location == Location::OnlyStore);
    let warehouse = NameIndex::new(file.warehouse.iter().map(String::as_str));
    let has_some_store = locations.iter().any(|name| warehouse.find(name).is_none());
    let locations = NameIndex::new(locations);
    for (stocked, holdings) in products.iter().zip(all) {
        let has_only_store = lacks_store_column || (stocked.stores == [ONLY_STORE] && has_some_store);
        for (store, holding) in stocked.stores.iter().zip(&mut holdings.stores) {
            holding.is_empty |= !holding.is_listed && (has_only_store || locations.find(store).is_some());
        }
    }
}
