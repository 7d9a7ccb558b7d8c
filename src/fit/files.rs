//! The two files that `fit` writes.

use std::fmt::Write;

use super::Fit;
use super::assumptions::{Assumptions, DEFAULT_LEAD_TIME};
use crate::input::printable;
use crate::model::Rounded;
use crate::output::escape;

pub const RETAILERS_FILE: &str = "retailers.csv";
pub const EXPERIMENT_FILE: &str = "experiment.toml";

const DEFAULT_MARK: &str = "DEFAULT, not from your data";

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
