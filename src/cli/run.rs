//! `crossdock run`.

use std::path::PathBuf;

use super::console;
use super::options::Options;
use super::progress::Progress;
use crate::experiment::{Experiment, Job, Journal, Shard, Sweep};
use crate::input::{Notes, Problem, counted};
use crate::report;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock run experiments/policies.toml
  crossdock run my.toml --periods 1000000 --replications 8
  crossdock run my.toml --shard 0/4      Do a quarter of the runs; a plain `run` gathers the shards")]
pub struct Args {
    /// Experiment files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
    /// List the systems as CSV, and run nothing
    #[arg(long)]
    dry_run: bool,
    /// Compute every run, even those that the journal has
    #[arg(long)]
    fresh: bool,
    /// Do share I of N into the journal, and write no results; I counts from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let experiments = self.options.read(&self.files, notes)?;
        if self.dry_run {
            for experiment in &experiments {
                console::remark(format_args!(
                    "{}: {}",
                    experiment.path.display(),
                    counted(experiment.cases().len(), "system")
                ));
                console::print(report::design_csv(experiment))?;
            }
            return Ok(());
        }
        if self.shard.is_none() {
            self.options.check_destinations(&experiments, &[], &[])?;
        }
        self.options.on_pool(|| {
            let mut sweeps: Vec<Sweep> =
                experiments.iter().map(|experiment| self.start(experiment, notes)).collect::<Result<_, _>>()?;
            compute(&mut sweeps, notes)?;
            match self.shard {
                Some(shard) => console::say(format_args!(
                    "Shard {shard} is done. When all are, run the same command without --shard."
                )),
                None => self.options.write(sweeps, notes)?,
            }
            Ok(())
        })
    }

    /// Opens the journal, and says what is left to do.
    fn start<'a>(&self, experiment: &'a Experiment, notes: &mut Notes) -> Result<Sweep<'a>, Problem> {
        let journal = Journal::open(&self.options.folders.results, &experiment.stem(), self.shard)?;
        let mut sweep = Sweep::new(experiment, self.shard)?;
        let shard_files =
            if self.fresh { sweep.start_afresh(journal).map(|()| 0)? } else { sweep.resume(journal, notes)? };
        let (finished, missing) =
            (counted(sweep.finished(), "finished run"), counted(sweep.pending.len(), "missing run"));
        let plan = if sweep.finished() == 0 {
            format!("computing {}", counted(sweep.pending.len(), "run"))
        } else if shard_files == 0 || self.shard.is_some() {
            format!("reusing {finished} from the journal; computing {missing}")
        } else {
            format!("gathered {finished} from the journals of {}; computing {missing}", counted(shard_files, "shard"))
        };
        console::remark(format_args!("{}: {plan}", experiment.path.display()));
        Ok(sweep)
    }
}

pub fn compute(sweeps: &mut [Sweep], notes: &mut Notes) -> Result<(), Problem> {
    console::flush_notes(notes);
    let jobs: Vec<&Job> = sweeps.iter().flat_map(|sweep| &sweep.pending).collect();
    let progress = Progress::new(jobs.iter().map(|job| job.work as f64).sum(), jobs.len(), "runs");
    Sweep::compute(sweeps, |work| progress.advance(work), || progress.finish_one())
}
