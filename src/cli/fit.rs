//! `crossdock fit`.

use std::path::PathBuf;

use super::console;
use crate::fit::{Assumptions, EXPERIMENT_FILE, Fit, RETAILERS_FILE, Repeats};
use crate::input::history::{History, Layout};
use crate::input::{Notes, Problem, counted};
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
    assumptions: Assumptions,
    #[command(flatten)]
    layout: Layout,
    /// What to do with several rows for one store and period [default: sum, unless all are exact copies]
    #[arg(long, value_name = "HOW")]
    repeats: Option<Repeats>,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        self.assumptions.check()?;
        let paths = [RETAILERS_FILE, EXPERIMENT_FILE].map(|name| self.out.join(name));
        if let Some(existing) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            let cause = "the file already exists and may have your edits, so `fit` will not overwrite it";
            return Err(Problem::new(cause, "choose another --out, or move the file away").in_file(existing));
        }
        let fit =
            Fit::new(History::read(&self.history, &self.layout, notes)?, self.repeats, self.layout.missing_as_zero);
        fit.findings().iter().for_each(|finding| notes.add(&self.history, finding));
        if fit.stores.is_empty() {
            let cause = "there is too little data: no store has two periods and a mean demand of zero or more";
            return Err(
                Problem::new(cause, "give a longer history, and check which columns were used").in_file(&self.history)
            );
        }
        let source = self.history.file_name().unwrap_or_default().to_string_lossy();
        let contents = [fit.retailers_csv(&self.assumptions), fit.experiment_toml(&source, &self.assumptions)];
        output::write_new(
            &paths.iter().zip(contents).map(|(path, bytes)| File { path: path.clone(), bytes }).collect::<Vec<_>>(),
        )?;

        let defaults = self.assumptions.defaults();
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
