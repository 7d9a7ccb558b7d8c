//! What to order now, by each of the paper's three policies.

use std::collections::HashMap;
use std::sync::Arc;

use super::{OrderSolver, Relaxation, assumption, check_positions, tabulation};
use crate::model::{Accounting, CostCurve, Error, System, total_cost};
use crate::numeric::lanes::{self, Lanes};
use crate::numeric::quasi_random::{self, Points, Refined};

/// The accuracy promised: of the order as a share of σˢ, and of costs as a share of themselves.
const ORDER_TOLERANCE: f64 = 1e-3;
const COST_TOLERANCE: f64 = 2e-4;
const FULL_COST_TOLERANCE: f64 = 1e-3;
/// Samples of up to this many demands are kept for the next estimate.
const LARGEST_KEPT_SAMPLE: usize = 1 << 17;

/// One policy's order and what it leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decision {
    /// The quantity to order now.
    pub order: f64,
    /// The expected cost of the cycle that the order covers, with K if anything is ordered.
    pub cost: f64,
    /// P_A: the probability that the delivery will bring every retailer to the same level.
    /// The decentralized policy has no allocation, and so none.
    pub p_aa: Option<f64>,
}

/// The three orders for one set of inventory positions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Orders up to the system's base stock, which is the full-hybrid's under the full accounting.
    pub hybrid: Decision,
    /// The order with the least expected cost. With K > 0 that may be nothing.
    pub optimal: Decision,
    /// Each retailer orders up to its own base stock.
    pub decentralized: Decision,
    /// The optimal decision's cost under the full accounting, to 0.1%.
    pub optimal_full_cost: f64,
    /// Whether every figure met its stated accuracy within the work allowed.
    pub precise: bool,
}

/// Decides what to order, given each retailer's inventory position: stock on hand, less backorders,
/// plus all that is already on its way.
///
/// The answer is the same on every call. The optimal order is within 0.1% of σˢ, costs are within
/// 0.02% and probabilities within 0.001, unless [`Plan::precise`] says otherwise.
///
/// ```
/// use crossdock::{Accounting, Retailer, System, UnitCosts};
///
/// let store = Retailer::new(10.0, 10.0, 2, UnitCosts::new(1.0, 20.0)?)?;
/// let system = System::builder([store; 5]).order_lead_time(2).cycle_length(2).build()?;
/// let plan = crossdock::plan(&system, Accounting::Paper, &[126.0, 96.0, 66.0, 46.0, 46.0])?;
///
/// // The hybrid counts stock that is in the wrong stores, and orders too little.
/// assert_eq!((plan.hybrid.order.round(), plan.optimal.order.round()), (57.0, 109.0));
/// # Ok::<(), crossdock::Error>(())
/// ```
///
/// # Errors
/// Unless there is one finite position for each retailer, the system is within the paper's model, and retailers × cycle
/// length is within the limit of the full accounting.
pub fn plan(system: &System, accounting: Accounting, positions: &[f64]) -> Result<Plan, Error> {
    system.require_papers_model("planning an order")?;
    system.check_cost_terms(Accounting::Full)?;
    check_positions(system, positions)?;
    let relaxation = Arc::new(Relaxation::new(system, accounting));
    let row = lanes::pack(positions.iter().copied());
    let mut planner =
        Planner { system, relaxation: &relaxation, positions, row, solvers: HashMap::new(), precise: true };

    let hybrid = planner.decision(relaxation.order_up_to(positions.iter().sum()));
    let best_order = planner.best_order();
    let mut optimal = if best_order == hybrid.order { hybrid } else { planner.decision(best_order) };
    if system.fixed_cost_of(best_order) > 0.0 {
        let nothing = planner.decision(0.0);
        optimal = if nothing.cost <= optimal.cost { nothing } else { optimal };
    }
    let optimal_full_cost = match accounting {
        Accounting::Full => optimal.cost,
        Accounting::Paper => planner.full_cost(optimal.order),
    };
    let precise = planner.precise && (system.transit_is_certain() || tabulation::is_fine(&relaxation.curves));
    let decentralized = decentralized(system, accounting, positions);
    Ok(Plan { hybrid, optimal, decentralized, optimal_full_cost, precise })
}

