//! Section 4: each retailer orders for itself, and the warehouse passes its order on.

use std::collections::VecDeque;

use crate::model::{Accounting, CostCurve, System};
use crate::policy::{DecisionRule, Rule, View};

pub struct Decentralized {
    base_stocks: Vec<f64>,
    /// Each order that has not been shipped: the period in which it is delivered, and each retailer's part.
    earmarked: VecDeque<(u64, Vec<f64>)>,
    /// Each retailer's part of them all.
    on_order: Vec<f64>,
}

impl Decentralized {
    pub fn new(system: &System, accounting: Accounting) -> Self {
        let base_stocks: Vec<f64> =
            CostCurve::at_ordering(system, accounting).iter().map(CostCurve::base_stock).collect();
        Self { on_order: vec![0.0; base_stocks.len()], base_stocks, earmarked: VecDeque::new() }
    }
}

impl DecisionRule for Decentralized {
    fn order(&mut self, view: &View) -> f64 {
        let is_discrete = view.system.demand_distribution().is_discrete();
        let mut parts = Vec::with_capacity(self.on_order.len());
        for ((base_stock, position), on_order) in self.base_stocks.iter().zip(view.positions()).zip(&mut self.on_order)
        {
            let gap = base_stock - position - *on_order;
            let part = if gap <= 1e-12 * base_stock.abs() { 0.0 } else { gap };
            let part = if is_discrete { part.round() } else { part };
            *on_order += part;
            parts.push(part);
        }
        let order = parts.iter().sum();
        self.earmarked.push_back((view.period() + u64::from(view.system.order_lead_time()), parts));
        order
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        while let Some((_, parts)) = self.earmarked.pop_front_if(|(delivery, _)| *delivery <= view.period()) {
            for ((shipment, on_order), part) in shipments.iter_mut().zip(&mut self.on_order).zip(parts) {
                *shipment += part;
                *on_order -= part;
            }
        }
    }
}

impl Rule for Decentralized {
    fn base_stock(&self) -> Option<f64> {
        Some(self.base_stocks.iter().sum())
    }
}
