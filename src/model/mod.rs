//! The warehouse, its retailers and their costs: Sections 1 and 2 of the paper, and extensions such as lost sales.

mod builder;
mod choices;
mod clock;
mod cost;
mod error;
mod flows;
mod format;
pub mod limit;
mod parameter;
mod policy;
mod retailer;
mod stock;
mod system;
mod validation;

pub use builder::{SystemBuilder, check_moments, check_shortage_cost};
pub use choices::{Accounting, Choice, DemandDistribution, Estimator, UnmetDemand};
pub use clock::Clock;
pub use cost::{CostCurve, total_cost};
pub use error::{Error, ErrorKind};
pub use flows::{Flows, Traced};
pub use format::{Rounded, grouped};
pub use parameter::Parameter;
pub use policy::{PaperRule, Policy};
pub use retailer::{Retailer, UnitCosts};
pub use stock::{RetailerTotals, Stock};
pub use system::System;
