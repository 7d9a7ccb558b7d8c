//! Figures: a [`Chart`] says what one shows, [`data`] makes it from an experiment's rows, and [`draw`] draws it.

pub mod chart;
mod data;
#[cfg(feature = "cli")]
mod draw;

pub use chart::Chart;
