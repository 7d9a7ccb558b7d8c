//! The least stock that meets a target fill rate.
//!
//! A policy holds more as shortages cost more, so the search is for the shortage cost at which it just meets the
//! target. That cost is the constraint's Lagrange multiplier. The cover policy knows no costs, and its periods move
//! instead.

use super::trials::Trials;
use crate::model::{Accounting, Parameter, System};
use crate::numeric::minimise::least;
use crate::numeric::roots;
use crate::policy::{Forecast, Levels, Parameters, Spec, economic_cycles};

/// The search is in the logarithm of p/h or of the periods, within this reach of zero and to this tolerance.
const REACH: f64 = 20.0;
const TOLERANCE: f64 = 2e-3;
/// In whole units the fill rate moves in steps, and finding a step's edge more closely would gain little.
const DISCRETE_TOLERANCE: f64 = 2e-2;
/// The logarithm from which the search starts, unless an earlier search gave a shortage cost.
const FIRST_LOG: f64 = 2.0;
/// The first step in the logarithm. Steps double until the target is bracketed.
const FIRST_STEP: f64 = 0.5;
/// Several starts are compared on trials of the full length divided by this.
const SCREENING_PART: u64 = 4;
/// Scales the logarithm for periods of cover, where a small change is much stock.
const COVER_SCALE: f64 = 0.25;
/// Below p = h, each unit of the logarithm lowers the reorder point by this many standard deviations for each extra
/// cycle that an order lasts. Such orders can be put off much further than a lower shortage cost alone would move them.
const REORDER_DELAY: f64 = 0.25;
/// Pauses lose these shares of the demand that the target lets go unmet.
const LOST_IN_PAUSES: [f64; 2] = [0.6, 0.9];

pub fn meet(trials: &Trials, spec: Spec) -> Spec {
    meet_within(trials, spec, if spec.policy.samples_demand() { trials.slow_periods() } else { trials.periods })
}

/// More starts, for lost sales: those whose order is nearest the economic quantity, with a pause before each order.
///
/// Stock cannot fall below zero, so no reorder point leaves the shelves empty for longer than a lead time. Without a
/// pause, large orders overshoot the target.
pub fn with_pauses(system: &System, starts: &[Spec]) -> Vec<Spec> {
    let Some(target) = system.target_fill_rate().filter(|_| system.loses_sales()) else { return Vec::new() };
    let cycles = economic_cycles(system, &Forecast::of(system)).round();
    let mut paused = Vec::new();
    for start in starts.iter().filter(|start| cycles > 1.0 && start.parameters.cycles == cycles) {
        for share in LOST_IN_PAUSES {
            let idle = share * (1.0 - target);
            let pause = cycles * idle / (1.0 - idle);
            paused.push(Spec { parameters: Parameters { pause, ..start.parameters }, ..*start });
        }
    }
    paused
}

/// The cheapest of `starts` once each meets the target.
pub fn cheapest_that_meets(trials: &Trials, starts: &[Spec]) -> Spec {
    let periods = trials.part(SCREENING_PART);
    let cost = |index: usize| trials.cost(&meet_within(trials, starts[index], periods), None, &trials.demand, periods);
    meet(trials, starts[least(&trials.workers.map(starts.len(), &cost))])
}

fn meet_within(trials: &Trials, spec: Spec, periods: u64) -> Spec {
    let system = trials.system;
    let target = system.target_fill_rate().unwrap_or(0.0);
    let holding = system.retailers().iter().map(|retailer| retailer.costs().holding()).fold(0.0, f64::max);
    let needs_more_than = match spec.policy.follows(spec.accounting) {
        Accounting::Paper => holding * f64::from(system.cycle_length() - 1),
        Accounting::Full => 0.0,
    };
    let at = |log: f64| {
        if spec.policy.accepts(Parameter::CoverPeriods) {
            let cover_periods = Some(libm::exp(COVER_SCALE * log));
            return Spec { levels: Levels { cover_periods, ..spec.levels }, ..spec };
        }
        let delay = REORDER_DELAY * (spec.parameters.cycles - 1.0) * log.min(0.0);
        let parameters = Parameters { reorder_safety: spec.parameters.reorder_safety + delay, ..spec.parameters };
        Spec { shortage_cost: Some(needs_more_than + holding * libm::exp(log)), parameters, ..spec }
    };
    let mut least_enough = REACH;
    let excess = |log: f64| {
        let run = trials.run(&at(log.min(REACH)), None, &trials.demand, periods);
        let fill_rate = run.and_then(|run| run.fill_rate).map_or(0.0, |spread| spread.mean);
        if fill_rate >= target {
            least_enough = least_enough.min(log);
        }
        if log > REACH { 1.0 } else { libm::log((1.0 - target) / (1.0 - fill_rate).max(1e-9)) }
    };
    let start = spec.shortage_cost.map_or(FIRST_LOG, |cost| libm::log((cost - needs_more_than) / holding));
    let tolerance = if system.demand_distribution().is_discrete() { DISCRETE_TOLERANCE } else { TOLERANCE };
    roots::root_near(excess, start, FIRST_STEP, -REACH, tolerance);
    at(least_enough)
}
