//! Another rule, held to pack sizes and caps.

use crate::model::System;
use crate::policy::allocation::shipping::{self, ShippingRule};
use crate::policy::{DecisionRule, Forecast, Rule, TargetLevels, View};

/// What packs and caps keep back stays in the warehouse, even in one that is meant to keep none.
pub struct Packed {
    rule: Box<dyn Rule + Send>,
    shipping: Vec<ShippingRule>,
    whole_units: bool,
}

impl Packed {
    pub fn new(rule: Box<dyn Rule + Send>, shipping: &[ShippingRule], whole_units: bool) -> Self {
        Self { rule, shipping: shipping.iter().map(|rule| rule.in_units(whole_units)).collect(), whole_units }
    }
}

impl DecisionRule for Packed {
    fn order(&mut self, view: &View) -> f64 {
        // Units that fill no retailer's pack cannot be shipped, and must not hold back an order.
        let smallest = self.shipping.iter().map(|rule| rule.pack_size.unwrap_or(0.0)).fold(f64::INFINITY, f64::min);
        let packs = ShippingRule { pack_size: Some(smallest).filter(|&pack| pack > 0.0), max_position: None };
        let usable = packs.round_down(view.upstream());
        let order = if usable < view.upstream() {
            let mut stock = view.stock.clone();
            stock.add_to_warehouse(usable - view.upstream());
            self.rule.order(&View { stock: &stock, ..*view })
        } else {
            self.rule.order(view)
        };
        let room: f64 = shipping::room_for_order(view.system, view.forecast, view.positions(), &self.shipping).sum();
        let order = order.min(room - usable).max(0.0);
        shipping::order_in_packs(if self.whole_units { order.round() } else { order }, &self.shipping)
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        self.rule.ship(view, shipments);
        let tolerated = |retailer: usize, pack: f64| {
            let periods = view.system.retailers()[retailer].lead_time() + view.system.allocation_interval();
            let (_, sd) = view.expected_demand(retailer, periods);
            if view.system.keeps_stock() { shipping::tolerated_shortfall(view.system, retailer, pack, sd) } else { 0.0 }
        };
        shipping::fit(shipments, &self.shipping, view.positions(), view.warehouse(), &tolerated);
    }
}

impl Rule for Packed {
    fn revise(&mut self, system: &System, forecast: &Forecast) -> bool {
        self.rule.revise(system, forecast)
    }

    fn target_levels(&mut self, view: &View) -> TargetLevels {
        let mut levels = self.rule.target_levels(view);
        for (level, rule) in levels.retailers.iter_mut().zip(&self.shipping) {
            *level = level.min(rule.max_position.unwrap_or(f64::INFINITY));
        }
        levels
    }
}
