//! All that the files say about one product at one place.

use std::collections::BTreeMap;

use super::row::{StockRow, Units};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Warehouse,
    Store(usize),
}

pub struct Entry<'a> {
    /// The first row that speaks of it.
    pub row: &'a StockRow,
    pub units: Units,
    pub is_in_stock_file: bool,
    /// Whether what is on its way comes from the open orders.
    pub has_orders: bool,
}

impl<'a> Entry<'a> {
    /// With no units yet.
    pub fn new(row: &'a StockRow, is_in_stock_file: bool) -> Self {
        Self { row, units: Units::default(), is_in_stock_file, has_orders: false }
    }
}

/// By the position of the product, and the place.
pub type Entries<'a> = BTreeMap<(usize, Place), Entry<'a>>;
