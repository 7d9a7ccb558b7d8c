//! The systems that an experiment file describes, with the settings for simulating them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{Case, Design, Factor, products};
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::document::Item;
use crate::files::number::DecimalMark;
use crate::files::sheet::DecimalSetting;
use crate::model::{Error, Parameter, System};
use crate::simulation::Simulation;

pub const MAX_MEBIBYTES: u64 = 16;
const MAX_RUNS: u64 = 1_000_000;
/// Retailers summed over systems, each of which is built to be checked.
const MAX_RETAILERS_IN_ALL: u64 = 20_000_000;

/// All of an experiment file but its tables and figures.
#[derive(Debug)]
pub struct DesignFile {
    pub path: PathBuf,
    /// The seed, periods and replications. Each case adds its own choices.
    pub settings: Simulation,
    pub decimal_mark: Option<DecimalMark>,
    pub first_system: u64,
    pub factorial: Design,
}

impl DesignFile {
    /// Refuses a design with a system that cannot be built, and notes the factors that have no effect.
    pub fn check_systems(&self, notes: &mut Notes) -> Result<(), Problem> {
        let retailers = self.cases().filter_map(|case| case.cell(Factor::Retailers).number()).sum::<f64>() as u64;
        Parameter::Retailers
            .check_size("retailers × systems", retailers, MAX_RETAILERS_IN_ALL)
            .map_err(|error| self.locate(error.into()))?;
        self.cases().try_for_each(|case| self.system(case).map(drop))?;
        note_unused_factors(self.cases(), &self.path, notes);
        Ok(())
    }

    /// Refuses what could be planned but not simulated.
    pub fn check_runs(&self) -> Result<(), Problem> {
        let runs = self.factorial.len() as u64 * u64::from(self.settings.replications);
        Parameter::Replications
            .check_size("systems × replications", runs, MAX_RUNS)
            .map_err(|error| self.locate(error.into()))?;
        self.cases().try_for_each(|case| {
            self.simulation(case).check(&self.system(case)?).map_err(|error| self.blame(case, error))
        })
    }

    /// What has no line of its own is put at the `[factors]` heading.
    fn locate(&self, problem: Problem) -> Problem {
        problem.at(&self.path, self.factorial.line)
    }

    pub fn blame(&self, case: Case, error: Error) -> Problem {
        self.locate(case.blame(error))
    }

    pub fn cases(&self) -> impl ExactSizeIterator<Item = Case<'_>> + Clone {
        (0..self.factorial.len()).map(|index| self.factorial.case(index, self.first_system))
    }

    /// The one system that a decision needs, for this `product` if there are several.
    pub fn only_case(&self, product: Option<&str>) -> Result<Case<'_>, Problem> {
        products::choose(self.cases().collect(), product).and_then(Case::only).map_err(|problem| self.locate(problem))
    }

    pub fn system(&self, case: Case) -> Result<System, Problem> {
        case.system().map_err(|problem| self.locate(problem))
    }

    pub fn simulation(&self, case: Case) -> Simulation {
        case.simulation(self.settings)
    }

    /// The file's name without its extension, which its results and its journal are named by.
    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn retailers_files(&self) -> BTreeSet<PathBuf> {
        self.factorial.retailers_files().map(|file| file.path.clone()).collect()
    }
}

pub fn check_for_stray_factor(root: &Item) -> Result<(), Problem> {
    if let Some(stray) = root.entries()?.iter().find(|entry| Factor::named(&entry.key).is_some()) {
        return Err(stray.problem(
            format!("the factor {} is outside [factors]", quoted(&stray.key)),
            "move it under a [factors] heading",
        ));
    }
    Ok(())
}

pub fn required_factors(factors: Option<&Item>) -> Result<&Item, Problem> {
    factors.ok_or_else(|| Problem::new("there is no [factors] table", "add one that describes the systems"))
}

pub fn decimal_setting(mark: Option<DecimalMark>) -> DecimalSetting {
    DecimalSetting { mark, how_to_set: "set decimal_mark = \"point\" or \"comma\" at the top of the experiment file" }
}

pub fn note_unused_factors<'a>(cases: impl Iterator<Item = Case<'a>> + Clone, path: &Path, notes: &mut Notes) {
    for factor in cases.clone().flat_map(Case::overridden) {
        let reason = "the retailers file gives every store's cost";
        notes.add(path, format_args!("{} has no effect, because {reason}", factor.name()));
    }
    for factor in Factor::ALL {
        let mut reasons = cases.clone().filter(|case| case.is_given(factor)).map(|case| case.why_unused(factor));
        // A factor is noted only if it has no effect in any case that gives it.
        if let Some(Some(reason)) = reasons.next()
            && reasons.all(|reason| reason.is_some())
        {
            notes.add(path, format_args!("{} has no effect, because {reason}", factor.name()));
        }
    }
}
