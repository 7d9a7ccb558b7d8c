//! The planner's wing: from a sales history and a stock file to today's orders.
//!
//! A [`history`] is read onto a [`calendar`], and [`fit`] describes it. [`replay`] runs a policy through it on a
//! [`forecast`], and [`today`] decides from the [`stock`] that there is now. [`report`] writes the results.

pub mod calendar;
mod columns;
pub mod fit;
mod forecast;
pub mod history;
mod matching;
pub mod replay;
pub mod report;
pub mod stock;
pub mod today;
