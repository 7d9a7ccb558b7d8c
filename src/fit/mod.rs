//! From a demand history to a retailers file and an experiment.

mod assumptions;
mod files;
mod findings;
mod statistics;

pub use assumptions::Assumptions;
pub use files::{EXPERIMENT_FILE, RETAILERS_FILE};
pub use statistics::{Fit, Repeats};
