//! The long run: a system operated period by period, as in Section 6 of the paper.
//!
//! The [`engine`] runs a rule on the [`demand`] that a seed gives, and [`estimate`] turns its runs into means and
//! confidence intervals. [`search`] finds a policy's parameters by trial runs.

mod check;
pub mod demand;
mod engine;
mod estimate;
#[cfg(test)]
mod properties;
mod running;
pub mod schedule;
mod search;
mod seed;
mod settings;
mod trace;

pub use self::engine::period::{Operation, Totals};
#[cfg(feature = "bindings")]
pub use self::engine::run::Batch;
pub use self::engine::run::Run;
pub use self::estimate::interval::Estimate;
pub use self::estimate::summary::{Comparison, Summary};
pub use self::search::Workers;
pub use self::seed::{Digest, SystemKey};
pub use self::settings::Simulation;

/// Raise this with any change that alters a simulated number, so that journals written before the
/// change are not reused. The journal kept in `tests/command/` shows when that is due. The searches behind
/// `tuned` and `echelon` have [a version of their own](search::VERSION).
pub const VERSION: u64 = 1;
