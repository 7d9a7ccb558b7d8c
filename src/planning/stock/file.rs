//! A stock file, with any open orders that go with it.

use super::context::Context;
use super::listing::Listing;
use super::settings::StockSettings;
use super::{orders, stock_rows};
use crate::diagnostics::{Notes, Problem};
use crate::files::source::Source;

#[derive(Clone, Debug)]
pub struct StockFile {
    pub(super) stock: Listing,
    pub(super) open_orders: Option<Listing>,
    /// The warehouse's own names, beside `warehouse`.
    pub(super) warehouse: Vec<String>,
}

impl StockFile {
    pub fn read(
        stock: Source,
        open_orders: Option<Source>,
        settings: &StockSettings,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        Ok(Self {
            stock: stock_rows::read(stock, settings, context, notes)?,
            open_orders: open_orders.map(|source| orders::read(source, settings, context, notes)).transpose()?,
            warehouse: settings.warehouse.clone(),
        })
    }
}
