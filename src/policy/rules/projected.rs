//! The rule behind `tuned`: an echelon policy on each retailer's [projected](Projection) stock, with an order that
//! is smoothed, that leaves out stock in the wrong place, and that waits for a reorder point if ordering has a cost.
//! Its [finer settings](crate::policy::echelon::tailoring) let each retailer differ from the rest.

use crate::model::System;
use crate::numeric::larger;
use crate::policy::echelon::projection::Projection;
use crate::policy::echelon::rationing::{self, Rationing};
use crate::policy::echelon::tailoring::{Adjustment, Outlook, Tailored, periods_early};
use crate::policy::{DecisionRule, Forecast, Parameters, Rule, TargetLevels, Targets, View};

pub struct Projected {
    parameters: Parameters,
    targets: Targets,
    order_up_to: f64,
    /// The share of its gap that an order closes.
    gain: f64,
    surplus_discount: f64,
    /// With backorders, the mean demand during the retailers' lead times, which turns a level into a position.
    lead_time_demand: Option<f64>,
    projection: Projection,
    rationing: Rationing,
    tailored: Option<Tailored>,
    /// The order days that count toward the `pause`. A new rule cannot know how long the shelves have been empty, so
    /// its first order does not wait.
    waited: f64,
}

impl Projected {
    pub fn new(system: &System, forecast: &Forecast, parameters: &Parameters) -> Self {
        let targets = Targets::new(system, forecast, parameters);
        let tailored = parameters.tailoring.map(|_| Tailored::new(system, forecast, parameters, &targets));
        let mut rationing = Rationing::new(system, parameters.shipping_periods(system));
        if let Some(tailored) = &tailored {
            tailored.weigh(&mut rationing);
        }
        Self {
            parameters: *parameters,
            order_up_to: targets.order_up_to(),
            targets,
            gain: libm::exp(-parameters.damping),
            // Above one, a surplus would call for orders that add to it.
            surplus_discount: parameters.surplus_discount.min(1.0),
            lead_time_demand: lead_time_demand(system, forecast),
            projection: Projection::new(system),
            rationing,
            tailored,
            waited: parameters.pause,
        }
    }

    /// The stock that counts toward the system's level, and the order for it, which may be negative.
    #[inline]
    fn stock_and_order(&mut self, view: &View) -> (f64, f64) {
        self.projection.update(view);
        let mut stock = view.upstream();
        if let Some(tailored) = &self.tailored {
            for (projected, own) in self.projection.means.iter().zip(&tailored.retailers) {
                let excess = projected - own.threshold;
                stock += projected - excess * if excess > 0.0 { own.surplus_discount } else { own.shortfall_discount };
            }
        } else {
            for (projected, target) in self.projection.means.iter().zip(&self.targets.retailers) {
                stock += projected - self.surplus_discount * larger(projected - target.order_up_to, 0.0);
            }
        }
        (stock, self.gain * (self.order_up_to - stock) + (1.0 - self.gain) * self.targets.usual_order)
    }

    /// Tells `rationing` how each retailer stands.
    #[inline]
    fn update_rationing(&mut self, view: &View) {
        self.projection.update(view);
        for (index, target) in self.targets.retailers.iter().enumerate() {
            let deviation = rationing::deviation(target.mean, self.projection.variances[index] + target.variance);
            self.rationing.deviations[index] = deviation;
            self.rationing.surpluses[index] = self.projection.means[index] - target.mean - target.safety * deviation;
        }
        let Some(tailored) = &self.tailored else { return };
        let early = periods_early(view.system, view.clock);
        let Rationing { surpluses, deviations, .. } = &mut self.rationing;
        for ((surplus, deviation), own) in surpluses.iter_mut().zip(deviations.iter()).zip(&tailored.retailers) {
            *surplus -= own.safety * deviation + own.advance * early;
        }
    }

    /// Moves each retailer's level in answer to the warehouse's coming surplus, which is `spare`.
    #[inline]
    fn respond(rationing: &mut Rationing, retailers: &[Adjustment], spare: f64) {
        for (surplus, own) in rationing.surpluses.iter_mut().zip(retailers) {
            *surplus -= spare * if spare > 0.0 { own.top_up } else { own.cutback };
        }
    }

    /// What the warehouse will have to spare once its next delivery has been used up, if it ships what is `wanted`.
    fn coming_surplus(&self, view: &View, wanted: f64) -> f64 {
        let system = view.system;
        let usual = self.targets.usual_order;
        let outlook = self.tailored.as_ref().map_or(Outlook::NEUTRAL, |tailored| tailored.outlook);
        let early = periods_early(system, view.clock);
        let until_then = (usual / f64::from(system.cycle_length()) - outlook.advanced) * early;
        let mut spare =
            view.warehouse() - wanted - until_then - (outlook.reserve + outlook.early_reserve * early.sqrt());
        // A delivery that has not been ordered yet will be whatever is needed.
        let orders = view.stock.orders();
        let mut weight = outlook.next_order_weight;
        for ahead in (view.clock.until_delivery() as usize - 1..orders.len()).step_by(system.cycle_length() as usize) {
            spare += weight * (orders[ahead] - usual);
            weight = outlook.later_order_weight;
        }
        spare
    }
}

