//! `crossdock allocate`.

use super::console;
use super::decision::SituationFlags;
use super::number::checked;
use crate::diagnostics::{Notes, Problem};
use crate::files::escape;
use crate::model::{Parameter, Rounded};
use crate::planning::today::Splitting;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock allocate stores/experiment.toml --quantity 500 --whole-units > split.csv
  crossdock allocate stores/experiment.toml --stock stock.csv --fair")]
pub struct Args {
    #[command(flatten)]
    today: SituationFlags,
    /// The units delivered [default: what --stock gives the warehouse today]
    #[arg(long, value_name = "Q", required_unless_present = "stock")]
    #[arg(value_parser = checked(Parameter::Quantity), allow_negative_numbers = true)]
    quantity: Option<f64>,
    /// Give whole numbers that add up to the quantity
    #[arg(long)]
    whole_units: bool,
    /// Give every store the same periods of cover, in place of the cheapest split
    #[arg(long)]
    fair: bool,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let Self { today, quantity, whole_units, fair } = self;
        let experiment = today.experiment(notes)?;
        let situation = today.situation(&experiment, notes)?;
        let shares = situation.split(Splitting { quantity, whole_units, fair }, notes, &|_| {})?;
        let text =
            |share: f64| if share.fract() == 0.0 { (share as u64).to_string() } else { Rounded(share).to_string() };
        let mut rows = vec![vec!["name".into(), "quantity".into()]];
        for (store, share) in situation.file.stores.iter().zip(shares) {
            rows.push(vec![escape::cell(&store.name), text(share)]);
        }
        console::print(escape::csv(rows))
    }
}