/// Proposition 3.1 with T + λᵢ for λᵢ. The last sum in its (14) is a misprint for (8) over the
/// retailers that order nothing.
fn decentralized(system: &System, accounting: Accounting, positions: &[f64]) -> Decision {
    let curves = CostCurve::at_ordering(system, accounting);
    let after: Vec<f64> = curves.iter().zip(positions).map(|(curve, &now)| curve.base_stock().max(now)).collect();
    let order = after.iter().zip(positions).map(|(after, now)| after - now).sum();
    Decision { order, cost: system.fixed_cost_of(order) + total_cost(&curves, after), p_aa: None }
}

struct Planner<'a> {
    system: &'a System,
    relaxation: &'a Arc<Relaxation>,
    positions: &'a [f64],
    row: Vec<Lanes>,
    solvers: HashMap<Points, OrderSolver>,
    precise: bool,
}

impl Planner<'_> {
    fn accept(&mut self, refined: Refined) -> f64 {
        self.precise &= refined.precise;
        refined.value
    }

    /// Evaluates `estimate` on samples of futures until it is within `tolerance`.
    fn over_futures(
        &mut self,
        terms: u32,
        tolerance: impl Fn(f64) -> f64,
        mut estimate: impl FnMut(&OrderSolver) -> f64,
    ) -> f64 {
        let mut estimate_on = |points: Points| {
            let solver = self.solvers.entry(points).or_insert_with(|| {
                let mut solver = OrderSolver::for_plan(self.system, self.relaxation, points);
                solver.start_from(&self.row, &[]);
                solver
            });
            let value = estimate(solver);
            if points.count * self.positions.len() > LARGEST_KEPT_SAMPLE {
                self.solvers.remove(&points);
            }
            value
        };
        let refined = match self.system.transit_is_certain() {
            true => Refined::exact(estimate_on(Points::first(1))),
            false => quasi_random::refine(self.positions.len() * terms as usize, tolerance, estimate_on),
        };
        self.accept(refined)
    }

    fn best_order(&mut self) -> f64 {
        let tolerance = ORDER_TOLERANCE * self.relaxation.system_sd;
        let mut latest = None;
        self.over_futures(1, |_| tolerance, |solver| *latest.insert(solver.best_order(latest)))
    }

    /// The relaxed system's cost is known exactly, so only what imbalance adds is sampled.
    fn cost(
        &mut self,
        order: f64,
        curves: &[CostCurve],
        relaxed_mean: f64,
        relaxed: impl Fn(f64) -> f64,
        tolerance: f64,
    ) -> f64 {
        let known = self.system.fixed_cost_of(order) + relaxed_mean;
        let estimate = |solver: &OrderSolver| known + solver.imbalance_cost(order, curves, &relaxed);
        self.over_futures(curves[0].charged_periods(), |cost| tolerance * cost.abs(), estimate)
    }

    fn decision(&mut self, order: f64) -> Decision {
        let relaxation = self.relaxation;
        let relaxed_mean = relaxation.expected_cost(self.positions.iter().sum::<f64>() + order);
        let cost = self.cost(order, &relaxation.curves, relaxed_mean, |total| relaxation.cost(total), COST_TOLERANCE);
        let p_aa = self.accept(assumption::probability(self.system, relaxation, self.positions, order));
        Decision { order, cost, p_aa: Some(p_aa) }
    }

    fn full_cost(&mut self, order: f64) -> f64 {
        let (relaxation, curves) = (self.relaxation, CostCurve::at_allocation(self.system, Accounting::Full));
        let relaxed_mean = relaxation.expected_cost_on(&curves, self.positions.iter().sum::<f64>() + order);
        self.cost(order, &curves, relaxed_mean, |total| relaxation.cost_on(&curves, total), FULL_COST_TOLERANCE)
    }
}
