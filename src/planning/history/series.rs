//! One product's demand at one store.

use std::ops::Range;

use super::track::Track;
use crate::diagnostics::{Examples, quoted};
use crate::planning::forecast::Observation;

/// Whether a period's sales show its demand, and why not. Of two things said about one row, the greater holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Availability {
    /// The product was on sale, so the sales are the demand.
    Sold,
    /// It sold something and had no stock left. That may have met all demand, so a backtest takes the sales for it.
    EndedEmpty,
    /// It was marked as out of stock, or had neither sales nor stock.
    OutOfStock,
    Closed,
}

/// A value in the file. There are millions, so it is kept to 16 bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SalesEntry {
    pub units: f64,
    /// The number of its label, until the calendar is known.
    pub period: u32,
    pub state: Availability,
    /// The same for two rows if one is a copy of the other, and almost never otherwise.
    pub fingerprint: [u8; 3],
}

impl SalesEntry {
    pub fn new(period: usize, units: f64, state: Availability) -> Self {
        Self { units, period: period as u32, state, fingerprint: [0; 3] }
    }

    pub fn demand(&self) -> Option<f64> {
        matches!(self.state, Availability::Sold | Availability::EndedEmpty).then_some(self.units)
    }

    fn observation(&self) -> Observation {
        match self.state {
            Availability::EndedEmpty | Availability::OutOfStock if self.units > 0.0 => Observation::SoldOut(self.units),
            _ => self.demand().map_or(Observation::Unknown, Observation::Demand),
        }
    }
}

/// Whether two neighbouring entries are for one period.
pub(super) fn is_repeat(pair: &&[SalesEntry]) -> bool {
    pair[0].period == pair[1].period
}

/// Only the periods that the file has are stored, so a sparse series is small.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Absent if the history has no products, or they were added up.
    pub product: Option<String>,
    pub store: String,
    /// From the series' first period to the end of the calendar.
    pub(super) periods: Range<usize>,
    pub(super) entries: Vec<SalesEntry>,
    pub(super) missing_is_zero: bool,
    /// In order, the few periods whose observation does not follow from their entry, since it was scaled, added up or
    /// corrected.
    pub(super) estimates: Vec<(u32, Observation)>,
    /// One for each of the history's covariates.
    pub(super) covariates: Vec<Track>,
    /// The counts of days out of stock, until they have become estimates.
    pub(super) days_out: Track,
}

impl Series {
    /// With no periods yet.
    pub(super) fn empty(product: Option<String>, store: String, covariates: usize) -> Self {
        Self {
            product,
            store,
            periods: 0..0,
            entries: Vec::new(),
            missing_is_zero: false,
            estimates: Vec::new(),
            covariates: vec![Track::default(); covariates],
            days_out: Track::default(),
        }
    }

    /// From the period in which the store opened, or the product came to it, to the end of the calendar.
    pub fn periods(&self) -> Range<usize> {
        self.periods.clone()
    }

    /// What a backtest takes for demand. Unknown when out of stock, closed, missing, not yet open, or past the end. Returns can make it negative.
    pub fn demand(&self, period: usize) -> Option<f64> {
        match self.entry(period) {
            Some(entry) => entry.demand(),
            None => (self.missing_is_zero && self.periods.contains(&period)).then_some(0.0),
        }
    }

    /// The periods that the file has a value for, in order, each with its [`demand`](Self::demand).
    pub fn recorded(&self) -> impl DoubleEndedIterator<Item = (usize, Option<f64>)> + Clone {
        self.entries.iter().map(|entry| (entry.period as usize, entry.demand()))
    }

    /// The same periods, each with what the forecast and `fit` learn from it.
    pub fn observations(&self) -> impl DoubleEndedIterator<Item = (usize, Observation)> + Clone {
        self.entries.iter().map(|entry| (entry.period as usize, self.observation_of(entry)))
    }

