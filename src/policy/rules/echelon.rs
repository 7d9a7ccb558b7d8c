//! The echelon base-stock policy of Clark and Scarf (1960): the system orders up to one level, and each retailer is
//! shipped up to its own.

use crate::model::System;
use crate::policy::echelon::rationing::{self, Rationing};
use crate::policy::{DecisionRule, Forecast, Parameters, Rule, TargetLevels, Targets, View};

pub struct Echelon {
    parameters: Parameters,
    base_stock: f64,
    /// Each retailer's level, less the newsvendor's safety stock that `rationing` adds.
    centres: Vec<f64>,
    rationing: Rationing,
}

impl Echelon {
    pub fn new(system: &System, forecast: &Forecast, parameters: &Parameters) -> Self {
        let rationing = Rationing::new(system, parameters.shipping_periods(system));
        let mut rule = Self { parameters: *parameters, base_stock: 0.0, centres: Vec::new(), rationing };
        rule.revise(system, forecast);
        rule
    }

    fn levels(&self) -> Vec<f64> {
        let safety_stocks = self.rationing.own_scores().iter().zip(&self.rationing.deviations);
        self.centres.iter().zip(safety_stocks).map(|(centre, (score, sd))| centre + score * sd).collect()
    }
}

impl DecisionRule for Echelon {
    fn order(&mut self, view: &View) -> f64 {
        let gap = self.base_stock - view.system_position();
        if gap > 1e-12 * self.base_stock.abs() { gap } else { 0.0 }
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        for ((surplus, position), centre) in
            self.rationing.surpluses.iter_mut().zip(view.positions()).zip(&self.centres)
        {
            *surplus = position - centre;
        }
        let wanted = self.rationing.wanted();
        let quantity = if view.system.keeps_stock() { wanted.min(view.warehouse()) } else { view.warehouse() };
        self.rationing.share(quantity, wanted, shipments);
    }
}

impl Rule for Echelon {
    fn revise(&mut self, system: &System, forecast: &Forecast) -> bool {
        let targets = Targets::new(system, forecast, &self.parameters);
        let mut base_stock = targets.order_up_to();
        let mut centres = Vec::new();
        for (index, (target, retailer)) in targets.retailers.iter().zip(system.retailers()).enumerate() {
            let lead_time = retailer.lead_time().into();
            let lead_time_demand = forecast.mean(index, 0, lead_time);
            let deviation = rationing::deviation(target.mean, forecast.variance(index, 0, lead_time) + target.variance);
            self.rationing.deviations[index] = deviation;
            centres.push(lead_time_demand + target.mean + target.safety * deviation);
            base_stock += lead_time_demand;
        }
        let is_discrete = system.demand_distribution().is_discrete();
        self.base_stock = if is_discrete { base_stock.round() } else { base_stock };
        self.centres = centres;
        true
    }

    fn target_levels(&mut self, _view: &View) -> TargetLevels {
        TargetLevels { system: Some(self.base_stock), retailers: self.levels() }
    }

    fn base_stock(&self) -> Option<f64> {
        Some(self.base_stock)
    }

    fn parameters(&self) -> Vec<(&'static str, Vec<f64>)> {
        vec![("order_up_to", vec![self.base_stock]), ("ship_up_to", self.levels())]
    }
}
