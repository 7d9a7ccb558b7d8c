//! The two files that `fit` writes.

use std::fmt::Write;

use super::Fit;
use crate::input::{Problem, printable};
use crate::model::{Parameter, Rounded, UnitCosts, check_shortage_cost};
use crate::output::escape;

pub const RETAILERS_FILE: &str = "retailers.csv";
pub const EXPERIMENT_FILE: &str = "experiment.toml";

const DEFAULT_MARK: &str = "DEFAULT, not from your data";
const DEFAULT_LEAD_TIME: f64 = 1.0;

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
struct Setting {
    parameter: Parameter,
    given: Option<f64>,
    default: f64,
    meaning: &'static str,
}

impl Setting {
    fn value(&self) -> f64 {
        self.given.unwrap_or(self.default)
    }

    fn flag(&self) -> String {
        format!("--{}", self.parameter.name().replace('_', "-"))
    }
}

impl Assumptions {
    fn settings(&self) -> [Setting; 6] {
        let setting = |parameter, given, default, meaning| Setting { parameter, given, default, meaning };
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

impl Fit {
    pub fn retailers_csv(&self, assumptions: &Assumptions) -> Vec<u8> {
        let lead_time = assumptions.lead_time.unwrap_or(DEFAULT_LEAD_TIME);
        // Three decimals could be taken for a group of thousands.
        let number = |value: f64| {
            let text = format!("{:.10}", Rounded(value));
            if text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3 && !fraction.contains('e')) {
                text + "0"
            } else {
                text
            }
        };
        let header = ["name", "demand_mean", "demand_sd", "lead_time"].map(String::from).to_vec();
        let rows = self
            .stores
            .iter()
            .map(|store| vec![escape::cell(&store.name), number(store.mean), number(store.sd), lead_time.to_string()]);
        escape::csv(std::iter::once(header).chain(rows))
    }

    /// The measured correlation to four decimals, moved if need be to what this many stores can have.
    pub fn feasible_correlation(&self) -> f64 {
        let least = (-1e4 / (self.stores.len() as f64 - 1.0)).ceil();
        (self.correlation.unwrap_or(0.0) * 1e4).round().max(least).clamp(-1e4, 1e4) / 1e4 + 0.0
    }

    pub fn experiment_toml(&self, source: &str, assumptions: &Assumptions) -> Vec<u8> {
        let mut text = format!("# Fitted by `crossdock fit` from {}.\n", printable(source));
        let mut line = |line: &str| writeln!(text, "{}", line.trim_end()).expect("writing to memory cannot fail");
        let step = self.step();
        line(&format!("# Every time below is in the history's periods: {step}."));
        self.findings().iter().for_each(|finding| line(&format!("# - {}", printable(finding))));
        line("\n[factors]");
        let mut factor = |assignment: String, comment: &str| line(&format!("{assignment:<33} # {comment}"));
        let [lead_time, others @ ..] = assumptions.settings();
        let file_comment = match lead_time.given {
            Some(_) => "add a `position` column for `plan` and `allocate`".into(),
            None => format!(
                "its lead_time of {DEFAULT_LEAD_TIME} is a {DEFAULT_MARK}; add a `position` column for `plan` and `allocate`"
            ),
        };
        factor(format!("retailers_file = \"{RETAILERS_FILE}\""), &file_comment);
        let correlation_comment = match self.correlation {
            Some(measured) if (measured - self.feasible_correlation()).abs() > 1e-4 => {
                format!("the nearest possible to the {measured:.4} measured")
            }
            Some(_) => "measured: the mean over pairs of stores".into(),
            None => format!("{DEFAULT_MARK}: no two stores vary in the same periods"),
        };
        factor(format!("demand_correlation = {}", self.feasible_correlation()), &correlation_comment);
        for setting in others {
            let comment = if setting.given.is_some() {
                setting.meaning.into()
            } else {
                format!("{DEFAULT_MARK}: {}", setting.meaning)
            };
            factor(format!("{} = {}", setting.parameter.name(), Rounded(setting.value())), &comment);
        }
        factor(
            "accounting = \"full\"".into(),
            "charge every backorder; \"paper\" charges only those at the end of a cycle",
        );
        factor("policy = \"full-hybrid\"".into(), "the policy that `run` simulates");
        text.into_bytes()
    }
}
