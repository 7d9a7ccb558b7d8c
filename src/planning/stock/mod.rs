//! What the stores and the warehouse have, and what is on its way to them.

mod file;
mod holdings;

pub use self::file::{Location, StockFile, StockOptions, StockRow};
pub use self::holdings::{Expected, Holding, Holdings, Stocked};
