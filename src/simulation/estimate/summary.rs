//! From runs to what a simulation found.

use super::interval::{Estimate, SampleSize};
use crate::model::{Estimator, Policy, System};
use crate::numeric::statistics::Spread;
use crate::policy::{self, Bounds};
use crate::simulation::{Run, Simulation};

/// What a simulation found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The level that the policy orders up to, summed over retailers if they order for themselves.
    /// The optimal policy has none, nor has the tuned one under lost sales.
    pub base_stock: Option<f64>,
    /// The bounds under the accounting charged. They hold only in the paper's model.
    pub bounds: Option<Bounds>,
    /// Cost per cycle.
    pub cost: Estimate,
    /// 100 (cost − lower bound) / lower bound with its sign, if `bounds` has a lower bound other than zero.
    /// Outside the paper's model, hold `cost` against [`lower_bound`](crate::lower_bound).
    pub gap_pct: Option<Estimate>,
    /// The share of cycles in which the allocation assumption held, under the paper's policies that allocate.
    pub p_aa: Option<Estimate>,
    /// Stock on hand at the end of a period, at all retailers together.
    pub on_hand: Estimate,
    /// Backorders at the end of a period, at all retailers together. They are zero under lost sales.
    pub backorders: Estimate,
    /// The share of retailer-periods that end without a backorder or a lost sale.
    pub ready_rate: Estimate,
    /// The periods that each run discarded before measuring.
    pub warm_up: u64,
    /// False if the figures still depend on where the runs started, or keep growing. They then have no intervals.
    pub settled: bool,
    /// Cost per period.
    pub cost_per_period: Estimate,
    /// The share of positive demand that is met from the shelf in its own period. A simulation always gives it.
    pub fill_rate: Option<Estimate>,
    /// Units lost in a period, at all retailers together, if unmet demand is lost.
    pub lost_sales: Option<Estimate>,
    /// Stock at the warehouse at the end of a period, if it may keep any.
    pub warehouse_stock: Option<Estimate>,
}

/// Your own rule beside one of our policies, on the same demands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// What your rule did.
    pub rule: Summary,
    /// What the policy did.
    pub baseline: Summary,
    /// Your rule's cost per cycle less the policy's. Its interval is paired, and so far narrower than either cost's.
    pub cost_difference: Estimate,
}

impl Comparison {
    pub(crate) fn new(system: &System, simulation: &Simulation, runs: &[Run], baseline: &[Run]) -> Self {
        let rule = Summary::of_user_rule(system, simulation, runs);
        let cost_difference = rule.cost_difference(system, simulation, runs, baseline);
        Self { rule, baseline: Summary::new(system, simulation, baseline), cost_difference }
    }
}

impl Summary {
    pub(crate) fn new(system: &System, simulation: &Simulation, runs: &[Run]) -> Self {
        let bounds = policy::bounds(system, simulation.accounting_for(system)).ok();
        let sample = SampleSize::new(system, simulation, runs);
        let estimate =
            |spread: fn(&Run) -> Spread, rare_event: f64| sample.estimate(runs.iter().map(spread), rare_event);
        let cost = sample.of_cost(estimate(|run| run.cost, rare_imbalance_cost(system, simulation, bounds)));
        let may_vary = f64::from(system.retailers().iter().any(|retailer| retailer.demand_sd() > 0.0));
        let one_retailer_period = 1.0 / (system.retailers().len() as f64 * f64::from(system.cycle_length()));
        let recorded = |spread: fn(&Run) -> Option<Spread>| {
            let spreads: Vec<Spread> = runs.iter().map(spread).collect::<Option<_>>()?;
            Some(sample.estimate(spreads.into_iter(), 0.0))
        };
        let ready_rate = estimate(|run| run.ready_rate, may_vary * one_retailer_period);
        let if_seen = |estimate: Estimate| estimate.with_interval_if(sample.saw_shortages(system, ready_rate.mean));
        let backorders = estimate(|run| run.backorders, 0.0);
        let allocates = simulation.policy.is_from_paper() && !simulation.policy.earmarks_orders();
        Self {
            base_stock: runs[0].base_stock,
            bounds,
            cost,
            gap_pct: bounds.and_then(|bounds| cost.percent(bounds.lower, bounds.lower)),
            p_aa: (allocates && system.ships_on_delivery()).then(|| estimate(|run| run.p_aa, may_vary)),
            on_hand: estimate(|run| run.on_hand, 0.0),
            backorders: if follows_costs(system, simulation) {
                sample.of_shortages(backorders)
            } else {
                if_seen(backorders)
            },
            ready_rate,
            warm_up: sample.schedule.warm_up_cycles * u64::from(system.cycle_length()),
            settled: sample.is_steady,
            cost_per_period: cost.divided_by(system.cycle_length().into()),
            fill_rate: recorded(|run| run.fill_rate).map(if_seen),
            lost_sales: recorded(|run| run.lost_sales).map(if_seen),
            warehouse_stock: recorded(|run| run.warehouse_stock),
        }
    }

    pub(crate) fn of_user_rule(system: &System, simulation: &Simulation, runs: &[Run]) -> Self {
        // Like `cover`, it may allocate in any way and hold any amount of stock.
        Self::new(system, &simulation.policy(Policy::Cover), runs)
    }

    /// This summary's cost less that of `baseline`, runs of another policy on the same demands.
    pub(crate) fn cost_difference(
        &self,
        system: &System,
        simulation: &Simulation,
        runs: &[Run],
        baseline: &[Run],
    ) -> Estimate {
        let differences = runs.iter().zip(baseline).map(|(ours, theirs)| ours.cost_above(theirs));
        let either = simulation.policy(Policy::Hybrid);
        let sample = SampleSize::new(system, simulation, runs.iter().chain(baseline));
        sample.of_cost(sample.estimate(differences, rare_imbalance_cost(system, &either, self.bounds)))
    }
}

/// Whether the policy sets its stock by the costs, which then say how often it is short.
fn follows_costs(system: &System, simulation: &Simulation) -> bool {
    let has_own_level = simulation.levels_in_force().base_stock.is_none();
    has_own_level && simulation.policy.traits().uses_costs && system.charges_shortages()
}

/// The conditional estimator sees only cycles that are out of balance, and a run may have few or
/// none. One such cycle is put at what uncertainty costs an average retailer.
fn rare_imbalance_cost(system: &System, simulation: &Simulation, bounds: Option<Bounds>) -> f64 {
    let (Estimator::Conditional, Some(bounds)) = (simulation.estimator, bounds) else { return 0.0 };
    if simulation.policy.takes_stock_back() || system.retailers().iter().all(|retailer| retailer.demand_sd() == 0.0) {
        return 0.0;
    }
    let cycle = f64::from(system.cycle_length());
    let holding: f64 =
        system.retailers().iter().map(|retailer| retailer.costs().holding() * retailer.demand_mean()).sum();
    let of_uncertainty = bounds.lower - system.order_cost() - 0.5 * cycle * (cycle - 1.0) * holding;
    // A cycle with no order at all also saves K.
    of_uncertainty.abs() / system.retailers().len() as f64 + system.order_cost()
}
