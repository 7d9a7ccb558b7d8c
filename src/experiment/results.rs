//! One row of estimates for each of an experiment's systems.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Column, Experiment, Measure};
use crate::design::{Case, Cell};
use crate::diagnostics::Problem;
use crate::model::{Choice, Policy};
use crate::numeric::statistics::Spread;
use crate::policy;
use crate::simulation::{Digest, Estimate, Run, Simulation, Summary, SystemKey};

pub struct Results<'a> {
    pub experiment: &'a Experiment,
    pub rows: Vec<ResultRow<'a>>,
}

pub struct ResultRow<'a> {
    pub case: Case<'a>,
    /// Rows with the same digest used common random numbers, so their errors are not independent.
    pub system: Digest,
    simulation: Simulation,
    pub summary: Summary,
    /// A summary has one only in the paper's model.
    lower_bound: Option<f64>,
    difference: Option<CostDifference>,
    parameters: Option<String>,
}

/// This row's cost against that of the first row that differs from it only in policy.
#[derive(Clone, Copy)]
struct CostDifference {
    baseline: Policy,
    baseline_cost: f64,
    cost: Estimate,
}

impl<'a> Results<'a> {
    pub(super) fn new(
        experiment: &'a Experiment,
        systems: &[SystemKey],
        runs: &HashMap<Digest, Run>,
    ) -> Result<Self, Problem> {
        let design = &experiment.design;
        let mut first_rows = HashMap::new();
        let mut cases = Vec::new();
        for (case, &system) in design.cases().zip(systems) {
            let Simulation { policy, accounting, estimator, levels, .. } = design.simulation(case);
            let all_but_policy = (system, accounting, estimator, levels.bits());
            let first_row = *first_rows.entry(all_but_policy).or_insert((cases.len(), policy));
            cases.push((case, system, first_row));
        }
        drop(first_rows);
        let row = |&(case, key, (_, baseline)): &(Case<'a>, SystemKey, (usize, Policy))| {
            let system = design.system(case)?;
            let simulation = design.simulation(case);
            let runs_of = |policy| -> Vec<Run> {
                let identity = |replication| simulation.policy(policy).run_identity(key, replication);
                (0..simulation.replications).map(|replication| runs[&identity(replication)].clone()).collect()
            };
            let own_runs = runs_of(simulation.policy);
            let summary = Summary::new(&system, &simulation, &own_runs);
            let lower_bound = match summary.bounds {
                Some(bounds) => Some(bounds.lower),
                // It is the baseline's, which is copied below.
                None if baseline != simulation.policy => None,
                None => policy::lower_bound(&system, simulation.accounting_for(&system)).ok(),
            };
            let difference = (baseline != simulation.policy).then(|| {
                let baseline_runs = runs_of(baseline);
                CostDifference {
                    baseline,
                    baseline_cost: Spread::of(baseline_runs.iter().map(|run| run.cost.mean)).mean,
                    cost: summary.cost_difference(&system, &simulation, &own_runs, &baseline_runs),
                }
            });
            let parameters = own_runs[0].parameters.clone();
            Ok(ResultRow { case, system: key.demands, simulation, summary, lower_bound, difference, parameters })
        };
        // Collected straight into a `Result`, the rows would be gathered in pieces and then copied.
        let rows: Vec<Result<ResultRow, Problem>> = cases.par_iter().map(row).collect();
        let mut rows: Vec<ResultRow> = rows.into_iter().collect::<Result<_, _>>()?;
        for (index, &(_, _, (baseline_row, _))) in cases.iter().enumerate() {
            rows[index].lower_bound = rows[baseline_row].lower_bound;
        }
        Ok(Self { experiment, rows })
    }
}

impl ResultRow<'_> {
    pub fn estimate(&self, measure: Measure) -> Option<Estimate> {
        match (measure, self.difference) {
            (Measure::CostDiff, Some(difference)) => Some(difference.cost),
            (Measure::CostDiffPct, Some(difference)) => difference.cost.percent(0.0, difference.baseline_cost),
            (Measure::GapPct, _) => self.lower_bound.and_then(|bound| self.summary.cost.percent(bound, bound)),
            _ => measure.in_summary(&self.summary),
        }
    }

    pub fn cell(&self, column: Column) -> Cell<'_> {
        let number = match column {
            Column::System | Column::Factor(_) => return column.design_cell(self.case),
            Column::Baseline => {
                return self.difference.map_or(Cell::Empty, |difference| Cell::Text(difference.baseline.name()));
            }
            Column::PolicyParameters => return self.parameters.as_deref().map_or(Cell::Empty, Cell::Text),
            Column::Seed => return Cell::Count(self.simulation.seed),
            Column::Periods => return Cell::Count(self.simulation.periods),
            Column::Replications => return Cell::Count(self.simulation.replications.into()),
            Column::BaseStock => self.summary.base_stock,
            Column::LowerBound => self.lower_bound,
            Column::UpperBound => self.summary.bounds.map(|bounds| bounds.upper),
            Column::Mean(measure) => self.estimate(measure).map(|estimate| estimate.mean),
            Column::Interval(measure) => self.estimate(measure).and_then(|estimate| estimate.half_width),
            Column::StandardError(measure) => self.estimate(measure).and_then(|estimate| estimate.standard_error),
        };
        number.map_or(Cell::Empty, Cell::Number)
    }
}
