//! The flags that `run` and `replicate` share, and the reading and writing that they govern.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command};

use super::console;
use super::number::checked;
use crate::diagnostics::{Notes, Problem};
use crate::experiment::{Experiment, Overrides, Results, Sweep};
use crate::files::{self, PathSet};
use crate::model::Parameter;
use crate::report::{self, Authors, Folders};

const MAX_THREADS: i64 = 1024;

#[derive(clap::Args)]
pub struct RunOptions {
    #[command(flatten)]
    pub folders: Folders,
    #[command(flatten)]
    threads: Threads,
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

#[derive(clap::Args)]
pub struct Threads {
    /// The threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
}

impl Threads {
    /// Does `work` on a pool of them.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> Result<T, Problem> + Send) -> Result<T, Problem> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build();
        let pool =
            pool.map_err(|error| Problem::new(format!("cannot start the threads: {error}"), "lower --threads"))?;
        pool.install(work)
    }
}

impl RunOptions {
    pub fn read(&self, files: &[PathBuf], notes: &mut Notes) -> Result<Vec<Experiment>, Problem> {
        let overrides = Overrides {
            seed: self.seed,
            periods: self.periods.map(|count| count as u64),
            replications: self.replications.map(|count| count as u64),
        };
        let read = |file: &PathBuf| {
            let mut experiment = Experiment::read(file, overrides, notes)?;
            if self.no_vectors {
                experiment.design.settings = experiment.design.settings.without_vectors();
            }
            experiment.design.check_runs()?;
            Ok(experiment)
        };
        files.iter().map(read).collect()
    }

    pub fn check_destinations(
        &self,
        experiments: &[Experiment],
        more_outputs: &[PathBuf],
        more_inputs: &[PathBuf],
    ) -> Result<(), Problem> {
        let (mut outputs, inputs) = self.paths(experiments.iter(), more_outputs, more_inputs);
        let taken = PathSet::of(&[&outputs[..], &inputs].concat());
        outputs.extend(experiments.iter().flat_map(|experiment| self.folders.figure_data(experiment, &taken)));
        files::check_destinations(&outputs, &inputs)
    }

    /// What the run must write, and what it reads.
    fn paths<'a>(
        &self,
        experiments: impl Iterator<Item = &'a Experiment> + Clone,
        more_outputs: &[PathBuf],
        more_inputs: &[PathBuf],
    ) -> (Vec<PathBuf>, Vec<PathBuf>) {
        let outputs = experiments.clone().flat_map(|experiment| self.folders.destinations(experiment));
        let inputs = experiments.flat_map(Experiment::inputs);
        (outputs.chain(more_outputs.to_vec()).collect(), inputs.chain(more_inputs.to_vec()).collect())
    }

    pub fn on_pool(&self, work: impl FnOnce() -> Result<(), Problem> + Send) -> Result<(), Problem> {
        self.threads.install(work)
    }

    pub fn write(&self, sweeps: Vec<Sweep>, notes: &mut Notes) -> Result<(), Problem> {
        self.write_protecting(sweeps, &[], notes)
    }

    /// As [`write`](Self::write), for a command that reads `more_inputs` as well.
    pub fn write_protecting(
        &self,
        sweeps: Vec<Sweep>,
        more_inputs: &[PathBuf],
        notes: &mut Notes,
    ) -> Result<(), Problem> {
        let all: Vec<Results> = sweeps.into_iter().map(|sweep| sweep.results()).collect::<Result<_, _>>()?;
        let (outputs, inputs) = self.paths(all.iter().map(|results| results.experiment), &[], more_inputs);
        let taken = PathSet::of(&[outputs, inputs].concat());
        let mut files = Vec::new();
        // Each experiment's path, and which of `files` are its own.
        let mut owners = Vec::new();
        for results in &all {
            let first = files.len();
            files.extend(report::render(results, &self.folders, &taken, notes));
            owners.push((&results.experiment.design.path, first..files.len()));
        }
        let mut authors = Authors::read(&self.folders);
        files::write_all(&files)?;
        for (experiment, own) in &owners {
            authors.claim(experiment, &files[own.clone()], notes);
        }
        for (experiment, own) in owners {
            authors.note_leftovers(experiment, &files[own], notes);
        }
        authors.save();
        console::flush_notes(notes);
        files.iter().for_each(|file| console::remark(format_args!("wrote {}", file.path.display())));
        Ok(())
    }
}

/// `--results` and `--figures`, for any command that flattens [`Folders`] into its flags.
impl clap::Args for Folders {
    fn augment_args(command: Command) -> Command {
        let folder = |name: &'static str, help: &'static str| {
            Arg::new(name)
                .long(name)
                .value_name("DIR")
                .value_parser(clap::value_parser!(PathBuf))
                .default_value(name)
                .help(help)
        };
        command
            .args([folder("results", "The folder for results and tables"), folder("figures", "The folder for figures")])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Folders {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let folder = |name| matches.get_one::<PathBuf>(name).cloned().unwrap_or_default();
        Ok(Self { results: folder("results"), figures: folder("figures") })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|folders| *self = folders)
    }
}
