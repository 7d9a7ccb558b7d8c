//! A sales history in any of its shapes, as series of demand on one calendar.
//!
//! [`layout`] finds the shape and the columns, [`scan`] and [`values`] read the rows, and [`dates`] places them.
//! The other steps settle what the file leaves open, each with a note, in the order that [`read`] gives.

mod adding;
mod cell;
mod cleaned;
mod covariates;
mod dates;
mod days_out;
mod differences;
mod gaps;
mod in_stock;
mod interner;
mod layout;
mod likely_covariates;
mod missing_rows;
mod new_year;
mod opening;
mod options;
mod other_rows;
mod outliers;
mod periods;
mod products;
#[cfg(test)]
mod properties;
mod read;
mod repeats;
mod sample;
mod scan;
mod series;
mod signs;
mod status;
mod summary;
#[cfg(test)]
mod tests;
mod times;
mod track;
mod values;
mod wording;

pub use self::cleaned::History;
pub use self::covariates::{check_names as check_covariate_names, read_cell as read_covariate};
pub use self::outliers::RobustSpread;

pub use self::options::{Options, Purpose, Repeats, RowFilter, WideColumns, as_filters, as_name};
pub use self::scan::{ONLY_STORE, passes_filters};
pub use self::series::{Series, tally};

pub use self::wording::Wording;
