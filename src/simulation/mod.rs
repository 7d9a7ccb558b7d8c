//! The long run: a system operated period by period, as in Section 6 of the paper.
//!
//! A run works through blocks of periods in three passes: [`demand`] draws the block's demands,
//! [`warehouse`] makes its orders and allocations, and [`stores`] charges its inventories.

mod demand;
mod engine;
mod interval;
mod pipeline;
mod rules;
mod sampler;
mod schedule;
mod seed;
mod settings;
mod stores;
mod summary;
mod warehouse;

pub use engine::Run;
pub use interval::Estimate;
pub use seed::Digest;
pub use settings::Simulation;
pub use summary::Summary;

/// Raise this with any change that alters a simulated number, so that journals written before the
/// change are not reused. The journal kept in `tests/command/` shows when that is due.
pub const VERSION: u64 = 1;
