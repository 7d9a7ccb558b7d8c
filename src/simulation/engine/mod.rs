//! Running one rule on one system.
//!
//! [`period`] runs one period of any rule on any system, and [`period_loop`] repeats and measures it. [`block`] is a
//! faster engine for the paper's case, and [`candidates`] one that runs many candidates of a search side by side.

pub mod block;
pub mod candidates;
pub mod period;
pub mod period_loop;
pub mod run;

use self::period_loop::Measurement;
use self::run::Run;
use super::demand::Demand;
use crate::model::{Error, System};
use crate::policy::{Forecast, Spec};

/// One run, on the faster engine if that covers it.
pub fn simulate(
    system: &System,
    measurement: Measurement,
    spec: &Spec,
    demand: Demand,
    progress: &dyn Fn(f64),
) -> Result<Run, Error> {
    if let Some(rule) = block::rule_for(system, spec) {
        return Ok(block::run(system, measurement, spec, rule, demand, progress));
    }
    period_loop::run(system, measurement, &mut *spec.rule(system, &Forecast::of(system)), demand, progress)
}
