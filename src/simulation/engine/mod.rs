//! Running one rule on one system.
//!
//! [`period`] is the one loop, which runs any rule on any system, and [`general`] measures it. [`block`] is a faster
//! engine for the paper's case.

pub mod block;
pub mod general;
pub mod period;
pub mod run;

use self::general::Measurement;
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
    general::run(system, measurement, &mut *spec.rule(system, &Forecast::of(system)), demand, progress)
}
