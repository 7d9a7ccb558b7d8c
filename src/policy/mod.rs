//! What to order and how to split it: Sections 3 to 5 of the paper, and policies for systems beyond it.

pub mod allocation;
pub mod echelon;
mod forecast;
mod order;
pub mod paper;
mod rule;
mod rules;
mod spec;

pub use self::allocation::{allocate, allocate_whole_units, fair_shares};
pub use self::echelon::parameters::Parameters;
pub use self::echelon::targets::{Targets, economic_cycles};
pub use self::forecast::{Forecast, Profile};
pub use self::order::{Bounds, Decision, OrderSolver, Plan, Relaxation, bounds, lower_bound, plan, plan_from};
pub use self::rule::{DecisionRule, Rule, TargetLevels, UserRule, View};
pub use self::rules::Packed;
pub use self::spec::{Levels, Spec};
