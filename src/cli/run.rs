//! `crossdock run`.

use std::path::PathBuf;

use super::progress::Progress;
use super::{checked, console};
use crate::experiment::{Experiment, Journal, Overrides, Shard, Sweep};
use crate::input::{Notes, Problem, counted};
use crate::model::Parameter;
use crate::output;
use crate::report::{self, Folders};

const MOST_THREADS: i64 = 1024;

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

/// What `run` and `replicate` have in common.
#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    pub folders: Folders,
    /// The threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,
    /// The seed, in place of the file's
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The periods in each run, in place of the file's
    #[arg(long, value_name = "N", value_parser = checked(Parameter::Periods), allow_negative_numbers = true)]
    periods: Option<f64>,
    /// The runs of each system, in place of the file's
    #[arg(long, value_name = "N", value_parser = checked(Parameter::Replications), allow_negative_numbers = true)]
    replications: Option<f64>,
    /// Use none of the processor's optional vector instructions; only the speed changes
    #[arg(long)]
    no_vectors: bool,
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
    let progress = Progress::new(sweeps.iter().flat_map(|sweep| &sweep.pending));
    Sweep::compute(sweeps, |job| progress.finished(job))
}

impl Options {
    pub fn read(&self, files: &[PathBuf], notes: &mut Notes) -> Result<Vec<Experiment>, Problem> {
        let [periods, replications] = [self.periods, self.replications].map(|count| count.map(|count| count as u64));
        let read = |file: &PathBuf| {
            let mut experiment = Experiment::read(file, Overrides { seed: self.seed, periods, replications }, notes)?;
            if self.no_vectors {
                experiment.settings = experiment.settings.without_vectors();
            }
            experiment.check_runs().map(|()| experiment)
        };
        files.iter().map(read).collect()
    }

    pub fn check_destinations(
        &self,
        experiments: &[Experiment],
        more_outputs: &[PathBuf],
        more_inputs: &[PathBuf],
    ) -> Result<(), Problem> {
        let outputs = experiments
            .iter()
            .flat_map(|experiment| self.folders.destinations(experiment))
            .chain(more_outputs.to_vec());
        let inputs = experiments.iter().flat_map(Experiment::inputs).chain(more_inputs.to_vec());
        output::check_destinations(&outputs.collect::<Vec<_>>(), &inputs.collect::<Vec<_>>())
    }

    pub fn on_pool(&self, work: impl FnOnce() -> Result<(), Problem> + Send) -> Result<(), Problem> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build();
        pool.map_err(|error| Problem::new(format!("cannot start the threads: {error}"), "lower --threads"))?
            .install(work)
    }

    pub fn write(&self, sweeps: Vec<Sweep>, notes: &mut Notes) -> Result<(), Problem> {
        let mut files = Vec::new();
        for sweep in sweeps {
            files.extend(self.folders.render(&sweep.results()?, notes)?);
        }
        output::write_all(&files)?;
        console::flush_notes(notes);
        files.iter().for_each(|file| console::remark(format_args!("wrote {}", file.path.display())));
        Ok(())
    }
}
