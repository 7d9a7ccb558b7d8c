//! What `fit` makes of a stock file and the open orders: the settings under which `replenish` will read them.

use std::collections::BTreeSet;
use std::path::Path;

use super::advice::{Reader, toml_value};
use super::context::{Assortment, Context, Today};
use super::entry::Place;
use super::file::StockFile;
use super::listing::Listing;
use super::orders;
use super::places::{Places, named_locations};
use super::role::{Role, Table};
use super::row::Location;
use super::settings::{FileSettings, StockSettings};
use crate::diagnostics::{Notes, Problem, counted, listed};
use crate::files::names::NameIndex;
use crate::files::relative;
use crate::files::source::Source;
use crate::model::Choice;
use crate::planning::columns::Title;
use crate::planning::history::{History, Options};

/// Beside the settings file.
const LOG_FILE: &str = "empty_shelves.csv";

pub struct Setup {
    /// With each choice that was made.
    settings: StockSettings,
    pub warehouse_has_stock: bool,
}

impl Setup {
    /// Reads the files that the `given` settings name, and notes what it understood.
    pub fn find(
        given: StockSettings,
        history: &History,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let stores: Vec<Vec<String>> =
            history.by_product().map(|series| series.iter().map(|it| it.store.clone()).collect()).collect();
        let products = history.by_product().map(|series| series[0].product.as_deref());
        let assortments: Vec<Assortment> =
            products.zip(&stores).map(|(product, stores)| Assortment { product, stores }).collect();
        let today = Today { calendar: &history.calendar, period: history.calendar.periods() };
        let context = Context::new(Reader::Fit(options.wording.clone()), Some(today), &assortments);
        let places = Places::new(&assortments, "the history", options.is_filtered());

        let mut details = Notes::default();
        let mut setup = Self { settings: given, warehouse_has_stock: false };
        let outcome = setup.read(&context, &places, notes, &mut details);
        notes.append(details);
        outcome.map(|()| setup)
    }

    fn read(
        &mut self,
        context: &Context,
        places: &Places,
        notes: &mut Notes,
        details: &mut Notes,
    ) -> Result<(), Problem> {
        let settings = &mut self.settings;
        let [stock, open_orders] = [&settings.stock, &settings.open_orders].map(|it| it.file.clone().map(Source::File));
        let open_orders = match (stock, open_orders) {
            (None, None) => None,
            (None, Some(source)) => Some(orders::read(source, settings, context, details)?),
            (Some(source), open_orders) => {
                let mut file = StockFile::read(source, open_orders, settings, context, details)?;
                if file.warehouse.is_empty() {
                    file.warehouse.extend(guess_warehouse(&file, places)?);
                }
                let entries = places.gather(&file, details)?;
                self.warehouse_has_stock =
                    entries.iter().any(|(&(_, place), entry)| place == Place::Warehouse && entry.units.on_hand > 0.0);
                let warehouse = Some(listed(&file.warehouse)).filter(|names| !names.is_empty());
                let warehouse = warehouse.map(|names| format!("; the warehouse is {names}")).unwrap_or_default();
                notes.add(&file.stock.path, describe(&file.stock, "row") + &warehouse);
                (settings.stock, settings.warehouse) = (file.stock.understood, file.warehouse);
                file.open_orders
            }
        };
        if let Some(orders) = open_orders {
            notes.add(&orders.path, describe(&orders, "open order"));
            settings.open_orders = orders.understood;
        }
        Ok(())
    }

    pub fn has_stock_file(&self) -> bool {
        self.settings.stock.file.is_some()
    }

    /// The `[stock]` and `[open_orders]` tables for a settings file in `folder`, each after an empty line.
    pub fn tables(&self, folder: &Path) -> Vec<String> {
        let StockSettings { stock, open_orders, warehouse, log } = &self.settings;
        let mut stock_keys = keys(stock, folder);
        if !warehouse.is_empty() {
            stock_keys.push(("warehouse", warehouse.clone()));
        }
        match log {
            Some(path) => stock_keys.push(("log", vec![relative(path, folder)])),
            None if self.has_stock_file() => stock_keys.push(("log", vec![LOG_FILE.into()])),
            None => {}
        }
        let mut lines = Vec::new();
        for (table, keys) in [(stock.table, stock_keys), (open_orders.table, keys(open_orders, folder))] {
            if !keys.is_empty() {
                lines.extend([String::new(), format!("[{}]", table.name())]);
                lines.extend(keys.iter().map(|(key, values)| format!("{key} = {}", toml_value(values))));
            }
        }
        lines
    }
}

/// The one location that is no store and is named like a warehouse. If the stock file has a row for `warehouse` itself,
/// it can only be another name that the open orders have for it.
fn guess_warehouse(file: &StockFile, places: &Places) -> Result<Option<String>, Problem> {
    let (stock, no_names) = (&file.stock, &NameIndex::new([]));
    let mut names = places.unknown_locations(stock, no_names);
    if stock.rows.iter().any(|row| row.location == Location::Warehouse) {
        let in_stock_file = NameIndex::new(named_locations(stock));
        names = file.open_orders.iter().flat_map(|orders| places.unknown_locations(orders, &in_stock_file)).collect();
    }
    names.retain(|name| Title::new(name).is_warehouse());
    let mut seen = BTreeSet::new();
    names.retain(|name| seen.insert(name.to_lowercase()));
    if names.len() > 1 {
        let cause = format!("the warehouse could be any of {}", listed(&names));
        let setting = stock.advice.fix("warehouse", &names[..1], "");
        let fix =
            format!("name each one that supplies the stores, and their stock is added up. For the first, {setting}");
        return Err(Problem::new(cause, fix).in_file(&stock.path));
    }
    Ok(names.pop().map(String::from))
}

fn describe(listing: &Listing, noun: &str) -> String {
    let meaning = |role: Role| match role {
        Role::Store => "the location",
        Role::Product => "the product",
        Role::OnHand => "the stock",
        Role::InTransit => "what is on its way",
        Role::Reserved => "what is reserved",
        Role::Expiry => "the expiry date",
        Role::Lot => "the lot or bin",
        Role::Quantity => "the quantity",
        Role::Received => "what has been received",
        Role::Date => "the date of arrival",
    };
    let chosen = listing.understood.columns.iter().filter(|(_, titles)| !titles.is_empty());
    let mut parts: Vec<String> =
        chosen.map(|(&role, titles)| format!("{} in {}", meaning(role), listed(titles))).collect();
    if listing.understood.table == Table::Stock && !listing.understood.columns.contains_key(&Role::OnHand) {
        parts.push("the stock in a column for each location".into());
    }
    format!("read {}, with {}", counted(listing.rows.len(), noun), parts.join(", "))
}

/// Each key that has a value, if there is a file.
fn keys(settings: &FileSettings, folder: &Path) -> Vec<(&'static str, Vec<String>)> {
    let Some(file) = &settings.file else { return Vec::new() };
    let mut keys = vec![("file", vec![relative(file, folder)])];
    keys.extend(settings.columns.iter().map(|(role, titles)| (role.key(), titles.clone())));
    let others = [
        ("ignore_column", settings.ignored_columns.clone()),
        ("sheet", Vec::from_iter(settings.sheet.clone())),
        ("where", settings.filters.iter().map(|filter| format!("{}={}", filter.column, filter.value)).collect()),
        ("decimal_mark", Vec::from_iter(settings.decimal_mark.map(|mark| mark.name().into()))),
        ("date_order", Vec::from_iter(settings.date_order.map(|order| order.name().into()))),
    ];
    keys.extend(others.into_iter().filter(|(_, values)| !values.is_empty()));
    keys
}
