//! What to order and how to split it: Sections 3 to 5 of the paper, and the policies of the wider model.

pub mod allocation;
mod echelon;
mod forecast;
mod order;
pub mod paper;
mod rule;
mod rules;
mod spec;

pub use self::allocation::{allocate, allocate_whole_units, fair_shares};
pub use self::echelon::targets::{Parameters, Targets, economic_cycles};
pub use self::forecast::Forecast;
pub use self::order::{Bounds, Decision, OrderSolver, Plan, Relaxation, bounds, plan, plan_from};
pub use self::rule::{DecisionRule, Rule, TargetLevels, UserRule, View};
pub use self::rules::Packed;
pub use self::spec::{Levels, Spec};

use crate::model::{Error, ErrorKind, Parameter, System};

/// Refuses anything but one valid inventory position for each retailer.
fn check_positions(system: &System, positions: &[f64]) -> Result<(), Error> {
    if positions.len() != system.retailers().len() {
        let cause = format!("{} positions were given for {} retailers", positions.len(), system.retailers().len());
        return Err(Error::new(ErrorKind::Invalid, Parameter::Position, cause, "give one for each retailer"));
    }
    positions.iter().try_for_each(|&position| Parameter::Position.check(position).map(drop))
}
