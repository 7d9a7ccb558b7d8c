//! From a demand history to a retailers file and an experiment.

mod files;
mod findings;
mod statistics;

pub use files::{Assumptions, EXPERIMENT_FILE, RETAILERS_FILE};
pub use statistics::{Fit, Repeats};
