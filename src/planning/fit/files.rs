//! The retailers file and the experiment that `fit` writes.

use std::collections::HashSet;
use std::fmt::Write;

use super::assumptions::{Assumptions, DEFAULT_LEAD_TIME};
use super::estimates::Fit;
use crate::diagnostics::printable;
use crate::files::{escape, number};
use crate::model::Rounded;
use crate::planning::history::Series;

pub const RETAILERS_FILE: &str = "retailers.csv";
pub const EXPERIMENT_FILE: &str = "experiment.toml";

pub(super) const DEFAULT_MARK: &str = "DEFAULT, not from your data";

/// The correlation is written to four decimals.
const CORRELATION_STEPS: f64 = 1e4;

impl Fit<'_> {
    pub fn retailers_csv(&self, assumptions: &Assumptions, names_products: bool) -> Vec<u8> {
        let lead_time = assumptions.lead_time.unwrap_or(DEFAULT_LEAD_TIME);
        let figure = |value: f64| number::unambiguous(format!("{:.10}", Rounded(value)));
        let product = |series: &Series| series.product.as_deref().filter(|_| names_products).map(escape::cell);
        let mut header = ["name", "demand_mean", "demand_sd", "lead_time"].map(String::from).to_vec();
        header.extend(product(&self.history.series[0]).map(|_| "product".into()));
        let rows = self.stores.iter().map(|(series, store)| {
            let cells = [escape::cell(&series.store), figure(store.mean), figure(store.sd), lead_time.to_string()];
            cells.into_iter().chain(product(series)).collect()
        });
        escape::csv(std::iter::once(header).chain(rows))
    }

    /// The measured correlation to four decimals, moved if need be to what this many stores can have.
    pub fn feasible_correlation(&self) -> f64 {
        // Products that share no store are read back as one system.
        let stores: HashSet<&String> = self.stores.iter().map(|(series, _)| &series.store).collect();
        let shares_stores = stores.len() < self.stores.len();
        let system_size =
            if shares_stores { self.by_product().map(<[_]>::len).max().unwrap_or(0) } else { stores.len() };
        // N stores cannot all have a correlation below −1 / (N − 1).
        let least = (-CORRELATION_STEPS / (system_size as f64 - 1.0)).ceil();
        let measured = (self.correlation.mean().unwrap_or(0.0) * CORRELATION_STEPS).round();
        // Adding zero turns −0 into 0.
        measured.max(least).clamp(-CORRELATION_STEPS, CORRELATION_STEPS) / CORRELATION_STEPS + 0.0
    }

    pub fn experiment_toml(&self, remarks: &[String], assumptions: &Assumptions) -> Vec<u8> {
        let source = &self.history.path.file_name().unwrap_or_default().to_string_lossy();
        let mut text = format!("# Fitted by `crossdock fit` from {}.\n", printable(source));
        let mut line = |line: &str| writeln!(text, "{}", line.trim_end()).expect("writing to memory cannot fail");
        let step = self.history.calendar.step();
        line(&format!("# Every time below is in the history's periods: {step}."));
        for remark in remarks {
            line(&format!("# - {}", printable(remark)));
        }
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
        let correlation_comment = match self.correlation.mean() {
            Some(measured) if (measured - self.feasible_correlation()).abs() > 1.0 / CORRELATION_STEPS => {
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
