//! The model written again as plainly as it can be, sharing no code with the library.
//! The tests compare the library with it, and the benchmark uses it as a baseline.

pub mod costs;
pub mod exact;
pub mod pmf;
pub mod relaxation;
pub mod rule_simulator;
pub mod rules;
pub mod simulator;
pub mod systems;
pub mod two_stores;
