//! Section 6: order up to a base stock, and allocate each delivery by the non-ranking algorithm.

use std::sync::Arc;

use crate::model::CostCurve;
use crate::numeric::lanes::{self, Lanes};
use crate::policy::{DecisionRule, Relaxation, Rule, TargetLevels, View};

pub struct Hybrid {
    pub(super) relaxation: Arc<Relaxation>,
    /// The retailers' positions after the latest allocation.
    pub(super) positions: Vec<Lanes>,
    shipments: Vec<Lanes>,
    assumption_held: bool,
}

impl Hybrid {
    pub fn new(relaxation: Arc<Relaxation>) -> Self {
        let row = vec![Lanes::default(); lanes::vectors_for(relaxation.curves.len())];
        Self { relaxation, positions: row.clone(), shipments: row, assumption_held: false }
    }

    /// Splits `quantity` among retailers at these `positions`, and returns their shares.
    pub(super) fn allocate(&mut self, positions: &[f64], quantity: f64) -> &[f64] {
        self.positions.as_flattened_mut()[..positions.len()].copy_from_slice(positions);
        let path = &self.relaxation.path;
        let split = path.split_scalar(&self.positions, quantity, positions.iter().sum::<f64>() + quantity);
        path.ship_scalar(split.level, 0.0, &mut self.positions, &mut self.shipments);
        self.assumption_held = split.assumption_held;
        &self.shipments.as_flattened()[..positions.len()]
    }
}

impl DecisionRule for Hybrid {
    fn order(&mut self, view: &View) -> f64 {
        self.relaxation.order_up_to(view.system_position())
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        if view.clock.is_delivery_day() || view.warehouse() > 0.0 {
            shipments.copy_from_slice(self.allocate(view.positions(), view.warehouse()));
        }
    }
}

impl Rule for Hybrid {
    fn target_levels(&mut self, _view: &View) -> TargetLevels {
        TargetLevels {
            system: self.base_stock(),
            retailers: self.relaxation.curves.iter().map(CostCurve::base_stock).collect(),
        }
    }

    fn base_stock(&self) -> Option<f64> {
        Some(self.relaxation.base_stock)
    }

    fn assumption_held(&self) -> bool {
        self.assumption_held
    }
}
