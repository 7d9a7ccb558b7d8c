//! A history as products, each with its stores and their sales.
//!
//! Products and stores are put in an order of our own, so that no decision depends on the order of a file's rows, nor
//! on a store that opens later.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::diagnostics::{Notes, Problem};
use crate::files::names::NameIndex;
use crate::model::{Parameter, Rounded};
use crate::planning::calendar::Calendar;
use crate::planning::forecast::{Covariate, Observation, Observations, OwnForecast, Sales, Timeline};
use crate::planning::history::{History, Series, tally};
use crate::planning::matching::natural_key;

/// Series × periods, for each of which a number is kept.
const MAX_VALUES: u64 = 250_000_000;
/// Over fifty years of days.
const MAX_PERIODS: u64 = 20_000;
pub const LARGEST_DEMAND: f64 = 1e12;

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
    /// For each store, whether the history has it.
    pub has_history: Vec<bool>,
    first_known: Vec<usize>,
    first_fraction: Option<usize>,
}

/// The lines that another file lists, each with the period that it counts as known in, whatever the history has.
#[derive(Default)]
pub struct ListedLines(BTreeMap<Option<String>, BTreeMap<String, usize>>);

impl ListedLines {
    pub fn add(&mut self, product: Option<&str>, store: &str, first_known: usize) {
        let earliest = self.0.entry(product.map(String::from)).or_default().entry(store.into()).or_insert(first_known);
        *earliest = first_known.min(*earliest);
    }
}

/// One product at one store, before it has its place.
struct Line<'a> {
    store: &'a str,
    first_known: usize,
    series: Option<&'a Series>,
}

impl Chain {
    pub fn new(history: &History, listed: &ListedLines, notes: &mut Notes) -> Result<Self, Problem> {
        let (calendar, periods) = (&history.calendar, history.calendar.periods());
        let lines = lines_by_product(history, listed);
        let size = (lines.values().map(BTreeMap::len).sum::<usize>() as u64).saturating_mul(periods as u64);
        let limits = [("the number of periods", periods as u64, MAX_PERIODS), ("series × periods", size, MAX_VALUES)];
        for (what, size, limit) in limits {
            let fix = "look for a stray date, or set `last` or `period` under [history]";
            let checked = Parameter::Periods.check_size(what, size, limit);
            checked.map_err(|error| Problem::new(error.cause, fix).in_file(&history.path))?;
        }
        note_early_ends(history, notes);
        let products =
            lines.into_iter().map(|(name, lines)| Product::new(name, lines.into_values().collect(), calendar));
        let mut products: Vec<Product> = products.collect::<Result<_, _>>().map_err(|it| it.in_file(&history.path))?;
        products.sort_by(|a, b| a.name.as_deref().map(natural_key).cmp(&b.name.as_deref().map(natural_key)));
        let timeline =
            Timeline::new(periods, calendar.periods_in_year(), &|period| calendar.place_in_year(period), &|period| {
                calendar.place_in_week(period)
            });
        Ok(Self {
            path: history.path.clone(),
            calendar: calendar.clone(),
            timeline,
            covariate_names: Vec::new(),
            products,
        })
    }

    pub fn series(&self) -> usize {
        self.products.iter().map(|product| product.stores.len()).sum()
    }

    /// Finds a product's number by its name.
    pub fn product_index(&self) -> NameIndex<'_> {
        NameIndex::new(self.products.iter().map(|product| product.name.as_deref().unwrap_or_default()))
    }

    /// The stores that have any product.
    pub fn store_names(&self) -> BTreeSet<&str> {
        self.products.iter().flat_map(|product| &product.stores).map(String::as_str).collect()
    }
}

