//! The files beside a history: covariates, an own forecast, the products' terms, minimum positions and the log.

mod covariates;
mod empty_shelves;
mod min_position;
mod own_forecast;
pub mod shop;
mod terms;
