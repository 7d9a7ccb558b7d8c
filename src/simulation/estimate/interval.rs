//! 95% confidence intervals, and when a simulation cannot support one.

use crate::model::{Estimator, Retailer, System};
use crate::numeric::statistics::{self, Spread};
use crate::simulation::schedule::Schedule;
use crate::simulation::{Run, Simulation};

/// From this many replications on, their variance alone sets the interval. Below it, t would be
/// needlessly wide, so the runs' batches are pooled.
const MIN_UNPOOLED_REPLICATIONS: usize = 10;
/// Cost is too skewed for a t interval until about this many independent shortages have occurred.
const MIN_SHORTAGES: f64 = 40.0;
/// An event that was never seen may still have this expected count, at the 97.5% level.
const UNSEEN_EVENTS: f64 = 3.689;
/// Ten or more independent batches show this much serial correlation about once in 5,000 runs.
const DRIFT_CORRELATION: f64 = 0.85;
/// Fewer batches than this cannot show a drift.
const MIN_DRIFT_BATCHES: usize = 10;

/// A simulated figure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean over all runs.
    pub mean: f64,
    /// The half-width of its 95% confidence interval, unless the simulation was too short or had not reached a steady
    /// state.
    pub half_width: Option<f64>,
    /// Its standard error, under the same condition.
    pub standard_error: Option<f64>,
}

impl Estimate {
    pub(crate) fn with_interval_if(self, is_supported: bool) -> Self {
        if is_supported { self } else { Self { half_width: None, standard_error: None, ..self } }
    }

    pub(crate) fn divided_by(self, divisor: f64) -> Self {
        let divide = |value: f64| value / divisor;
        Self {
            mean: divide(self.mean),
            half_width: self.half_width.map(divide),
            standard_error: self.standard_error.map(divide),
        }
    }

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

/// How much was simulated, and so which intervals it supports.
pub struct SampleSize {
    pub schedule: Schedule,
    pub is_steady: bool,
    estimator: Estimator,
    replications: usize,
    enough_shortages: bool,
}

impl SampleSize {
    pub fn new<'a>(system: &System, simulation: &Simulation, runs: impl IntoIterator<Item = &'a Run>) -> Self {
        let schedule = Schedule::new(system, simulation.periods);
        let cycles = schedule.cycles as f64 * f64::from(simulation.replications);
        let drifting = runs.into_iter().filter(|run| drifts(run)).count();
        Self {
            schedule,
            is_steady: schedule.reaches_steady_state && 2 * drifting <= simulation.replications as usize,
            estimator: simulation.estimator,
            replications: simulation.replications as usize,
            enough_shortages: shortages_per_cycle(system).is_none_or(|rate| rate * cycles >= MIN_SHORTAGES),
        }
    }

    /// `rare_event` is what one cycle could add to the sum, of a kind so rare that the sample variance may miss it.
    pub fn estimate(&self, runs: impl Iterator<Item = Spread> + Clone, rare_event: f64) -> Estimate {
        let replications = self.replications as u64;
        let batches = self.schedule.batches;
        let between = Spread::of(runs.clone().map(|run| run.mean));
        let (spread, count) = if self.replications >= MIN_UNPOOLED_REPLICATIONS || batches == 1 {
            (between, replications)
        } else {
            let squares = runs.map(|run| run.squares).sum::<f64>() + batches as f64 * between.squares;
            (Spread { squares, ..between }, replications * batches)
        };
        let standard_error = (count > 1 && self.is_steady).then(|| spread.standard_error(count));
        let unseen = UNSEEN_EVENTS * rare_event / (replications as f64 * self.schedule.cycles as f64);
        let half_width = standard_error.map(|error| statistics::t_critical(count - 1) * error + unseen);
        Estimate { mean: between.mean, half_width, standard_error }
    }

    /// Withholds the interval of a figure that is made of shortages, if too few can have occurred.
    pub fn of_shortages(&self, estimate: Estimate) -> Estimate {
        estimate.with_interval_if(self.enough_shortages)
    }

    /// Whether the runs saw enough shortages, for levels at which the costs do not say how many to expect.
    pub fn saw_shortages(&self, system: &System, ready_rate: f64) -> bool {
        let periods = self.schedule.cycles as f64 * f64::from(system.cycle_length()) * self.replications as f64;
        let is_certain = system.retailers().iter().all(|retailer| retailer.demand_sd() == 0.0);
        is_certain || (1.0 - ready_rate) * periods * system.retailers().len() as f64 >= MIN_SHORTAGES
    }

    /// The conditional estimator works shortages out, and need not wait for them.
    pub fn of_cost(&self, estimate: Estimate) -> Estimate {
        if self.estimator == Estimator::Conditional { estimate } else { self.of_shortages(estimate) }
    }
}

/// Whether each batch's cost follows the last one's too closely for chance, by von Neumann's ratio.
fn drifts(run: &Run) -> bool {
    let steps: f64 = run.batch_costs.windows(2).map(|pair| (pair[1] - pair[0]) * (pair[1] - pair[0])).sum();
    // Under certain demand nothing varies but rounding, which may well drift.
    let varies = run.cost.squares.sqrt() > 1e-4 * run.cost.mean.abs();
    run.batch_costs.len() >= MIN_DRIFT_BATCHES && varies && steps < 2.0 * (1.0 - DRIFT_CORRELATION) * run.cost.squares
}

/// How many equal, independent shortages a cycle would need to give cost the skew that it has. One
/// retailer's rare and costly shortages can set it, and retailers that move together count for less.
/// Surpluses stand in where they are rarer. There is no such rate for certain demand, or if shortages are not charged.
fn shortages_per_cycle(system: &System) -> Option<f64> {
    if !system.charges_shortages() {
        return None;
    }
    let stake = |retailer: &Retailer| retailer.costs().shortage() + retailer.costs().holding();
    let size = |retailer: &Retailer| retailer.demand_sd() * stake(retailer);
    let chance = |retailer: &Retailer| {
        let holding = f64::from(system.cycle_length()) * retailer.costs().holding();
        // Outside the paper's model p may be below h(m − 1), where the paper's fractile is no chance at all.
        let short = match system.needs_full_accounting() {
            Some(_) => holding / (holding + retailer.costs().shortage()),
            None => holding / stake(retailer),
        };
        short.min(1.0 - short)
    };
    let sum = |term: &dyn Fn(&Retailer) -> f64| system.retailers().iter().map(term).sum::<f64>();
    let square = |retailer: &Retailer| size(retailer) * size(retailer);
    let variance = sum(&|retailer| chance(retailer) * square(retailer));
    let third_moment = sum(&|retailer| chance(retailer) * square(retailer) * size(retailer));
    let effective_retailers = sum(&size) * sum(&size) / sum(&square);
    let design_effect = 1.0 + (effective_retailers - 1.0) * system.demand_correlation().max(0.0);
    let typical_size = third_moment / variance;
    (third_moment > 0.0).then(|| variance / (typical_size * typical_size) / design_effect)
}
