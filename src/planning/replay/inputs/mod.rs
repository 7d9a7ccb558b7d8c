//! What a planner tells us beside the sales: covariates, an own forecast, the products' terms and the empty shelves.

mod calendar_file;
mod catalogue;
mod covariate_checks;
mod covariates;
mod empty_shelves;
mod keys;
mod own_forecast;
mod products_file;
mod settings;

pub use self::catalogue::Catalogue;
pub use self::covariate_checks::warn_of_missing_future;
pub use self::covariates::add_covariates;
pub use self::empty_shelves::AppliedLog;
pub use self::keys::Reading;
pub use self::own_forecast::{OwnForecastFile, OwnForecastSummary};
pub use self::products_file::{ProductRow, ProductsFile};
pub use self::settings::ForecastSettings;
