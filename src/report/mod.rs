//! Results as files for people: tables, figures and comparisons.

mod authors;
mod cautions;
#[cfg(feature = "cli")]
pub mod comparison;
pub mod figure;
mod folders;
mod grid;
pub mod plan;
pub mod replay;
mod table;
mod trace;

pub use authors::Authors;
pub use folders::Folders;
pub use table::{design_csv, fixed};
pub use trace::Trace;
