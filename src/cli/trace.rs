//! `crossdock trace`.

use std::path::PathBuf;

use super::console;
use crate::design::Case;
use crate::diagnostics::{Notes, Problem, counted};
use crate::experiment::{Experiment, Overrides};
use crate::files::{self, File};
use crate::model::{Choice, Parameter};
use crate::policy::Forecast;
use crate::pool::Pool;
use crate::report::{Folders, Trace};

const MAX_PERIODS: u64 = 100_000;
const MAX_ROWS: u64 = 5_000_000;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock trace my.toml
  crossdock trace experiments/sensitivity.toml --system 5 --periods 100

It writes results/<file stem>_trace.csv, and a chart of the same name in figures/.")]
pub struct Args {
    /// An experiment file
    file: PathBuf,
    /// The system's number, if the file has several
    #[arg(long, value_name = "N")]
    system: Option<u64>,
    /// The periods to show, after the warm-up
    #[arg(long, value_name = "N", default_value_t = 60, value_parser = clap::value_parser!(u64).range(1..=MAX_PERIODS))]
    periods: u64,
    /// The seed, in place of the file's
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    #[command(flatten)]
    folders: Folders,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let overrides = Overrides { seed: self.seed, periods: Some(self.periods), replications: Some(1) };
        let experiment = Experiment::read(&self.file, overrides, notes)?;
        let case = self.chosen(&experiment)?;
        let system = experiment.design.system(case)?;
        let simulation = experiment.design.simulation(case);
        let blame = |error| experiment.design.blame(case, error);
        simulation.check(&system).map_err(blame)?;
        let rows = self.periods * system.retailers().len() as u64;
        Parameter::Periods.check_size("in a trace, retailers × --periods", rows, MAX_ROWS).map_err(blame)?;
        let name = format!("{}_trace", experiment.design.stem());
        let [svg_path, png_path, data_path] = self.folders.figure(&name);
        let mut paths = vec![self.folders.table(&name), svg_path, png_path];
        // With one folder for both, the whole trace keeps the name that the chart's numbers would take.
        if !files::PathSet::of(&paths[..1]).contains(&data_path) {
            paths.push(data_path);
        }
        files::check_destinations(&paths, &experiment.inputs().collect::<Vec<_>>())?;

        let spec = simulation.tune(&system, &Pool, &|_| {});
        let names = match case.file() {
            Some(file) => file.stores.iter().map(|store| store.name.clone()).collect(),
            None => (1..=system.retailers().len()).map(|number| format!("Retailer {number}")).collect(),
        };
        let periods = simulation.trace(&system, &spec, self.periods).map_err(blame)?;
        let trace = Trace { system: &system, names, periods };
        let title = format!(
            "System {} of {}, under the {} policy",
            case.number,
            experiment.design.stem(),
            simulation.policy.name()
        );
        let rule = spec.describe(&*spec.rule(&system, &Forecast::of(&system)));
        let chart = trace.chart(title, format!("Seed {}, after the warm-up; {rule}.", simulation.seed));
        let contents = [trace.csv()].into_iter().chain(chart.render());
        let files: Vec<File> = paths.into_iter().zip(contents).map(|(path, bytes)| File { path, bytes }).collect();
        files::write_all(&files)?;
        console::flush_notes(notes);
        files.iter().for_each(|file| console::remark(format_args!("wrote {}", file.path.display())));
        Ok(())
    }

    fn chosen<'a>(&self, experiment: &'a Experiment) -> Result<Case<'a>, Problem> {
        let cases: Vec<Case> = experiment.design.cases().collect();
        let first = cases[0].number;
        let last = cases[cases.len() - 1].number;
        let cause = match self.system {
            None if cases.len() == 1 => return Ok(cases[0]),
            Some(number) if (first..=last).contains(&number) => return Ok(cases[(number - first) as usize]),
            None => format!("the file has {}, and a trace is of one", counted(cases.len(), "system")),
            Some(number) => format!("the file has no system {number}"),
        };
        let fix = format!("give --system a number from {first} to {last}; `crossdock run --dry-run` lists them");
        Err(Problem::new(cause, fix).in_file(&experiment.design.path))
    }
}
