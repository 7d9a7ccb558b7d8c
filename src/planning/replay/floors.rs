//! Another rule, held to each store's `min_position`, and kept from shipping to a delisted one.

use crate::model::Stock;
use crate::numeric::normal;
use crate::policy::allocation::shipping::ShippingRule;
use crate::policy::{DecisionRule, Rule, TargetLevels, View};

pub struct StoreLimits<'a> {
    pub rule: &'a mut dyn Rule,
    /// Empty if no store has one.
    pub min_positions: &'a [f64],
    pub delisted: &'a [usize],
    pub shipping: &'a [ShippingRule],
    pub whole_units: bool,
}

impl StoreLimits<'_> {
    /// What each store must be sent to reach its minimum, in whole packs and within its cap.
    fn needs(&self, view: &View) -> impl Iterator<Item = f64> {
        let stores = self.min_positions.iter().zip(view.positions()).zip(self.shipping);
        stores.map(|((&least, &position), rule)| {
            let rule = rule.in_units(self.whole_units);
            let need = if least > 0.0 { (least - position).max(0.0) } else { 0.0 };
            rule.round_up(need).min(rule.room(position))
        })
    }

    /// What must be ordered for every store to reach its minimum.
    pub fn least_order(&self, view: &View) -> f64 {
        if self.min_positions.is_empty() { 0.0 } else { (self.needs(view).sum::<f64>() - view.upstream()).max(0.0) }
    }

    /// The stock as the rule should see it: without the part of each minimum that demand does not call for, which the
    /// rule would otherwise count toward the other stores' needs. Also returns how much of that is not yet shipped.
    fn working_stock(&self, view: &View) -> (Stock, f64) {
        let mut stock = view.stock.clone();
        let mut unshipped = 0.0;
        for (store, (&least, retailer)) in self.min_positions.iter().zip(view.system.retailers()).enumerate() {
            let (mean, sd) = view.expected_demand(store, retailer.lead_time() + view.system.allocation_interval());
            let costs = retailer.costs();
            let safety = normal::quantile(costs.shortage() / (costs.shortage() + costs.holding()));
            let idle = (least - mean - safety.clamp(0.0, normal::FAR_TAIL) * sd).max(0.0);
            let on_shelf = idle.min(view.on_hand()[store].max(0.0));
            stock.add_on_hand(store, -on_shelf);
            unshipped += (idle - view.positions()[store].max(0.0)).max(0.0);
        }
        (stock, unshipped)
    }

    /// Tops up the stores that are below their minimum, from the warehouse's rest and then from the others' shipments.
    fn top_up(&self, view: &View, shipments: &mut [f64]) {
        let mut needs: Vec<f64> = self.needs(view).collect();
        let mut left = view.warehouse();
        for (need, rule) in needs.iter_mut().zip(self.shipping) {
            *need = need.min(rule.in_units(self.whole_units).round_down(left));
            left = (left - *need).max(0.0);
        }
        let extra: f64 = shipments.iter().zip(&needs).map(|(units, need)| (units - need).max(0.0)).sum();
        let share = if extra > left { left / extra } else { 1.0 };
        for ((units, need), rule) in shipments.iter_mut().zip(needs).zip(self.shipping) {
            *units = need + rule.round_down(share * (*units - need).max(0.0));
        }
    }

    pub fn target_levels(&mut self, view: &View) -> TargetLevels {
        if self.min_positions.is_empty() {
            return self.rule.target_levels(view);
        }
        let (mut stock, unshipped) = self.working_stock(view);
        stock.add_to_warehouse(-unshipped);
        let mut targets = self.rule.target_levels(&View { stock: &stock, ..*view });
        let hidden = view.system_position() - View { stock: &stock, ..*view }.system_position();
        targets.system = targets.system.map(|level| level + hidden);
        for (store, level) in targets.retailers.iter_mut().enumerate() {
            *level = (*level + view.positions()[store] - stock.positions()[store]).max(self.min_positions[store]);
        }
        targets
    }
}

impl DecisionRule for StoreLimits<'_> {
    fn order(&mut self, view: &View) -> f64 {
        if self.min_positions.is_empty() {
            return self.rule.order(view);
        }
        let (mut stock, unshipped) = self.working_stock(view);
        stock.add_to_warehouse(-unshipped);
        self.rule.order(&View { stock: &stock, ..*view }).max(self.least_order(view))
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        if self.min_positions.is_empty() {
            self.rule.ship(view, shipments);
        } else {
            self.rule.ship(&View { stock: &self.working_stock(view).0, ..*view }, shipments);
            // The rule saw less stock than there is, so it may have passed a cap.
            for ((units, rule), &position) in shipments.iter_mut().zip(self.shipping).zip(view.positions()) {
                *units = units.min(rule.room(position));
            }
            self.top_up(view, shipments);
        }
        for &store in self.delisted {
            shipments[store] = 0.0;
        }
    }
}
