//! An experiment file, read and checked before any work.

use std::path::{Path, PathBuf};

use super::exhibit::Exhibits;
use crate::design::file::{MAX_MEBIBYTES, check_for_stray_factor, decimal_setting, required_factors};
use crate::design::retailers::DemandSource;
use crate::design::{Design, DesignFile};
use crate::diagnostics::{Notes, Problem};
use crate::files::document::{self, Item};
use crate::files::text::Text;
use crate::model::Parameter;
use crate::simulation::Simulation;

const MAX_FIRST_SYSTEM: u64 = 1_000_000_000;

/// Settings from the command line, which take the place of the file's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    pub seed: Option<u64>,
    pub periods: Option<u64>,
    pub replications: Option<u64>,
}

#[derive(Debug)]
pub struct Experiment {
    pub design: DesignFile,
    pub exhibits: Exhibits,
}

impl Experiment {
    pub fn read(path: &Path, overrides: Overrides, notes: &mut Notes) -> Result<Self, Problem> {
        Self::parse(&Text::read(path, MAX_MEBIBYTES, notes)?, overrides, notes)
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
        let count = |item: Option<&Item>, parameter| match item {
            Some(item) => item.checked(parameter).map(|value| Some(value as u64)),
            None => Ok(None),
        };
        // The file's settings are checked even where a flag overrides them.
        let common_demands = common_demands.map_or(Ok(false), Item::boolean)?;
        let seed = seed.map(|item| item.count(u64::MAX)).transpose()?;
        let periods = count(periods, Parameter::Periods)?;
        let replications = count(replications, Parameter::Replications)?;
        let defaults = Simulation::new();
        let settings = defaults
            .common_demands(common_demands)
            .seed(overrides.seed.or(seed).unwrap_or(defaults.seed))
            .periods(overrides.periods.or(periods).unwrap_or(defaults.periods))
            .replications(overrides.replications.or(replications).map_or(defaults.replications, |count| count as u32));
        let first_system = first_system.map_or(Ok(1), |item| item.count(MAX_FIRST_SYSTEM))?;
        let decimal = decimal_setting(decimal_mark.map(Item::choice).transpose()?);
        let factors = required_factors(factors)?;
        let factorial = Design::parse(factors, path, DemandSource::InFile, decimal, notes)?;
        let design = DesignFile { path: path.into(), settings, decimal_mark: decimal.mark, first_system, factorial };
        design.check_systems(notes)?;
        let exhibits = Exhibits::parse(tables, figures, &design.cases().collect::<Vec<_>>(), path, notes)?;
        Ok(Self { design, exhibits })
    }

    /// Every file that was read.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let published = self.exhibits.figures.iter().flat_map(|figure| figure.inputs());
        [self.design.path.clone()].into_iter().chain(self.design.retailers_files()).chain(published)
    }
}
