//! What `--paper-methods` adds.

use serde::Serialize;

use crate::diagnostics::Problem;
use crate::model::{Accounting, Error, ErrorKind, Parameter};
use crate::planning::today::Situation;
use crate::policy::paper::Methods;
use crate::policy::{self, Plan};

/// The field names are the keys of the JSON.
#[derive(Serialize)]
pub struct PaperValues {
    /// Equation (25) at the hybrid and the optimal order.
    pub p_aa_hybrid: f64,
    pub p_aa_optimal: f64,
    /// Equation (15), or why it was refused.
    pub subset_sum: Option<SubsetValues>,
    pub subset_sum_refused: Option<String>,
    pub robbins_monro_order: f64,
    pub delta_q: f64,
    pub delta_c: f64,
    pub lower_bound: f64,
    pub upper_bound: f64,
    /// The most that the two algorithms differ by for one retailer, splitting the optimal order today.
    pub ranking_difference: f64,
}

#[derive(Serialize)]
pub struct SubsetValues {
    /// All three at the hybrid order.
    pub cost: f64,
    pub total_probability: f64,
    pub cost_with_true_probabilities: f64,
    /// The order that minimises it.
    pub order: f64,
}

/// Refuses, before any search, a situation that the paper's methods do not cover.
pub fn check(situation: &Situation) -> Result<(), Problem> {
    let warehouse = &situation.holdings.warehouse;
    let system = &situation.system;
    let refuse = |parameter, what: &str| {
        let cause = format!("the paper's methods are not supported with {what}");
        Err(Error::new(ErrorKind::Unsupported, parameter, cause, ""))
    };
    let checked = system.require_paper_model("--paper-methods").and_then(|()| {
        if situation.accounting != Accounting::Paper {
            refuse(Parameter::Accounting, "accounting = \"full\"")
        } else if warehouse.on_hand + warehouse.total_due() > 0.0 {
            refuse(Parameter::OrderLeadTime, "stock in the warehouse or on its way there")
        } else {
            Methods::new(system, &situation.positions()).map(drop)
        }
    });
    checked.map_err(|error| blame(situation, error))
}

fn blame(situation: &Situation, error: Error) -> Problem {
    situation.blame(error).with_fix("drop --paper-methods")
}

impl PaperValues {
    pub fn new(situation: &Situation, plan: &Plan, seed: u64) -> Result<Self, Problem> {
        Self::compute(situation, plan, seed).map_err(|error| blame(situation, error))
    }

    fn compute(situation: &Situation, plan: &Plan, seed: u64) -> Result<Self, Error> {
        let methods = Methods::new(&situation.system, &situation.positions())?;
        let bounds = policy::bounds(&situation.system, Accounting::Paper)?;
        let subsets = methods.subset_sum(plan.hybrid.order).and_then(|sum| {
            Ok(SubsetValues {
                cost: sum.cost,
                total_probability: sum.total_probability,
                cost_with_true_probabilities: sum.cost_with_true_probabilities,
                order: methods.subset_sum_order()?,
            })
        });
        let ranking = methods.ranking_allocation(plan.optimal.order)?;
        let non_ranking = methods.non_ranking_allocation(plan.optimal.order)?;
        Ok(Self {
            p_aa_hybrid: methods.assumption_probability(plan.hybrid.order)?,
            p_aa_optimal: methods.assumption_probability(plan.optimal.order)?,
            subset_sum_refused: subsets.as_ref().err().map(|error| error.cause.clone()),
            subset_sum: subsets.ok(),
            robbins_monro_order: methods.robbins_monro_order(seed),
            delta_q: methods.order_gap(),
            delta_c: methods.cost_gap(),
            lower_bound: bounds.lower,
            upper_bound: bounds.upper,
            ranking_difference: ranking.iter().zip(non_ranking).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max),
        })
    }
}
