//! A backtest, and today's decisions, as tables, a chart and a page.

pub mod backtest;
pub mod chart;
#[cfg(feature = "cli")]
pub mod page;
pub mod replenishment;

use crate::table::{Content, Grid};

/// A table with no rows yet, whose `keys` are followed by columns of numbers with these `names`.
fn table<'a>(keys: &[(&'a str, Content)], names: impl IntoIterator<Item = &'a str>) -> Grid {
    let numbers = names.into_iter().map(|name| (name, Content::Numbers));
    Grid::new(&keys.iter().copied().chain(numbers).collect::<Vec<_>>(), Vec::new())
}
