//! From an experiment file to its systems, their runs on the pool, and the results.

mod case;
mod column;
pub mod decision;
mod design;
pub mod exhibit;
mod factor;
mod file;
mod holdings;
mod journal;
mod matching;
mod products;
pub mod replay;
mod results;
mod runner;
mod shard;
mod system;

pub use case::Case;
pub use column::{Cell, Column, Measure};
pub use factor::Factor;
pub use file::{Experiment, Overrides};
pub use journal::Journal;
pub use results::{Results, Row};
pub use runner::{Job, Pool, Sweep};
pub use shard::Shard;

#[cfg(test)]
mod properties;
