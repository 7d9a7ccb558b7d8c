//! What a stock file says about one product at one location.

use crate::diagnostics::quoted;

#[derive(Clone, Debug)]
pub struct StockRow {
    pub location: Location,
    pub product: Option<String>,
    pub line: u64,
    /// Stock on hand, less backorders.
    pub on_hand: f64,
    /// Each k whose `due_k` is above zero, with that quantity.
    pub due: Vec<(u32, f64)>,
    /// On its way, with no period given.
    pub in_transit: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Warehouse,
    Store(String),
    /// The file has no column for stores.
    OnlyStore,
}

impl StockRow {
    /// For messages: the location, or the product at the location.
    pub fn name(&self) -> String {
        let location = match &self.location {
            Location::Warehouse => "the warehouse".into(),
            Location::Store(store) => quoted(store),
            Location::OnlyStore => "the store".into(),
        };
        match &self.product {
            Some(product) => format!("{} at {location}", quoted(product)),
            None => location,
        }
    }
}
