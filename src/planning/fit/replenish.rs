//! The file that `fit` writes for `backtest` and `replenish`.

use std::path::Path;

use super::assumptions::Assumptions;
use super::files::{DEFAULT_MARK, RETAILERS_FILE};
use super::stock::FittedStock;
use crate::files::document::toml_string;
use crate::files::relative;
use crate::files::source::Source;
use crate::model::{Choice, Parameter, Rounded};
use crate::planning::history::{Options, RowFilter};

pub const REPLENISH_FILE: &str = "replenish.toml";

/// For a file in `folder` that reads `history` as `fit` was told to.
pub fn replenish_toml(
    history: &Path,
    options: &Options,
    assumptions: &Assumptions,
    stock: &FittedStock,
    folder: &Path,
) -> Vec<u8> {
    let mut lines =
        vec!["# For `crossdock backtest` and `crossdock replenish`, which read the history afresh.".to_owned()];
    lines.extend(["", "[history]"].map(String::from));
    lines.push(format!("file = {}", toml_string(&relative(history, folder))));
    lines.extend(keys(options, folder).into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?))));
    if !options.covariates.is_empty() {
        let names: Vec<String> = options.covariates.iter().map(|name| toml_string(name)).collect();
        lines.extend(["".into(), "[forecast]".into(), format!("covariates = [{}]", names.join(", "))]);
    }
    lines.extend(stock.tables(folder));
    lines.extend(["", "[factors]"].map(String::from));
    let mut factor = |assignment: &str, comment: &str| lines.push(format!("{assignment:<34} # {comment}"));
    for setting in assumptions.settings() {
        let name = if setting.parameter == Parameter::LeadTime { "first_lead_time" } else { setting.parameter.name() };
        let mark = if setting.given.is_some() { String::new() } else { format!("{DEFAULT_MARK}: ") };
        factor(&format!("{name} = {}", Rounded(setting.value())), &(mark + setting.meaning));
    }
    factor("unmet_demand = \"lost\"", &format!("{DEFAULT_MARK}: or \"backordered\", if customers wait"));
    factor("policy = \"tuned\"", "a backtest can compare several, such as [\"tuned\", \"cover\"]");
    let (assignment, comment) = stock.holding_cost_line(assumptions);
    factor(&assignment, &comment);
    factor(
        &format!("# retailers_file = \"{RETAILERS_FILE}\""),
        "each store's own lead time, costs and packs, in place of first_lead_time",
    );
    (lines.join("\n") + "\n").into_bytes()
}

/// Each key of `[history]`, with its value if it was given.
fn keys(options: &Options, folder: &Path) -> [(&'static str, Option<String>); 18] {
    // No field is left out, so that the compiler asks where a new one belongs.
    let Options {
        store_column,
        product_column,
        period_column,
        units_column,
        ignore_column,
        decimal_mark,
        date_order,
        missing_as_zero,
        repeats,
        product,
        sum_products,
        period,
        last,
        filters,
        in_stock,
        sheet,
        wide,
        negate,
        covariates: _,
        purpose: _,
        wording: _,
    } = options;
    let text = |value: &Option<String>| value.as_deref().map(toml_string);
    let list = |texts: Vec<String>| (!texts.is_empty()).then(|| format!("[{}]", texts.join(", ")));
    let filter = |RowFilter { column, value }: &RowFilter| toml_string(&format!("{column}={value}"));
    [
        ("in_stock", in_stock.as_ref().map(|source| toml_string(&relative(Source::path(source), folder)))),
        ("sheet", text(sheet)),
        ("store_column", text(store_column)),
        ("product_column", text(product_column)),
        ("period_column", text(period_column)),
        ("units_column", text(units_column)),
        ("wide", wide.map(|wide| toml_string(wide.name()))),
        ("negate", negate.then(|| "true".into())),
        ("ignore_column", list(ignore_column.iter().map(|name| toml_string(name)).collect())),
        ("decimal_mark", decimal_mark.map(|mark| toml_string(mark.name()))),
        ("date_order", date_order.map(|order| toml_string(order.name()))),
        ("missing_as_zero", missing_as_zero.map(|truth| truth.to_string())),
        ("repeats", repeats.map(|repeats| toml_string(repeats.name()))),
        ("product", text(product)),
        ("sum_products", sum_products.then(|| "true".into())),
        ("period", period.map(|period| toml_string(period.name()))),
        ("last", last.map(|last| last.to_string())),
        ("where", list(filters.iter().map(filter).collect())),
    ]
}