fn lines_by_product<'a>(
    history: &'a History,
    listed: &'a ListedLines,
) -> BTreeMap<Option<&'a str>, BTreeMap<&'a str, Line<'a>>> {
    let mut products: BTreeMap<_, BTreeMap<&str, Line>> = BTreeMap::new();
    for series in &history.series {
        let line = Line { store: &series.store, first_known: first_known(series), series: Some(series) };
        products.entry(series.product.as_deref()).or_default().insert(line.store, line);
    }
    for (product, stores) in &listed.0 {
        let lines = products.entry(product.as_deref()).or_default();
        for (store, &first_known) in stores {
            let line = lines.entry(store).or_insert(Line { store, first_known, series: None });
            line.first_known = line.first_known.min(first_known);
        }
    }
    products
}

/// The first period that says anything of demand, as one that sold out does.
fn first_known(series: &Series) -> usize {
    let observed = series.observations().find(|&(_, observation)| observation != Observation::Unknown);
    let observed = observed.map_or(usize::MAX, |(period, _)| period);
    series.periods().take_while(|&period| period < observed).find(|&it| series.demand(it).is_some()).unwrap_or(observed)
}

impl Product {
    fn new(name: Option<&str>, mut lines: Vec<Line>, calendar: &Calendar) -> Result<Self, Problem> {
        Parameter::Retailers.check_as("the number of one product's stores", lines.len() as f64)?;
        lines.sort_by_key(|line| (line.first_known, natural_key(line.store)));
        let all_series = || lines.iter().enumerate().filter_map(|(store, line)| Some((store, line.series?)));
        let (mut sales, mut first_fraction) = (Sales::unknown(calendar.periods(), lines.len()), None::<usize>);
        for (store, series) in all_series() {
            if series.missing_is_zero() {
                series.periods().for_each(|period| sales.set(period, store, Some(0.0)));
            }
            for (period, demand) in series.recorded() {
                sales.set(period, store, demand);
                let units = demand.unwrap_or(0.0);
                check_size(units, series, period, calendar)?;
                if units.fract() != 0.0 && first_fraction.is_none_or(|first| period < first) {
                    first_fraction = Some(period);
                }
            }
        }
        let mut observations = None;
        for (store, series) in all_series() {
            for (period, observation) in series.observations() {
                if let Observation::Demand(units) | Observation::SoldOut(units) = observation {
                    check_size(units, series, period, calendar)?;
                }
                if observation != sales.get(period, store).map_or(Observation::Unknown, Observation::Demand) {
                    observations.get_or_insert_with(|| Observations::of(sales.clone())).set(period, store, observation);
                }
            }
        }
        Ok(Self {
            name: name.map(String::from),
            stores: lines.iter().map(|line| line.store.into()).collect(),
            sales,
            observations,
            covariates: Vec::new(),
            own_forecast: OwnForecast::default(),
            has_history: lines.iter().map(|line| line.series.is_some()).collect(),
            first_known: lines.iter().map(|line| line.first_known).collect(),
            first_fraction,
        })
    }

    /// The product at some of its `stores`, which are in order, with this `demand` of all stores for its sales.
    pub fn at_stores(&self, stores: &[usize], demand: &Sales) -> Self {
        Self {
            name: self.name.clone(),
            stores: stores.iter().map(|&store| self.stores[store].clone()).collect(),
            sales: demand.at_stores(stores),
            observations: None,
            covariates: self.covariates.iter().map(|covariate| covariate.at_stores(stores)).collect(),
            own_forecast: self.own_forecast.at_stores(stores),
            has_history: stores.iter().map(|&store| self.has_history[store]).collect(),
            first_known: stores.iter().map(|&store| self.first_known[store]).collect(),
            first_fraction: self.first_fraction,
        }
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

fn check_size(units: f64, series: &Series, period: usize, calendar: &Calendar) -> Result<(), Problem> {
    if units.abs() > LARGEST_DEMAND {
        let (name, label) = (series.name(), calendar.label(period));
        let cause = format!("{name} has {} units in {label}, past the limit of 1e12", Rounded(units));
        return Err(Problem::new(cause, "correct it, or count in a larger unit"));
    }
    Ok(())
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
