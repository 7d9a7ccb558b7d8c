//! A planner's spreadsheet: so many periods of expected demand, less the position.

use crate::model::System;
use crate::numeric::larger;
use crate::policy::{DecisionRule, Forecast, Rule, TargetLevels, View};

pub struct Cover {
    periods: Option<f64>,
    targets: Vec<f64>,
}

impl Cover {
    /// Without `periods`, each retailer covers λᵢ + T + m.
    pub fn new(system: &System, forecast: &Forecast, periods: Option<f64>) -> Self {
        let usual = |lead_time: u32| f64::from(lead_time + system.order_lead_time() + system.cycle_length());
        let retailers = system.retailers().iter().enumerate();
        let targets =
            retailers.map(|(index, store)| forecast.mean(index, 0, periods.unwrap_or(usual(store.lead_time()))));
        Self { periods, targets: targets.collect() }
    }

    fn needs(&self, view: &View) -> impl Iterator<Item = f64> {
        self.targets.iter().zip(view.positions()).map(|(target, position)| larger(target - position, 0.0))
    }
}

impl DecisionRule for Cover {
    fn order(&mut self, view: &View) -> f64 {
        let gap = self.needs(view).sum::<f64>() - view.upstream();
        if gap > 1e-12 * self.targets.iter().sum::<f64>() { gap } else { 0.0 }
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        let need = self.needs(view).sum::<f64>();
        let available = view.warehouse();
        let share = if need > available { available / need } else { 1.0 };
        for (shipment, need) in shipments.iter_mut().zip(self.needs(view)) {
            *shipment = share * need;
        }
        if need < available && !view.system.keeps_stock() {
            // What nobody needs must still go somewhere, and goes where it will sell.
            let total = self.targets.iter().sum::<f64>();
            let count = shipments.len() as f64;
            for (shipment, target) in shipments.iter_mut().zip(&self.targets) {
                let share = if total > 0.0 { target / total } else { 1.0 / count };
                *shipment += (available - need) * share;
            }
        }
    }
}

impl Rule for Cover {
    fn target_levels(&mut self, _view: &View) -> TargetLevels {
        TargetLevels { system: self.base_stock(), retailers: self.targets.clone() }
    }

    fn base_stock(&self) -> Option<f64> {
        Some(self.targets.iter().sum())
    }

    fn parameters(&self) -> Vec<(&'static str, Vec<f64>)> {
        self.periods.map(|periods| ("cover_periods", vec![periods])).into_iter().collect()
    }
}
