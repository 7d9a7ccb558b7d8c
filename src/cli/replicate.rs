//! `crossdock replicate`.

use std::path::{Path, PathBuf};

use super::ending::Ending;
use super::options::RunOptions;
use super::{bundled, compare, console, run};
use crate::compare::Published;
use crate::diagnostics::{Notes, Problem};
use crate::experiment::Sweep;

const PAPER_EXPERIMENTS: [&str; 3] = ["sensitivity.toml", "shortage_ratio.toml", "extreme_variance.toml"];

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock replicate
  crossdock replicate --seed 7 --results other --figures other

It runs the paper's three files in experiments/, which it first writes if that folder is absent.
It always computes afresh, and exits with 1 if a cell differs from the paper.")]
pub struct Args {
    #[command(flatten)]
    options: RunOptions,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<Ending, Problem> {
        let options = &self.options;
        let folder = Path::new(bundled::FOLDER);
        if !folder.exists() {
            bundled::write()?;
            console::say(format_args!("wrote the bundled experiments to {}/", bundled::FOLDER));
        }
        let files: [PathBuf; 3] = PAPER_EXPERIMENTS.map(|name| folder.join(name));
        if let Some(absent) = files.iter().find(|file| !file.exists()) {
            let fix = "restore it, or run `crossdock replicate` in a folder that has no experiments/";
            return Err(Problem::new("this experiment of the paper's was not found", fix).in_file(absent));
        }
        let experiments = options.read(&files, notes)?;
        let published = Published::read(Path::new(compare::PUBLISHED), notes)?;
        // A table left by an earlier run must not stand in for one of this run's.
        let written: Vec<PathBuf> =
            experiments.iter().flat_map(|experiment| options.folders.destinations(experiment)).collect();
        if let Some(absent) = published.counterparts(&options.folders).find(|path| !written.contains(path)) {
            let cause = "the comparison needs this file, but none of the paper's experiments writes it";
            return Err(Problem::new(cause, "restore its [[table]], or use `crossdock run`").in_file(&absent));
        }
        options.check_destinations(&experiments, &options.folders.comparison_destinations(), published.inputs())?;
        options.on_pool(|| {
            let mut sweeps: Vec<Sweep> =
                experiments.iter().map(|experiment| Sweep::new(experiment, None)).collect::<Result<_, _>>()?;
            run::compute(&mut sweeps, notes)?;
            options.write_protecting(sweeps, published.inputs(), notes)
        })?;
        compare::compare(published, &options.folders, notes)
    }
}
