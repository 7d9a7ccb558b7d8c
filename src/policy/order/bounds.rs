//! The bounds of Theorem 4.3.

use super::Relaxation;
use crate::model::{Accounting, CostCurve, Error, System, total_cost};

/// What can be said of a system's cost per cycle without simulating it.
///
/// Both bounds charge K in every cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The order-up-to level at which the lower bound is reached: Y* of (11), Q* in the paper's tables.
    pub base_stock: f64,
    /// LB of (12): the cost if stock could be moved between retailers for nothing.
    pub lower: f64,
    /// UB of Theorem 4.3, reading σᵢ√(…) for its √(σᵢ(…)): the cost if each retailer ordered for
    /// itself and never started above its base stock. Frequent negative demand can break it.
    pub upper: f64,
}

/// The base stock and the bounds on cost per cycle.
///
/// They are closed forms under the paper's accounting with costs that are the same everywhere.
/// Otherwise the lower bound is that of Federgruen and Zipkin (1984), by quadrature.
///
/// # Errors
/// Outside the paper's model (normal demand, backorders and no stock at the warehouse), where the bounds do not hold,
/// or past the size limit of the full accounting. [`lower_bound`](crate::lower_bound) covers more systems.
pub fn bounds(system: &System, accounting: Accounting) -> Result<Bounds, Error> {
    system.require_paper_model("bounding the cost")?;
    system.check_cost_terms(accounting)?;
    let relaxation = Relaxation::new(system, accounting);
    let alone = CostCurve::at_ordering(system, accounting);
    Ok(Bounds {
        base_stock: relaxation.base_stock,
        lower: system.order_cost() + relaxation.expected_cost(relaxation.base_stock),
        upper: system.order_cost() + total_cost(&alone, alone.iter().map(CostCurve::base_stock)),
    })
}
