//! A [`Forecast`] from past sales, as `docs/method/forecast.md` describes: a [level](level) for each store, and a
//! [season](season) for each product. A forecast for a period is made from earlier periods alone.

mod covariate;
mod forecaster;
mod level;
mod observations;
mod own;
mod sales;
mod season;
mod timeline;

pub use self::covariate::{Covariate, CovariateKind};
pub use self::forecaster::{Forecaster, Method};
pub use self::level::Smoothing;
pub use self::observations::{Observation, Observations};
pub use self::own::{OwnForecast, OwnRow};
pub use self::sales::Sales;
pub use self::season::{Season, SeasonalSales};
pub use self::timeline::{Cycle, Timeline};
