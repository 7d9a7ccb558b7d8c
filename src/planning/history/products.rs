//! Keeping one product, or adding all of them up.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::layout;
use super::options::Options;
use super::scan::Scan;
use super::series::{Availability, SalesEntry, Series};
use crate::diagnostics::{Problem, listed, quoted};
use crate::files::names::{self, NameIndex};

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
    let Some(column) = scan.layout.product else {
        let cause = format!("there is no product column with a usual name among {}", listed(scan.sheet.header()));
        return Problem::new(cause, format!("name it with {setting}"));
    };
    let choices: Vec<&str> = scan.products.texts.iter().map(String::as_str).collect();
    let cause = format!("there is no product {} in the column {}", quoted(wanted), layout::title(scan.sheet, column));
    Problem::new(cause, format!("{} ({setting} chooses another column)", names::suggestion(wanted, &choices)))
}

/// One period at one store, over all its products.
#[derive(Default)]
struct PeriodTotal {
    units: f64,
    known: usize,
    out_of_stock: usize,
}

/// One store, over the products that have been added so far.
struct StoreTotal {
    store: String,
    periods: Range<usize>,
    missing_is_zero: bool,
    products: usize,
    by_period: BTreeMap<u32, PeriodTotal>,
}

/// One series for each store. A product that is out of stock counts as its mean so far, unless most are.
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
        Self {
            store: series.store.clone(),
            periods: series.periods(),
            missing_is_zero: series.missing_is_zero,
            products: 0,
            by_period: BTreeMap::new(),
        }
    }

    fn add(&mut self, series: &Series) {
        self.periods.start = self.periods.start.min(series.periods.start);
        self.products += 1;
        let mut units_so_far = 0.0;
        let mut periods_so_far = 0;
        for (index, entry) in series.entries.iter().enumerate() {
            let total = self.by_period.entry(entry.period).or_default();
            match entry.state {
                Availability::Sold => {
                    total.units += entry.units;
                    total.known += 1;
                    units_so_far += entry.units;
                    periods_so_far += 1;
                }
                Availability::OutOfStock | Availability::Mistyped => {
                    let missing_so_far = entry.period as usize - series.periods.start - index;
                    let zeros = if series.missing_is_zero { missing_so_far } else { 0 };
                    total.units += units_so_far / (periods_so_far + zeros).max(1) as f64;
                    total.out_of_stock += 1;
                }
                Availability::Closed => {}
            }
        }
    }

    fn into_series(self) -> Series {
        let Self { store, periods, missing_is_zero, products, by_period } = self;
        let entry = |(period, total): (u32, PeriodTotal)| {
            let known = if missing_is_zero { products - total.out_of_stock } else { total.known };
            let state = if total.known + total.out_of_stock == 0 {
                Availability::Closed
            } else if total.out_of_stock > known {
                Availability::OutOfStock
            } else {
                Availability::Sold
            };
            SalesEntry::new(period as usize, total.units, state)
        };
        Series { product: None, store, periods, entries: by_period.into_iter().map(entry).collect(), missing_is_zero }
    }
}
