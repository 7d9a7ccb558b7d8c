//! What a planner should know about a history before trusting its fit.

use std::collections::HashMap;

use super::statistics::{Fit, Repeats, StoreFit};
use crate::input::{counted, listed};
use crate::model::grouped;

/// Below this many periods a deviation is uncertain by more than a quarter.
const FEW_PERIODS: u64 = 9;
/// Above this σ/μ, more than 2% of normal demands are negative.
const HIGH_VARIABILITY: f64 = 0.5;
const STRONG_AUTOCORRELATION: f64 = 0.3;

impl Fit {
    /// Sentences for the user, on the data and then on how it strains the model.
    pub fn findings(&self) -> Vec<String> {
        let mut findings =
            Vec::from_iter([self.gaps(), self.stray_step(), self.repeated(), self.returned()].into_iter().flatten());
        let mut name = |stores: &[StoreFit], test: &dyn Fn(&StoreFit) -> bool, what: &str| {
            let names: Vec<&str> = stores.iter().filter(|store| test(store)).map(|store| store.name.as_str()).collect();
            if !names.is_empty() {
                findings.push(format!("{what}: {} ({})", counted(names.len(), "store"), listed(names)));
            }
        };
        name(&self.left_out, &StoreFit::has_too_few_periods, "left out for too little data, fewer than 2 periods");
        name(
            &self.left_out,
            &|store| !store.has_too_few_periods(),
            "left out because mean demand is negative or out of range",
        );
        name(
            &self.stores,
            &|store| store.periods < FEW_PERIODS,
            &format!("too little data to trust, fewer than {FEW_PERIODS} periods"),
        );

        let spelling =
            |store: &StoreFit| store.name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
        let mut spellings: HashMap<String, usize> = HashMap::new();
        self.stores.iter().chain(&self.left_out).for_each(|store| *spellings.entry(spelling(store)).or_default() += 1);
        name(
            &self.stores,
            &|store| spellings[&spelling(store)] > 1,
            "names that differ from another only in case or punctuation were kept apart",
        );

        let total: f64 = self.stores.iter().map(|store| store.mean).sum();
        let is_a_sum = |store: &StoreFit| self.stores.len() > 2 && (2.0 * store.mean - total).abs() < 1e-3 * store.mean;
        name(
            &self.stores,
            &is_a_sum,
            "warning: sells as much as all the others together, so it may be a total to remove",
        );

        let variable = format!(
            "warning: high σ/μ, above {HIGH_VARIABILITY}, where normal demand is often negative and a poor fit"
        );
        name(&self.stores, &|store| store.sd > HIGH_VARIABILITY * store.mean, &variable);
        // Among many stores, some pass a fixed threshold by chance.
        let persists = |store: &StoreFit| {
            store
                .autocorrelation
                .is_some_and(|value| value.abs() > STRONG_AUTOCORRELATION.max(2.5 / (store.periods as f64).sqrt()))
        };
        let persistent = format!(
            "warning: strong autocorrelation, beyond {STRONG_AUTOCORRELATION}, where the model takes periods to be independent"
        );
        name(&self.stores, &persists, &persistent);
        findings
    }

    fn gaps(&self) -> Option<String> {
        let lacking = |store: &StoreFit| self.calendar_length - store.observed;
        let missing = self.stores.iter().chain(&self.left_out).map(lacking).fold(0, u64::saturating_add);
        let treatment = match self.missing_as_zero {
            true => "counted as zero demand",
            false => "treated as unknown; --missing-as-zero counts them as zero demand",
        };
        let everywhere = match self.empty_periods {
            0 => String::new(),
            empty => format!(", with {} absent for every store", counted(empty as usize, "period")),
        };
        (missing > 0)
            .then(|| format!("gaps: {} missing{everywhere}, {treatment}", counted(missing as usize, "store-period")))
    }

    /// One date off its step makes a weekly history look like a daily one with gaps.
    fn stray_step(&self) -> Option<String> {
        (self.usual_gap > 1).then(|| {
            format!(
                "warning: a period is {}, but a store's values are usually {} periods apart. If each value covers that \
                 long, correct the label that is off the step, because lead times are counted in periods",
                self.step(),
                grouped(self.usual_gap)
            )
        })
    }

    /// One period, in words.
    pub fn step(&self) -> &str {
        self.calendar_step.as_deref().unwrap_or("one step of the period column")
    }

    fn repeated(&self) -> Option<String> {
        let treatment = match self.repeats {
            Repeats::Sum => "added up; --repeats last keeps only the last, and several products need a file each",
            Repeats::Last => "counted once, keeping the last; --repeats sum adds them up",
        };
        (self.repeated_rows > 0).then(|| {
            format!(
                "repeated rows: {} for a store and period already seen, {treatment}",
                grouped(self.repeated_rows as u64)
            )
        })
    }

    fn returned(&self) -> Option<String> {
        (self.returns > 0)
            .then(|| format!("returns: {} kept, as stock coming back", counted(self.returns, "negative value")))
    }
}
