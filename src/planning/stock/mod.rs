//! What the stores and the warehouse have, and what is on its way to them.
//!
//! The [`settings`] name a stock file and the open [`orders`]. Each is opened as an [`export`], has its columns found,
//! and becomes a [`listing`] of rows. These are matched to [`places`], and give each product's [`holdings`].
//! [`setup`] writes `fit`'s choices down, and the [`log`] keeps a record of the shelves that were empty.

mod advice;
mod blocks;
mod columns;
mod context;
mod dates;
mod due;
mod entry;
mod export;
mod figures;
mod file;
mod holding;
mod holdings;
mod keys;
mod listing;
pub mod log;
mod merging;
mod orders;
mod places;
mod repeats;
mod role;
mod row;
mod settings;
mod setup;
mod sorting;
mod stock_rows;
mod unused;
mod wide;

pub use self::advice::Reader;
pub use self::context::{Assortment, Context, Today};
pub use self::file::StockFile;
pub use self::holding::Holding;
pub use self::holdings::{Expected, Holdings, Stocked};
pub use self::settings::StockSettings;
pub use self::setup::Setup;
