//! Products, stock files, `backtest` and `replenish`.

mod products;
