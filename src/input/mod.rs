//! Users' files, however they were saved, turned into checked values.
//!
//! Every file comes in through [`text`], and then through [`sheet`] if it is CSV or [`document`] if it is TOML.

pub mod document;
pub mod fields;
pub mod history;
pub mod names;
mod notes;
pub mod number;
pub mod period;
mod problem;
mod prose;
pub mod retailers;
pub mod sheet;
pub mod text;

pub use notes::Notes;
pub use problem::Problem;
pub use prose::{counted, listed, printable, quoted};

#[cfg(test)]
mod properties;
