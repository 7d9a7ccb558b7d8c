//! The warehouse's orders and allocations under each policy.

use std::collections::VecDeque;
use std::ops::Range;

use fearless_simd::{Level, prelude::*};

use super::constants::RunConstants;
use super::pipeline::Pipeline;
use crate::model::{Estimator, PaperRule, System};
use crate::numeric::lanes::{self, Lanes, load};
use crate::policy::{OrderSolver, Relaxation};

/// Sums over cycles.
#[derive(Default)]
pub struct CycleTotals {
    pub orders_placed: u64,
    pub assumption_held: u64,
    /// For the conditional estimator: the expected cost given each allocation, less the control's.
    pub excess_cost: f64,
}

/// An order on its way to the warehouse.
#[derive(Clone, Copy)]
struct Order {
    quantity: f64,
    /// How far above the base stock it took the system.
    overshoot: f64,
}

pub struct Warehouse<'a> {
    constants: &'a RunConstants,
    relaxation: &'a Relaxation,
    solver: Option<OrderSolver>,
    cycle_length: u32,
    order_lead_time: u32,
    /// Periods until the next order is placed, and until the next one arrives.
    until_order: u32,
    until_delivery: u32,
    /// The retailers' inventory positions.
    positions: Vec<Lanes>,
    shipments: Vec<Lanes>,
    in_transit: VecDeque<Order>,
    on_order: f64,
    totals: CycleTotals,
}

impl<'a> Warehouse<'a> {
    pub fn new(system: &System, constants: &'a RunConstants, positions: Vec<Lanes>, instructions: Level) -> Self {
        Self {
            constants,
            relaxation: &constants.relaxation,
            solver: (constants.paper_rule == PaperRule::Optimal)
                .then(|| OrderSolver::for_simulation(system, &constants.relaxation, instructions)),
            cycle_length: system.cycle_length(),
            order_lead_time: system.order_lead_time(),
            until_order: 0,
            until_delivery: system.order_lead_time(),
            shipments: positions.clone(),
            positions,
            in_transit: VecDeque::new(),
            on_order: 0.0,
            totals: CycleTotals::default(),
        }
    }

    /// Works through these `periods` of the block, one row of `demands` each.
    #[inline(always)]
    pub fn operate<S: Simd>(&mut self, simd: S, periods: Range<usize>, demands: &[Lanes], pipeline: &mut Pipeline) {
        // Short rows get their own copies of the loop, in which the compiler knows their length.
        match self.positions.len() {
            2 => self.operate_rows(simd, 2, periods, demands, pipeline),
            3 => self.operate_rows(simd, 3, periods, demands, pipeline),
            width => self.operate_rows(simd, width, periods, demands, pipeline),
        }
    }

    #[inline(always)]
    fn operate_rows<S: Simd>(
        &mut self,
        simd: S,
        width: usize,
        periods: Range<usize>,
        demands: &[Lanes],
        pipeline: &mut Pipeline,
    ) {
        // Following the total apart from the positions lets the next level be found without waiting
        // for this allocation. Adding it up afresh for each block keeps rounding from building up.
        let mut total = lanes::total(simd, &self.positions);
        let mut sold = lanes::zero(simd);
        // Local copies stay in registers.
        let mut until_order = self.until_order;
        let mut until_delivery = self.until_delivery;
        let cycle = self.cycle_length;
        let is_decentralized = self.constants.paper_rule == PaperRule::Decentralized;
        for (period, demands) in periods.zip(demands.chunks_exact(width)) {
            let orders = tick(&mut until_order, cycle);
            let receives = tick(&mut until_delivery, cycle);
            if is_decentralized {
                if orders {
                    self.order_separately(simd);
                    pipeline.send(period, &self.shipments);
                }
            } else if orders || receives {
                total -= std::mem::replace(&mut sold, lanes::zero(simd)).reduce_sum();
                // Allocating before ordering changes no order up to a level, and spares the optimal
                // policy from foreseeing it. Only at T = 0 must the order come first.
                let orders_first = self.order_lead_time == 0;
                if orders_first {
                    self.order(total);
                }
                if receives {
                    total = self.allocate(simd, width, total);
                    pipeline.send(period, &self.shipments);
                }
                if orders && !orders_first {
                    self.order(total);
                }
            }
            lanes::subtract(simd, &mut self.positions[..width], demands);
            sold += lanes::sum(simd, demands);
        }
        self.until_order = until_order;
        self.until_delivery = until_delivery;
    }

