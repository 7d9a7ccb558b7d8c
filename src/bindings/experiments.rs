//! An experiment's results, and its bounds.

use std::path::PathBuf;

use super::{Call, ColumnValues, Document, Frame, Refusal};
use crate::experiment::Sweep;
use crate::files::{self, PathSet};
use crate::model::{Accounting, Error, System};
use crate::policy;
use crate::report::{self, Folders};

impl Call {
    /// What `crossdock run` puts in the results file. With a folder, it writes that file and the tables there too.
    pub fn run(&mut self, document: Document, results: Option<PathBuf>) -> Result<Frame, Refusal> {
        let mut experiment = self.experiment(document)?;
        experiment.design.check_runs()?;
        let writes = results.is_some();
        let inputs: Vec<PathBuf> = experiment.inputs().collect();
        if writes && !experiment.exhibits.figures.is_empty() {
            self.notes.add(&experiment.design.path, "its figures are drawn only by the command, `crossdock run`");
        }
        experiment.exhibits.figures.clear();
        let folders = Folders { results: results.unwrap_or_default(), figures: PathBuf::new() };
        if writes {
            files::check_destinations(&folders.destinations(&experiment), &inputs)?;
        }
        let files = self.on_pool(|checkpoint, notes| {
            let mut sweep = Sweep::new(&experiment, None)?;
            Sweep::compute(std::slice::from_mut(&mut sweep), checkpoint, || checkpoint(0.0))?;
            Ok(report::render(&sweep.results()?, &folders, &PathSet::default(), notes))
        })?;
        if writes {
            files::write_all(&files)?;
        }
        Ok(Frame::from_csv(&files[0].bytes))
    }

    /// Each system of the design, with its base stock and its bounds.
    pub fn bounds(&mut self, document: Document) -> Result<Frame, Refusal> {
        let experiment = self.experiment(document)?;
        let bounds: Vec<KnownBounds> = self.on_pool(|checkpoint, _| {
            let of_case = |case| {
                checkpoint(0.0);
                let system = experiment.design.system(case)?;
                KnownBounds::of(&system, case.accounting()).map_err(|error| experiment.design.blame(case, error))
            };
            experiment.design.cases().map(of_case).collect()
        })?;
        let Frame(mut columns) = Frame::from_csv(&report::design_csv(&experiment));
        let column = |title: &str, value: fn(&KnownBounds) -> f64| {
            (title.into(), ColumnValues::Real(bounds.iter().map(value).collect()))
        };
        columns.retain(|(title, _)| title != "base_stock");
        columns.push(column("base_stock", |bounds| bounds.base_stock));
        columns.push(column("lower_bound", |bounds| bounds.lower));
        columns.push(column("upper_bound", |bounds| bounds.upper));
        Ok(Frame(columns))
    }
}

/// Outside the paper's model there is only the lower bound, and the other two are NaN.
struct KnownBounds {
    base_stock: f64,
    lower: f64,
    upper: f64,
}

impl KnownBounds {
    fn of(system: &System, accounting: Accounting) -> Result<Self, Error> {
        if system.fits_paper_model() {
            let bounds = policy::bounds(system, accounting)?;
            return Ok(Self { base_stock: bounds.base_stock, lower: bounds.lower, upper: bounds.upper });
        }
        Ok(Self { base_stock: f64::NAN, lower: policy::lower_bound(system, accounting)?, upper: f64::NAN })
    }
}
