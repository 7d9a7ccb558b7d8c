//! The times and costs that a history cannot tell.

use crate::diagnostics::Problem;
use crate::model::{Parameter, UnitCosts, check_shortage_cost};

pub const DEFAULT_LEAD_TIME: f64 = 1.0;

/// What a history cannot tell.
#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// From the warehouse to each store
    pub lead_time: Option<f64>,
    /// T, from the supplier to the warehouse
    pub order_lead_time: Option<f64>,
    /// m, between orders
    pub cycle_length: Option<f64>,
    /// h, per unit on hand and period
    pub holding_cost: Option<f64>,
    /// p/h, the cost of a unit short over that of a unit held
    pub shortage_ratio: Option<f64>,
    /// K, for each order placed
    pub order_cost: Option<f64>,
}

/// One line of the experiment's factors.
pub struct AssumedFactor {
    pub parameter: Parameter,
    pub given: Option<f64>,
    default: f64,
    pub meaning: &'static str,
}

impl AssumedFactor {
    pub fn value(&self) -> f64 {
        self.given.unwrap_or(self.default)
    }

    fn flag(&self) -> String {
        format!("--{}", self.parameter.name().replace('_', "-"))
    }
}

impl Assumptions {
    pub(super) fn settings(&self) -> [AssumedFactor; 6] {
        let setting = |parameter, given, default, meaning| AssumedFactor { parameter, given, default, meaning };
        [
            setting(Parameter::LeadTime, self.lead_time, DEFAULT_LEAD_TIME, "periods from the warehouse to each store"),
            setting(Parameter::OrderLeadTime, self.order_lead_time, 1.0, "periods from the supplier to the warehouse"),
            setting(Parameter::CycleLength, self.cycle_length, 1.0, "periods between orders"),
            setting(Parameter::HoldingCost, self.holding_cost, 1.0, "per unit on hand and period"),
            setting(
                Parameter::ShortageRatio,
                self.shortage_ratio,
                10.0 * self.cycle_length.unwrap_or(1.0),
                "cost of a unit short, in holding costs",
            ),
            setting(Parameter::OrderCost, self.order_cost, 0.0, "for each order placed"),
        ]
    }

    /// Refuses values that would not make a runnable experiment.
    pub fn check(&self) -> Result<(), Problem> {
        let settings = self.settings();
        for setting in &settings {
            setting.parameter.check_as(&setting.flag(), setting.value())?;
        }
        let [_, _, cycle, holding, ratio, _] = settings.map(|setting| setting.value());
        Ok(check_shortage_cost(UnitCosts::new(holding, holding * ratio)?, cycle as u32)?)
    }

    /// The flags that were not given, each with the default that stands in for it.
    pub fn defaults(&self) -> Vec<String> {
        let defaulted = self.settings().into_iter().filter(|setting| setting.given.is_none());
        defaulted.map(|setting| format!("{} {}", setting.flag(), setting.default)).collect()
    }
}
