//! What a replay adds up.

use super::run::PeriodResult;
use crate::model::System;

/// Costs and units, summed over some periods and products.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub holding_cost: f64,
    pub shortage_cost: f64,
    pub warehouse_cost: f64,
    pub ordering_cost: f64,
    pub demand: f64,
    pub unmet: f64,
    pub on_hand: f64,
    pub warehouse_stock: f64,
    pub ordered: f64,
    pub shipped: f64,
}

impl Tally {
    /// A target fill rate takes the place of the shortage costs.
    pub(super) fn of(PeriodResult { totals, ordered, shipped, .. }: &PeriodResult, system: &System) -> Self {
        let retailers = totals.retailers;
        Self {
            holding_cost: retailers.holding_cost,
            shortage_cost: if system.target_fill_rate().is_some() { 0.0 } else { retailers.shortage_cost },
            warehouse_cost: system.warehouse_holding_cost().unwrap_or(0.0) * totals.warehouse_stock,
            ordering_cost: system.fixed_cost_of(*ordered),
            demand: retailers.demand,
            unmet: retailers.unmet,
            on_hand: retailers.on_hand,
            warehouse_stock: totals.warehouse_stock,
            ordered: *ordered,
            shipped: *shipped,
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.holding_cost += other.holding_cost;
        self.shortage_cost += other.shortage_cost;
        self.warehouse_cost += other.warehouse_cost;
        self.ordering_cost += other.ordering_cost;
        self.demand += other.demand;
        self.unmet += other.unmet;
        self.on_hand += other.on_hand;
        self.warehouse_stock += other.warehouse_stock;
        self.ordered += other.ordered;
        self.shipped += other.shipped;
    }

    pub fn cost(&self) -> f64 {
        self.holding_cost + self.shortage_cost + self.warehouse_cost + self.ordering_cost
    }

    /// The share of demand that the shelf met in its own period, if there was any.
    pub fn fill_rate(&self) -> Option<f64> {
        (self.demand > 0.0).then(|| 1.0 - self.unmet / self.demand)
    }
}
