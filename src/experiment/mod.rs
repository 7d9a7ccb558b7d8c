//! From an experiment file to its runs on the pool, the journal and the results.

mod column;
pub mod exhibit;
mod file;
mod journal;
mod memory;
#[cfg(test)]
mod properties;
mod results;
mod runner;
mod shard;

pub use self::column::{Column, Measure};
pub use self::file::{Experiment, Overrides};
pub use self::journal::Journal;
pub use self::results::{ResultRow, Results};
pub use self::runner::{PendingRun, Sweep};
pub use self::shard::Shard;
