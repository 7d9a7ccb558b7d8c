//! One combination of levels, and the system that it describes.

use super::column::{Cell, Column};
use super::factor::{Factor, Level};
use crate::input::retailers::{RetailersFile, Store};
use crate::input::{Problem, quoted};
use crate::model::{Choice, Error, Parameter, Retailer, System, UnitCosts, check_shortage_cost};
use crate::simulation::Simulation;

/// A factor's level, and the line that gives it unless it is the default.
#[derive(Debug)]
pub struct Setting {
    pub level: Option<Level>,
    pub line: Option<u64>,
}

/// An index into a design's settings for each factor.
pub type Picks = [u32; Factor::ALL.len()];

#[derive(Clone, Copy)]
pub struct Case<'a> {
    /// The system's number in the results.
    pub number: u64,
    settings: &'a [Setting],
    picks: &'a Picks,
}

impl<'a> Case<'a> {
    pub(super) fn new(number: u64, settings: &'a [Setting], picks: &'a Picks) -> Self {
        Self { number, settings, picks }
    }

    fn setting(self, factor: Factor) -> &'a Setting {
        &self.settings[self.picks[factor as usize] as usize]
    }

    pub fn file(self) -> Option<&'a RetailersFile> {
        match &self.setting(Factor::RetailersFile).level {
            Some(Level::File(_, file)) => Some(file),
            _ => None,
        }
    }

    /// The level in force, which is empty where the retailers file replaces it.
    pub fn cell(self, factor: Factor) -> Cell<'a> {
        match (self.file(), &self.setting(factor).level) {
            (Some(file), _) if factor == Factor::Retailers => Cell::Number(file.stores.len() as f64),
            (Some(file), _) if replaces(file, factor) => Cell::Empty,
            (_, level) => level.as_ref().map_or(Cell::Empty, Cell::of),
        }
    }

    /// Its cell in a column of the design. The other columns are empty until it has run.
    pub fn design_cell(self, column: Column) -> Cell<'a> {
        match column {
            Column::System => Cell::Count(self.number),
            Column::Factor(factor) => self.cell(factor),
            _ => Cell::Empty,
        }
    }

    /// The factors that the experiment sets, but that have no effect because the file gives every store's cost.
    pub fn overridden(self) -> impl Iterator<Item = Factor> {
        let is_overridden =
            move |factor: &Factor| self.setting(*factor).line.is_some() && self.cell(*factor) == Cell::Empty;
        [Factor::HoldingCost, Factor::ShortageRatio].into_iter().filter(is_overridden)
    }

    fn number_of(self, factor: Factor) -> Result<f64, Problem> {
        if let Some(Level::Number(number)) = self.setting(factor).level {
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

    /// The experiment's settings with this case's policy, accounting and estimator.
    pub fn simulation(self, settings: Simulation) -> Simulation {
        settings
            .policy(self.choice(Factor::Policy))
            .accounting(self.choice(Factor::Accounting))
            .estimator(self.choice(Factor::Estimator))
    }

    /// Points the model's objection at the line that could settle it.
    pub fn blame(self, error: Error) -> Problem {
        let suspects = Factor::behind(error.parameter).into_iter().chain([Factor::RetailersFile]);
        let line = suspects.filter_map(|factor| self.setting(factor).line).next();
        let mut problem = Problem::from(error);
        problem.cause = format!("in system {}, {}", self.number, problem.cause);
        line.into_iter().fold(problem, Problem::on_line)
    }

    pub fn system(self) -> Result<System, Problem> {
        let cycle_length = self.number_of(Factor::CycleLength)? as u32;
        let retailers = match self.file() {
            Some(file) => self.retailers_from(file, cycle_length)?,
            None => self.identical_retailers()?,
        };
        System::builder(retailers)
            .order_lead_time(self.number_of(Factor::OrderLeadTime)? as u32)
            .cycle_length(cycle_length)
            .order_cost(self.number_of(Factor::OrderCost)?)
            .demand_correlation(self.number_of(Factor::DemandCorrelation)?)
            .demand_distribution(self.choice(Factor::DemandDistribution))
            .build()
            .map_err(|error| self.blame(error))
    }

    /// The paper's retailers: alike but for λᵢ = λ + (i − 1) b.
    fn identical_retailers(self) -> Result<Vec<Retailer>, Problem> {
        let [count, cv, mean, first, stop] = Factor::REPLACED_BY_FILE.map(|factor| self.number_of(factor));
        let (count, cv, mean, first, stop) = (count?, cv?, mean?, first?, stop?);
        let (holding, ratio) = (self.number_of(Factor::HoldingCost)?, self.number_of(Factor::ShortageRatio)?);
        let build = || {
            Parameter::LeadTime.check_as("the last retailer's lead time", first + (count - 1.0) * stop)?;
            let costs = UnitCosts::new(holding, ratio * holding)?;
            (0..count as u32)
                .map(|index| Retailer::new(mean, cv * mean, first as u32 + index * stop as u32, costs))
                .collect::<Result<_, _>>()
        };
        build().map_err(|error| self.blame(error))
    }

    fn retailers_from(self, file: &RetailersFile, cycle_length: u32) -> Result<Vec<Retailer>, Problem> {
        for factor in Factor::REPLACED_BY_FILE {
            if let Some(line) = self.setting(factor).line {
                let cause =
                    format!("`{}` cannot be given with `retailers_file`, which describes the retailers", factor.name());
                return Err(Problem::new(cause, "remove one of the two").on_line(line));
            }
        }
        let retailer = |store: &Store| {
            let holding = store.holding_cost.map_or_else(|| self.number_of(Factor::HoldingCost), Ok)?;
            let shortage = store
                .shortage_cost
                .map_or_else(|| self.number_of(Factor::ShortageRatio).map(|ratio| ratio * holding), Ok)?;
            let costs = UnitCosts::new(holding, shortage)
                .and_then(|costs| check_shortage_cost(costs, cycle_length).map(|()| costs));
            costs.and_then(|costs| Retailer::new(store.demand_mean, store.demand_sd, store.lead_time, costs)).map_err(
                |error| {
                    if store.shortage_cost.is_none() {
                        return self.blame(error);
                    }
                    Problem::new(format!("for {}, {}", quoted(&store.name), error.cause), error.fix)
                        .at(&file.path, store.line)
                },
            )
        };
        file.stores.iter().map(retailer).collect()
    }
}

fn replaces(file: &RetailersFile, factor: Factor) -> bool {
    match factor {
        Factor::HoldingCost => file.stores.iter().all(|store| store.holding_cost.is_some()),
        Factor::ShortageRatio => file.stores.iter().all(|store| store.shortage_cost.is_some()),
        _ => Factor::REPLACED_BY_FILE.contains(&factor),
    }
}
