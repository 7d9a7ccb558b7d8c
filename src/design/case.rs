//! One combination of levels.

use super::Cell;
use super::factor::{Factor, Level};
use super::overrides::ProductFactors;
use super::retailers::RetailersFile;
use crate::diagnostics::{Problem, counted, quoted};
use crate::model::{Accounting, Choice, DemandDistribution, Error, Parameter, Policy, System, SystemBuilder};
use crate::policy::Levels;
use crate::simulation::Simulation;

const MAX_SYSTEMS: u64 = 250_000;

/// A factor's level, and the line that gives it unless it is the default.
#[derive(Debug)]
pub struct FactorSetting {
    pub level: Option<Level>,
    pub line: Option<u64>,
}

/// An index into a design's settings for each factor.
pub type Picks = [u32; Factor::ALL.len()];

#[derive(Clone, Copy)]
pub struct Case<'a> {
    /// The system's number in the results.
    pub number: u64,
    settings: &'a [FactorSetting],
    picks: &'a Picks,
    overrides: Option<&'a ProductFactors>,
}

impl<'a> Case<'a> {
    pub(crate) fn new(number: u64, settings: &'a [FactorSetting], picks: &'a Picks) -> Self {
        Self { number, settings, picks, overrides: None }
    }

    /// The case for one product, whose own factors come first.
    pub(crate) fn with(self, overrides: Option<&'a ProductFactors>) -> Self {
        Self { overrides, ..self }
    }

    pub(super) fn product_shortage_cost(self) -> Option<f64> {
        self.overrides?.shortage_cost
    }

