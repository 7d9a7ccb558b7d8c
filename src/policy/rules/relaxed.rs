//! Section 3's relaxation: the hybrid policy with negative orders and allocations allowed.

use crate::policy::{DecisionRule, Relaxation, Rule, View};

pub struct Relaxed {
    relaxation: Relaxation,
    assumption_held: bool,
}

impl Relaxed {
    pub fn new(relaxation: Relaxation) -> Self {
        Self { relaxation, assumption_held: false }
    }
}

impl DecisionRule for Relaxed {
    fn order(&mut self, view: &View) -> f64 {
        self.relaxation.base_stock - view.system_position()
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        if view.system.ships_on_delivery() && !view.clock.is_delivery_day() {
            return;
        }
        let path = &self.relaxation.path;
        let ideal = path.positions(path.level_of(view.positions().iter().sum::<f64>() + view.warehouse()));
        for ((shipment, ideal), position) in shipments.iter_mut().zip(ideal).zip(view.positions()) {
            *shipment = ideal - position;
        }
        self.assumption_held = shipments.iter().all(|&shipment| shipment >= -path.negligible());
    }
}

impl Rule for Relaxed {
    fn base_stock(&self) -> Option<f64> {
        Some(self.relaxation.base_stock)
    }

    fn assumption_held(&self) -> bool {
        self.assumption_held
    }

    fn is_relaxed(&self) -> bool {
        true
    }
}
