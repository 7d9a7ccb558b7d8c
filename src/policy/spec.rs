//! A policy with all its parameters fixed, from which its rule can be built.

use std::sync::Arc;

use super::rules::{Cover, Decentralized, Echelon, Hybrid, Optimal, Projected, Relaxed};
use super::{Forecast, Parameters, Relaxation, Rule};
use crate::model::{Accounting, Choice, Parameter, Policy, Rounded, System};

/// The most retailers' values that a description lists.
const MAX_LISTED: usize = 50;

/// Levels that the user gives, in place of a policy's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Levels {
    pub base_stock: Option<f64>,
    pub reorder_point: Option<f64>,
    pub cover_periods: Option<f64>,
}

impl Levels {
    /// Those that have an effect on `policy`.
    pub fn for_policy(self, policy: Policy) -> Self {
        let Self { base_stock, reorder_point, cover_periods } = self;
        Self {
            base_stock: base_stock.filter(|_| policy.accepts(Parameter::BaseStock)),
            reorder_point: reorder_point.filter(|_| policy.accepts(Parameter::ReorderPoint)),
            cover_periods: cover_periods.filter(|_| policy.accepts(Parameter::CoverPeriods)),
        }
    }

    /// Equal only for the same levels, which makes them a key even if one is NaN.
    pub fn bits(self) -> [Option<u64>; 3] {
        let Self { base_stock, reorder_point, cover_periods } = self;
        [base_stock, reorder_point, cover_periods].map(|level| level.map(|level| (level + 0.0).to_bits()))
    }
}

impl PartialEq for Levels {
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl Eq for Levels {}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spec {
    /// Here `Tuned` is the projected rule itself, and no longer a choice among policies.
    pub policy: Policy,
    /// The accounting charged.
    pub accounting: Accounting,
    pub levels: Levels,
    pub parameters: Parameters,
    /// The shortage cost to decide by, in place of a target fill rate.
    pub shortage_cost: Option<f64>,
    /// The version of the search that found it, for `tuned` and `echelon`.
    pub search_version: Option<u32>,
}

impl Spec {
    pub fn new(policy: Policy, accounting: Accounting) -> Self {
        Self {
            policy,
            accounting,
            levels: Levels::default(),
            parameters: Parameters::NEUTRAL,
            shortage_cost: None,
            search_version: None,
        }
    }

    /// What the paper's policies decide by.
    pub fn relaxation(&self, system: &System) -> Relaxation {
        let mut relaxation = Relaxation::new(system, self.policy.follows(self.accounting));
        relaxation.base_stock = self.levels.base_stock.unwrap_or(relaxation.base_stock);
        relaxation.reorder_point = self.levels.reorder_point.unwrap_or(f64::INFINITY);
        relaxation
    }

    /// The paper's policies take their means and standard deviations from `system`, and the others from `forecast`.
    pub fn rule(&self, system: &System, forecast: &Forecast) -> Box<dyn Rule + Send> {
        let priced = self.shortage_cost.map(|cost| system.priced(cost));
        let system = priced.as_ref().unwrap_or(system);
        match self.policy {
            Policy::Hybrid | Policy::FullHybrid => Box::new(Hybrid::new(Arc::new(self.relaxation(system)))),
            Policy::Optimal => Box::new(Optimal::new(system, Arc::new(self.relaxation(system)))),
            Policy::Relaxed => Box::new(Relaxed::new(self.relaxation(system))),
            Policy::Decentralized => Box::new(Decentralized::new(system, self.accounting)),
            Policy::Cover => Box::new(Cover::new(system, forecast, self.levels.cover_periods)),
            Policy::Echelon => Box::new(Echelon::new(system, forecast, &self.parameters)),
            Policy::Tuned => Box::new(Projected::new(system, forecast, &self.parameters)),
        }
    }

    /// Such as `rule=echelon; order_up_to=437.3; ship_up_to=71.04`. Values that every retailer shares are given once.
    pub fn describe(&self, rule: &dyn Rule) -> String {
        let name = if self.policy == Policy::Tuned { "projected" } else { self.policy.name() };
        let mut parts = vec![format!("rule={name}")];
        let implied = self.shortage_cost.map(|cost| ("shortage_cost", vec![cost]));
        for (name, values) in rule.parameters().into_iter().chain(implied) {
            let shown = if values.iter().all(|&value| value == values[0]) { 1 } else { values.len().min(MAX_LISTED) };
            let texts: Vec<String> = values[..shown].iter().map(|&value| format!("{:.5}", Rounded(value))).collect();
            let ellipsis = if shown > 1 && shown < values.len() { " …" } else { "" };
            parts.push(format!("{name}={}{ellipsis}", texts.join(" ")));
        }
        parts.extend(self.search_version.map(|version| format!("search_version={version}")));
        parts.join("; ")
    }
}
