//! Running a policy through a sales history, for a [`backtest`] and for today's decisions.
//!
//! A [`Study`] is the file that describes both. Its history becomes a [`chain`] of products, and each of its systems
//! gives every product a [`supply`]. Both then go through one [`run`], with the settings that [`tuning`] finds by runs
//! of earlier periods.

mod backtest;
mod caveats;
pub(crate) mod chain;
mod delisting;
pub(super) mod effects;
pub(super) mod fill_rate;
mod floors;
pub(crate) mod inputs;
pub(super) mod knowledge;
mod product_replay;
pub(super) mod run;
mod sample;
mod settings;
mod store_rows;
mod study;
pub(super) mod supply;
mod tally;
pub(super) mod terms;
mod trials;
pub(super) mod tuning;
mod window;

pub use backtest::{Backtest, Replayed, backtest};
pub use study::Study;
pub use tally::Tally;
pub use tuning::Tuning;
pub use window::Window;
