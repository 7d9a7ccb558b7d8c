//! A factorial design: its factors, each combination of their levels, and the system that each describes.

mod case;
mod cell;
mod factor;
mod factorial;
pub mod file;
mod overrides;
mod products;
pub mod retailers;
mod system;

pub use self::case::Case;
pub use self::cell::Cell;
pub use self::factor::{Factor, Level};
pub use self::factorial::Design;
pub use self::file::DesignFile;
pub use self::overrides::ProductFactors;
