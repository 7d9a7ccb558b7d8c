//! The command, driven as a user would drive it.

mod comparison;
mod decisions;
mod docs;
mod experiments;
mod faults;
mod findings;
mod fit;
mod folder;
mod lost_sales_and_kept_stock;
mod planning;
#[allow(dead_code, reason = "the library's tests use the rest")]
#[path = "../reference/mod.rs"]
mod reference;
mod refusals;
mod release;
mod sweeps;
mod untidy_files;
mod workbooks;
