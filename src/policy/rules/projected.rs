//! The rule behind `tuned`: an echelon policy on each retailer's [projected](Projection) stock, with an order that
//! is smoothed, that leaves out stock in the wrong place, and that waits for a reorder point if ordering has a cost.

use crate::model::System;
use crate::numeric::larger;
use crate::policy::projection::Projection;
use crate::policy::rationing::{self, Rationing};
use crate::policy::{DecisionRule, Forecast, Parameters, Rule, Targets, View};

pub struct Projected {
    targets: Targets,
    order_up_to: f64,
    /// The share of its gap that an order closes.
    gain: f64,
    surplus_discount: f64,
    release: f64,
    /// With backorders, the mean demand during the retailers' lead times, which turns a level into a position.
    on_the_road: Option<f64>,
    projection: Projection,
    rationing: Rationing,
}

impl Projected {
    pub fn new(system: &System, forecast: &Forecast, parameters: &Parameters) -> Self {
        let targets = Targets::new(system, forecast, parameters);
        let retailers = system.retailers().iter().enumerate();
        let on_the_road = retailers.map(|(index, retailer)| forecast.mean(index, 0, retailer.lead_time().into())).sum();
        Self {
            order_up_to: targets.order_up_to(),
            targets,
            gain: libm::exp(-parameters.damping),
            // Above one, a surplus would call for orders that add to it.
            surplus_discount: parameters.surplus_discount.min(1.0),
            release: parameters.release,
            on_the_road: (!system.loses_sales()).then_some(on_the_road),
            projection: Projection::new(system),
            rationing: Rationing::new(system, parameters.shipping_periods(system)),
        }
    }

    /// What the warehouse will have to spare once its next delivery has been used up, if it ships what is `wanted`.
    fn coming_surplus(&self, view: &View, wanted: f64) -> f64 {
        let (system, until_delivery) = (view.system, view.clock.until_delivery());
        let per_period = self.targets.usual_order / f64::from(system.cycle_length());
        let until_then = per_period * f64::from(until_delivery.saturating_sub(system.allocation_interval()));
        // A delivery that has not been ordered yet will be whatever is needed.
        let delivery =
            view.stock.orders().get(until_delivery as usize - 1).copied().unwrap_or(self.targets.usual_order);
        view.warehouse() - wanted - until_then + (delivery - self.targets.usual_order)
    }
}

impl DecisionRule for Projected {
    fn order(&mut self, view: &View) -> f64 {
        self.projection.update(view);
        let mut stock = view.upstream();
        for (projected, target) in self.projection.means.iter().zip(&self.targets.retailers) {
            stock += projected - self.surplus_discount * larger(projected - target.order_up_to, 0.0);
        }
        let order = self.gain * (self.order_up_to - stock) + (1.0 - self.gain) * self.targets.usual_order;
        if stock <= self.targets.reorder_point && order > 1e-12 * self.order_up_to.abs() { order } else { 0.0 }
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        let available = view.warehouse();
        if available == 0.0 {
            return;
        } else if let ([only], false) = (&mut *shipments, view.system.keeps_stock()) {
            *only = available;
            return;
        }
        self.projection.update(view);
        for (index, target) in self.targets.retailers.iter().enumerate() {
            let deviation = rationing::deviation(target.mean, self.projection.variances[index] + target.variance);
            self.rationing.deviations[index] = deviation;
            self.rationing.surpluses[index] = self.projection.means[index] - target.mean - target.safety * deviation;
        }
        let wanted = self.rationing.wanted();
        let quantity = match view.system.keeps_stock() {
            true => (wanted + self.release * self.coming_surplus(view, wanted)).min(available),
            false => available,
        };
        self.rationing.share(quantity, wanted, shipments);
    }
}

impl Rule for Projected {
    fn base_stock(&self) -> Option<f64> {
        self.on_the_road.map(|on_the_road| on_the_road + self.order_up_to)
    }

    fn parameters(&self) -> Vec<(&'static str, Vec<f64>)> {
        let on_the_road = self.on_the_road.unwrap_or(0.0);
        let adjustments = [
            ("reorder_point", on_the_road + self.targets.reorder_point),
            ("smoothing", 1.0 - self.gain),
            ("surplus_discount", self.surplus_discount),
            ("release", self.release),
        ];
        let mut parameters = vec![("order_up_to", vec![on_the_road + self.order_up_to])];
        let in_force = adjustments.into_iter().filter(|(_, value)| value.is_finite() && *value != 0.0);
        parameters.extend(in_force.map(|(name, value)| (name, vec![value])));
        let scores = self.rationing.own_scores().iter().zip(&self.targets.retailers);
        parameters.push(("safety_factors", scores.map(|(score, target)| score + target.safety).collect()));
        parameters
    }
}
