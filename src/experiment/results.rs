//! One row of estimates for each of an experiment's systems.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Column, Experiment, Measure};
use crate::design::{Case, Cell};
use crate::diagnostics::Problem;
use crate::model::{Choice, Policy};
use crate::numeric::statistics::Spread;
use crate::simulation::{Digest, Estimate, Run, Simulation, Summary, SystemKey};

pub struct Results<'a> {
    pub experiment: &'a Experiment,
    pub rows: Vec<Row<'a>>,
}

pub struct Row<'a> {
    pub case: Case<'a>,
    /// Rows with the same digest met the same demands, so their errors are not independent.
    pub system: Digest,
    simulation: Simulation,
    pub summary: Summary,
    difference: Option<Difference>,
    parameters: Option<String>,
}

/// This row's cost against that of the first row that differs from it only in policy.
#[derive(Clone, Copy)]
struct Difference {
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
        let mut first_policies = HashMap::new();
        let with_baseline = |(case, &system): (Case<'a>, &SystemKey)| {
            let Simulation { policy, accounting, estimator, levels, .. } = experiment.design.simulation(case);
            (case, system, *first_policies.entry((system, accounting, estimator, levels.bits())).or_insert(policy))
        };
        let cases: Vec<(Case, SystemKey, Policy)> = experiment.design.cases().zip(systems).map(with_baseline).collect();
        let row = |(case, key, baseline): (Case<'a>, SystemKey, Policy)| {
            let (system, simulation) = (experiment.design.system(case)?, experiment.design.simulation(case));
            let runs_of = |policy| -> Vec<Run> {
                (0..simulation.replications)
                    .map(|replication| runs[&simulation.policy(policy).run_identity(key, replication)].clone())
                    .collect()
            };
            let ours = runs_of(simulation.policy);
            let summary = Summary::new(&system, &simulation, &ours);
            let difference = (baseline != simulation.policy).then(|| runs_of(baseline)).map(|theirs| Difference {
                baseline,
                baseline_cost: Spread::of(theirs.iter().map(|run| run.cost.mean)).mean,
                cost: summary.cost_difference(&system, &simulation, &ours, &theirs),
            });
            Ok(Row {
                case,
                system: key.demands,
                simulation,
                summary,
                difference,
                parameters: ours[0].parameters.clone(),
            })
        };
        Ok(Self { experiment, rows: cases.into_par_iter().map(row).collect::<Result<_, Problem>>()? })
    }
}

impl Row<'_> {
    pub fn estimate(&self, measure: Measure) -> Option<Estimate> {
        let summary = &self.summary;
        match measure {
            Measure::Cost => Some(summary.cost),
            Measure::PAa => summary.p_aa,
            Measure::PViolated => summary.p_aa.map(|held| Estimate { mean: 1.0 - held.mean, ..held }),
            Measure::GapPct => summary.gap_pct,
            Measure::OnHand => Some(summary.on_hand),
            Measure::Backorders => Some(summary.backorders).filter(|_| summary.lost_sales.is_none()),
            Measure::CostPerPeriod => Some(summary.cost_per_period),
            Measure::FillRate => summary.fill_rate,
            Measure::LostSales => summary.lost_sales,
            Measure::WarehouseStock => summary.warehouse_stock,
            Measure::ReadyRate => Some(summary.ready_rate),
            Measure::CostDiff => self.difference.map(|difference| difference.cost),
            Measure::CostDiffPct => {
                self.difference.and_then(|difference| difference.cost.percent(0.0, difference.baseline_cost))
            }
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
            Column::LowerBound => self.summary.bounds.map(|bounds| bounds.lower),
            Column::UpperBound => self.summary.bounds.map(|bounds| bounds.upper),
            Column::Mean(measure) => self.estimate(measure).map(|estimate| estimate.mean),
            Column::Interval(measure) => self.estimate(measure).and_then(|estimate| estimate.half_width),
            Column::StandardError(measure) => self.estimate(measure).and_then(|estimate| estimate.standard_error),
        };
        number.map_or(Cell::Empty, Cell::Number)
    }
}
