//! What a policy decides by, and what the conditional estimator charges.

use std::sync::Arc;

use crate::model::{CostCurve, Estimator, PaperRule, System, total_cost};
use crate::numeric::lanes::{self, Lanes};
use crate::policy::{Relaxation, Spec};

/// The mathematics that a run needs, worked out once.
pub struct RunConstants {
    pub paper_rule: PaperRule,
    pub estimator: Estimator,
    /// Decides the orders and allocations.
    pub relaxation: Arc<Relaxation>,
    /// The curves on which the conditional estimator charges, if they are not `relaxation`'s.
    other_curves: Option<Vec<CostCurve>>,
    /// Each retailer's base stock when it orders for itself.
    pub own_base_stocks: Vec<Lanes>,
    pub base_stock: Option<f64>,
}

impl RunConstants {
    pub fn new(system: &System, spec: &Spec, paper_rule: PaperRule, estimator: Estimator) -> Self {
        let Spec { policy, accounting, .. } = *spec;
        let followed = policy.follows(accounting);
        let relaxation = Arc::new(spec.relaxation(system));
        let (other_curves, own_base_stocks) = if paper_rule == PaperRule::Decentralized {
            let curves = CostCurve::at_ordering(system, accounting);
            let base_stocks = lanes::pack(curves.iter().map(CostCurve::base_stock));
            (Some(curves), base_stocks)
        } else {
            ((followed != accounting).then(|| CostCurve::at_allocation(system, accounting)), Vec::new())
        };
        let base_stock = match paper_rule {
            PaperRule::Decentralized => Some(own_base_stocks.as_flattened().iter().sum()),
            PaperRule::Optimal => None,
            PaperRule::BaseStock | PaperRule::Relaxed => Some(relaxation.base_stock),
        };
        Self { paper_rule, estimator, relaxation, other_curves, own_base_stocks, base_stock }
    }

    /// The known mean that the excess cost is measured from.
    ///
    /// The control is the same policy with negative orders and allocations allowed, on the same demands.
    pub fn control_mean(&self) -> f64 {
        match &self.other_curves {
            None => self.relaxation.expected_cost(self.relaxation.base_stock),
            Some(curves) if self.paper_rule == PaperRule::Decentralized => {
                total_cost(curves, self.own_base_stocks.as_flattened().iter().copied())
            }
            Some(curves) => self.relaxation.expected_cost_on(curves, self.relaxation.base_stock),
        }
    }

    /// The expected cost of these `positions`, less that of the control at its own total.
    pub fn excess_cost(&self, positions: &[Lanes], control_total: f64) -> f64 {
        let positions = positions.as_flattened().iter().copied();
        match &self.other_curves {
            None => total_cost(&self.relaxation.curves, positions) - self.relaxation.cost(control_total),
            Some(curves) => total_cost(curves, positions) - self.relaxation.cost_on(curves, control_total),
        }
    }

    /// The same for retailers that order for themselves, where only those above their base stock differ.
    pub fn own_excess_cost(&self, positions: &[Lanes], orders: &[Lanes]) -> f64 {
        let stocks = positions.as_flattened().iter().zip(self.own_base_stocks.as_flattened());
        let retailers = self.other_curves.iter().flatten().zip(stocks).zip(orders.as_flattened());
        retailers
            .filter(|(_, order)| **order == 0.0)
            .map(|((curve, (&position, &base)), _)| curve.cost(position) - curve.cost(base))
            .sum()
    }
}
