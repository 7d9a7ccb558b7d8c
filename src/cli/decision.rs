//! The flags that `plan` and `allocate` share.

use std::path::PathBuf;

use crate::diagnostics::{Notes, Problem};
use crate::experiment::{Experiment, Overrides};
use crate::files::source::Source;
use crate::planning::today::Situation;

#[derive(clap::Args)]
pub struct SituationFlags {
    /// An experiment file with one system and a retailers file
    pub file: PathBuf,
    /// Today's stock, in place of the retailers file's positions: `store`, `on_hand`, `due_1`, `due_2` and so on
    #[arg(long, value_name = "FILE")]
    stock: Option<PathBuf>,
    /// The product, if the retailers file has several
    #[arg(long, value_name = "NAME")]
    product: Option<String>,
}

impl SituationFlags {
    pub fn experiment(&self, notes: &mut Notes) -> Result<Experiment, Problem> {
        Experiment::read(&self.file, Overrides::default(), notes)
    }

    pub fn situation<'a>(&self, experiment: &'a Experiment, notes: &mut Notes) -> Result<Situation<'a>, Problem> {
        Situation::of(&experiment.design, self.product.as_deref(), self.stock.clone().map(Source::File), notes)
    }
}
