//! One system, for a policy that is written in Python to act on.

use std::path::PathBuf;

use rayon::prelude::*;

use super::{Call, ColumnValues, Document, Frame, Refusal};
use crate::design::Factor;
use crate::diagnostics::{Note, Problem, Severity, quoted};
use crate::environment::{Baseline, Environment, Evaluation};
use crate::experiment::{Column, Measure};
use crate::files::names;
use crate::model::{Accounting, Choice, Estimator, Policy, Retailer, System};
use crate::policy::Spec;
use crate::pool::Pool;
use crate::simulation::{Estimate, Run, Simulation, Summary};

/// The columns of a trial's results, in order.
const TRIAL_MEASURES: [Measure; 10] = [
    Measure::Cost,
    Measure::CostDiff,
    Measure::CostDiffPct,
    Measure::CostPerPeriod,
    Measure::FillRate,
    Measure::ReadyRate,
    Measure::OnHand,
    Measure::Backorders,
    Measure::LostSales,
    Measure::WarehouseStock,
];

#[derive(Clone)]
pub struct Model {
    path: PathBuf,
    system: System,
    /// Its policy is the baseline, unless another is asked for.
    simulation: Simulation,
    names: Vec<String>,
}

impl Call {
    /// The one system of an experiment, charged period by period under the full accounting.
    pub fn model(&mut self, document: Document) -> Result<Model, Refusal> {
        let experiment = self.experiment(document)?;
        let case = experiment.design.only_case(None)?;
        let system = experiment.design.system(case)?;
        let given = experiment.design.simulation(case);
        let sets_accounting = case.is_given(Factor::Accounting) && case.accounting() == Accounting::Paper;
        let sets_estimator = given.estimator != Estimator::Sampled;
        for (is_set, factor) in [(sets_accounting, "accounting"), (sets_estimator, "estimator")] {
            if is_set {
                let note = format!("{factor} has no effect, because each period is charged its own cost in full");
                self.notes.add(&experiment.design.path, note);
            }
        }
        let is_chosen = case.is_given(Factor::Policy) || case.is_given(Factor::BaseStock);
        let policy = if is_chosen { given.policy } else { Policy::Tuned };
        let simulation = given.policy(policy).accounting(Accounting::Full).estimator(Estimator::Sampled);
        simulation.check_measurement(&system).map_err(|error| experiment.design.blame(case, error))?;
        let names = match case.file() {
            Some(file) => file.stores.iter().map(|store| store.name.clone()).collect(),
            None => (1..=system.retailers().len()).map(|number| number.to_string()).collect(),
        };
        Ok(Model { path: experiment.design.path.clone(), system, simulation, names })
    }

    /// One of our policies by name, after any search that it needs.
    pub fn baseline(&mut self, model: &Model, policy: Option<&str>) -> Result<Baseline, Refusal> {
        let spec = self.tune(&model.system, model.simulation_of(policy)?)?;
        Ok(Baseline::new(spec)?)
    }

    /// Runs our policy, and sets up the same replications for the user's.
    pub fn trial(&mut self, model: &Model) -> Result<Trial, Refusal> {
        let system = &model.system;
        let simulation = model.simulation;
        let evaluation = Evaluation::new(system.clone(), simulation)?;
        let spec = self.tune(system, simulation)?;
        let baseline = self.on_pool(|checkpoint, _| {
            let run = |replication| Ok(simulation.run_once(system, &spec, replication, checkpoint)?);
            (0..simulation.replications).into_par_iter().map(run).collect()
        })?;
        Ok(Trial { path: model.path.clone(), evaluation, policy: simulation.policy, baseline })
    }

    fn tune(&mut self, system: &System, simulation: Simulation) -> Result<Spec, Problem> {
        simulation.check(system)?;
        self.on_pool(|checkpoint, _| Ok(simulation.tune(system, &Pool, checkpoint)))
    }
}

impl Model {
    pub fn system(&self) -> &System {
        &self.system
    }

    /// As a retailers file would list them.
    pub fn retailers(&self) -> Frame {
        let retailers = || self.system.retailers().iter();
        let real = |value: fn(&Retailer) -> f64| ColumnValues::Real(retailers().map(value).collect());
        let columns = [
            ("name", ColumnValues::Text(self.names.iter().cloned().map(Some).collect())),
            ("demand_mean", real(Retailer::demand_mean)),
            ("demand_sd", real(Retailer::demand_sd)),
            ("lead_time", ColumnValues::Whole(retailers().map(|retailer| retailer.lead_time().into()).collect())),
            ("holding_cost", real(|retailer| retailer.costs().holding())),
            ("shortage_cost", real(|retailer| retailer.costs().shortage())),
        ];
        Frame(columns.map(|(title, values)| (title.into(), values)).into())
    }

    pub fn environment(&self, copies: u64) -> Result<Environment, Refusal> {
        Ok(Environment::new(self.system.clone(), self.simulation, copies)?)
    }

    fn simulation_of(&self, policy: Option<&str>) -> Result<Simulation, Problem> {
        let Some(name) = policy else { return Ok(self.simulation) };
        let unknown =
            || Problem::new(format!("unknown policy {}", quoted(name)), names::suggestion(name, Policy::NAMES));
        Ok(self.simulation.policy(Policy::named(name).ok_or_else(unknown)?))
    }
}

/// The user's policy, stepped through the same demands as one of ours (common random numbers).
pub struct Trial {
    path: PathBuf,
    evaluation: Evaluation,
    policy: Policy,
    baseline: Vec<Run>,
}

impl Trial {
    pub fn replications(&self) -> usize {
        self.evaluation.copies()
    }

    /// As an environment's, until the runs are over.
    pub fn observations(&self) -> Option<Vec<f64>> {
        self.evaluation.observations()
    }

    pub fn step(&mut self, actions: &[f64]) -> Result<(), Refusal> {
        Ok(self.evaluation.step(actions)?)
    }

    /// Once the runs are over: our policy's row and then the user's, and any notes.
    pub fn results(&self) -> Option<(Frame, Vec<Note>)> {
        let compared = self.evaluation.comparison(&self.baseline)?;
        let rows = [(self.policy.name(), compared.baseline), ("yours", compared.rule)];
        let difference = compared.cost_difference;
        let mut columns = vec![("policy".into(), ColumnValues::Text(rows.map(|(name, _)| Some(name.into())).into()))];
        for measure in TRIAL_MEASURES {
            let pair = match measure {
                Measure::CostDiff => [None, Some(difference)],
                Measure::CostDiffPct => [None, difference.percent(0.0, compared.baseline.cost.mean)],
                _ => rows.map(|(_, summary)| measure.in_summary(&summary)),
            };
            let real = |part: fn(Estimate) -> Option<f64>| {
                ColumnValues::Real(pair.map(|estimate| estimate.and_then(part).unwrap_or(f64::NAN)).into())
            };
            columns.push((Column::Mean(measure).name(), real(|estimate| Some(estimate.mean))));
            columns.push((Column::Interval(measure).name(), real(|estimate| estimate.half_width)));
        }
        let caution = |(name, summary): &(&str, Summary)| {
            let why = match (summary.settled, summary.cost.half_width) {
                (false, _) => "did not settle, so the figures depend on their length",
                (true, None) => "are too short; raise periods or replications",
                (true, Some(_)) => return None,
            };
            let text = format!("the row \"{name}\" has no interval, because its runs {why}");
            Some(Note { file: self.path.clone(), severity: Severity::Caution, text })
        };
        Some((Frame(columns), rows.iter().filter_map(caution).collect()))
    }
}
