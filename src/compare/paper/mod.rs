//! Our tables held against the paper's.

mod cells;
mod comparison;
mod ours;
mod page;
mod printed;
mod published;
mod row;

pub use self::comparison::{PaperComparison, Published};
