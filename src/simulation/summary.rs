//! From runs to estimates with intervals.

use super::schedule::Schedule;
use super::{Run, Simulation};
use crate::model::{Estimator, Policy, Retailer, System};
use crate::numeric::statistics::{self, Spread};
use crate::policy::{self, Bounds};

/// From this many replications on, their scatter alone sets the interval. Below it, t would be
/// needlessly wide, so the runs' batches are pooled.
const AMPLE_REPLICATIONS: usize = 10;
/// Cost is too skewed for a t interval until about this many independent shortages have occurred.
const FEWEST_SHORTAGES: f64 = 40.0;
/// An event that was never seen may still have this expected count, at the 97.5% level.
const UNSEEN_EVENTS: f64 = 3.689;

/// A simulated figure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean over all runs.
    pub mean: f64,
    /// The half-width of its 95% interval, unless the simulation was too short to give one.
    pub half_width: Option<f64>,
    /// Its standard error, under the same condition.
    pub standard_error: Option<f64>,
}

impl Estimate {
    /// 100 (self − `origin`) / `base`, unless the base is zero.
    pub(crate) fn percent(self, origin: f64, base: f64) -> Option<Self> {
        let scale = |value: f64| 100.0 * value / base.abs();
        (base != 0.0).then(|| Self {
            mean: scale(self.mean - origin),
            half_width: self.half_width.map(scale),
            standard_error: self.standard_error.map(scale),
        })
    }
}

/// What a simulation found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The level that the policy orders up to, summed over retailers if they order for themselves.
    /// The optimal policy has none.
    pub base_stock: Option<f64>,
    /// The bounds under the accounting charged. They do not hold for gamma demand.
    pub bounds: Option<Bounds>,
    /// Cost per cycle.
    pub cost: Estimate,
    /// 100 (cost − lower bound) / lower bound with its sign, if there is a lower bound other than zero.
    pub gap_pct: Option<Estimate>,
    /// The share of cycles in which the allocation assumption held, if the policy allocates.
    pub p_aa: Option<Estimate>,
    /// Stock on hand at the end of a period, at all retailers together.
    pub on_hand: Estimate,
    /// Backorders at the end of a period, at all retailers together.
    pub backorders: Estimate,
    /// The share of retailer-periods that end without a backorder.
    pub ready_rate: Estimate,
    /// The periods that each run discarded before measuring.
    pub warm_up: u64,
}

impl Summary {
    pub(crate) fn new(system: &System, simulation: &Simulation, runs: &[Run]) -> Self {
        let bounds = policy::bounds(system, simulation.accounting).ok();
        let evidence = Evidence::new(system, simulation);
        let estimate =
            |spread: fn(&Run) -> Spread, rare_event: f64| evidence.estimate(runs.iter().map(spread), rare_event);
        let cost = estimate(|run| run.cost, rare_imbalance_cost(system, simulation, bounds));
        let may_vary = f64::from(system.retailers().iter().any(|retailer| retailer.demand_sd() > 0.0));
        let one_retailer_period = 1.0 / (system.retailers().len() as f64 * f64::from(system.cycle_length()));
        Self {
            base_stock: runs[0].base_stock,
            bounds,
            cost,
            gap_pct: bounds.and_then(|bounds| cost.percent(bounds.lower, bounds.lower)),
            p_aa: (simulation.policy != Policy::Decentralized).then(|| estimate(|run| run.p_aa, may_vary)),
            on_hand: estimate(|run| run.on_hand, 0.0),
            backorders: estimate(|run| run.backorders, 0.0),
            ready_rate: estimate(|run| run.ready_rate, may_vary * one_retailer_period),
            warm_up: evidence.schedule.warm_up_cycles * u64::from(system.cycle_length()),
        }
    }

