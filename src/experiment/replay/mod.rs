//! Deciding from a sales history: [`backtest`] for each past period, and [`replenish`] for the coming one.
//!
//! A [`Study`] is the file that describes both. Its history becomes a [`chain`] of products, and each of its systems
//! gives every product a [`supply`]. Both then go through one [`run`], with the settings that [`tuning`] finds by runs
//! of earlier periods.

mod backtest;
mod chain;
mod replenish;
mod run;
mod study;
mod supply;
mod tally;
mod trials;
mod tuning;

pub use backtest::{Backtest, Replayed, Window, backtest};
pub use replenish::{Line, Replenishment, replenish};
pub use study::Study;
pub use tally::Tally;
pub use tuning::Tuning;

/// Is told of each further share of the work that is done, from any thread. The shares add up to about one.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);
