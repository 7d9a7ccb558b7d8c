//! `crossdock fit`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console;
use super::stock_flags::StockFlags;
use crate::diagnostics::{Notes, Problem, shell_word};
use crate::files::number::DecimalMark;
use crate::files::source::Source;
use crate::files::{self, File};
use crate::model::Choice;
use crate::planning::calendar::{DateOrder, PeriodLength};
use crate::planning::fit::{self, Assumptions, EXPERIMENT_FILE, REPLENISH_FILE, RETAILERS_FILE};
use crate::planning::history::{Options, Purpose, Repeats, RowFilter, WideColumns, Wording};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock fit sales.csv --out stores
  crossdock fit sales.csv --out stores --order-lead-time 2 --cycle-length 2 --shortage-ratio 20
  crossdock fit sales.csv --stock stock.xlsx --open-orders orders.csv --out chain
  crossdock fit till.xlsx --out stores --period week --last 26 --where channel=shop

A history has a row for each sale or period, a column for each store, or its periods across the top.")]
pub struct Args {
    /// The sales history: CSV, gzipped or zipped CSV, or an Excel or OpenDocument workbook
    history: PathBuf,
    /// The folder for retailers.csv, experiment.toml and replenish.toml; none is ever overwritten
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    assumption_flags: AssumptionFlags,
    #[command(flatten)]
    stock_flags: StockFlags,
    #[command(flatten)]
    history_flags: HistoryFlags,
}

