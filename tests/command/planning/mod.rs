//! Products, stock files, `backtest` and `replenish`.

mod backtest;
mod chain;
mod empty_warehouse;
mod forecasts;
mod inputs;
mod products;
mod replenish;
mod today;
