//! A stock file's rows, matched to the products and stores that they belong to.

use std::collections::HashSet;

use super::file::{StockFile, TOTALS_LEFT_OUT};
use super::holding::{Holding, HoldingReader};
use super::row::{Location, StockRow};
use crate::diagnostics::{Examples, Notes, Problem, counted, listed};
use crate::files::names::NameIndex;
use crate::model::{Stock, System};
use crate::planning::history::ONLY_STORE;
use crate::planning::matching::name;

/// One product's stock. A store past the end of the list has none.
#[derive(Clone, Debug, Default)]
pub struct Holdings {
    pub warehouse: Holding,
    pub stores: Vec<Holding>,
}

/// A product that a stock file may list.
pub struct Stocked<'a> {
    pub product: Option<&'a str>,
    pub stores: &'a [String],
    pub system: &'a System,
}

/// The products that a stock file is expected to list.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    pub products: &'a [Stocked<'a>],
    /// Where they were named, such as "the history".
    pub source: &'a str,
    /// Whether the user chose these products from among others.
    pub are_chosen: bool,
    pub periods_since_order: u32,
}

/// The lines on which the file lists one product.
struct ListedLines {
    warehouse: Option<u64>,
    stores: Vec<Option<u64>>,
}

impl Holdings {
    /// The holdings of each expected product. What the file does not list is zero.
    pub fn read(file: &StockFile, expected: Expected, notes: &mut Notes) -> Result<Vec<Self>, Problem> {
        let products = expected.products;
        let has_products = products[0].product.is_some();
        let product_names = NameIndex::new(products.iter().map(|stocked| stocked.product.unwrap_or_default()));
        let store_names: Vec<NameIndex> =
            products.iter().map(|stocked| NameIndex::new(stocked.stores.iter().map(String::as_str))).collect();
        let rows = rows_without_totals(file, &product_names, notes);
        check_products(file, &rows, expected)?;

        let mut all = Vec::new();
        let mut lines = Vec::new();
        for Stocked { stores, .. } in products {
            all.push(Self { warehouse: Holding::default(), stores: vec![Holding::default(); stores.len()] });
            lines.push(ListedLines { warehouse: None, stores: vec![None; stores.len()] });
        }
        let mut unmatched = Examples::default();
        let mut reader = HoldingReader::default();
        for row in rows {
            let product = match &row.product {
                Some(name) if has_products => product_names.find(name),
                _ => Some(0),
            };
            let Some(product) = product else {
                if !expected.are_chosen {
                    unmatched.add(|| row.name());
                }
                continue;
            };
            let Stocked { stores, system, .. } = products[product];
            let on_this_line = |problem: Problem| problem.at(&file.path, row.line);
            let store = match &row.location {
                Location::Warehouse => {
                    list_once(&mut lines[product].warehouse, row).map_err(on_this_line)?;
                    let holding = reader.warehouse(row, system, expected.periods_since_order);
                    all[product].warehouse = holding.map_err(on_this_line)?;
                    continue;
                }
                // A history with no column for stores has no name to match.
                Location::Store(_) if stores == [ONLY_STORE] => Some(0),
                Location::Store(name) => store_names[product].find(name),
                Location::OnlyStore if stores.len() == 1 => Some(0),
                Location::OnlyStore => {
                    let cause = format!("there is no column for stores, and {} has several", expected.source);
                    return Err(Problem::new(cause, "add one named `store`").in_file(&file.path));
                }
            };
            let Some(store) = store else {
                unmatched.add(|| row.name());
                continue;
            };
            list_once(&mut lines[product].stores[store], row).map_err(on_this_line)?;
            all[product].stores[store] = reader.store(row, system, store).map_err(on_this_line)?;
        }
        mark_unlisted_shelves(file, products, &mut all);
        note_differences(file, expected, &lines, &unmatched, notes)?;
        reader.note_assumptions(&file.path, notes);
        Ok(all)
    }

    /// Whether the stock file has a row for the product anywhere.
    pub fn is_listed(&self) -> bool {
        self.warehouse.is_listed || self.stores.iter().any(|holding| holding.is_listed)
    }

    /// The stock of the warehouse, and of as many stores as `system` has.
    pub fn stock(&self, system: &System) -> Stock {
        let mut stock = Stock::empty(system);
        stock.add_to_warehouse(self.warehouse.on_hand);
        for &(periods, units) in &self.warehouse.due {
            stock.add_order(periods, units);
        }
        for store in 0..system.retailers().len() {
            self.add_store(&mut stock, store, 0);
        }
        stock
    }

