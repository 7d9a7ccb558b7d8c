//! Keeping one product, or adding all of them up.

use std::collections::{BTreeMap, HashMap};

use super::layout;
use super::options::{Options, WideColumns};
use super::scan::Scan;
use super::series::{Availability, SalesEntry, Series};
use crate::diagnostics::{Problem, listed, quoted};
use crate::files::names::{self, NameIndex};
use crate::planning::forecast::Observation;

/// Keeps only the product that the user named, if they named one.
pub fn choose(all_series: &mut Vec<Series>, scan: &Scan, options: &Options) -> Result<(), Problem> {
    let Some(wanted) = &options.product else { return Ok(()) };
    let wanted = names::composed(wanted.trim());
    let products = &scan.products.texts;
    let index = NameIndex::new(products.iter().map(String::as_str));
    let position = index.find(&wanted).ok_or_else(|| no_such_product(&wanted, scan, options))?;
    let product = &products[position];
    all_series.retain(|series| series.product.as_ref() == Some(product));
    Ok(())
}

fn no_such_product(wanted: &str, scan: &Scan, options: &Options) -> Problem {
    let setting = options.wording.name("product_column");
    let choices: Vec<&str> = scan.products.texts.iter().map(String::as_str).collect();
    if scan.layout.wide() == Some(WideColumns::Products) {
        let cause = format!("there is no column for the product {}", quoted(wanted));
        return Problem::new(cause, names::suggestion(wanted, &choices));
    }
    let Some(column) = scan.layout.product else {
        let cause = format!("there is no product column with a usual name among {}", listed(scan.sheet.header()));
        return Problem::new(cause, format!("name it with {setting}"));
    };
    let cause = format!("there is no product {} in the column {}", quoted(wanted), layout::title(scan.sheet, column));
    Problem::new(cause, format!("{} ({setting} chooses another column)", names::suggestion(wanted, &choices)))
}

/// One period at one store, over all its products.
#[derive(Default)]
struct PeriodTotal {
    units: f64,
    known: usize,
    out_of_stock: usize,
    /// The same total as the forecast sees it, and what was really sold.
    observed: f64,
    sales: f64,
    /// The products that were sold out or unknown to the forecast.
    cut_short: usize,
}

/// One store, over the products that have been added so far.
struct StoreTotal {
    /// It has no entries yet, and every product's values of each covariate.
    series: Series,
    products: usize,
    first_fraction: Option<usize>,
    by_period: BTreeMap<u32, PeriodTotal>,
}

/// One series for each store. A product that is out of stock counts as its mean so far, unless most are.
/// To the forecast, one that sold out counts as no less than that mean, and if most did, so did the total.
pub fn add_up(all_series: Vec<Series>) -> Vec<Series> {
    let mut stores: Vec<StoreTotal> = Vec::new();
    let mut positions = HashMap::new();
    for series in all_series {
        let position = *positions.entry(series.store.clone()).or_insert(stores.len());
        if position == stores.len() {
            stores.push(StoreTotal::empty_like(&series));
        }
        stores[position].add(&series);
    }
    stores.into_iter().map(StoreTotal::into_series).collect()
}

impl StoreTotal {
    fn empty_like(series: &Series) -> Self {
        let empty = Series::empty(None, series.store.clone(), series.covariates.len());
        let series = Series { periods: series.periods(), missing_is_zero: series.missing_is_zero, ..empty };
        Self { series, products: 0, first_fraction: None, by_period: BTreeMap::new() }
    }

    fn add(&mut self, series: &Series) {
        self.series.periods.start = self.series.periods.start.min(series.periods.start);
        for (all, track) in self.series.covariates.iter_mut().zip(&series.covariates) {
            all.values.extend(&track.values);
        }
        self.products += 1;
        self.first_fraction = self.first_fraction.into_iter().chain(series.first_fraction()).min();
        let mut units_so_far = 0.0;
        let mut periods_so_far = 0;
        for (index, entry) in series.entries.iter().enumerate() {
            let total = self.by_period.entry(entry.period).or_default();
            if entry.state == Availability::Closed {
                continue;
            }
            let missing_so_far = entry.period as usize - series.periods.start - index;
            let zeros = if series.missing_is_zero { missing_so_far } else { 0 };
            let mean_so_far = units_so_far / (periods_so_far + zeros).max(1) as f64;
            total.add(entry.demand(), series.observation_of(entry), mean_so_far);
            if let Some(units) = entry.demand() {
                units_so_far += units;
                periods_so_far += 1;
            }
        }
    }

    fn into_series(self) -> Series {
        let Self { mut series, products, first_fraction, by_period } = self;
        let finish = |(period, total): (u32, PeriodTotal)| {
            let listed = total.known + total.out_of_stock;
            let on_sale = if series.missing_is_zero { products } else { listed };
            let state = if listed == 0 {
                Availability::Closed
            } else if 2 * total.out_of_stock > on_sale {
                Availability::OutOfStock
            } else {
                Availability::Sold
            };
            let observation = if listed == 0 || 2 * total.cut_short > on_sale {
                Observation::of_empty_shelf(total.sales)
            } else {
                Observation::Demand(total.observed)
            };
            (SalesEntry::new(period as usize, total.units, state), observation)
        };
        series.set_totals(by_period.into_iter().map(finish).collect());
        series.round_totals(first_fraction);
        for track in &mut series.covariates {
            track.values.sort_by_key(|&(period, _)| period);
            track.average();
        }
        series
    }
}

impl PeriodTotal {
    fn add(&mut self, demand: Option<f64>, observation: Observation, mean_so_far: f64) {
        self.units += demand.unwrap_or(mean_so_far);
        self.known += usize::from(demand.is_some());
        self.out_of_stock += usize::from(demand.is_none());
        let (sales, observed) = match observation {
            Observation::Demand(units) => (units, units),
            Observation::SoldOut(units) => (units, units.max(mean_so_far)),
            Observation::Unknown => (0.0, mean_so_far),
        };
        self.sales += sales;
        self.observed += observed;
        self.cut_short += usize::from(!matches!(observation, Observation::Demand(_)));
    }
}
