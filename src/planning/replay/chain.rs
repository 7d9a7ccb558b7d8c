//! A history as products, each with its stores and their sales.
//!
//! Products and stores are put in an order of our own, so that no decision depends on the order of a file's rows, nor
//! on a store that opens later.

use std::path::PathBuf;

use crate::diagnostics::{Notes, Problem};
use crate::model::{Parameter, Rounded};
use crate::planning::calendar::Calendar;
use crate::planning::forecast::{Covariate, Observations, OwnForecast, Sales, Timeline};
use crate::planning::history::{History, Series, tally};
use crate::planning::matching::natural_key;

/// Series × periods, for each of which a number is kept.
const MAX_VALUES: u64 = 250_000_000;
/// Over fifty years of days.
const MAX_PERIODS: u64 = 20_000;
const LARGEST_DEMAND: f64 = 1e12;

pub struct Chain {
    pub path: PathBuf,
    pub calendar: Calendar,
    pub timeline: Timeline,
    pub covariate_names: Vec<String>,
    /// In the order of their names.
    pub products: Vec<Product>,
}

pub struct Product {
    pub name: Option<String>,
    /// In order of their first known demand.
    pub stores: Vec<String>,
    /// What a backtest takes for demand.
    pub sales: Sales,
    /// What the forecast learns from, where sold-out periods or days out of stock make that differ from `sales`.
    pub observations: Option<Observations>,
    /// In the order of the chain's `covariate_names`.
    pub covariates: Vec<Covariate>,
    pub own_forecast: OwnForecast,
    first_known: Vec<usize>,
    first_fraction: Option<usize>,
}

impl Chain {
    pub fn new(history: History, notes: &mut Notes) -> Result<Self, Problem> {
        let (calendar, periods) = (&history.calendar, history.calendar.periods());
        let size = (history.series.len() as u64).saturating_mul(periods as u64);
        let limits = [("the number of periods", periods as u64, MAX_PERIODS), ("series × periods", size, MAX_VALUES)];
        for (what, size, limit) in limits {
            let fix = "look for a stray date, or set `last` or `period` under [history]";
            let checked = Parameter::Periods.check_size(what, size, limit);
            checked.map_err(|error| Problem::new(error.cause, fix).in_file(&history.path))?;
        }
        note_early_ends(&history, notes);
        let products = history.by_product().map(|series| Product::new(series, calendar));
        let mut products: Vec<Product> = products.collect::<Result<_, _>>().map_err(|it| it.in_file(&history.path))?;
        products.sort_by(|a, b| a.name.as_deref().map(natural_key).cmp(&b.name.as_deref().map(natural_key)));
        let timeline =
            Timeline::new(periods, calendar.periods_in_year(), &|period| calendar.place_in_year(period), &|period| {
                calendar.place_in_week(period)
            });
        Ok(Self { path: history.path, calendar: history.calendar, timeline, covariate_names: Vec::new(), products })
    }

    pub fn series(&self) -> usize {
        self.products.iter().map(|product| product.stores.len()).sum()
    }
}

impl Product {
    fn new(all_series: &[Series], calendar: &Calendar) -> Result<Self, Problem> {
        Parameter::Retailers.check_as("the number of one product's stores", all_series.len() as f64)?;
        let first_known = |series: &Series| series.periods().find(|&period| series.demand(period).is_some());
        let mut sorted: Vec<(usize, &Series)> =
            all_series.iter().map(|series| (first_known(series).unwrap_or(usize::MAX), series)).collect();
        sorted.sort_by_key(|&(first, series)| (first, natural_key(&series.store)));
        let (mut sales, mut first_fraction) = (Sales::unknown(calendar.periods(), sorted.len()), None::<usize>);
        for (store, (_, series)) in sorted.iter().enumerate() {
            if series.missing_is_zero() {
                series.periods().for_each(|period| sales.set(period, store, Some(0.0)));
            }
            for (period, demand) in series.recorded() {
                sales.set(period, store, demand);
                let units = demand.unwrap_or(0.0);
                if units.abs() > LARGEST_DEMAND {
                    let (name, label) = (series.name(), calendar.label(period));
                    let cause = format!("{name} has {} units in {label}, past the limit of 1e12", Rounded(units));
                    return Err(Problem::new(cause, "correct it, or count in a larger unit"));
                } else if units.fract() != 0.0 && first_fraction.is_none_or(|first| period < first) {
                    first_fraction = Some(period);
                }
            }
        }
        Ok(Self {
            name: all_series[0].product.clone(),
            stores: sorted.iter().map(|(_, series)| series.store.clone()).collect(),
            sales,
            observations: None,
            covariates: Vec::new(),
            own_forecast: OwnForecast::default(),
            first_known: sorted.iter().map(|&(first, _)| first).collect(),
            first_fraction,
        })
    }

    /// How many of the stores have a known demand before `period`.
    pub fn known_at(&self, period: usize) -> usize {
        self.first_known.partition_point(|&first| first < period)
    }

    /// The first period in which the demand of `store` is known.
    pub fn first_known(&self, store: usize) -> usize {
        self.first_known[store]
    }

    /// Whether all sales before `period` are in whole units.
    pub fn is_whole_at(&self, period: usize) -> bool {
        self.first_fraction.is_none_or(|first| first >= period)
    }
}

/// A series that stops being recorded may be one that has stopped being sold, which only its owner knows.
fn note_early_ends(history: &History, notes: &mut Notes) {
    let (calendar, periods) = (&history.calendar, history.calendar.periods());
    let long = (calendar.periods_in_year().unwrap_or(52) / 12).max(3);
    let end = |series| {
        let (last, _) = Series::recorded(series).next_back()?;
        (!series.missing_is_zero() && last + long < periods).then_some((series, last))
    };
    if let Some(series) = tally(history.series.iter().filter_map(end), |last| format!(" in {}", calendar.label(last))) {
        let advice = "Each is forecast from its last sales, and still supplied; remove the rows of any that has closed";
        notes.warn(&history.path, format_args!("the history ends long before the others for {series}. {advice}"));
    }
}
