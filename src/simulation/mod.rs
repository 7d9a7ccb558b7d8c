//! The long run: a system operated period by period, as in Section 6 of the paper.
//!
//! [`period`] is the one loop, which runs any rule on any system, and [`general`] measures it. [`block`] is a faster
//! engine for the paper's case. [`search`] finds a policy's parameters by trial runs.

mod block;
mod check;
mod demand;
mod general;
mod interval;
mod period;
#[cfg(test)]
mod properties;
mod run;
mod running;
mod schedule;
mod search;
mod seed;
mod settings;
mod summary;

pub use interval::Estimate;
pub use period::{Operation, Totals};
pub use run::Run;
#[cfg(feature = "bindings")]
pub use running::environment;
pub use search::Workers;
pub use seed::{Digest, SystemKey};
pub use settings::Simulation;
pub use summary::{Comparison, Summary};

use self::demand::Demand;
use self::general::Measurement;
use crate::model::{Error, System};
use crate::policy::{Forecast, Spec};

/// Raise this with any change that alters a simulated number, so that journals written before the
/// change are not reused. The journal kept in `tests/command/` shows when that is due.
pub const VERSION: u64 = 1;

/// One run, on the faster engine if that covers it.
fn simulate(
    system: &System,
    measurement: Measurement,
    spec: &Spec,
    demand: Demand,
    progress: &dyn Fn(f64),
) -> Result<Run, Error> {
    if block::covers(system, spec) {
        return Ok(block::run(system, measurement, spec, demand, progress));
    }
    general::run(system, measurement, &mut *spec.rule(system, &Forecast::of(system)), demand, progress)
}
