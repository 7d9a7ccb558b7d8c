//! `crossdock run`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::console;
use super::options::RunOptions;
use super::progress::Progress;
use crate::diagnostics::{Notes, Problem, counted};
use crate::experiment::{Experiment, Journal, PendingRun, Shard, Sweep};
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
    options: RunOptions,
    /// List the systems as CSV and try the output folders, but run nothing
    #[arg(long)]
    dry_run: bool,
    /// Compute every run, even those that the journal has
    #[arg(long)]
    fresh: bool,
    /// With --fresh, keep the runs that were finished under this name, so that a restarted job goes on
    #[arg(long, value_name = "NAME", requires = "fresh")]
    attempt: Option<String>,
    /// Do share I of N into the journal, and write no results; I counts from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let experiments = self.options.read(&self.files, notes)?;
        if self.dry_run {
            self.try_folders(&experiments)?;
            for experiment in &experiments {
                let systems = counted(experiment.design.cases().len(), "system");
                console::remark(format_args!("{}: {systems}", experiment.design.path.display()));
                console::print(report::design_csv(experiment))?;
            }
            return Ok(());
        }
        // A shard writes no results, but its work is wasted if they cannot be written.
        self.options.check_destinations(&experiments, &[], &[])?;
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

    /// Tries every folder that a run would write to, and removes those that this makes.
    fn try_folders(&self, experiments: &[Experiment]) -> Result<(), Problem> {
        let folders = &self.options.folders;
        let journals: Vec<PathBuf> =
            experiments.iter().map(|experiment| Journal::folder(&folders.results, &experiment.design.stem())).collect();
        let absent: BTreeSet<&Path> = (journals.iter().chain([&folders.figures]))
            .flat_map(|folder| folder.ancestors())
            .filter(|folder| fs::symlink_metadata(folder).is_err())
            .collect();
        let tried = (self.options.check_destinations(experiments, &[], &[]))
            .and_then(|()| journals.iter().try_for_each(|folder| Journal::try_folder(folder)));
        for folder in absent.iter().rev() {
            // This fails, rightly, if another process has put something there.
            let _ = fs::remove_dir(folder);
        }
        tried
    }

    /// Opens the journal, and says what is left to do.
    fn start<'a>(&self, experiment: &'a Experiment, notes: &mut Notes) -> Result<Sweep<'a>, Problem> {
        let mut sweep = Sweep::new(experiment, self.shard)?;
        let attempt = self.attempt.as_deref();
        let journal = Journal::open(&self.options.folders.results, &experiment.design.stem(), sweep.share, attempt)?;
        let shards = if self.fresh && attempt.is_none() {
            sweep.start_afresh(journal)?;
            0
        } else {
            sweep.resume(journal, notes)?
        };
        let finished = counted(sweep.finished(), "finished run");
        let missing = counted(sweep.pending.len(), "missing run");
        let plan = if sweep.finished() == 0 {
            format!("computing {}", counted(sweep.pending.len(), "run"))
        } else if shards == 0 || self.shard.is_some() {
            format!("reusing {finished} from the journal; computing {missing}")
        } else {
            format!("gathered {finished} from the journals of {}; computing {missing}", counted(shards, "shard"))
        };
        console::remark(format_args!("{}: {plan}", experiment.design.path.display()));
        Ok(sweep)
    }
}

pub fn compute(sweeps: &mut [Sweep], notes: &mut Notes) -> Result<(), Problem> {
    console::flush_notes(notes);
    let jobs: Vec<&PendingRun> = sweeps.iter().flat_map(|sweep| &sweep.pending).collect();
    let progress = Progress::new(jobs.iter().map(|job| job.work as f64).sum(), jobs.len(), "runs");
    Sweep::compute(sweeps, |work| progress.advance(work), || progress.finish_one())
}
