//! Each store's mean and deviation, and how the stores move together.

use std::collections::BTreeMap;

use crate::input::history::{History, Observation};
use crate::model::{Choice, Parameter};
use crate::numeric::statistics::Spread;

/// What to do with several rows for one store and period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeats {
    /// Add them up, as separate sales
    Sum,
    /// Keep the last, as a correction or a copy
    Last,
}

impl Choice for Repeats {
    const NAMES: &[&str] = &["sum", "last"];
    const ALL: &[Self] = &[Self::Sum, Self::Last];
}

pub struct StoreFit {
    pub name: String,
    /// The periods with a value in the file, and those behind the figures, which may include zeros.
    pub observed: u64,
    pub periods: u64,
    pub mean: f64,
    pub sd: f64,
    /// Between one period and the next, if demand varies and enough periods adjoin.
    pub autocorrelation: Option<f64>,
}

pub struct Fit {
    /// The stores that can be modelled, and those that cannot.
    pub stores: Vec<StoreFit>,
    pub left_out: Vec<StoreFit>,
    /// The mean correlation between two stores, if any two vary in the same periods.
    pub correlation: Option<f64>,
    pub calendar_length: u64,
    pub calendar_step: Option<String>,
    /// Periods of the calendar in which no store has a value.
    pub empty_periods: u64,
    pub usual_gap: u64,
    pub repeated_rows: usize,
    pub repeats: Repeats,
    pub returns: usize,
    pub missing_as_zero: bool,
}

/// One store's demands, by place in the calendar.
type Series = Vec<(u64, f64)>;

impl Fit {
    /// Unless `repeats` is given, repeated rows are added up, but not if every one is an exact copy.
    pub fn new(history: History, repeats: Option<Repeats>, missing_as_zero: bool) -> Self {
        let History { stores, calendar, observations } = history;
        let returns = observations.iter().filter(|observation| observation.units < 0.0).count();
        let mut by_store = vec![Vec::new(); stores.len()];
        observations.into_iter().for_each(|observation| by_store[observation.store as usize].push(observation));
        let place = |observation: &Observation| calendar.places[observation.label as usize];
        by_store.iter_mut().for_each(|rows| rows.sort_by_key(place));

        let repeated =
            || by_store.iter().flat_map(|rows| rows.windows(2)).filter(|pair| place(&pair[0]) == place(&pair[1]));
        let repeated_rows = repeated().count();
        let repeats =
            repeats.unwrap_or(if repeated().all(|pair| pair[0] == pair[1]) { Repeats::Last } else { Repeats::Sum });
        let series_of =
            |rows: Vec<Observation>| merged(rows.iter().map(|row| (place(row), row.units)).collect(), repeats);
        let all_series: Vec<Series> = by_store.into_iter().map(series_of).collect();

        let filled_length = missing_as_zero.then_some(calendar.length);
        let fits: Vec<StoreFit> = stores
            .into_iter()
            .zip(&all_series)
            .map(|(name, series)| StoreFit::new(name, series, filled_length))
            .collect();
        let varying: Vec<(&StoreFit, &Series)> =
            fits.iter().zip(&all_series).filter(|(fit, _)| fit.is_usable() && fit.sd > 0.0).collect();
        let correlation = correlation(&varying, filled_length);
        let mut used_places = calendar.places;
        used_places.sort_unstable();
        used_places.dedup();
        let (stores, left_out) = fits.into_iter().partition(StoreFit::is_usable);
        Self {
            stores,
            left_out,
            correlation,
            calendar_length: calendar.length,
            calendar_step: calendar.step,
            empty_periods: calendar.length - used_places.len() as u64,
            usual_gap: usual_gap(&all_series),
            repeated_rows,
            repeats,
            returns,
            missing_as_zero,
        }
    }
}

fn merged(mut series: Series, repeats: Repeats) -> Series {
    series.dedup_by(|later, earlier| {
        let is_repeat = later.0 == earlier.0;
        if is_repeat {
            earlier.1 = if repeats == Repeats::Sum { earlier.1 + later.1 } else { later.1 };
        }
        is_repeat
    });
    series
}

