//! What the stores and the warehouse have, and what is on its way to them.

mod columns;
mod file;
mod holding;
mod holdings;
pub mod log;
mod role;
mod row;
mod settings;

pub use self::columns::StockOptions;
pub use self::file::StockFile;
pub use self::holding::Holding;
pub use self::holdings::{Expected, Holdings, Stocked};
pub use self::settings::StockSettings;
