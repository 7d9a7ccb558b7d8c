//! The flags by which `fit` is given a stock file and the open orders.

use std::path::{Path, PathBuf};

use crate::diagnostics::Problem;
use crate::files::document::{Item, Value};
use crate::planning::fit::StockRequest;
use crate::planning::history::Options;
use crate::planning::stock::StockSettings;

type Setting = (String, String);

#[derive(clap::Args)]
#[command(next_help_heading = "Setting up `replenish`")]
pub struct StockFlags {
    /// An export of today's stock, whose columns are found and written down
    #[arg(long, value_name = "FILE")]
    stock: Option<PathBuf>,
    /// The same for the orders that have yet to arrive, a line for each
    #[arg(long, value_name = "FILE")]
    open_orders: Option<PathBuf>,
    /// What those files call the warehouse; may be repeated [default: the one location that is named like one]
    #[arg(long, value_name = "NAME")]
    warehouse: Vec<String>,
    /// Per unit in the warehouse and period [default: half the holding cost, if the warehouse has stock]
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    warehouse_holding_cost: Option<f64>,
    /// A key of [stock] in place of a guess, such as on_hand_column=Qty or sheet=Stock; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting, requires = "stock")]
    stock_option: Vec<Setting>,
    /// The same for [open_orders], such as date_column=ETA
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting, requires = "open_orders")]
    open_orders_option: Vec<Setting>,
}

fn setting(text: &str) -> Result<Setting, &'static str> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE, like product_column=SKU")?;
    Ok((key.trim().replace('-', "_"), value.into()))
}

impl StockFlags {
    /// What these flags leave open is borrowed from the `history`'s.
    pub fn request(self, history: &Options) -> Result<StockRequest, Problem> {
        let warehouse = self.warehouse.into_iter().map(|name| ("warehouse".to_owned(), name));
        let stock = table("stock", self.stock.as_deref(), self.stock_option.into_iter().chain(warehouse));
        let open_orders = table("open_orders", self.open_orders.as_deref(), self.open_orders_option);
        let settings = StockSettings::from_tables(stock.as_ref(), open_orders.as_ref(), Path::new(""), history)?;
        StockRequest::new(settings, self.warehouse_holding_cost)
    }
}

/// The table that a settings file would have, if any. A key that is given several values has a list.
fn table(name: &str, file: Option<&Path>, settings: impl IntoIterator<Item = Setting>) -> Option<Item> {
    let file = file.map(|path| ("file".to_owned(), path.to_string_lossy().into_owned()));
    let mut keys: Vec<(String, Vec<String>)> = Vec::new();
    for (key, value) in file.into_iter().chain(settings) {
        match keys.iter_mut().find(|(other, _)| *other == key) {
            Some((_, values)) if values.contains(&value) => {}
            Some((_, values)) => values.push(value),
            None => keys.push((key, vec![value])),
        }
    }
    let item = |key: &str, value: Value| Item { key: key.into(), line: 0, value };
    let entry = |(key, values): (String, Vec<String>)| {
        let mut members: Vec<Item> = values.into_iter().map(|value| item(&key, Value::Text(value))).collect();
        if members.len() == 1 { members.remove(0) } else { item(&key, Value::List(members)) }
    };
    (!keys.is_empty()).then(|| item(name, Value::Table(keys.into_iter().map(entry).collect())))
}
