//! What one of our policies would do in each copy of an environment.

use super::{Environment, observation};
use crate::model::{Error, ErrorKind, Parameter};
use crate::policy::{Forecast, Rule, Spec, View};

/// A policy, with its parameters fixed, that acts in one environment.
pub struct Baseline {
    spec: Spec,
    rules: Vec<Box<dyn Rule + Send>>,
    /// The episode and period of the latest `actions`. A rule that remembers its orders must be asked only once.
    asked: Option<(u64, u64)>,
    actions: Vec<f64>,
}

impl Baseline {
    pub(crate) fn new(spec: Spec) -> Result<Self, Error> {
        if spec.policy.takes_stock_back() {
            let cause = "policy = \"relaxed\" takes stock back from the retailers, which no action can";
            return Err(Error::new(ErrorKind::Unsupported, Parameter::Policy, cause, "choose another policy"));
        }
        Ok(Self { spec, rules: Vec::new(), asked: None, actions: Vec::new() })
    }

    /// The actions for the coming period of the `environment` that it was made for.
    pub fn actions(&mut self, environment: &Environment) -> &[f64] {
        let system = &environment.system;
        let clock = &environment.clock();
        let now = (environment.episode, clock.period);
        let forecast = &Forecast::of(system);
        let before = self.asked.replace(now);
        if before == Some(now) {
            return &self.actions;
        }
        if before.is_none_or(|(episode, _)| episode != environment.episode) {
            // The optimal rule is large, and remembers nothing that matters.
            let count = if self.spec.policy.samples_demand() { 1 } else { environment.copies() };
            self.rules = (0..count).map(|_| self.spec.rule(system, forecast)).collect();
        }
        let width = 1 + system.retailers().len();
        let count = self.rules.len();
        self.actions = vec![0.0; environment.copies() * width];
        let observations = environment.observations();
        let rows = observations.chunks_exact(observation::len(system)).zip(self.actions.chunks_exact_mut(width));
        for (copy, (observation, action)) in rows.enumerate() {
            let rule = &mut self.rules[copy % count];
            let mut stock = observation::read(system, observation);
            if clock.is_order_day() {
                let order = rule.order(&View { system, forecast, stock: &stock, clock });
                action[0] = if system.demand_distribution().is_discrete() { order.round() } else { order };
            }
            if clock.is_shipping_day() {
                stock.order_and_receive(action[0]);
                rule.ship(&View { system, forecast, stock: &stock, clock }, &mut action[1..]);
            }
        }
        &self.actions
    }
}
