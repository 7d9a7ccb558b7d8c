//! The model written again as plainly as it can be, sharing no code with the library.
//! The tests hold the library against it, and the benchmark uses it as a baseline.

pub mod costs;
pub mod deciders;
pub mod exact;
pub mod simulator;
pub mod systems;
pub mod wider;
