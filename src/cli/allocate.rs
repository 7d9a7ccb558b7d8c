//! `crossdock allocate`.

use std::path::PathBuf;

use super::decision::Situation;
use super::{checked, console};
use crate::experiment::{Experiment, Overrides};
use crate::input::{Notes, Problem};
use crate::model::{Parameter, Rounded};
use crate::output::escape;
use crate::policy;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  crossdock allocate stores/experiment.toml --quantity 500 --whole-units > split.csv"
)]
pub struct Args {
    /// An experiment file with one system, whose retailers file has positions
    file: PathBuf,
    /// The product, if the retailers file has several
    #[arg(long, value_name = "NAME")]
    product: Option<String>,
    /// The units delivered
    #[arg(long, value_name = "Q", value_parser = checked(Parameter::Quantity), allow_negative_numbers = true)]
    quantity: f64,
    /// Give whole numbers that add up to the quantity
    #[arg(long)]
    whole_units: bool,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        if self.whole_units && self.quantity.fract() != 0.0 {
            let cause = format!("a quantity of {} cannot be split into whole units", self.quantity);
            return Err(Problem::new(cause, "give --quantity a whole number, or drop --whole-units"));
        }
        let experiment = Experiment::read(&self.file, Overrides::default(), notes)?;
        let situation @ Situation { system, accounting, positions, file, .. } =
            &Situation::of(&experiment, self.product.as_deref())?;
        let shares: Result<Vec<String>, _> = if self.whole_units {
            policy::allocate_whole_units(system, *accounting, positions, self.quantity as u64)
                .map(|units| units.iter().map(u64::to_string).collect())
        } else {
            let shares = policy::allocate(system, *accounting, positions, self.quantity);
            shares.map(|shares| shares.into_iter().map(|share| Rounded(share).to_string()).collect())
        };
        let rows = file
            .stores
            .iter()
            .zip(shares.map_err(|error| situation.blame(error))?)
            .map(|(store, share)| vec![escape::cell(&store.name), share]);
        console::print(escape::csv([vec!["name".into(), "quantity".into()]].into_iter().chain(rows)))
    }
}
