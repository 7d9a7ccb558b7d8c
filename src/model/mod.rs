//! The warehouse, its retailers and their costs: Sections 1 and 2 of the paper.

mod choices;
mod cost;
mod error;
mod format;
pub mod limit;
mod parameter;
mod retailer;
mod system;

pub use choices::{Accounting, Choice, DemandDistribution, Estimator, Policy};
pub use cost::{CostCurve, total_cost};
pub use error::{Error, ErrorKind};
pub use format::{Rounded, grouped};
pub use parameter::Parameter;
pub use retailer::{Retailer, UnitCosts};
pub use system::{System, SystemBuilder, check_shortage_cost};
