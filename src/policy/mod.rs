//! What to order and how to split it: Sections 3 to 5 of the paper, and the policies of the wider model.

mod allocation;
mod assumption;
mod bounds;
mod fair;
mod forecast;
pub mod forecasting;
mod futures;
pub mod hoarding;
mod optimal;
pub mod paper;
mod path;
mod plan;
mod planner;
mod projection;
mod rationing;
mod relaxation;
mod rule;
mod rules;
pub mod shipping;
mod spec;
mod tabulation;
mod targets;
pub mod whole_units;

pub use allocation::{allocate, allocate_whole_units};
pub use bounds::{Bounds, bounds};
pub use fair::fair_shares;
pub use forecast::Forecast;
pub use optimal::OrderSolver;
pub use plan::{Decision, Plan, plan, plan_from};
pub use relaxation::Relaxation;
pub use rule::{Aims, DecisionRule, Foreign, Rule, View};
pub use rules::Packed;
pub use spec::{Levels, Spec};
pub use targets::{Parameters, Targets, economic_cycles};

use crate::model::{Error, ErrorKind, Parameter, System};

/// Refuses anything but one valid inventory position for each retailer.
fn check_positions(system: &System, positions: &[f64]) -> Result<(), Error> {
    if positions.len() != system.retailers().len() {
        let cause = format!("{} positions were given for {} retailers", positions.len(), system.retailers().len());
        return Err(Error::new(ErrorKind::Invalid, Parameter::Position, cause, "give one for each retailer"));
    }
    positions.iter().try_for_each(|&position| Parameter::Position.check(position).map(drop))
}