fn lead_time_demand(system: &System, forecast: &Forecast) -> Option<f64> {
    let retailers = system.retailers().iter().enumerate();
    let demands = retailers.map(|(index, retailer)| forecast.mean(index, 0, retailer.lead_time().into()));
    (!system.loses_sales()).then(|| demands.sum())
}

impl DecisionRule for Projected {
    fn order(&mut self, view: &View) -> f64 {
        let (stock, order) = self.stock_and_order(view);
        let is_due = stock <= self.targets.reorder_point && order > 1e-12 * self.order_up_to.abs();
        if !is_due {
            return 0.0;
        } else if self.waited < self.parameters.pause {
            self.waited += 1.0;
            return 0.0;
        }
        self.waited -= self.parameters.pause;
        order
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        let available = view.warehouse();
        if available == 0.0 {
            return;
        } else if let [only] = shipments
            && !view.system.keeps_stock()
        {
            *only = available;
            return;
        }
        self.update_rationing(view);
        let mut wanted = self.rationing.wanted();
        let mut quantity = available;
        if view.system.keeps_stock() {
            let spare = self.coming_surplus(view, wanted);
            if let Some(tailored) = &self.tailored {
                Self::respond(&mut self.rationing, &tailored.retailers, spare);
                wanted = self.rationing.wanted();
            }
            quantity = (wanted + self.parameters.release * spare).min(available);
        }
        self.rationing.share(quantity, wanted, shipments);
    }
}

impl Rule for Projected {
    fn revise(&mut self, system: &System, forecast: &Forecast) -> bool {
        self.targets = Targets::new(system, forecast, &self.parameters);
        self.order_up_to = self.targets.order_up_to();
        self.lead_time_demand = lead_time_demand(system, forecast);
        self.tailored.is_none()
    }

    fn target_levels(&mut self, view: &View) -> TargetLevels {
        let (_, order) = self.stock_and_order(view);
        self.update_rationing(view);
        let Rationing { surpluses, deviations, .. } = &self.rationing;
        let wanted = |index: usize| self.rationing.own_scores()[index] * deviations[index] - surpluses[index];
        let mut gaps: Vec<f64> = (0..view.positions().len()).map(wanted).collect();
        let delivery = view.warehouse() + view.orders().next().unwrap_or(order.max(0.0));
        // A warehouse that must send off all that it has raises or lowers every level until it does.
        if !view.system.keeps_stock() && view.clock.is_shipping_day() {
            let mut shares = vec![0.0; gaps.len()];
            self.rationing.share(delivery, self.rationing.wanted(), &mut shares);
            for (gap, share) in gaps.iter_mut().zip(shares) {
                *gap = if share > 0.0 { share } else { gap.min(0.0) };
            }
        }
        let retailers = view.positions().iter().zip(gaps).map(|(position, gap)| position + gap).collect();
        TargetLevels { system: Some(view.system_position() + order), retailers }
    }

    fn base_stock(&self) -> Option<f64> {
        self.lead_time_demand.map(|lead_time_demand| lead_time_demand + self.order_up_to)
    }

    fn parameters(&self) -> Vec<(&'static str, Vec<f64>)> {
        let lead_time_demand = self.lead_time_demand.unwrap_or(0.0);
        let adjustments = [
            ("reorder_point", lead_time_demand + self.targets.reorder_point),
            ("pause", self.parameters.pause),
            ("smoothing", 1.0 - self.gain),
            ("surplus_discount", if self.tailored.is_some() { 0.0 } else { self.surplus_discount }),
            ("release", self.parameters.release),
        ];
        let mut parameters = vec![("order_up_to", vec![lead_time_demand + self.order_up_to])];
        let in_force = adjustments.into_iter().filter(|(_, value)| value.is_finite() && *value != 0.0);
        parameters.extend(in_force.map(|(name, value)| (name, vec![value])));
        let scores = self.rationing.own_scores().iter().zip(&self.targets.retailers);
        let mut factors: Vec<f64> = scores.map(|(score, target)| score + target.safety).collect();
        for (factor, own) in factors.iter_mut().zip(self.tailored.iter().flat_map(|tailored| &tailored.retailers)) {
            *factor += own.safety;
        }
        parameters.push(("safety_factors", factors));
        parameters.extend(self.tailored.iter().flat_map(Tailored::in_force));
        parameters
    }
}
