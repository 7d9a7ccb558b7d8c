//! Ordering on the supplier's terms.
//!
//! A minimum order or a multiple forces a choice between too little and too much. The larger order is placed only if
//! the shortages that it prevents before the next order would cost more than holding the rest of it. With backorders
//! that is the condition for the reorder point of an (r, Q) policy (Zheng, 1992), on a normal approximation.

use super::floors::StoreLimits;
use crate::model::System;
use crate::numeric::normal;
use crate::policy::allocation::shipping::ShippingRule;
use crate::policy::{DecisionRule, Rule, View};

/// What the supplier asks of one product's orders.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Terms {
    pub min_order: Option<f64>,
    pub order_multiple: Option<f64>,
    pub is_discontinued: bool,
}

/// Another rule, held to the supplier's terms.
pub struct OnTerms<'a> {
    pub rule: StoreLimits<'a>,
    pub terms: Terms,
    /// The system with the costs that the rule decides by.
    pub costs: &'a System,
    /// Late units that will arrive with this order, and that the rule does not see.
    pub late: f64,
    /// The rule's own order, once it has been asked.
    pub wanted: f64,
}

/// The whole system as one newsvendor, for the cycle that today's order covers.
struct Newsvendor {
    cycle_demand: f64,
    sd: f64,
    /// For a unit that is held through the cycle, and for one that is short.
    holding_cost: f64,
    shortage_cost: f64,
    loses_sales: bool,
}

impl Terms {
    pub fn allows_whole_units(&self) -> bool {
        [self.min_order, self.order_multiple].into_iter().flatten().all(|units| units.fract() == 0.0)
    }

    /// The smallest order that the supplier accepts.
    pub fn least_order(&self) -> f64 {
        let multiples = ShippingRule { pack_size: self.order_multiple, max_position: None };
        multiples.round_up(self.min_order.or(self.order_multiple).unwrap_or(0.0))
    }

    /// The two orders that the supplier accepts on either side of what is `wanted`. The first may be nothing.
    fn choices(&self, wanted: f64) -> (f64, f64) {
        let multiples = ShippingRule { pack_size: self.order_multiple, max_position: None };
        let least = multiples.round_up(self.min_order.unwrap_or(0.0));
        if wanted < least { (0.0, least) } else { (multiples.round_down(wanted), multiples.round_up(wanted)) }
    }
}

impl Newsvendor {
    fn of(view: &View, costs: &System) -> Self {
        let cycle = costs.cycle_length();
        let mut sums = Self {
            cycle_demand: 0.0,
            sd: 0.0,
            holding_cost: 0.0,
            shortage_cost: 0.0,
            loses_sales: costs.loses_sales(),
        };
        let mut total_weight = 0.0;
        for (store, retailer) in costs.retailers().iter().enumerate() {
            let lead_time = costs.order_lead_time() + retailer.lead_time();
            let demand = view.forecast.mean(store, lead_time, cycle.into());
            let holding = retailer.costs().holding().min(costs.warehouse_holding_cost().unwrap_or(f64::INFINITY));
            // Each store's costs count by its demand, and alike if there is none.
            let weight = demand + f64::EPSILON;
            sums.cycle_demand += demand;
            sums.sd += view.expected_demand(store, lead_time + cycle).1;
            sums.holding_cost += weight * holding * f64::from(cycle);
            sums.shortage_cost += weight * retailer.costs().shortage();
            total_weight += weight;
        }
        sums.holding_cost /= total_weight;
        sums.shortage_cost /= total_weight;
        sums
    }

    /// The expected shortage if the system's stock is so many units `below` its target.
    fn shortage(&self, below: f64) -> f64 {
        let critical_ratio = self.shortage_cost / (self.shortage_cost + self.holding_cost);
        let safety_stock = normal::quantile(critical_ratio).clamp(-normal::FAR_TAIL, normal::FAR_TAIL) * self.sd;
        let shortage = normal::expected_shortfall(safety_stock - below, 0.0, self.sd);
        // Sales that are lost before the order arrives cannot be saved by it.
        if self.loses_sales { shortage.min(self.cycle_demand) } else { shortage }
    }

    /// Whether an `extra` quantity is worth buying, when the stock is `below` its target without it.
    fn is_worth(&self, extra: f64, below: f64) -> bool {
        let prevented = self.shortage(below) - self.shortage(below - extra);
        let mut cost_of_waiting = self.shortage_cost * prevented;
        if self.loses_sales && self.cycle_demand > 0.0 {
            // A lost sale only puts the purchase off, so waiting avoids half of the holding, the average, and no more.
            cost_of_waiting += 0.5 * self.holding_cost * extra * prevented / self.cycle_demand;
        }
        cost_of_waiting > self.holding_cost * (extra - prevented)
    }
}

impl DecisionRule for OnTerms<'_> {
    fn order(&mut self, view: &View) -> f64 {
        self.wanted = self.rule.order(view);
        if self.late > 0.0 {
            self.wanted = (self.wanted - self.late).max(0.0);
        }
        if self.terms.is_discontinued {
            return 0.0;
        } else if self.terms == Terms::default() || self.wanted <= 0.0 {
            return self.wanted;
        }
        let wanted = if self.rule.whole_units { self.wanted.round() } else { self.wanted };
        let (smaller, larger) = self.terms.choices(wanted);
        let is_needed = smaller < self.rule.least_order(view);
        if is_needed
            || (wanted > smaller && Newsvendor::of(view, self.costs).is_worth(larger - smaller, wanted - smaller))
        {
            larger
        } else {
            smaller
        }
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        self.rule.ship(view, shipments);
    }
}

impl Rule for OnTerms<'_> {}
