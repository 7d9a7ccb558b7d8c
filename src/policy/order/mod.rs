//! How much to order in the paper's model: the relaxation, its bounds, and the optimal order.
//! The lower bound also reaches beyond that model.

mod assumption;
mod bounds;
mod decision;
mod evaluator;
mod lower_bound;
mod optimal;
mod plan;
mod relaxation;
pub(super) mod scenarios;

pub use self::bounds::{Bounds, bounds};
pub use self::decision::Decision;
pub use self::lower_bound::lower_bound;
pub use self::optimal::OrderSolver;
pub use self::plan::{Plan, plan, plan_from};
pub use self::relaxation::Relaxation;
