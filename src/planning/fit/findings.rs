//! What a planner should know about a history before trusting its fit.

use std::collections::HashMap;

use super::estimates::Fit;
use super::spread::MIN_PERIODS;
use super::statistics::Statistics;
use crate::diagnostics::{Notes, Severity, counted, listed};
use crate::model::{Rounded, grouped};
use crate::planning::history::{RobustSpread, Series, tally};

/// Below this many periods, a standard deviation is uncertain by more than a quarter.
const FEW_PERIODS: usize = 9;
/// Above this σ/μ, more than 2% of normal demands are negative.
const HIGH_VARIABILITY: f64 = 0.5;
/// Beyond this, the variance over a lead time is far from that of independent periods.
const STRONG_AUTOCORRELATION: f64 = 0.3;
/// Among many stores some pass a fixed threshold by chance, so it must also be this many standard errors from zero.
const SIGNIFICANT_ERRORS: f64 = 2.5;
/// One value dominates a series if it makes more than this share of the variance.
const DOMINANT_SHARE: f64 = 0.7;
/// A store may be a total if its mean is within this share of the sum of the others'.
const TOTAL_TOLERANCE: f64 = 1e-3;
/// Of two stores either can equal the other, so a total is looked for among at least this many.
const MIN_STORES_WITH_TOTAL: usize = 3;
/// Gaps count as equal within one part in this many, which is a day in a week.
const GAP_TOLERANCE_PARTS: u32 = 7;