    /// This summary's cost less that of `baseline`, runs of another policy on the same demands.
    pub(crate) fn cost_difference(
        &self,
        system: &System,
        simulation: &Simulation,
        runs: &[Run],
        baseline: &[Run],
    ) -> Estimate {
        let differences = runs.iter().zip(baseline).map(|(ours, theirs)| Spread {
            mean: ours.cost.mean - theirs.cost.mean,
            ..Spread::of(ours.batch_costs.iter().zip(&theirs.batch_costs).map(|(ours, theirs)| ours - theirs))
        });
        let either = simulation.policy(Policy::Hybrid);
        Evidence::new(system, simulation).estimate(differences, rare_imbalance_cost(system, &either, self.bounds))
    }
}

/// The conditional estimator sees only cycles that are out of balance, and a run may have few or
/// none. One such cycle is put at what uncertainty costs an average retailer.
fn rare_imbalance_cost(system: &System, simulation: &Simulation, bounds: Option<Bounds>) -> f64 {
    let (Estimator::Conditional, Some(bounds)) = (simulation.estimator, bounds) else { return 0.0 };
    if simulation.policy == Policy::Relaxed || system.retailers().iter().all(|retailer| retailer.demand_sd() == 0.0) {
        return 0.0;
    }
    let cycle = f64::from(system.cycle_length());
    let holding: f64 =
        system.retailers().iter().map(|retailer| retailer.costs().holding() * retailer.demand_mean()).sum();
    let of_uncertainty = bounds.lower - system.order_cost() - 0.5 * cycle * (cycle - 1.0) * holding;
    // A cycle with no order at all also saves K.
    of_uncertainty.abs() / system.retailers().len() as f64 + system.order_cost()
}

/// How much was simulated, and so which interval it supports.
struct Evidence {
    schedule: Schedule,
    replications: usize,
    enough_shortages: bool,
}

impl Evidence {
    fn new(system: &System, simulation: &Simulation) -> Self {
        let schedule = Schedule::new(system, simulation.periods);
        let cycles = schedule.cycles as f64 * f64::from(simulation.replications);
        let enough_shortages = shortages_per_cycle(system).is_none_or(|rate| rate * cycles >= FEWEST_SHORTAGES);
        Self { schedule, replications: simulation.replications as usize, enough_shortages }
    }

    /// `rare_event` is what one cycle could add to the sum, of a kind so rare that the scatter may miss it.
    fn estimate(&self, runs: impl Iterator<Item = Spread> + Clone, rare_event: f64) -> Estimate {
        let (replications, batches) = (self.replications as u64, self.schedule.batches);
        let between = Spread::of(runs.clone().map(|run| run.mean));
        let (spread, count) = if self.replications >= AMPLE_REPLICATIONS || batches == 1 {
            (between, replications)
        } else {
            let squares = runs.map(|run| run.squares).sum::<f64>() + batches as f64 * between.squares;
            (Spread { squares, ..between }, replications * batches)
        };
        let standard_error = (count > 1 && self.enough_shortages).then(|| spread.standard_error(count));
        let unseen = UNSEEN_EVENTS * rare_event / (replications as f64 * self.schedule.cycles as f64);
        let half_width = standard_error.map(|error| statistics::t_critical(count - 1) * error + unseen);
        Estimate { mean: between.mean, half_width, standard_error }
    }
}

/// Roughly how many independent shortages a cycle has, or surpluses if those are rarer. Retailers
/// that move together, or that one dwarfs, count for less. There is no such rate for certain demand.
fn shortages_per_cycle(system: &System) -> Option<f64> {
    let spread = |retailer: &Retailer| retailer.demand_sd() * retailer.costs().holding();
    let chance = |retailer: &Retailer| {
        let costs = retailer.costs();
        let short = f64::from(system.cycle_length()) * costs.holding() / (costs.shortage() + costs.holding());
        short.min(1.0 - short)
    };
    let sum = |term: &dyn Fn(&Retailer) -> f64| system.retailers().iter().map(term).sum::<f64>();
    let (total, squares) = (sum(&spread), sum(&|retailer| spread(retailer) * spread(retailer)));
    let together = system.demand_correlation().max(0.0);
    (total > 0.0).then(|| {
        sum(&|retailer| chance(retailer) * spread(retailer)) * total
            / ((1.0 - together) * squares + together * total * total)
    })
}
