//! The long run: a system operated period by period, as in Section 6 of the paper.

mod block;
mod demand;
mod interval;
mod run;
mod schedule;
mod seed;
mod settings;
mod summary;

pub use interval::Estimate;
pub use run::Run;
pub use seed::Digest;
pub use settings::Simulation;
pub use summary::Summary;

/// Raise this with any change that alters a simulated number, so that journals written before the
/// change are not reused. The journal kept in `tests/command/` shows when that is due.
pub const VERSION: u64 = 1;
