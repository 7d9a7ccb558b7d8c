//! Section 3: each cycle, order what minimises that cycle's expected cost, and allocate as the hybrid does.

use std::sync::Arc;

use fearless_simd::Level;

use super::Hybrid;
use crate::model::System;
use crate::policy::{DecisionRule, OrderSolver, Relaxation, Rule, TargetLevels, View};

pub struct Optimal {
    allocator: Hybrid,
    solver: OrderSolver,
}

impl Optimal {
    pub fn new(system: &System, relaxation: Arc<Relaxation>) -> Self {
        Self {
            solver: OrderSolver::for_simulation(system, &relaxation, Level::new()),
            allocator: Hybrid::new(relaxation),
        }
    }
}

impl DecisionRule for Optimal {
    fn order(&mut self, view: &View) -> f64 {
        // Today's delivery needs no foreseeing, since it is split before any more demand occurs.
        let mut orders = view.orders();
        self.allocator.allocate(view.positions(), view.warehouse() + orders.next().unwrap_or(0.0));
        let first = view.clock.until_delivery() as usize;
        let cycle = view.system.cycle_length() as usize;
        // A stock file may have an order that comes between delivery days. It counts with the next, or with the last.
        let mut earlier_orders = vec![0.0; (orders.len() + 1).saturating_sub(first).div_ceil(cycle)];
        let mut between = 0.0;
        for (periods, units) in (1usize..).zip(orders) {
            let next = periods.saturating_sub(first).div_ceil(cycle).min(earlier_orders.len().saturating_sub(1));
            match earlier_orders.get_mut(next) {
                Some(order) => *order += units,
                None => between += units,
            }
        }
        if between > 0.0 {
            let positions = self.allocator.positions.as_flattened()[..view.positions().len()].to_vec();
            self.allocator.allocate(&positions, between);
        }
        self.solver.start_from(&self.allocator.positions, &earlier_orders);
        self.solver.decide()
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        self.allocator.ship(view, shipments);
    }
}

impl Rule for Optimal {
    fn target_levels(&mut self, view: &View) -> TargetLevels {
        TargetLevels { system: None, ..self.allocator.target_levels(view) }
    }

    fn assumption_held(&self) -> bool {
        self.allocator.assumption_held()
    }
}
