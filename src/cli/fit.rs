//! `crossdock fit`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console;
use crate::fit::{Assumptions, EXPERIMENT_FILE, Fit, RETAILERS_FILE, Repeats};
use crate::input::history::{History, Layout};
use crate::input::number::DecimalMark;
use crate::input::period::DateOrder;
use crate::input::{Notes, Problem, counted};
use crate::model::Choice;
use crate::output::{self, File};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock fit sales.csv --out stores
  crossdock fit sales.csv --out stores --order-lead-time 2 --cycle-length 2 --shortage-ratio 20

The history is long (store, period, units) or wide (a period column, then one for each store).")]
pub struct Args {
    /// The demand history, a CSV file
    history: PathBuf,
    /// The folder for retailers.csv and experiment.toml; neither is ever overwritten
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    assuming: Assuming,
    #[command(flatten)]
    reading: Reading,
    /// What to do with several rows for one store and period [default: sum, unless all are exact copies]
    #[arg(long, value_name = "HOW", value_parser = choice::<Repeats>())]
    repeats: Option<Repeats>,
}

/// What a history cannot tell.
#[derive(clap::Args)]
#[command(next_help_heading = "What a history cannot tell (times are in its periods)", allow_negative_numbers = true)]
struct Assuming {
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

/// How to read a history where the file does not make it plain.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the history")]
struct Reading {
    /// The column that names the store, in a long history
    #[arg(long, value_name = "NAME")]
    store_column: Option<String>,
    /// The column that gives the period, as a number or a date
    #[arg(long, value_name = "NAME")]
    period_column: Option<String>,
    /// The column that gives the units demanded, in a long history
    #[arg(long, value_name = "NAME")]
    units_column: Option<String>,
    /// A column to pass over: one of a wide history that is not a store, or `year`; may be repeated
    #[arg(long, value_name = "NAME")]
    ignore_column: Vec<String>,
    /// Settles numbers like 1,234
    #[arg(long, value_name = "MARK", value_parser = choice::<DecimalMark>())]
    decimal_mark: Option<DecimalMark>,
    /// Settles dates like 03/04/2024
    #[arg(long, value_name = "ORDER", value_parser = choice::<DateOrder>())]
    date_order: Option<DateOrder>,
    /// Count a store-period with no value as zero demand, not as unknown
    #[arg(long)]
    missing_as_zero: bool,
}

fn choice<C: Choice + Send + Sync>() -> impl TypedValueParser<Value = C> {
    PossibleValuesParser::new(C::NAMES).try_map(|name| C::named(&name).ok_or("it is not one of the choices"))
}

impl From<Assuming> for Assumptions {
    fn from(flags: Assuming) -> Self {
        let Assuming { lead_time, order_lead_time, cycle_length, holding_cost, shortage_ratio, order_cost } = flags;
        Self { lead_time, order_lead_time, cycle_length, holding_cost, shortage_ratio, order_cost }
    }
}

impl From<Reading> for Layout {
    fn from(flags: Reading) -> Self {
        Self {
            store_column: flags.store_column,
            period_column: flags.period_column,
            units_column: flags.units_column,
            ignore_column: flags.ignore_column,
            decimal_mark: flags.decimal_mark,
            date_order: flags.date_order,
            missing_as_zero: flags.missing_as_zero,
        }
    }
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let (assumptions, layout) = (Assumptions::from(self.assuming), Layout::from(self.reading));
        assumptions.check()?;
        let paths = [RETAILERS_FILE, EXPERIMENT_FILE].map(|name| self.out.join(name));
        if let Some(existing) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            let cause = "the file already exists and may have your edits, so `fit` will not overwrite it";
            return Err(Problem::new(cause, "choose another --out, or move the file away").in_file(existing));
        }
        let fit = Fit::new(History::read(&self.history, &layout, notes)?, self.repeats, layout.missing_as_zero);
        fit.findings().iter().for_each(|finding| notes.add(&self.history, finding));
        if fit.stores.is_empty() {
            let cause = "there is too little data: no store has two periods and a mean demand of zero or more";
            return Err(
                Problem::new(cause, "give a longer history, and check which columns were used").in_file(&self.history)
            );
        }
        let source = self.history.file_name().unwrap_or_default().to_string_lossy();
        let contents = [fit.retailers_csv(&assumptions), fit.experiment_toml(&source, &assumptions)];
        output::write_new(
            &paths.iter().zip(contents).map(|(path, bytes)| File { path: path.clone(), bytes }).collect::<Vec<_>>(),
        )?;

        let defaults = assumptions.defaults();
        if !defaults.is_empty() {
            notes.add(
                &paths[1],
                format_args!("a history cannot tell these, so defaults stand in: {}", defaults.join(", ")),
            );
        }
        console::flush_notes(notes);
        let (stores, periods) = (counted(fit.stores.len(), "store"), counted(fit.calendar_length as usize, "period"));
        console::say(format_args!(
            "Fitted {stores} over {periods} of {}, with a correlation of {}.",
            fit.step(),
            fit.feasible_correlation()
        ));
        paths.iter().for_each(|path| console::remark(format_args!("wrote {}", path.display())));
        console::say(
            "Next, add a `position` column and `crossdock plan` the experiment, or `crossdock run` it with --results DIR.",
        );
        Ok(())
    }
}
