//! An experiment file, read and checked before any work.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::exhibit::Exhibits;
use crate::design::retailers::Demand;
use crate::design::{Case, Design, Factor, products};
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::document::{self, Item};
use crate::files::number::DecimalMark;
use crate::files::sheet::DecimalSetting;
use crate::files::text::Text;
use crate::model::{Error, Parameter, System};
use crate::simulation::Simulation;

pub(crate) const MOST_MEBIBYTES: u64 = 16;
const MOST_RUNS: u64 = 1_000_000;
/// Retailers summed over systems, each of which is built to be checked.
const MOST_RETAILERS_IN_ALL: u64 = 20_000_000;
const LAST_FIRST_SYSTEM: u64 = 1_000_000_000;

/// Settings from the command line, which take the place of the file's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    pub seed: Option<u64>,
    pub periods: Option<u64>,
    pub replications: Option<u64>,
}

#[derive(Debug)]
pub struct Experiment {
    pub path: PathBuf,
    /// The seed, periods and replications. Each case adds its own choices.
    pub settings: Simulation,
    pub exhibits: Exhibits,
    pub(crate) decimal_mark: Option<DecimalMark>,
    first_system: u64,
    design: Design,
}

impl Experiment {
    pub fn read(path: &Path, overrides: Overrides, notes: &mut Notes) -> Result<Self, Problem> {
        Self::parse(&Text::read(path, MOST_MEBIBYTES, notes)?, overrides, notes)
    }

    pub fn parse(text: &Text, overrides: Overrides, notes: &mut Notes) -> Result<Self, Problem> {
        let parsed = document::parse(text).and_then(|root| Self::from_root(&root, &text.path, overrides, notes));
        parsed.map_err(|problem| problem.in_file(&text.path))
    }

    fn from_root(root: &Item, path: &Path, overrides: Overrides, notes: &mut Notes) -> Result<Self, Problem> {
        check_for_stray_factor(root)?;
        if let Some(history) = root.entries()?.iter().find(|entry| document::is_named(&entry.key, "history")) {
            let fix = "use `crossdock backtest` or `crossdock replenish`, or the experiment.toml that `fit` writes";
            return Err(history.problem("a file with a [history] is replayed, and has no demand to simulate", fix));
        }
        let keys = [
            "seed",
            "periods",
            "replications",
            "first_system",
            "decimal_mark",
            "common_demands",
            "factors",
            "table",
            "figure",
        ];
        let [seed, periods, replications, first_system, decimal_mark, common_demands, factors, tables, figures] =
            root.only(keys)?;
        let count = |item: Option<&Item>, parameter| {
            item.map(|item| item.checked(parameter).map(|value| value as u64)).transpose()
        };
        let defaults = Simulation::new();
        let settings = defaults
            .common_demands(common_demands.map_or(Ok(false), Item::boolean)?)
            .seed(overrides.seed.or(seed.map(|item| item.count(u64::MAX)).transpose()?).unwrap_or(defaults.seed))
            .periods(overrides.periods.or(count(periods, Parameter::Periods)?).unwrap_or(defaults.periods))
            .replications(
                overrides
                    .replications
                    .or(count(replications, Parameter::Replications)?)
                    .map_or(defaults.replications, |count| count as u32),
            );
        let first_system = first_system.map_or(Ok(1), |item| item.count(LAST_FIRST_SYSTEM))?;
        let (decimal, factors) =
            (decimal_setting(decimal_mark.map(Item::choice).transpose()?), required_factors(factors)?);
        let design = Design::parse(factors, path, Demand::InFile, decimal, notes)?;
        let mut experiment = Self {
            path: path.into(),
            settings,
            exhibits: Exhibits::default(),
            decimal_mark: decimal.mark,
            first_system,
            design,
        };
        experiment.check_systems(notes)?;
        experiment.exhibits = Exhibits::parse(tables, figures, &experiment.cases().collect::<Vec<_>>(), path, notes)?;
        Ok(experiment)
    }

    fn check_systems(&self, notes: &mut Notes) -> Result<(), Problem> {
        let retailers = self.cases().filter_map(|case| case.cell(Factor::Retailers).number()).sum::<f64>() as u64;
        Parameter::Retailers
            .check_size("retailers × systems", retailers, MOST_RETAILERS_IN_ALL)
            .map_err(|error| self.locate(error.into()))?;
        self.cases().try_for_each(|case| self.system(case).map(drop))?;
        note_unused_factors(self.cases(), &self.path, notes);
        Ok(())
    }

    /// Refuses what could be planned but not simulated.
    pub fn check_runs(&self) -> Result<(), Problem> {
        let runs = self.design.len() as u64 * u64::from(self.settings.replications);
        Parameter::Replications
            .check_size("systems × replications", runs, MOST_RUNS)
            .map_err(|error| self.locate(error.into()))?;
        self.cases().try_for_each(|case| {
            self.simulation(case).check(&self.system(case)?).map_err(|error| self.blame(case, error))
        })
    }

    /// What has no line of its own is put at the `[factors]` heading.
    fn locate(&self, problem: Problem) -> Problem {
        problem.at(&self.path, self.design.line)
    }

    pub fn blame(&self, case: Case, error: Error) -> Problem {
        self.locate(case.blame(error))
    }

    pub fn cases(&self) -> impl ExactSizeIterator<Item = Case<'_>> + Clone {
        (0..self.design.len()).map(|index| self.design.case(index, self.first_system))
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

    /// Every file that was read.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let retailers: BTreeSet<PathBuf> = self.design.retailers_files().map(|file| file.path.clone()).collect();
        let published = self.exhibits.figures.iter().flat_map(|figure| figure.inputs());
        [self.path.clone()].into_iter().chain(retailers).chain(published)
    }
}

pub(crate) fn check_for_stray_factor(root: &Item) -> Result<(), Problem> {
    if let Some(stray) = root.entries()?.iter().find(|entry| Factor::named(&entry.key).is_some()) {
        return Err(stray.problem(
            format!("the factor {} is outside [factors]", quoted(&stray.key)),
            "move it under a [factors] heading",
        ));
    }
    Ok(())
}

pub(crate) fn required_factors(factors: Option<&Item>) -> Result<&Item, Problem> {
    factors.ok_or_else(|| Problem::new("there is no [factors] table", "add one that describes the systems"))
}

pub(crate) fn decimal_setting(mark: Option<DecimalMark>) -> DecimalSetting {
    DecimalSetting { mark, how_to_set: "set decimal_mark = \"point\" or \"comma\" at the top of the experiment file" }
}

pub(crate) fn note_unused_factors<'a>(cases: impl Iterator<Item = Case<'a>> + Clone, path: &Path, notes: &mut Notes) {
    for factor in cases.clone().flat_map(Case::overridden) {
        let reason = "the retailers file gives every store's cost";
        notes.add(path, format_args!("{} has no effect, because {reason}", factor.name()));
    }
    for factor in Factor::ALL {
        let mut reasons = cases.clone().filter(|case| case.is_given(factor)).map(|case| case.why_unused(factor));
        if let Some(reason) = reasons.next().flatten().filter(|_| reasons.all(|reason| reason.is_some())) {
            notes.add(path, format_args!("{} has no effect, because {reason}", factor.name()));
        }
    }
}
