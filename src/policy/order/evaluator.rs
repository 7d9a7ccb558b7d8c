//! What any order would cost from today's stock, each figure to its stated accuracy.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Decision, OrderSolver, Relaxation, assumption};
use crate::model::{Accounting, CostCurve, Error, Parameter, Stock, System, limit};
use crate::numeric::lanes;
use crate::numeric::quasi_random::{self, Points, Refined};
use crate::policy::allocation::cheapest_split;

/// The accuracy promised: of the order as a share of σˢ, and of costs as a share of themselves.
const ORDER_TOLERANCE: f64 = 1e-3;
const COST_TOLERANCE: f64 = 2e-4;
const FULL_COST_TOLERANCE: f64 = 1e-3;
/// Of P_A where earlier orders are on their way, and it can only be counted.
const COUNTED_TOLERANCE: f64 = 1e-2;
/// Samples of up to this many demands are kept for the next estimate.
const MAX_CACHED_SAMPLE: usize = 1 << 17;

pub struct OrderEvaluator<'a> {
    system: &'a System,
    relaxation: &'a Arc<Relaxation>,
    /// Once all that the warehouse has today is split.
    positions: Vec<f64>,
    /// The orders that arrive later: in how many periods, and their quantities.
    arrivals: Vec<u32>,
    earlier_orders: Vec<f64>,
    /// The positions and those orders together.
    pub total: f64,
    solvers: HashMap<Points, OrderSolver>,
    pub precise: bool,
}

impl<'a> OrderEvaluator<'a> {
    pub fn new(system: &'a System, relaxation: &'a Arc<Relaxation>, stock: &Stock) -> Result<Self, Error> {
        let today = stock.warehouse() + stock.orders().front().unwrap_or(&0.0);
        let shares = cheapest_split(&relaxation.curves, stock.positions(), today);
        let positions: Vec<f64> =
            stock.positions().iter().zip(shares).map(|(position, share)| position + share).collect();
        let later = (0..).zip(stock.orders().iter().copied()).skip(1).filter(|&(_, units)| units > 0.0);
        let (arrivals, earlier_orders): (Vec<u32>, Vec<f64>) = later.unzip();
        let size = (positions.len() * arrivals.len()) as u64;
        Parameter::Policy.check_size("retailers × the orders on their way", size, limit::LOOKAHEAD)?;
        let total = positions.iter().chain(&earlier_orders).sum();
        Ok(Self {
            system,
            relaxation,
            positions,
            arrivals,
            earlier_orders,
            total,
            solvers: HashMap::new(),
            precise: true,
        })
    }

    fn accept(&mut self, refined: Refined) -> f64 {
        self.precise &= refined.precise;
        refined.value
    }

    /// Evaluates `estimate` on samples of scenarios until it is within `tolerance`.
    fn over_scenarios(
        &mut self,
        terms: u32,
        tolerance: impl Fn(f64) -> f64,
        mut estimate: impl FnMut(&OrderSolver) -> f64,
    ) -> f64 {
        let demands = self.positions.len() * (self.arrivals.len() + 1);
        let mut estimate_on = |points: Points| {
            let solver = self.solvers.entry(points).or_insert_with(|| {
                let mut solver = OrderSolver::for_plan(self.system, self.relaxation, &self.arrivals, points);
                solver.start_from(&lanes::pack(self.positions.iter().copied()), &self.earlier_orders);
                solver
            });
            let value = estimate(solver);
            if points.count * demands > MAX_CACHED_SAMPLE {
                self.solvers.remove(&points);
            }
            value
        };
        let refined = if self.system.transit_is_certain() {
            Refined::exact(estimate_on(Points::first(1)))
        } else {
            quasi_random::refine(demands * terms as usize, tolerance, estimate_on)
        };
        self.accept(refined)
    }

    pub fn best_order(&mut self) -> f64 {
        let tolerance = ORDER_TOLERANCE * self.relaxation.system_sd;
        let mut latest = None;
        // Each sample's search starts from the answer of the one before.
        let estimate = |solver: &OrderSolver| {
            let order = solver.best_order(latest);
            latest = Some(order);
            order
        };
        self.over_scenarios(1, |_| tolerance, estimate)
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
        self.over_scenarios(curves[0].charged_periods(), |cost| tolerance * cost.abs(), estimate)
    }

    pub fn decision(&mut self, order: f64) -> Decision {
        let relaxation = self.relaxation;
        let relaxed_mean = relaxation.expected_cost(self.total + order);
        let cost = self.cost(order, &relaxation.curves, relaxed_mean, |total| relaxation.cost(total), COST_TOLERANCE);
        let p_aa = if self.arrivals.is_empty() {
            self.accept(assumption::probability(self.system, relaxation, &self.positions, order))
        } else {
            self.over_scenarios(1, |_| COUNTED_TOLERANCE, |solver| solver.share_in_balance(order))
        };
        Decision { order, cost, p_aa: Some(p_aa) }
    }

    pub fn full_cost(&mut self, order: f64) -> f64 {
        let relaxation = self.relaxation;
        let curves = CostCurve::at_allocation(self.system, Accounting::Full);
        let relaxed_mean = relaxation.expected_cost_on(&curves, self.total + order);
        self.cost(order, &curves, relaxed_mean, |total| relaxation.cost_on(&curves, total), FULL_COST_TOLERANCE)
    }
}
