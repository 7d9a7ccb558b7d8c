//! How much a warehouse should order, and how to share its stock among retailers with uncertain
//! demand. A replication and extension of Kumar and Jacobson (1998), *Optimal and Near-Optimal
//! Decisions for Procurement and Allocation of a Critical Resource with a Stochastic Consumption
//! Rate*, University of Michigan Business School working paper 98019. Equation numbers are the paper's.
//!
//! Describe a [`System`], then ask for its [`bounds`], [`plan`] today's order, [`allocate`] a
//! delivery, or run a [`Simulation`]. This is system 5 of the paper's Table 2:
//!
//! ```
//! use crossdock::{Accounting, Estimator, Retailer, Simulation, System, UnitCosts};
//!
//! let costs = UnitCosts::new(1.0, 20.0)?; // h and p
//! let store = Retailer::new(10.0, 10.0, 2, costs)?; // μ, σ and λ
//! let system = System::builder([store; 5]).order_lead_time(2).cycle_length(2).build()?;
//!
//! let bounds = crossdock::bounds(&system, Accounting::Paper)?;
//! assert_eq!(format!("{:.2} {:.2}", bounds.base_stock, bounds.lower), "437.31 422.95");
//!
//! // The hybrid policy costs about 0.78% more than the lower bound.
//! let summary = Simulation::new().estimator(Estimator::Conditional).run(&system)?;
//! assert!((summary.cost.mean / bounds.lower - 1.0078).abs() < 0.0005);
//! # Ok::<(), crossdock::Error>(())
//! ```
//!
//! The [`SystemBuilder`] goes beyond the paper, to lost sales, a warehouse that keeps stock and demand in whole units.
//! [`Policy::Tuned`] is our best for any such system, and a [`DecisionRule`] of your own can be held against it.
//! Many of those with backorders also have a [`lower_bound`].
//!
//! The default features build the `crossdock` command. With `default-features = false` you get all that is documented
//! here, and none of the command line, the file readers or the charts.

// Much of the crate is there for the command, and the default build is the one that finds what nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The engine.
mod model;
mod numeric;
mod policy;
mod simulation;

// What both wings share.
#[cfg(feature = "files")]
mod chart;
#[cfg(feature = "files")]
mod design;
#[cfg(feature = "files")]
mod diagnostics;
#[cfg(feature = "files")]
mod files;
#[cfg(feature = "files")]
mod pool;
#[cfg(feature = "files")]
mod table;

// The researcher's wing.
#[cfg(feature = "cli")]
mod compare;
#[cfg(feature = "bindings")]
mod environment;
#[cfg(feature = "files")]
mod experiment;
#[cfg(feature = "files")]
mod report;

// The planner's wing.
#[cfg(feature = "files")]
mod planning;

// The ways in.
#[cfg(feature = "bindings")]
#[doc(hidden)]
pub mod bindings;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(all(feature = "files", any(test, fuzzing)))]
#[doc(hidden)]
pub mod fuzzing;

pub use model::{
    Accounting, DemandDistribution, Error, ErrorKind, Estimator, Policy, Retailer, System, SystemBuilder, UnitCosts,
    UnmetDemand,
};
pub use policy::{
    Bounds, Decision, DecisionRule, Plan, View, allocate, allocate_whole_units, bounds, lower_bound, paper, plan,
};
pub use simulation::{Comparison, Estimate, Simulation, Summary};
