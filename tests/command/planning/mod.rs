//! Products, stock files, `backtest` and `replenish`.

mod backtest;
mod chain;
mod forecasts;
mod products;
mod replenish;
mod today;
