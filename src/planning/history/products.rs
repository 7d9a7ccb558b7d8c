//! Keeping one product, or adding all of them up.

use std::collections::{BTreeMap, HashMap};

use super::layout;
use super::options::Options;
use super::scan::Scan;
use super::series::{Availability, SalesEntry, Series};
use crate::diagnostics::{Problem, listed, quoted};
use crate::files::names;

pub fn choose(all_series: &mut Vec<Series>, scan: &Scan, options: &Options) -> Result<(), Problem> {
    let Some(wanted) = options.product.as_deref().map(|wanted| names::composed(wanted.trim())) else { return Ok(()) };
    let products = &scan.products.texts;
    let exact = products.iter().find(|product| **product == wanted);
    let Some(product) =
        exact.or_else(|| products.iter().find(|product| product.to_lowercase() == wanted.to_lowercase()))
    else {
        let setting = options.wording.name("product_column");
        return Err(match scan.layout.product {
            Some(column) => {
                let choices: Vec<&str> = products.iter().map(String::as_str).collect();
                let cause = format!(
                    "there is no product {} in the column {}",
                    quoted(&wanted),
                    layout::title(scan.sheet, column)
                );
                Problem::new(
                    cause,
                    format!("{} ({setting} chooses another column)", names::suggestion(&wanted, &choices)),
                )
            }
            None => Problem::new(
                format!("there is no product column with a usual name among {}", listed(scan.sheet.header())),
                format!("name it with {setting}"),
            ),
        });
    };
    all_series.retain(|series| series.product.as_ref() == Some(product));
    Ok(())
}

#[derive(Default)]
struct PeriodTotal {
    units: f64,
    known: usize,
    out_of_stock: usize,
}

/// One series for each store. A product that is out of stock counts as its mean so far, unless most are.
pub fn add_up(all_series: Vec<Series>) -> Vec<Series> {
    let (mut stores, mut places) = (Vec::<(Series, BTreeMap<u32, PeriodTotal>, usize)>::new(), HashMap::new());
    for series in all_series {
        let place = *places.entry(series.store.clone()).or_insert_with(|| {
            let empty = Series {
                product: None,
                store: series.store.clone(),
                entries: Vec::new(),
                periods: series.periods(),
                ..series
            };
            stores.push((empty, BTreeMap::new(), 0));
            stores.len() - 1
        });
        let (store, totals, products) = &mut stores[place];
        store.periods.start = store.periods.start.min(series.periods.start);
        *products += 1;
        let (mut units, mut known) = (0.0, 0);
        for (index, entry) in series.entries.iter().enumerate() {
            let total = totals.entry(entry.period).or_default();
            let zeros = if series.missing_is_zero { entry.period as usize - series.periods.start - index } else { 0 };
            match entry.state {
                Availability::Sold => {
                    (total.units, total.known) = (total.units + entry.units, total.known + 1);
                    (units, known) = (units + entry.units, known + 1);
                }
                Availability::OutOfStock => {
                    total.units += units / (known + zeros).max(1) as f64;
                    total.out_of_stock += 1;
                }
                Availability::Closed => {}
            }
        }
    }
    let finish = |(store, totals, products): (Series, BTreeMap<u32, PeriodTotal>, usize)| {
        let entry = |(period, total): (u32, PeriodTotal)| {
            let known = if store.missing_is_zero { products - total.out_of_stock } else { total.known };
            let state = match (total.known, total.out_of_stock) {
                (0, 0) => Availability::Closed,
                (_, out_of_stock) if out_of_stock > known => Availability::OutOfStock,
                _ => Availability::Sold,
            };
            SalesEntry::new(period as usize, total.units, state)
        };
        Series { entries: totals.into_iter().map(entry).collect(), ..store }
    };
    stores.into_iter().map(finish).collect()
}
