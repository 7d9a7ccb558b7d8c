//! How much to order in the paper's model: the relaxation, its bounds, and the optimal order.

mod assumption;
mod bounds;
mod decision;
mod evaluator;
mod optimal;
mod plan;
mod relaxation;
pub(super) mod scenarios;

pub use self::bounds::{Bounds, bounds};
pub use self::decision::Decision;
pub use self::optimal::OrderSolver;
pub use self::plan::{Plan, plan, plan_from};
pub use self::relaxation::Relaxation;