    /// The path as the settings give it.
    pub fn products_file(self) -> Option<&'a str> {
        match &self.setting(Factor::ProductsFile).level {
            Some(Level::Text(path)) => Some(path),
            _ => None,
        }
    }

    /// The one case that a decision needs.
    pub(crate) fn only(cases: Vec<Self>) -> Result<Self, Problem> {
        if let [case] = cases[..] {
            return Ok(case);
        }
        let cause = format!("the file has {}, and a decision needs exactly one system", counted(cases.len(), "system"));
        Err(Problem::new(cause, "give each factor a single value"))
    }

    pub(crate) fn setting(self, factor: Factor) -> &'a FactorSetting {
        &self.settings[self.picks[factor as usize] as usize]
    }

    pub fn file(self) -> Option<&'a RetailersFile> {
        match &self.setting(Factor::RetailersFile).level {
            Some(Level::File(_, file)) => Some(file),
            _ => None,
        }
    }

    pub fn product(self) -> Option<&'a str> {
        match &self.setting(Factor::Product).level {
            Some(Level::Text(product)) => Some(product),
            _ => None,
        }
    }

    /// The level in force, which is empty where something else takes its place.
    pub fn cell(self, factor: Factor) -> Cell<'a> {
        match (self.file(), &self.setting(factor).level) {
            (Some(file), _) if factor == Factor::Retailers => Cell::Number(file.stores.len() as f64),
            (Some(file), _) if replaces(file, factor) => Cell::Empty,
            _ if self.why_unused(factor).is_some() => Cell::Empty,
            _ if factor == Factor::Accounting => Cell::Text(self.accounting().name()),
            (_, level) => level.as_ref().map_or(Cell::Empty, Cell::of),
        }
    }

    /// The factors that the experiment sets, but that have no effect because the file gives every store's cost.
    pub fn overridden(self) -> impl Iterator<Item = Factor> {
        let is_overridden =
            move |&factor: &Factor| self.is_given(factor) && self.file().is_some_and(|file| replaces(file, factor));
        [Factor::HoldingCost, Factor::ShortageRatio].into_iter().filter(is_overridden)
    }

    pub fn is_given(self, factor: Factor) -> bool {
        self.setting(factor).line.is_some()
    }

    /// Why a factor has no effect beside this case's other levels, if it has none.
    pub fn why_unused(self, factor: Factor) -> Option<&'static str> {
        let policy = || self.choice::<Policy>(Factor::Policy);
        match factor {
            Factor::BaseStock if !policy().accepts(Parameter::BaseStock) => Some("only a hybrid policy uses it"),
            Factor::ReorderPoint if !policy().accepts(Parameter::ReorderPoint) => Some("only a hybrid policy uses it"),
            Factor::CoverPeriods if !policy().accepts(Parameter::CoverPeriods) => {
                Some("only policy = \"cover\" uses it")
            }
            Factor::DemandCv if self.implies_sd() => Some("Poisson demand sets its own deviation"),
            Factor::ShortageRatio if !self.extensions().charges_shortages() => Some("target_fill_rate takes its place"),
            _ => None,
        }
    }

    /// Whether the distribution of demand fixes its standard deviation.
    pub(crate) fn implies_sd(self) -> bool {
        self.choice::<DemandDistribution>(Factor::DemandDistribution).implies_sd()
    }

    /// The level that the product or the experiment gives a numeric factor, or its default.
    pub fn number(self, factor: Factor) -> Option<f64> {
        let shared = match self.setting(factor).level {
            Some(Level::Number(number)) => Some(number),
            _ => None,
        };
        self.overrides.and_then(|product| product.level(factor)).or(shared)
    }

    pub fn number_of(self, factor: Factor) -> Result<f64, Problem> {
        if let Some(number) = self.number(factor) {
            return Ok(number);
        }
        let other_way = match factor {
            Factor::Retailers | Factor::DemandCv => ", or give a retailers_file",
            Factor::ShortageRatio => ", or give every retailer a shortage_cost in a retailers_file",
            _ => "",
        };
        Err(Problem::new(
            format!("the required factor `{}` is missing", factor.name()),
            format!("add it under [factors]{other_way}"),
        ))
    }

    pub fn choice<C: Choice>(self, factor: Factor) -> C {
        match self.setting(factor).level {
            Some(Level::Named(name)) => C::named(name).unwrap_or(C::ALL[0]),
            _ => C::ALL[0],
        }
    }

    /// `builder` with this case's settings that go beyond the paper's model. None of them is required.
    pub(super) fn with_extensions(self, builder: SystemBuilder) -> SystemBuilder {
        let mut builder = builder
            .demand_distribution(self.choice(Factor::DemandDistribution))
            .unmet_demand(self.choice(Factor::UnmetDemand));
        if let Some(cost) = self.number(Factor::WarehouseHoldingCost) {
            builder = builder.warehouse_holding_cost(cost);
        }
        if let Some(periods) = self.number(Factor::AllocationInterval) {
            builder = builder.allocation_interval(periods as u32);
        }
        if let Some(share) = self.number(Factor::TargetFillRate) {
            builder = builder.target_fill_rate(share);
        }
        builder
    }

    /// A system with those settings and no retailers, so that the model can say what they rule out.
    pub(super) fn extensions(self) -> System {
        self.with_extensions(System::builder([])).unchecked()
    }

    /// The accounting that is charged.
    pub fn accounting(self) -> Accounting {
        if self.is_given(Factor::Accounting) {
            self.choice(Factor::Accounting)
        } else {
            self.extensions().default_accounting()
        }
    }

    /// The experiment's settings with this case's policy, its levels, and the accounting and estimator.
    pub fn simulation(self, settings: Simulation) -> Simulation {
        let levels = Levels {
            base_stock: self.number(Factor::BaseStock),
            reorder_point: self.number(Factor::ReorderPoint),
            cover_periods: self.number(Factor::CoverPeriods),
        };
        Simulation { levels, ..settings }
            .policy(self.choice(Factor::Policy))
            .accounting(self.accounting())
            .estimator(self.choice(Factor::Estimator))
    }

    /// Locates the model's error at the line that the user should change.
    pub fn blame(self, error: Error) -> Problem {
        let suspects = Factor::behind(error.parameter).into_iter().chain([Factor::RetailersFile]);
        let line = suspects.filter_map(|factor| self.setting(factor).line).next();
        let is_behind = |product: &&ProductFactors| match Factor::behind(error.parameter) {
            Some(Factor::ShortageRatio) => product.shortage_cost.or(product.level(Factor::HoldingCost)).is_some(),
            factor => factor.is_some_and(|factor| product.level(factor).is_some()),
        };
        let at_fault = self.overrides.filter(is_behind);
        let mut problem = Problem::from(error);
        if let Some(ProductFactors { product, .. }) = self.overrides {
            problem.cause = format!("for {}, {}", quoted(product), problem.cause);
        }
        if let Some(ProductFactors { path, line, .. }) = at_fault {
            return problem.at(path, *line);
        }
        problem.cause = format!("in system {}, {}", self.number, problem.cause);
        match line {
            Some(line) => problem.on_line(line),
            None => problem,
        }
    }
}

/// Refuses a design with too many cases.
pub fn check_count(systems: u64) -> Result<(), Problem> {
    let what = "the number of systems, the product of the factors' levels,";
    Ok(Parameter::Retailers.check_size(what, systems, MAX_SYSTEMS)?)
}

/// Whether the retailers file takes the place of `factor`.
fn replaces(file: &RetailersFile, factor: Factor) -> bool {
    match factor {
        Factor::HoldingCost => file.stores.iter().all(|store| store.holding_cost.is_some()),
        Factor::ShortageRatio => file.stores.iter().all(|store| store.shortage_cost.is_some()),
        _ => Factor::REPLACED_BY_FILE.contains(&factor),
    }
}
