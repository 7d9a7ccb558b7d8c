//! The rows of a stock file and of the open orders, matched to the products and places that they belong to.

use std::collections::{BTreeSet, HashMap};

use super::advice::Reader;
use super::context::Assortment;
use super::entry::{Entries, Entry, Place};
use super::file::StockFile;
use super::listing::Listing;
use super::merging;
use super::row::{Location, StockRow};
use crate::diagnostics::{Examples, Notes, Problem, counted, listed};
use crate::files::names::NameIndex;
use crate::planning::columns::Title;
use crate::planning::history::ONLY_STORE;
use crate::planning::matching::name;

/// The products and stores that the files are expected to list.
pub struct Places<'a> {
    assortments: &'a [Assortment<'a>],
    /// Where they were named, such as "the history".
    source: &'a str,
    /// Whether the user chose these products from among others.
    are_chosen: bool,
    products: NameIndex<'a>,
    stores: Vec<NameIndex<'a>>,
}

impl<'a> Places<'a> {
    pub fn new(assortments: &'a [Assortment<'a>], source: &'a str, are_chosen: bool) -> Self {
        let products = NameIndex::new(assortments.iter().map(|it| it.product.unwrap_or_default()));
        let stores = assortments.iter().map(|it| NameIndex::new(it.stores.iter().map(String::as_str))).collect();
        Self { assortments, source, are_chosen, products, stores }
    }

    /// Adds up the lots of each place. Open orders take the place of what the stock file says is on its way there.
    pub fn gather<'f>(&self, file: &'f StockFile, notes: &mut Notes) -> Result<Entries<'f>, Problem> {
        let warehouse = NameIndex::new(file.warehouse.iter().map(String::as_str));
        let mut entries = self.gather_stock(&file.stock, &warehouse, notes)?;
        self.check_warehouse(file, &warehouse, notes);
        if let Some(orders) = &file.open_orders {
            self.add_orders(&mut entries, orders, &warehouse, notes)?;
        }
        Ok(entries)
    }

    /// The locations in `listing` that are neither a store nor the `warehouse`.
    pub fn unknown_locations<'f>(&self, listing: &'f Listing, warehouse: &NameIndex) -> Vec<&'f str> {
        let stores: BTreeSet<&str> = self.assortments.iter().flat_map(|it| it.stores).map(String::as_str).collect();
        let locations = named_locations(listing);
        // A history with no column for stores gives its one store no name to match.
        if locations.len() == 1 && stores.iter().eq([&ONLY_STORE]) {
            return Vec::new();
        }
        let stores = NameIndex::new(stores);
        let is_unknown = |name: &&str| stores.find(name).is_none() && warehouse.find(name).is_none();
        locations.into_iter().filter(is_unknown).collect()
    }

    fn gather_stock<'f>(
        &self,
        stock: &'f Listing,
        warehouse: &NameIndex,
        notes: &mut Notes,
    ) -> Result<Entries<'f>, Problem> {
        self.check_products(stock)?;
        let mut entries = Entries::new();
        let mut first_lines = HashMap::new();
        let (mut unmatched, mut repeated) = (Examples::default(), Examples::default());
        for row in &stock.rows {
            let Some(key) = self.find(row, stock, warehouse, &mut unmatched)? else { continue };
            let site = if let Location::Named(name) = &row.location { warehouse.find(name) } else { None };
            if let Some(first) = first_lines.insert((key, site, &row.lot), row) {
                return Err(repeated_row(row, first, stock).at(&stock.path, row.line));
            }
            let entry = entries.entry(key).or_insert(Entry::new(row, true));
            let on_its_way = entry.units.on_its_way();
            if on_its_way > 0.0 && on_its_way == row.units.on_its_way() && entry.row.location == row.location {
                repeated.add(|| row.name());
            }
            entry.units.add(&row.units);
        }
        if let Some(rows) = repeated.describe("row") {
            let text = format!(
                "lots with the same quantity on its way were added up in {rows}; if it is one order, give it once"
            );
            notes.warn(&stock.path, text);
        }
        self.note_differences(stock, &entries, &unmatched, notes)?;
        Ok(entries)
    }

    fn add_orders<'f>(
        &self,
        entries: &mut Entries<'f>,
        orders: &'f Listing,
        warehouse: &NameIndex,
        notes: &mut Notes,
    ) -> Result<(), Problem> {
        self.check_products(orders)?;
        let mut unmatched = Examples::default();
        let mut matched = Vec::new();
        for row in &orders.rows {
            matched.extend(self.find(row, orders, warehouse, &mut unmatched)?.map(|key| (key, row)));
        }
        merging::add_orders(entries, orders, matched, notes);
        if let Some(orders_left_out) = unmatched.describe("order") {
            let unknown = self.unknown_locations(orders, warehouse);
            let advice = unknown
                .first()
                .map(|name| format!("; if {} is the warehouse, add it to `warehouse` under [stock]", listed([name])));
            let text = format!("not in {}, and left out: {orders_left_out}{}", self.source, advice.unwrap_or_default());
            notes.warn(&orders.path, text);
        }
        Ok(())
    }

    /// The row's product and place. If it has none, it is added to the `unmatched`.
    fn find(
        &self,
        row: &StockRow,
        listing: &Listing,
        warehouse: &NameIndex,
        unmatched: &mut Examples,
    ) -> Result<Option<(usize, Place)>, Problem> {
        let product = match &row.product {
            Some(name) if self.assortments[0].product.is_some() => self.products.find(name),
            _ => Some(0),
        };
        let Some(product) = product else {
            if !self.are_chosen {
                unmatched.add(|| row.name());
            }
            return Ok(None);
        };
        let stores = self.assortments[product].stores;
        let place = match &row.location {
            Location::Warehouse => Some(Place::Warehouse),
            Location::Named(name) if warehouse.find(name).is_some() => Some(Place::Warehouse),
            // A history with no column for stores has no name to match.
            Location::Named(_) if stores == [ONLY_STORE] => Some(Place::Store(0)),
            Location::Named(name) => self.stores[product].find(name).map(Place::Store),
            Location::OnlyStore if stores.len() == 1 => Some(Place::Store(0)),
            Location::OnlyStore => {
                let cause = format!("there is no column for stores, and {} has several", self.source);
                let fix = "export a row for each product at each store, with the store in a column named `store`";
                return Err(Problem::new(cause, fix).in_file(&listing.path));
            }
        };
        if place.is_none() {
            unmatched.add(|| row.name());
        }
        Ok(place.map(|place| (product, place)))
    }

    /// Refuses a file that names no product where there are several, or several where there is one.
    fn check_products(&self, listing: &Listing) -> Result<(), Problem> {
        let Self { assortments, source, .. } = self;
        let Some(first) = listing.rows.first() else { return Ok(()) };
        if first.product.is_none() && assortments.len() > 1 {
            let products = counted(assortments.len(), "product");
            let cause = format!("there is no column for products, and {source} has {products}");
            return Err(Problem::new(cause, "add one named `product`").in_file(&listing.path));
        }
        if assortments[0].product.is_none()
            && let Some(other) = listing.rows.iter().find(|row| row.product != first.product)
        {
            let both = listed([first, other].map(|row| row.product.as_deref().unwrap_or_default()));
            let cause = format!("there are several products, such as {both}, and {source} has only one");
            return Err(Problem::new(cause, "keep the rows of that one").at(&listing.path, other.line));
        }
        Ok(())
    }

    /// Warns of rows that matched no store and of stores with no row. If no row matched any store, that is an error.
    fn note_differences(
        &self,
        stock: &Listing,
        entries: &Entries,
        unmatched: &Examples,
        notes: &mut Notes,
    ) -> Result<(), Problem> {
        let Self { assortments, source, .. } = self;
        let mut unlisted = Examples::default();
        for (product, assortment) in assortments.iter().enumerate() {
            for (store, store_name) in assortment.stores.iter().enumerate() {
                if !entries.contains_key(&(product, Place::Store(store))) {
                    unlisted.add(|| name(assortment.product, store_name));
                }
            }
        }
        let lists_no_store = entries.keys().all(|&(_, place)| place == Place::Warehouse);
        let unlisted = unlisted.describe(if assortments[0].product.is_some() { "store-product" } else { "store" });
        match (unmatched.describe("row"), &unlisted) {
            (Some(rows), Some(unlisted)) if lists_no_store => {
                let cause = format!("it has {rows}, but none for what {source} has: {unlisted}");
                return Err(Problem::new(cause, "name the stores and products alike in both").in_file(&stock.path));
            }
            (Some(rows), _) => notes.warn(&stock.path, format_args!("not in {source}, and left out: {rows}")),
            (None, _) => {}
        }
        if let Some(unlisted) = unlisted {
            notes.warn(&stock.path, format_args!("in {source} but not here, and taken to have no stock: {unlisted}"));
        }
        Ok(())
    }

    /// Warns if no row is the warehouse's, or if one of its names has no row.
    fn check_warehouse(&self, file: &StockFile, warehouse: &NameIndex, notes: &mut Notes) {
        let stock = &file.stock;
        let found: BTreeSet<usize> =
            named_locations(stock).into_iter().filter_map(|name| warehouse.find(name)).collect();
        if !found.is_empty() || stock.rows.iter().any(|row| row.location == Location::Warehouse) {
            let absent = file.warehouse.iter().enumerate().filter(|(position, _)| !found.contains(position));
            let absent: Vec<&String> = absent.map(|(_, name)| name).collect();
            if !found.is_empty() && !absent.is_empty() {
                notes.warn(&stock.path, format_args!("there is no row for the warehouse {}", listed(absent)));
            }
            return;
        }
        let unknown = self.unknown_locations(stock, warehouse);
        let advice = match unknown.iter().min_by_key(|name| !Title::new(name).is_warehouse()) {
            Some(name) => {
                let setting = stock.advice.line("warehouse", &[name], "name it `warehouse`");
                format!("; if it is {}, {setting}", listed([name]))
            }
            // One product's stock is often given without the warehouse.
            None if matches!(stock.advice.reader, Reader::Plan) => return,
            None => String::new(),
        };
        notes.warn(&stock.path, format_args!("there is no row for the warehouse, so it was taken to be empty{advice}"));
    }
}

pub fn named_locations(listing: &Listing) -> BTreeSet<&str> {
    let names = listing.rows.iter().filter_map(|row| match &row.location {
        Location::Named(name) => Some(name.as_str()),
        _ => None,
    });
    names.collect()
}

/// For two rows whose names differ, but match the same product and place.
fn repeated_row(row: &StockRow, first: &StockRow, stock: &Listing) -> Problem {
    let cause = format!("{} is on line {} too", row.name(), first.line);
    if let (Location::Named(one), Location::Named(other)) = (&first.location, &row.location)
        && NameIndex::new([one.as_str()]).find(other).is_none()
    {
        let warehouse = if Title::new(one).is_warehouse() { one } else { other };
        let setting = stock.advice.fix("warehouse", &[warehouse], "name it `warehouse`");
        let cause = format!("there are several locations, such as {}, but only one store", listed([one, other]));
        return Problem::new(
            cause,
            format!("keep the rows of one, or if {} is the warehouse, {setting}", listed([warehouse])),
        );
    }
    Problem::new(cause, "keep one row")
}