impl Fit<'_> {
    /// Notes on the data, and then on how it strains the model.
    pub fn note_findings(&self, notes: &mut Notes) {
        let findings = [
            (Severity::Warning, self.stray_step()),
            (Severity::Info, self.left_out_as_short()),
            (Severity::Info, self.left_out_as_out_of_range()),
            (Severity::Info, self.short_series()),
            (Severity::Info, self.series_without_sales()),
            (Severity::Info, self.sold_out()),
            (Severity::Warning, self.mostly_sold_out()),
            (Severity::Warning, self.always_sold_out()),
            (Severity::Info, self.similar_stores()),
            (Severity::Info, self.similar_products()),
            (Severity::Warning, self.likely_totals()),
            (Severity::Warning, self.dominant_values()),
            (Severity::Warning, self.little_overlap()),
            (Severity::Warning, self.high_variability()),
            (Severity::Warning, self.strong_autocorrelation()),
        ];
        for (severity, finding) in findings {
            if let Some(text) = finding {
                notes.push(&self.history.path, severity, text);
            }
        }
    }

    /// One date off its step makes a weekly history look like a daily one with gaps.
    fn stray_step(&self) -> Option<String> {
        let pairs = self.history.series.iter().flat_map(|series| series.recorded().zip(series.recorded().skip(1)));
        let mut gaps: Vec<u32> = pairs.map(|(this, next)| (next.0 - this.0) as u32).collect();
        let middle = gaps.len().checked_sub(1)? / 2;
        let median = *gaps.select_nth_unstable(middle).1;
        // Slow sales have long gaps too, but of no one length.
        let near_median = gaps.iter().filter(|&&gap| gap.abs_diff(median) <= median / GAP_TOLERANCE_PARTS).count();
        let is_regular = median > 1 && near_median > gaps.len() / 2;
        is_regular.then(|| {
            format!(
                "a period is {}, but a store's values are usually {} periods apart. If each value covers that long, \
                 correct the label that is off the step, because lead times are counted in periods",
                self.history.calendar.step(),
                grouped(median.into())
            )
        })
    }

    fn left_out_as_short(&self) -> Option<String> {
        let stores = stores_where(&self.left_out, Statistics::has_too_few_periods)?;
        Some(format!("left out for too little data, fewer than 2 periods: {stores}"))
    }

    fn left_out_as_out_of_range(&self) -> Option<String> {
        let stores = stores_where(&self.left_out, |store| !store.has_too_few_periods())?;
        Some(format!("left out because mean demand is negative or out of range: {stores}"))
    }

    fn short_series(&self) -> Option<String> {
        let stores = stores_where(&self.stores, |store| store.periods < FEW_PERIODS)?;
        Some(format!("too little data to trust, fewer than {FEW_PERIODS} periods: {stores}"))
    }

    fn series_without_sales(&self) -> Option<String> {
        let stores = stores_where(&self.stores, |store| store.mean == 0.0 && store.sd == 0.0)?;
        Some(format!("no sales at all, so fitted with no demand: {stores}"))
    }

    fn sold_out(&self) -> Option<String> {
        if !self.history.shows_empty_shelves {
            let risk = "nothing in the history says which shelves ran empty, so sales were taken for demand, which is \
                        too low where they sold out";
            return Some(format!("{risk}; an `on_hand` or `stockout` column would tell, or an in-stock file"));
        }
        let stores = stores_where(&self.stores, |store| store.sold_out > 0)?;
        let periods = counted(self.stores.iter().map(|(_, store)| store.sold_out).sum(), "store-period");
        Some(format!("sold out: {periods}, whose demand was taken to be at least their sales, at {stores}"))
    }

    fn mostly_sold_out(&self) -> Option<String> {
        let stores = stores_where(&self.stores, |store| 2 * store.sold_out > store.periods && !is_unbounded(store))?;
        Some(format!("sold out in most periods, so the estimates rest on demand being normal: {stores}"))
    }

    fn always_sold_out(&self) -> Option<String> {
        let stores = stores_where(&self.stores, is_unbounded)?;
        Some(format!("sold out too often to estimate demand, so the mean is that of sales, and too low: {stores}"))
    }

    fn similar_stores(&self) -> Option<String> {
        // The first name with each spelling, and whether another differs from it.
        let mut spellings: HashMap<String, (&str, bool)> = HashMap::new();
        for series in &self.history.series {
            let (first, differs) = spellings.entry(spelling(&series.store)).or_insert((&series.store, false));
            *differs |= *first != series.store;
        }
        let similar = self.stores.iter().filter(|(series, _)| spellings[&spelling(&series.store)].1).copied();
        let similar = tally(similar, |_| String::new())?;
        Some(format!("names that differ from another only in case or punctuation were kept apart: {similar}"))
    }

    fn similar_products(&self) -> Option<String> {
        let products = || self.history.by_product().filter_map(|series| series[0].product.as_deref());
        let mut spellings: HashMap<String, usize> = HashMap::new();
        for product in products() {
            *spellings.entry(spelling(product)).or_default() += 1;
        }
        let similar: Vec<&str> = products().filter(|product| spellings[&spelling(product)] > 1).collect();
        if similar.is_empty() {
            return None;
        }
        Some(format!("products that differ only in case or punctuation were kept apart: {}", listed(similar)))
    }

    fn likely_totals(&self) -> Option<String> {
        let mut suspects = Vec::new();
        for stores in self.by_product().filter(|stores| stores.len() >= MIN_STORES_WITH_TOTAL) {
            let total: f64 = stores.iter().map(|(_, store)| store.mean).sum();
            let is_half = |store: &Statistics| (2.0 * store.mean - total).abs() < TOTAL_TOLERANCE * store.mean;
            suspects.extend(stores.iter().copied().filter(|(_, store)| is_half(store)));
        }
        // Among many products a few stores do so by chance, where a total does so for each.
        if 2 * suspects.len() < self.by_product().count() {
            return None;
        }
        let stores = tally(suspects, |_| String::new())?;
        Some(format!("sells as much as all the others together, so it may be a total to remove: {stores}"))
    }

    fn dominant_values(&self) -> Option<String> {
        let found = self.stores.iter().filter_map(|(series, store)| Some((*series, dominant_value(series, store)?)));
        let describe =
            |(period, units)| format!(" with {:.6} in {}", Rounded(units), self.history.calendar.label(period));
        let places = tally(found, describe)?;
        Some(format!("one value makes most of the deviation, and was kept; check it: {places}"))
    }

    fn little_overlap(&self) -> Option<String> {
        let overlap = Rounded(self.correlation.overlap().filter(|&overlap| overlap < FEW_PERIODS as f64)?);
        let detail = format!("two stores have {overlap:.2} periods in common, on average");
        Some(format!("too little overlap to trust the correlation: {detail}"))
    }

    fn high_variability(&self) -> Option<String> {
        let stores = stores_where(&self.stores, |store| store.sd > HIGH_VARIABILITY * store.mean)?;
        let consequence = "normal demand is often negative and a poor fit";
        Some(format!("high σ/μ, above {HIGH_VARIABILITY}, where {consequence}: {stores}"))
    }

    fn strong_autocorrelation(&self) -> Option<String> {
        let stores = stores_where(&self.stores, |store| {
            let threshold = STRONG_AUTOCORRELATION.max(SIGNIFICANT_ERRORS / (store.periods as f64).sqrt());
            store.autocorrelation.is_some_and(|value| value.abs() > threshold)
        })?;
        let assumption = "the model takes periods to be independent";
        Some(format!("strong autocorrelation, beyond {STRONG_AUTOCORRELATION}, where {assumption}: {stores}"))
    }
}

/// Counts and names the stores that pass `test`, if any do.
fn stores_where(stores: &[(&Series, Statistics)], test: impl Fn(&Statistics) -> bool) -> Option<String> {
    tally(stores.iter().copied().filter(|(_, statistics)| test(statistics)), |_| String::new())
}

/// True if too few periods show the whole demand for it to have an upper limit.
fn is_unbounded(statistics: &Statistics) -> bool {
    statistics.periods - statistics.sold_out < MIN_PERIODS
}

/// A name without its case and punctuation.
fn spelling(name: &str) -> String {
    name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// The period and the units of an extreme value that makes most of the variance.
fn dominant_value(series: &Series, statistics: &Statistics) -> Option<(usize, f64)> {
    let square = |units: f64| (units - statistics.mean) * (units - statistics.mean);
    let (period, units) = series.known().find(|&(_, units)| square(units) > DOMINANT_SHARE * statistics.squares)?;
    RobustSpread::of(series)?.is_extreme(units).then_some((period, units))
}