    #[inline(always)]
    fn order(&mut self, positions_total: f64) {
        let relaxation = self.relaxation;
        let total = positions_total + self.on_order;
        let shortfall = relaxation.base_stock - total;
        let is_relaxed = self.constants.paper_rule == PaperRule::Relaxed;
        let quantity = match &mut self.solver {
            Some(solver) => {
                solver.start_from(
                    &self.positions,
                    &self.in_transit.iter().map(|order| order.quantity).collect::<Vec<_>>(),
                );
                solver.decide()
            }
            None if is_relaxed => shortfall,
            None => relaxation.order_up_to(total),
        };
        self.totals.orders_placed += u64::from(quantity > 0.0 || is_relaxed);
        self.on_order += quantity;
        self.in_transit.push_back(Order { quantity, overshoot: quantity - shortfall });
    }

    /// Splits the order that has arrived, and returns the positions' new total.
    #[inline(always)]
    fn allocate<S: Simd>(&mut self, simd: S, width: usize, positions_total: f64) -> f64 {
        let Some(order) = self.in_transit.pop_front() else { return positions_total };
        self.on_order = if self.in_transit.is_empty() { 0.0 } else { self.on_order - order.quantity };
        let path = &self.relaxation.path;
        let total = positions_total + order.quantity;
        let positions = &mut self.positions[..width];
        let shipments = &mut self.shipments[..width];
        let split = path.split(simd, positions, order.quantity, total);
        self.totals.assumption_held += u64::from(split.assumption_held);
        if self.constants.paper_rule == PaperRule::Relaxed {
            path.ship(simd, path.level_of(total), f64::NEG_INFINITY, positions, shipments);
            return total;
        }
        path.ship(simd, split.level, 0.0, positions, shipments);
        let matches_control = split.assumption_held && order.overshoot == 0.0;
        if self.constants.estimator == Estimator::Conditional && !matches_control {
            self.totals.excess_cost += self.constants.excess_cost(&self.positions, total - order.overshoot);
        }
        total
    }

    #[inline(always)]
    fn order_separately<S: Simd>(&mut self, simd: S) {
        for ((position, shipment), base_stock) in
            self.positions.iter_mut().zip(&mut self.shipments).zip(&self.constants.own_base_stocks)
        {
            let before = load(simd, position);
            let base_stock = load(simd, base_stock);
            (base_stock - before).max(0.0).store_array(shipment);
            base_stock.max(before).store_array(position);
        }
        self.totals.orders_placed += u64::from(lanes::total(simd, &self.shipments) > 0.0);
        if self.constants.estimator == Estimator::Conditional {
            self.totals.excess_cost += self.constants.own_excess_cost(&self.positions, &self.shipments);
        }
    }

    /// The totals since the last call.
    pub fn take_totals(&mut self) -> CycleTotals {
        std::mem::take(&mut self.totals)
    }

    #[cfg(test)]
    pub fn units(&self) -> f64 {
        self.positions.as_flattened().iter().sum()
    }
}

/// Counts a period off `remaining`, and says whether the event falls in it.
#[inline(always)]
fn tick(remaining: &mut u32, interval: u32) -> bool {
    let is_due = *remaining == 0;
    let periods = if is_due { interval } else { *remaining };
    *remaining = periods - 1;
    is_due
}
