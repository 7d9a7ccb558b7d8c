//! What a stock file, or an open order, says about one product at one location.

use crate::diagnostics::quoted;

/// The name that always stands for the warehouse.
pub const WAREHOUSE: &str = "warehouse";

#[derive(Clone, Debug)]
pub struct StockRow {
    pub location: Location,
    pub product: Option<String>,
    /// The cells that tell it from the other rows of this product and location.
    pub lot: Vec<String>,
    pub line: u64,
    pub units: Units,
}

#[derive(Clone, Debug, Default)]
pub struct Units {
    /// Stock that can be sold or shipped, less backorders.
    pub on_hand: f64,
    /// Arrivals, each with the periods until it is expected. They are negative if it is overdue.
    pub due: Vec<(i64, f64)>,
    /// On its way, with no period given.
    pub in_transit: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Warehouse,
    /// A store, or the warehouse under a name of its own.
    Named(String),
    /// The file has no column for stores.
    OnlyStore,
}

impl Location {
    pub fn named(name: &str) -> Self {
        if name.eq_ignore_ascii_case(WAREHOUSE) { Self::Warehouse } else { Self::Named(name.into()) }
    }
}

impl StockRow {
    /// For messages: the location, or the product at the location.
    pub fn name(&self) -> String {
        let location = match &self.location {
            Location::Warehouse => "the warehouse".into(),
            Location::Named(store) => quoted(store),
            Location::OnlyStore => "the store".into(),
        };
        match &self.product {
            Some(product) => format!("{} at {location}", quoted(product)),
            None => location,
        }
    }
}

impl Units {
    pub fn add(&mut self, other: &Self) {
        self.on_hand += other.on_hand;
        self.due.extend(&other.due);
        self.in_transit += other.in_transit;
    }

    pub fn on_its_way(&self) -> f64 {
        self.due.iter().fold(self.in_transit, |sum, (_, units)| sum + units)
    }
}
