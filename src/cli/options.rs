//! The flags that `run` and `replicate` share, and the reading and writing that they govern.

use std::path::PathBuf;

use super::{checked, console};
use crate::experiment::{Experiment, Overrides, Sweep};
use crate::input::{Notes, Problem};
use crate::model::Parameter;
use crate::output;
use crate::report::Folders;

const MOST_THREADS: i64 = 1024;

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
