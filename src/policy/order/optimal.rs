//! The optimal order of Section 3, without the sum over subsets in (15).
//!
//! One more unit ordered costs, in each scenario, the common marginal cost at the level to which the
//! delivery lifts the lowest retailers. The optimal order is where that averages zero.

use std::sync::Arc;

use fearless_simd::{Level, prelude::*};

use super::Relaxation;
use super::scenarios::Scenarios;
use crate::model::{CostCurve, System, total_cost};
use crate::numeric::lanes::{self, Lanes, dispatch};
use crate::numeric::quasi_random::Points;
use crate::numeric::roots;

/// Scenarios behind each order in a simulation. `docs/method/model.md` gives the accuracy that this buys.
const SIMULATION_SCENARIOS: usize = 128;
/// Searches stop within these shares of σˢ.
const SIMULATION_TOLERANCE: f64 = 2e-3;
const PLAN_TOLERANCE: f64 = 5e-5;

/// Weighs orders against one fixed sample of scenarios.
pub struct OrderSolver {
    relaxation: Arc<Relaxation>,
    order_cost: f64,
    instructions: Level,
    tolerance: f64,
    scenarios: Scenarios,
    /// The sample's average marginal cost for the relaxed system at its base stock, which should be
    /// zero. Aiming for it cancels the sample's error wherever the retailers stay in balance.
    marginal_at_base_stock: f64,
    /// Where the system stands now, with everything on order.
    total_now: f64,
    /// In each scenario, the retailers' positions when the order arrives, and their sum.
    positions: Vec<Lanes>,
    totals: Vec<f64>,
    shipments: Vec<Lanes>,
}

impl OrderSolver {
    /// For an order that earlier ones precede, arriving in so many periods from now.
    pub fn for_plan(system: &System, relaxation: &Arc<Relaxation>, arrivals: &[u32], points: Points) -> Self {
        let times = [&[0], arrivals, &[system.order_lead_time()]].concat();
        let intervals: Vec<u32> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let scenarios = Scenarios::new(system, &intervals, points);
        Self::new(system, relaxation, scenarios, PLAN_TOLERANCE, Level::new())
    }

    /// For a warehouse that orders every m periods, so that earlier orders arrive first if T > m.
    pub fn for_simulation(system: &System, relaxation: &Arc<Relaxation>, instructions: Level) -> Self {
        let transit = system.order_lead_time();
        let cycle = system.cycle_length();
        let earlier_orders = transit.saturating_sub(1) / cycle;
        let mut intervals = vec![cycle; earlier_orders as usize + 1];
        intervals[0] = transit - earlier_orders * cycle;
        let count = if system.transit_is_certain() { 1 } else { SIMULATION_SCENARIOS };
        let scenarios = Scenarios::new(system, &intervals, Points::first(count));
        Self::new(system, relaxation, scenarios, SIMULATION_TOLERANCE, instructions)
    }

    fn new(
        system: &System,
        relaxation: &Arc<Relaxation>,
        scenarios: Scenarios,
        tolerance: f64,
        instructions: Level,
    ) -> Self {
        let path = &relaxation.path;
        let marginal = |scenario: &[Lanes]| {
            path.marginal(path.level_of(relaxation.base_stock - scenario.as_flattened().iter().sum::<f64>()))
        };
        let width = lanes::vectors_for(system.retailers().len());
        Self {
            relaxation: Arc::clone(relaxation),
            order_cost: system.order_cost(),
            instructions,
            tolerance: tolerance * relaxation.system_sd,
            marginal_at_base_stock: scenarios.iter().map(marginal).sum::<f64>() / scenarios.count as f64,
            total_now: 0.0,
            positions: vec![Lanes::default(); scenarios.count * width],
            totals: vec![0.0; scenarios.count],
            shipments: vec![Lanes::default(); width],
            scenarios,
        }
    }

    /// Simulates each scenario from today's `positions`, allocating the `earlier_orders` as they arrive.
    pub fn start_from(&mut self, positions: &[Lanes], earlier_orders: &[f64]) {
        self.total_now = positions.as_flattened().iter().chain(earlier_orders).sum();
        dispatch!(self.instructions, simd => self.play_forward(simd, positions, earlier_orders));
    }

    #[inline(always)]
    fn play_forward<S: Simd>(&mut self, simd: S, today: &[Lanes], earlier_orders: &[f64]) {
        let path = &self.relaxation.path;
        for ((scenario, positions), total) in
            self.scenarios.iter().zip(self.positions.chunks_mut(today.len())).zip(&mut self.totals)
        {
            positions.copy_from_slice(today);
            for (interval, demands) in scenario.chunks(today.len()).enumerate() {
                lanes::subtract(simd, positions, demands);
                *total = lanes::total(simd, positions);
                if let Some(&order) = earlier_orders.get(interval) {
                    let split = path.split(simd, positions, order, *total + order);
                    path.ship(simd, split.level, 0.0, positions, &mut self.shipments);
                }
            }
        }
    }

    fn arrivals(&self) -> impl Iterator<Item = (&[Lanes], f64)> {
        self.positions.chunks(self.shipments.len()).zip(self.totals.iter().copied())
    }