/// The median of the periods from one of a store's values to its next.
fn usual_gap(all_series: &[Series]) -> u64 {
    let mut gaps: Vec<u64> =
        all_series.iter().flat_map(|series| series.windows(2).map(|pair| pair[1].0 - pair[0].0)).collect();
    let middle = gaps.len().saturating_sub(1) / 2;
    if gaps.is_empty() { 1 } else { *gaps.select_nth_unstable(middle).1 }
}

impl StoreFit {
    /// With a `filled_length`, the periods that `series` lacks are zeros. They are never written out,
    /// because one stray date can make them countless.
    fn new(name: String, series: &Series, filled_length: Option<u64>) -> Self {
        let observed = series.len() as u64;
        let periods = filled_length.unwrap_or(observed);
        let seen =
            if series.is_empty() { Spread::default() } else { Spread::of(series.iter().map(|&(_, units)| units)) };
        let share_seen = observed as f64 / periods.max(1) as f64;
        let mean = seen.mean * share_seen;
        let squares = seen.squares + (periods - observed) as f64 * share_seen * seen.mean * seen.mean;
        let sd = (squares / (periods.max(2) - 1) as f64).sqrt();

        let neighbours = || series.windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0);
        let (products, pairs) = match filled_length {
            None => (
                neighbours().map(|pair| (pair[0].1 - mean) * (pair[1].1 - mean)).sum::<f64>(),
                neighbours().count() as f64,
            ),
            Some(length) => (
                neighbours().map(|pair| pair[0].1 * pair[1].1).sum::<f64>() - length as f64 * mean * mean,
                length as f64,
            ),
        };
        let autocorrelation = (sd > 0.0 && pairs >= 8.0).then(|| products / pairs / (squares / periods as f64));
        Self { name, observed, periods, mean, sd, autocorrelation }
    }

    pub fn has_too_few_periods(&self) -> bool {
        self.periods < 2
    }

    fn is_usable(&self) -> bool {
        !self.has_too_few_periods()
            && Parameter::DemandMean.check(self.mean).is_ok()
            && Parameter::DemandSd.check(self.sd).is_ok()
    }
}

/// The mean product of two stores' standardised demands, over every period and every pair present
/// in it. With no gaps it is the mean of Pearson's correlations, in time linear in the rows.
fn correlation(stores: &[(&StoreFit, &Series)], filled_length: Option<u64>) -> Option<f64> {
    #[derive(Clone, Copy, Default)]
    struct Sums {
        count: f64,
        scores: f64,
        squares: f64,
    }
    let score = |fit: &StoreFit, units: f64| (units - fit.mean) / (fit.sd * (1.0 - 1.0 / fit.periods as f64).sqrt());
    let add = |sums: &mut Sums, score: f64, weight: f64| {
        *sums = Sums {
            count: sums.count + weight,
            scores: sums.scores + weight * score,
            squares: sums.squares + weight * score * score,
        };
    };
    // When gaps are zeros, every period starts with all stores at zero, and each value replaces one.
    let mut start = Sums::default();
    stores.iter().filter(|_| filled_length.is_some()).for_each(|(fit, _)| add(&mut start, score(fit, 0.0), 1.0));
    let mut by_period = BTreeMap::new();
    for &(fit, series) in stores {
        for &(place, units) in series {
            let sums = by_period.entry(place).or_insert(start);
            add(sums, score(fit, units), 1.0);
            add(sums, score(fit, 0.0), if filled_length.is_some() { -1.0 } else { 0.0 });
        }
    }
    let untouched = filled_length.map_or(0.0, |length| (length - by_period.len() as u64) as f64);
    let total = |term: fn(&Sums) -> f64| by_period.values().map(term).sum::<f64>() + untouched * term(&start);
    let pairs = total(|sums| sums.count * (sums.count - 1.0));
    (pairs > 0.0).then(|| total(|sums| sums.scores * sums.scores - sums.squares) / pairs)
}
