//! Products, stock files, `backtest` and `replenish`.

mod backtest;
mod censored;
mod chain;
mod empty_warehouse;
mod exports;
mod forecasts;
mod inputs;
mod products;
mod replenish;
mod review;
mod today;
mod weekly;
