//! What `plan` and `allocate` both start from: one system at today's positions.

use std::path::Path;

use crate::experiment::{Case, Experiment};
use crate::input::Problem;
use crate::input::retailers::RetailersFile;
use crate::model::{Accounting, Error, System};

pub struct Situation<'a> {
    experiment: &'a Experiment,
    case: Case<'a>,
    pub file: &'a RetailersFile,
    pub system: System,
    pub accounting: Accounting,
    pub positions: Vec<f64>,
}

impl<'a> Situation<'a> {
    pub fn of(experiment: &'a Experiment, product: Option<&str>) -> Result<Self, Problem> {
        let case = experiment.only_case(product)?;
        let file = case.file().ok_or_else(|| no_positions(&experiment.path))?;
        let (system, accounting) = (experiment.system(case)?, case.accounting());
        Ok(Self { experiment, case, file, system, accounting, positions: file.positions()? })
    }

    pub fn blame(&self, error: Error) -> Problem {
        self.experiment.blame(self.case, error)
    }
}

fn no_positions(experiment: &Path) -> Problem {
    let fix = "list the retailers in a CSV file with a `position` column, and name it in `retailers_file`";
    Problem::new("there are no inventory positions, because there is no retailers_file", fix).in_file(experiment)
}
