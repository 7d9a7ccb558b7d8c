//! What a planner should know about a history before trusting its fit.

use std::collections::HashMap;

use super::statistics::Statistics;
use super::{Fit, outliers};
use crate::diagnostics::listed;
use crate::model::{Rounded, grouped};
use crate::planning::history::{Series, tally};

/// Below this many periods a deviation is uncertain by more than a quarter.
const FEW_PERIODS: usize = 9;
/// Above this σ/μ, more than 2% of normal demands are negative.
const HIGH_VARIABILITY: f64 = 0.5;
const STRONG_AUTOCORRELATION: f64 = 0.3;

/// `what` is true of those `stores` that pass `test`.
fn of_stores(stores: &[(&Series, Statistics)], test: &dyn Fn(&Statistics) -> bool, what: &str) -> Option<String> {
    let found = stores.iter().filter(|(_, statistics)| test(statistics)).copied();
    Some(format!("{what}: {}", tally(found, |_| String::new())?))
}

fn spelling(name: &str) -> String {
    name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

impl Fit<'_> {
    /// Sentences for the user, on the data and then on how it strains the model.
    pub fn findings(&self) -> Vec<String> {
        // Among many stores, some pass a fixed threshold by chance.
        let persists = |store: &Statistics| {
            let threshold = STRONG_AUTOCORRELATION.max(2.5 / (store.periods as f64).sqrt());
            store.autocorrelation.is_some_and(|value| value.abs() > threshold)
        };
        let (stores, left_out) = (&self.stores, &self.left_out);
        let findings = [
            self.stray_step(),
            of_stores(left_out, &Statistics::has_too_few_periods, "left out for too little data, fewer than 2 periods"),
            of_stores(
                left_out,
                &|store| !store.has_too_few_periods(),
                "left out because mean demand is negative or out of range",
            ),
            of_stores(
                stores,
                &|store| store.periods < FEW_PERIODS,
                &format!("too little data to trust, fewer than {FEW_PERIODS} periods"),
            ),
            of_stores(
                stores,
                &|store| store.mean == 0.0 && store.sd == 0.0,
                "no sales at all, so fitted with no demand",
            ),
            self.alike_stores(),
            self.alike_products(),
            self.likely_totals(),
            self.dominant_values(),
            self.little_overlap(),
            of_stores(
                stores,
                &|store| store.sd > HIGH_VARIABILITY * store.mean,
                &format!(
                    "warning: high σ/μ, above {HIGH_VARIABILITY}, where normal demand is often negative and a poor fit"
                ),
            ),
            of_stores(
                stores,
                &persists,
                &format!(
                    "warning: strong autocorrelation, beyond {STRONG_AUTOCORRELATION}, where the model takes periods to be independent"
                ),
            ),
        ];
        findings.into_iter().flatten().collect()
    }

    /// One date off its step makes a weekly history look like a daily one with gaps.
    fn stray_step(&self) -> Option<String> {
        let pairs = self.history.series.iter().flat_map(|series| series.recorded().zip(series.recorded().skip(1)));
        let mut gaps: Vec<u32> = pairs.map(|(this, next)| (next.0 - this.0) as u32).collect();
        let middle = gaps.len().checked_sub(1)? / 2;
        let usual = *gaps.select_nth_unstable(middle).1;
        // Slow sales have long gaps too, but of no one length.
        let near_usual = gaps.iter().filter(|&&gap| gap.abs_diff(usual) <= usual / 7).count();
        let is_regular = usual > 1 && 2 * near_usual > gaps.len();
        is_regular.then(|| {
            format!(
                "warning: a period is {}, but a store's values are usually {} periods apart. If each value covers that \
                 long, correct the label that is off the step, because lead times are counted in periods",
                self.history.calendar.step(),
                grouped(usual.into())
            )
        })
    }

    fn alike_stores(&self) -> Option<String> {
        let mut spellings: HashMap<String, (&str, bool)> = HashMap::new();
        for series in &self.history.series {
            let (first, differs) = spellings.entry(spelling(&series.store)).or_insert((&series.store, false));
            *differs |= *first != series.store;
        }
        let alike = self.stores.iter().filter(|(series, _)| spellings[&spelling(&series.store)].1).copied();
        let alike = tally(alike, |_| String::new())?;
        Some(format!("names that differ from another only in case or punctuation were kept apart: {alike}"))
    }

    fn alike_products(&self) -> Option<String> {
        let products = || self.history.by_product().filter_map(|series| series[0].product.as_deref());
        let mut spellings: HashMap<String, usize> = HashMap::new();
        products().for_each(|product| *spellings.entry(spelling(product)).or_default() += 1);
        let alike: Vec<&str> = products().filter(|product| spellings[&spelling(product)] > 1).collect();
        (!alike.is_empty())
            .then(|| format!("products that differ only in case or punctuation were kept apart: {}", listed(alike)))
    }

    fn likely_totals(&self) -> Option<String> {
        let sums = self.by_product().filter(|stores| stores.len() > 2).flat_map(|stores| {
            let total: f64 = stores.iter().map(|(_, store)| store.mean).sum();
            stores.iter().copied().filter(move |(_, store)| (2.0 * store.mean - total).abs() < 1e-3 * store.mean)
        });
        let sums: Vec<_> = sums.collect();
        // Among many products a few stores do so by chance, where a total does so for each.
        let sums =
            tally(sums.iter().copied().filter(|_| 2 * sums.len() >= self.by_product().count()), |_| String::new())?;
        Some(format!("warning: sells as much as all the others together, so it may be a total to remove: {sums}"))
    }

    fn dominant_values(&self) -> Option<String> {
        let found = self
            .stores
            .iter()
            .filter_map(|(series, statistics)| Some((*series, outliers::dominant(series, statistics)?)));
        let places = tally(found, |(period, units)| {
            format!(" with {:.6} in {}", Rounded(units), self.history.calendar.label(period))
        })?;
        Some(format!("warning: one value makes most of the deviation, and was kept; check it: {places}"))
    }

    fn little_overlap(&self) -> Option<String> {
        let overlap = self.correlation.overlap().filter(|&overlap| overlap < FEW_PERIODS as f64)?;
        Some(format!(
            "warning: too little overlap to trust the correlation: two stores have {:.2} periods in common, on average",
            Rounded(overlap)
        ))
    }
}
