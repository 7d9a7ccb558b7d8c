//! What a planner tells the forecast beside the sales: the `[forecast]` table, and the files that it names.

mod calendar_file;
mod catalogue;
mod covariate_checks;
mod covariates;
mod keys;
mod own_forecast;
mod settings;

pub use self::catalogue::Catalogue;
pub use self::covariate_checks::warn_of_missing_future;
pub use self::covariates::add_covariates;
pub use self::keys::Reading;
pub use self::own_forecast::{OwnForecastFile, OwnForecastSummary};
pub use self::settings::ForecastSettings;
