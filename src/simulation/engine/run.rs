//! What is kept of one run.

use crate::model::System;
use crate::numeric::statistics::Spread;
use crate::simulation::Totals;

/// All that is kept of a run. Each `Spread` has the run's mean and the variation between its batches.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub base_stock: Option<f64>,
    pub cost: Spread,
    pub p_aa: Spread,
    pub on_hand: Spread,
    pub backorders: Spread,
    pub ready_rate: Spread,
    /// Kept whole so that two policies can be compared batch by batch.
    pub batch_costs: Vec<f64>,
    /// A run from a journal of format 1 has none.
    pub fill_rate: Option<Spread>,
    pub lost_sales: Option<Spread>,
    pub warehouse_stock: Option<Spread>,
    /// The parameters that a search found, as `policy_parameters` shows them.
    pub parameters: Option<String>,
}

/// Per cycle or per period over one batch.
pub struct Batch {
    pub cycles: f64,
    pub cost: f64,
    pub p_aa: f64,
    pub on_hand: f64,
    pub backorders: f64,
    pub ready_rate: f64,
    /// Positive demand, and the part of it that the shelf did not meet in its own period.
    pub demand: f64,
    pub unmet: f64,
    pub warehouse_stock: f64,
}

impl Batch {
    /// Under the full accounting.
    pub fn of(system: &System, totals: &Totals, cycles: f64) -> Self {
        let periods = cycles * f64::from(system.cycle_length());
        let per_period = |sum: f64| sum / periods;
        Self {
            cycles,
            cost: totals.cost(system) / cycles,
            p_aa: 0.0,
            on_hand: per_period(totals.retailers.on_hand),
            backorders: if system.loses_sales() { 0.0 } else { per_period(totals.retailers.short) },
            ready_rate: 1.0 - totals.retailers.retailers_short / (periods * system.retailers().len() as f64),
            demand: per_period(totals.retailers.demand),
            unmet: per_period(totals.retailers.unmet),
            warehouse_stock: per_period(totals.warehouse_stock),
        }
    }
}

impl Run {
    pub fn of(system: &System, batches: &[Batch], base_stock: Option<f64>) -> Self {
        let cycles: f64 = batches.iter().map(|batch| batch.cycles).sum();
        let spread = |value: &dyn Fn(&Batch) -> f64| {
            // Batches may differ by a cycle, so the mean weights them. A constant stays exact.
            let first = value(&batches[0]);
            let weighted: f64 = batches.iter().map(|batch| (value(batch) - first) * batch.cycles).sum();
            Spread { mean: first + weighted / cycles, ..Spread::of(batches.iter().map(value)) }
        };
        let demand = spread(&|batch| batch.demand).mean;
        let unmet = spread(&|batch| batch.unmet);
        let of_demand = |units: f64| if demand > 0.0 { units / demand } else { 0.0 };
        // The variance of a ratio is that of its residuals, by the delta method.
        let residuals = spread(&|batch| of_demand(batch.unmet - of_demand(unmet.mean) * batch.demand));
        Self {
            base_stock,
            cost: spread(&|batch| batch.cost),
            p_aa: spread(&|batch| batch.p_aa),
            on_hand: spread(&|batch| batch.on_hand),
            backorders: spread(&|batch| batch.backorders),
            ready_rate: spread(&|batch| batch.ready_rate),
            batch_costs: batches.iter().map(|batch| batch.cost).collect(),
            fill_rate: Some(Spread { mean: 1.0 - of_demand(unmet.mean), ..residuals }),
            lost_sales: system.loses_sales().then_some(unmet),
            warehouse_stock: system.keeps_stock().then(|| spread(&|batch| batch.warehouse_stock)),
            parameters: None,
        }
    }

    /// Each batch's cost less that of the same batch in `baseline`.
    pub fn cost_above(&self, baseline: &Self) -> Spread {
        let differences = self.batch_costs.iter().zip(&baseline.batch_costs).map(|(ours, theirs)| ours - theirs);
        Spread { mean: self.cost.mean - baseline.cost.mean, ..Spread::of(differences) }
    }
}
