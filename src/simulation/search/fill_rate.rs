//! The least stock that meets a target fill rate.
//!
//! A policy holds more as shortages get dearer, so the search is for the shortage cost at which it just meets the
//! target. That cost is the constraint's Lagrange multiplier. The cover policy knows no costs, and its periods move instead.

use super::trials::Trials;
use crate::model::{Accounting, Policy};
use crate::numeric::roots;
use crate::policy::{Levels, Spec};

/// The search is in the logarithm of p/h or of the periods, within this reach of zero and to this tolerance.
const REACH: f64 = 20.0;
const TOLERANCE: f64 = 2e-3;

pub fn meet(trials: &Trials, spec: Spec) -> Spec {
    let system = trials.system;
    let target = system.target_fill_rate().unwrap_or(0.0);
    let holding = system.retailers().iter().map(|retailer| retailer.costs().holding()).fold(0.0, f64::max);
    let needs_more_than = match spec.policy.follows(spec.accounting) {
        Accounting::Paper => holding * f64::from(system.cycle_length() - 1),
        Accounting::Full => 0.0,
    };
    let at = |log: f64| match spec.policy {
        // A thousandth of the cover is much stock, so its scale is finer.
        Policy::Cover => Spec { levels: Levels { cover_periods: Some(libm::exp(0.25 * log)), ..spec.levels }, ..spec },
        _ => Spec { shortage_cost: Some(needs_more_than + holding * libm::exp(log)), ..spec },
    };
    let periods = if spec.policy == Policy::Optimal { trials.slow_periods() } else { trials.periods };
    let mut least_enough = REACH;
    let excess = |log: f64| {
        let run = trials.run(&at(log.min(REACH)), None, &trials.demand, periods);
        let fill_rate = run.and_then(|run| run.fill_rate).map_or(0.0, |spread| spread.mean);
        if fill_rate >= target {
            least_enough = least_enough.min(log);
        }
        if log > REACH { 1.0 } else { libm::log((1.0 - target) / (1.0 - fill_rate).max(1e-9)) }
    };
    let start = spec.shortage_cost.map_or(2.0, |cost| libm::log((cost - needs_more_than) / holding));
    roots::root_near(excess, start, 0.5, -REACH, TOLERANCE);
    at(least_enough)
}
