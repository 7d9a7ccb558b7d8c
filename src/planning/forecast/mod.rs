//! A [`Forecast`](crate::policy::Forecast) from past sales, as `docs/method/forecast.md` describes.
//!
//! A store's demand is its [level] times a [pattern]: a [season], and the [uplift] of any covariates. The demand behind
//! sold-out periods is [estimated](censoring) first, and the user's [own] forecast has the last word. A forecast for a
//! period is made from the sales of earlier periods alone.

mod censoring;
mod covariate;
mod forecaster;
mod indexes;
mod level;
mod observations;
mod own;
mod pattern;
mod regression;
mod sales;
mod season;
mod timeline;
mod uplift;

pub use self::censoring::estimate_sold_out;
pub use self::covariate::{Covariate, CovariateKind};
pub use self::forecaster::{Forecaster, Method};
pub use self::level::Smoothing;
pub use self::observations::{Observation, Observations};
pub use self::own::{OwnForecast, OwnRow};
pub use self::pattern::{Pattern, Pooled, ProductData};
pub use self::sales::Sales;
pub use self::timeline::{Cycle, CycleKind, Timeline};
