//! Fitting a history.

use std::path::Path;

use super::{Call, Frame, Refusal};
use crate::diagnostics::{Notes, Problem};
use crate::files::document::{self, Item};
use crate::files::text::Text;
use crate::planning::fit::{self, Assumptions, StockRequest};
use crate::planning::history::{Options, Purpose, as_name};
use crate::planning::stock::StockSettings;

impl Call {
    /// The retailers, and as TOML the experiment and the file for replays.
    /// The `request` has a `[history]` table, and the assumptions above it.
    pub fn fit(&mut self, name: String, request: String) -> Result<(Frame, [String; 2]), Refusal> {
        let text = Text { path: name.into(), content: request };
        Ok(fit_request(&text, &mut self.notes).map_err(|problem| problem.in_file(&text.path))?)
    }
}

fn fit_request(text: &Text, notes: &mut Notes) -> Result<(Frame, [String; 2]), Problem> {
    let root = document::parse(text)?;
    let keys = [
        "history",
        "covariates",
        "stock",
        "open_orders",
        "warehouse_holding_cost",
        "lead_time",
        "order_lead_time",
        "cycle_length",
        "holding_cost",
        "shortage_ratio",
        "order_cost",
    ];
    let [history, covariates, stock, open_orders, warehouse_holding_cost, numbers @ ..] = root.only(keys)?;
    let (source, mut options) =
        Options::from_table(history.ok_or_else(|| root.missing_key("history"))?, Path::new(""))?;
    options.purpose = Purpose::Fit;
    if let Some(list) = covariates {
        options.covariates = list.members()?.iter().map(as_name).collect::<Result<_, _>>()?;
    }
    let [lead_time, order_lead_time, cycle_length, holding_cost, shortage_ratio, order_cost] =
        numbers.map(|item| item.map(Item::number).transpose());
    let assumptions = Assumptions {
        lead_time: lead_time?,
        order_lead_time: order_lead_time?,
        cycle_length: cycle_length?,
        holding_cost: holding_cost?,
        shortage_ratio: shortage_ratio?,
        order_cost: order_cost?,
    };
    let source = source.ok_or_else(|| root.missing_key("file"))?;
    let settings = StockSettings::from_tables(stock, open_orders, Path::new(""), &options)?;
    let stock = StockRequest::new(settings, warehouse_holding_cost.map(Item::number).transpose()?)?;
    let fitted = fit::fit(source.clone(), &options, &assumptions, notes)?;
    let stock = stock.fit(&fitted.history, &options, notes)?;
    let replenish = fit::replenish_toml(source.path(), &options, &assumptions, &stock, Path::new("."));
    let mut defaults = assumptions.defaults();
    defaults.extend(stock.default(&assumptions));
    if !defaults.is_empty() {
        notes.add(
            &text.path,
            format_args!("a history cannot tell these, so defaults stand in: {}", defaults.join(", ")),
        );
    }
    let documents = [fitted.experiment, replenish].map(|toml| String::from_utf8_lossy(&toml).into());
    Ok((Frame::from_csv(&fitted.retailers), documents))
}