    /// Adds what `store` has to `stock`, with its arrivals nearer by the periods that have `elapsed`.
    pub fn add_store(&self, stock: &mut Stock, store: usize, elapsed: u32) {
        let Some(holding) = self.stores.get(store) else { return };
        stock.add_on_hand(store, holding.on_hand);
        for &(periods, units) in &holding.due {
            stock.add_due(store, periods.saturating_sub(elapsed), units);
        }
    }
}

/// A shelf with no row is empty, unless the file lacks its whole store.
fn mark_unlisted_shelves(file: &StockFile, products: &[Stocked], all: &mut [Holdings]) {
    let stores: HashSet<&str> = file
        .rows
        .iter()
        .filter_map(|row| if let Location::Store(name) = &row.location { Some(name.as_str()) } else { None })
        .collect();
    let listed = NameIndex::new(stores);
    for (stocked, holdings) in products.iter().zip(all) {
        for (store, holding) in stocked.stores.iter().zip(&mut holdings.stores) {
            holding.is_empty |= !holding.is_listed && listed.find(store).is_some();
        }
    }
}

fn rows_without_totals<'a>(file: &'a StockFile, products: &NameIndex, notes: &mut Notes) -> Vec<&'a StockRow> {
    let mut rows: Vec<&StockRow> = file.rows.iter().collect();
    for row in &file.likely_totals {
        if row.product.as_deref().is_some_and(|name| products.find(name).is_some()) {
            rows.push(row);
        } else {
            notes.add(&file.path, TOTALS_LEFT_OUT);
        }
    }
    rows
}

/// Records the row's line, unless another row has matched the same product and location.
fn list_once(line: &mut Option<u64>, row: &StockRow) -> Result<(), Problem> {
    match line.replace(row.line) {
        Some(first) => Err(Problem::new(format!("{} is on line {first} too", row.name()), "keep one row")),
        None => Ok(()),
    }
}

/// Refuses a file that names no product where there are several, or several where there is one.
fn check_products(file: &StockFile, rows: &[&StockRow], expected: Expected) -> Result<(), Problem> {
    let Expected { products, source, .. } = expected;
    let Some(first) = rows.first() else { return Ok(()) };
    if first.product.is_none() && products.len() > 1 {
        let cause = format!("there is no column for products, and {source} has {}", counted(products.len(), "product"));
        return Err(Problem::new(cause, "add one named `product`").in_file(&file.path));
    }
    if products[0].product.is_none()
        && let Some(other) = rows.iter().find(|row| row.product != first.product)
    {
        let both = listed([first, other].map(|row| row.product.as_deref().unwrap_or_default()));
        let cause = format!("there are several products, such as {both}, and {source} has only one");
        return Err(Problem::new(cause, "keep the rows of that one").at(&file.path, other.line));
    }
    Ok(())
}

/// Warns of rows that matched no store and of stores with no row. If no row matched any store, that is an error.
fn note_differences(
    file: &StockFile,
    expected: Expected,
    lines: &[ListedLines],
    unmatched: &Examples,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let Expected { products, source, .. } = expected;
    let mut unlisted = Examples::default();
    for (stocked, lines) in products.iter().zip(lines) {
        for (store, line) in stocked.stores.iter().zip(&lines.stores) {
            if line.is_none() {
                unlisted.add(|| name(stocked.product, store));
            }
        }
    }
    let store_count: usize = products.iter().map(|stocked| stocked.stores.len()).sum();
    let lists_none = unlisted.count() == store_count;
    let unlisted = unlisted.describe(if products[0].product.is_some() { "store-product" } else { "store" });
    match (unmatched.describe("row"), &unlisted) {
        (Some(rows), Some(unlisted)) if lists_none => {
            let cause = format!("it has {rows}, but none for what {source} has: {unlisted}");
            return Err(Problem::new(cause, "name the stores and products alike in both").in_file(&file.path));
        }
        (Some(rows), _) => notes.warn(&file.path, format_args!("not in {source}, and left out: {rows}")),
        (None, _) => {}
    }
    if let Some(unlisted) = unlisted {
        notes.warn(&file.path, format_args!("in {source} but not here, and taken to have no stock: {unlisted}"));
    }
    Ok(())
}
