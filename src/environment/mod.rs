//! Copies of one system that are stepped together, with every decision made from outside.
//!
//! [`operations`] steps them through the one period loop, and [`vectors`] is a faster path for most kinds of demand.

mod action;
mod baseline;
mod copies;
mod evaluation;
mod observation;
mod operations;
mod step;
mod vectors;

pub use self::baseline::Baseline;
pub use self::copies::Environment;
pub use self::evaluation::Evaluation;
pub use self::step::Step;