    /// dC/dQ at `order`.
    fn slope(&self, order: f64) -> f64 {
        dispatch!(self.instructions, simd => self.expected_marginal(simd, order)) - self.marginal_at_base_stock
    }

    #[inline(always)]
    fn expected_marginal<S: Simd>(&self, simd: S, order: f64) -> f64 {
        let path = &self.relaxation.path;
        let mut sum = 0.0;
        for (positions, total) in self.arrivals() {
            sum += path.marginal(path.split(simd, positions, order, total + order).level);
        }
        sum / self.scenarios.count as f64
    }

    /// The order with the least expected cost, K aside. It is never below the hybrid order (Theorem
    /// 4.2), but can be above the decentralized one, so the search does not stop there.
    /// Another sample's answer is a `guess` that shortens the search.
    pub fn best_order(&self, guess: Option<f64>) -> f64 {
        if self.scenarios.count == 1 {
            // Proposition 3.1: each retailer is brought up to its own base stock.
            let gaps = self.relaxation.curves.iter().zip(self.positions.as_flattened());
            let order: f64 = gaps.map(|(curve, position)| (curve.base_stock() - position).max(0.0)).sum();
            return if order > self.relaxation.path.negligible() { order } else { 0.0 };
        }
        let hybrid = self.relaxation.order_up_to(self.total_now);
        let system_sd = self.relaxation.system_sd;
        let (start, step) = guess.map_or((hybrid, 0.1 * system_sd), |guess| (guess, 1e-3 * system_sd));
        roots::root_near(|order| self.slope(order), start, step, hybrid, self.tolerance)
    }

    /// The average cost on `curves` that imbalance adds to `relaxed_cost`, a function of the total position.
    pub fn imbalance_cost(&self, order: f64, curves: &[CostCurve], relaxed_cost: impl Fn(f64) -> f64) -> f64 {
        let path = &self.relaxation.path;
        let excess = |(positions, total): (&[Lanes], f64)| {
            let split = path.split_scalar(positions, order, total + order);
            if split.assumption_held {
                return 0.0;
            }
            total_cost(curves, path.lifted(split.level, positions)) - relaxed_cost(total + order)
        };
        self.arrivals().map(excess).sum::<f64>() / self.scenarios.count as f64
    }

    /// The share of scenarios in which `order` brings every retailer to the same level.
    pub fn share_in_balance(&self, order: f64) -> f64 {
        let path = &self.relaxation.path;
        let is_balanced =
            |&(positions, total): &(&[Lanes], f64)| path.split_scalar(positions, order, total + order).assumption_held;
        self.arrivals().filter(is_balanced).count() as f64 / self.scenarios.count as f64
    }

    /// The best order, or nothing if that would not save its fixed cost K within the cycle.
    pub fn decide(&self) -> f64 {
        let order = self.best_order(None);
        if order == 0.0 || self.order_cost == 0.0 || self.saves_fixed_cost(order) { order } else { 0.0 }
    }

    fn saves_fixed_cost(&self, order: f64) -> bool {
        // Cost is convex, so its slope bounds the saving and usually decides the question. A certain
        // scenario can sit on a kink, where there is no one slope, but its cost is quick to add up.
        let has_slope = self.scenarios.count > 1;
        if has_slope && -0.5 * order * self.slope(0.5 * order) > self.order_cost {
            return true;
        } else if has_slope && -order * self.slope(0.0) <= self.order_cost {
            return false;
        }
        let Relaxation { path, curves, .. } = &*self.relaxation;
        let saving = |(positions, total): (&[Lanes], f64)| {
            let split = path.split_scalar(positions, order, total + order);
            total_cost(curves, positions.as_flattened().iter().copied())
                - total_cost(curves, path.lifted(split.level, positions))
        };
        self.arrivals().map(saving).sum::<f64>() / self.scenarios.count as f64 > self.order_cost
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Accounting, Retailer, UnitCosts};
    use crate::numeric::normal;

    #[test]
    fn the_simulations_lighter_sample_is_within_half_a_percent_of_the_system_deviation() {
        for (count, shortage, sd) in [(5, 20.0, 10.0), (5, 20.0, 30.0), (10, 4.0, 30.0)] {
            let store = Retailer::new(10.0, sd, 2, UnitCosts::new(1.0, shortage).unwrap()).unwrap();
            let system = System::builder(vec![store; count]).order_lead_time(2).cycle_length(2).build().unwrap();
            let relaxation = Arc::new(Relaxation::new(&system, Accounting::Paper));
            let mut light = OrderSolver::for_simulation(&system, &relaxation, Level::new());
            let mut thorough = OrderSolver::for_plan(&system, &relaxation, &[], Points::first(1 << 14));
            let mut shocks = vec![0.0; count];
            for case in 0..30 {
                Points::first(30).write(case, &mut shocks);
                let usual = relaxation.base_stock / count as f64 - 20.0;
                let positions = lanes::pack(shocks.iter().map(|&shock| usual + 2.0 * sd * normal::quantile(shock)));
                let [rough, exact] = [&mut light, &mut thorough].map(|solver| {
                    solver.start_from(&positions, &[]);
                    solver.decide()
                });
                assert!((rough - exact).abs() < 0.005 * relaxation.system_sd, "{rough} for {exact}");
            }
        }
    }
}
