//! Charts. A [`Chart`] says what one shows, whatever its values came from, and [`draw`] draws it.

mod content;
#[cfg(feature = "cli")]
mod draw;
mod scale;
mod stock;

pub use self::content::{Chart, Mark, Plot, Point, Provenance, Series};
pub use self::scale::Scale;
pub use self::stock::{PastSales, ProjectedStock, StockChart};
