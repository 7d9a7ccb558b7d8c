//! Users' files, however they were saved, turned into checked values.
//!
//! A table comes in through [`table`], which unpacks it, and then [`sheet`]. TOML comes in through [`document`].
//! Both are decoded by [`text`].

pub mod calendar;
pub mod document;
pub mod fields;
pub mod history;
pub mod names;
mod notes;
pub mod number;
mod problem;
mod prose;
pub mod retailers;
pub mod sheet;
pub mod stock;
pub mod table;
pub mod text;

pub use notes::Notes;
pub use problem::Problem;
pub use prose::{counted, listed, printable, quoted};

#[cfg(test)]
mod properties;