    /// The periods in which the history's covariate of this number has a value, in order. Some may be past the end.
    pub fn covariate(&self, number: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone {
        self.covariates[number].values.iter().map(|&(period, value)| (period as usize, value.into()))
    }

    /// The recorded periods whose demand is known.
    pub fn known(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone {
        self.recorded().filter_map(|(period, demand)| Some((period, demand?)))
    }

    /// Whether demand is zero, and not unknown, in those of its [`periods`](Self::periods) that are not recorded.
    pub fn missing_is_zero(&self) -> bool {
        self.missing_is_zero
    }

    /// How many such zeros there are.
    pub fn unrecorded_zeros(&self) -> usize {
        if self.missing_is_zero { self.periods.len() - self.entries.len() } else { 0 }
    }

    /// Gives each recorded period the demand that follows from its observation, which then says just that.
    pub fn replace_demands(&mut self, mut demand: impl FnMut(Observation) -> Option<f64>) {
        for index in 0..self.entries.len() {
            let entry = self.entries[index];
            let (units, state) = match demand(self.observation_of(&entry)) {
                Some(units) => (units, Availability::Sold),
                None => (0.0, Availability::OutOfStock),
            };
            self.entries[index] = SalesEntry { units, state, ..entry };
        }
        self.estimates.clear();
    }

    /// For messages: the store, or the product at the store.
    pub fn name(&self) -> String {
        match &self.product {
            Some(product) => format!("{} at {}", quoted(product), quoted(&self.store)),
            None => quoted(&self.store),
        }
    }

    pub(super) fn entry(&self, period: usize) -> Option<SalesEntry> {
        let index = self.entries.binary_search_by_key(&period, |entry| entry.period as usize).ok()?;
        Some(self.entries[index])
    }

    pub(super) fn observation_of(&self, entry: &SalesEntry) -> Observation {
        match self.estimates.binary_search_by_key(&entry.period, |&(period, _)| period) {
            Ok(index) => self.estimates[index].1,
            Err(_) => entry.observation(),
        }
    }

    /// Replaces the entries by these, which are in order.
    pub(super) fn set_totals(&mut self, totals: Vec<(SalesEntry, Observation)>) {
        let differing = totals.iter().filter(|(entry, observation)| entry.observation() != *observation);
        self.estimates = differing.map(|(entry, observation)| (entry.period, *observation)).collect();
        self.entries = totals.iter().map(|&(entry, _)| entry).collect();
    }

    /// The first period whose demand is not in whole units.
    pub(super) fn first_fraction(&self) -> Option<usize> {
        self.known().find(|(_, units)| units.fract() != 0.0).map(|(period, _)| period)
    }

    /// Rounds what a backtest takes for demand, up to the `first_fraction` in the sales that were added up. An estimate
    /// in a total must not make a product that sells in whole units look like one that does not.
    pub(super) fn round_totals(&mut self, first_fraction: Option<usize>) {
        let rounded = |entry: &SalesEntry| {
            let is_whole = first_fraction.is_none_or(|first| (entry.period as usize) < first);
            let units = if is_whole { entry.units.round() } else { entry.units };
            (SalesEntry { units, ..*entry }, self.observation_of(entry))
        };
        self.set_totals(self.entries.iter().map(rounded).collect());
    }

    pub(super) fn tracks(&mut self) -> impl Iterator<Item = &mut Track> {
        self.covariates.iter_mut().chain([&mut self.days_out])
    }

    /// Gives a recorded period these `units` as a backtest's demand, but lets nothing be learnt from them.
    pub(super) fn correct(&mut self, period: usize, units: f64) {
        let Ok(index) = self.entries.binary_search_by_key(&period, |entry| entry.period as usize) else { return };
        self.entries[index] = SalesEntry::new(period, units, Availability::Sold);
        match self.estimates.binary_search_by_key(&period, |&(period, _)| period as usize) {
            Ok(index) => self.estimates[index].1 = Observation::Unknown,
            Err(index) => self.estimates.insert(index, (period as u32, Observation::Unknown)),
        }
    }

    /// Keeps these periods alone, numbered from 0 again. Later covariates stay, as future values.
    pub(super) fn keep(&mut self, periods: Range<usize>) {
        self.entries.retain(|entry| periods.contains(&(entry.period as usize)));
        for entry in &mut self.entries {
            entry.period -= periods.start as u32;
        }
        self.estimates.retain(|&(period, _)| periods.contains(&(period as usize)));
        for (period, _) in &mut self.estimates {
            *period -= periods.start as u32;
        }
        for track in &mut self.covariates {
            track.start_at(periods.start as u32);
        }
        let start = self.periods.start.clamp(periods.start, periods.end) - periods.start;
        self.periods = start..periods.len();
    }
}

/// Counts some series, and names the first few, each with its `detail`:
/// "7 stores (`Alder` in 2025-03-17, … and 2 more)".
pub fn tally<'a, T>(items: impl IntoIterator<Item = (&'a Series, T)>, detail: impl Fn(T) -> String) -> Option<String> {
    let mut items = items.into_iter().peekable();
    let noun = if items.peek()?.0.product.is_some() { "store-product" } else { "store" };
    Examples::of(items, |(series, item)| series.name() + &detail(item)).describe(noun)
}