/// What a history cannot tell.
#[derive(clap::Args)]
#[command(next_help_heading = "What a history cannot tell (times are in its periods)", allow_negative_numbers = true)]
struct AssumptionFlags {
    /// From the warehouse to each store [default: 1]
    #[arg(long, value_name = "PERIODS")]
    lead_time: Option<f64>,
    /// T, from the supplier to the warehouse [default: 1]
    #[arg(long, value_name = "PERIODS")]
    order_lead_time: Option<f64>,
    /// m, between orders [default: 1]
    #[arg(long, value_name = "PERIODS")]
    cycle_length: Option<f64>,
    /// h, per unit on hand and period [default: 1]
    #[arg(long, value_name = "COST")]
    holding_cost: Option<f64>,
    /// p/h, the cost of a unit short over that of a unit held [default: 10 × the cycle length]
    #[arg(long, value_name = "RATIO")]
    shortage_ratio: Option<f64>,
    /// K, for each order placed [default: 0]
    #[arg(long, value_name = "COST")]
    order_cost: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the history")]
struct HistoryFlags {
    /// Only this product [default: each product by itself]
    #[arg(long, value_name = "NAME")]
    product: Option<String>,
    /// Add the products up
    #[arg(long)]
    sum_products: bool,
    /// Add finer rows up to this, and drop a partial period at either end
    #[arg(long, value_name = "LENGTH", value_parser = choice::<PeriodLength>())]
    period: Option<PeriodLength>,
    /// Only the last N periods
    #[arg(long, value_name = "N")]
    last: Option<usize>,
    /// Only the rows with this value; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    filters: Vec<RowFilter>,
    /// A file shaped like the history, true where the product was on the shelf
    #[arg(long, value_name = "FILE")]
    in_stock: Option<PathBuf>,
    /// The sheet of a workbook [default: the first that looks most like a history]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The column that names the store
    #[arg(long, value_name = "NAME")]
    store_column: Option<String>,
    /// The column that names the product
    #[arg(long, value_name = "NAME")]
    product_column: Option<String>,
    /// The column that gives the period, as a number or a date
    #[arg(long, value_name = "NAME")]
    period_column: Option<String>,
    /// The column that gives the units demanded
    #[arg(long, value_name = "NAME")]
    units_column: Option<String>,
    /// What the columns of a wide file are [default: stores]
    #[arg(long, value_name = "WHAT", value_parser = choice::<WideColumns>())]
    wide: Option<WideColumns>,
    /// Sales are written as negatives, as in a ledger of stock movements
    #[arg(long)]
    negate: bool,
    /// A column that is known in advance and moves sales, such as a price or a promotion; may be repeated
    #[arg(long = "covariate", value_name = "NAME")]
    covariates: Vec<String>,
    /// A column to pass over; may be repeated
    #[arg(long, value_name = "NAME")]
    ignore_column: Vec<String>,
    /// Settles numbers like 1,234
    #[arg(long, value_name = "MARK", value_parser = choice::<DecimalMark>())]
    decimal_mark: Option<DecimalMark>,
    /// Settles dates like 03/04/24
    #[arg(long, value_name = "ORDER", value_parser = choice::<DateOrder>())]
    date_order: Option<DateOrder>,
    /// Count a store-period with no value as zero demand [default: only for till or order lines]
    #[arg(long, overrides_with = "missing_as_unknown")]
    missing_as_zero: bool,
    /// Count a store-period with no value as unknown, even among till or order lines
    #[arg(long)]
    missing_as_unknown: bool,
    /// What to do with several rows for one store and period [default: sum, unless all are exact copies]
    #[arg(long, value_name = "HOW", value_parser = choice::<Repeats>())]
    repeats: Option<Repeats>,
}

fn choice<C: Choice + Send + Sync>() -> impl TypedValueParser<Value = C> {
    PossibleValuesParser::new(C::NAMES).try_map(|name| C::named(&name).ok_or("it is not one of the choices"))
}

impl From<AssumptionFlags> for Assumptions {
    fn from(flags: AssumptionFlags) -> Self {
        let AssumptionFlags { lead_time, order_lead_time, cycle_length, holding_cost, shortage_ratio, order_cost } =
            flags;
        Self { lead_time, order_lead_time, cycle_length, holding_cost, shortage_ratio, order_cost }
    }
}

impl From<HistoryFlags> for Options {
    fn from(flags: HistoryFlags) -> Self {
        let typed = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        Self {
            store_column: flags.store_column,
            product_column: flags.product_column,
            period_column: flags.period_column,
            units_column: flags.units_column,
            ignore_column: flags.ignore_column,
            decimal_mark: flags.decimal_mark,
            date_order: flags.date_order,
            repeats: flags.repeats,
            product: flags.product,
            sum_products: flags.sum_products,
            period: flags.period,
            last: flags.last,
            filters: flags.filters,
            sheet: flags.sheet,
            wide: flags.wide,
            negate: flags.negate,
            covariates: flags.covariates,
            purpose: Purpose::Fit,
            missing_as_zero: (flags.missing_as_zero || flags.missing_as_unknown).then_some(flags.missing_as_zero),
            in_stock: flags.in_stock.map(Source::File),
            wording: Wording::Flags(std::iter::once("crossdock".into()).chain(typed).collect()),
        }
    }
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let assumptions = Assumptions::from(self.assumption_flags);
        let options = Options::from(self.history_flags);
        let paths = [RETAILERS_FILE, EXPERIMENT_FILE, REPLENISH_FILE].map(|name| self.out.join(name));
        if let Some(existing) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            let cause = "the file already exists and may have your edits, so `fit` will not overwrite it";
            return Err(Problem::new(cause, "choose another --out, or move the file away").in_file(existing));
        }
        let stock = self.stock_flags.request(&options)?;
        let fitted = fit::fit(Source::File(self.history.clone()), &options, &assumptions, notes)?;
        let stock = stock.fit(&fitted.history, &options, notes)?;
        let replenish = fit::replenish_toml(&self.history, &options, &assumptions, &stock, &self.out);
        let files = paths.iter().zip([fitted.retailers, fitted.experiment, replenish]);
        files::write_new(&files.map(|(path, bytes)| File { path: path.clone(), bytes }).collect::<Vec<_>>())?;

        let mut defaults = assumptions.defaults();
        defaults.extend(stock.default(&assumptions));
        if !defaults.is_empty() {
            notes.add(
                &paths[if stock.has_stock_file() { 2 } else { 1 }],
                format_args!("a history cannot tell these, so defaults stand in: {}", defaults.join(", ")),
            );
        }
        console::flush_notes(notes);
        console::say(fitted.summary);
        for path in &paths {
            console::remark(format_args!("wrote {}", path.display()));
        }
        if stock.has_stock_file() {
            let file = paths[2].to_string_lossy();
            let file = shell_word(&if file.starts_with('-') { format!("./{file}") } else { file.into() });
            let next = "Next, check the columns and the lines marked DEFAULT in replenish.toml";
            console::remark(format_args!("{next}, and run: crossdock replenish {file} --out today"));
            return Ok(());
        }
        let product = if fitted.has_products { " for one --product" } else { "" };
        console::say(format_args!(
            "Next, `crossdock backtest` replenish.toml, and `crossdock replenish` it with today's --stock. For steady demand, \
             `crossdock plan` the experiment{product} with --stock or a `position` column, or `crossdock run` it with --results DIR."
        ));
        Ok(())
    }
}
