//! Many candidates for `tuned` or `echelon` at once, one in each lane of a vector, on demands that were drawn once.
//!
//! It is the period loop and the projected rule over again, without branches and in single precision. It only ranks
//! candidates: every figure that is reported comes from the period loop, and the tests hold the two together. The lane
//! count is fixed and nothing is fused, so every instruction set gives the same bits.

mod chain;
mod projection;
mod rationing;
mod rounding;
mod store;

use fearless_simd::{Level, prelude::*};

use self::chain::Chain;
pub use self::store::CANDIDATES;
use crate::model::System;
use crate::numeric::lanes::dispatch;
use crate::policy::{Forecast, Parameters, Spec, Targets};
use crate::simulation::demand::Demand;
use crate::simulation::schedule::Schedule;

/// Single precision has seven digits, so the stock in the system may be at most this many of its standard deviations,
const MAX_DEVIATIONS: f64 = 1000.0;
/// and at most this many whole units.
const MAX_WHOLE_UNITS: f64 = 1e6;
/// The range of that standard deviation in which nothing can overflow or underflow.
const DEVIATIONS: std::ops::Range<f64> = 1e-6..1e9;
/// The most vectors that the retailers' pipelines may take, which is 32 MiB, and the most demands that a trial may
/// have, which is 64 MiB.
const MAX_VECTORS: u64 = 1 << 19;
const MAX_DEMANDS: u64 = 1 << 24;
/// About the vectors that a retailer takes besides its pipeline.
const VECTORS_PER_RETAILER: u64 = 60;
/// Costs are added up in single precision for this many periods at a time.
const PERIODS_PER_SUBTOTAL: u64 = 64;

/// Whether the lanes have the precision and the room for trials of so many `periods`. They cannot pause.
pub fn covers(system: &System, parameters: &Parameters, periods: u64) -> bool {
    let forecast = Forecast::of(system);
    let targets = Targets::new(system, &forecast, parameters);
    let in_transit = forecast.means.iter().sum::<f64>() * f64::from(system.longest_lead_time());
    let stock = targets.order_up_to().abs() + in_transit;
    let vectors = system.retailers().len() as u64 * (VECTORS_PER_RETAILER + u64::from(system.longest_lead_time()));
    parameters.pause == 0.0
        && DEVIATIONS.contains(&targets.system_sd)
        && stock <= MAX_DEVIATIONS * targets.system_sd
        && (stock <= MAX_WHOLE_UNITS || !system.demand_distribution().is_discrete())
        && vectors <= MAX_VECTORS
        && Schedule::without_hoarding(system, periods).retailer_periods(system) <= MAX_DEMANDS
}

/// The next demands from `demand`, a period after another, for a trial of up to so many `periods` and its warm-up.
pub fn draw(system: &System, periods: u64, demand: &mut Demand) -> Vec<f32> {
    let count = Schedule::without_hoarding(system, periods).retailer_periods(system) as usize;
    let mut demands = Vec::with_capacity(count);
    while demands.len() < count {
        demands.extend(demand.next_period().iter().map(|&units| units as f32));
    }
    demands
}

/// The cost per cycle of each of up to [`CANDIDATES`] `specs`, which share their policy, their accounting and their
/// shortage cost. If they have such a cost, shortages are charged at it.
pub fn costs(system: &System, specs: &[Spec], schedule: Schedule, demands: &[f32], instructions: Level) -> Vec<f64> {
    let priced = specs[0].shortage_cost.map(|cost| system.priced(cost));
    let system = priced.as_ref().unwrap_or(system);
    let totals = dispatch!(instructions, simd => total_costs(simd, system, specs, schedule, demands));
    let per_cycle = |&total: &f64| if total.is_finite() { total / schedule.cycles as f64 } else { f64::INFINITY };
    totals[..specs.len()].iter().map(per_cycle).collect()
}

#[inline(always)]
fn total_costs<S: Simd>(
    simd: S,
    system: &System,
    specs: &[Spec],
    schedule: Schedule,
    demands: &[f32],
) -> [f64; CANDIDATES] {
    let mut chain = Chain::new(simd, system, specs);
    let cycle = u64::from(system.cycle_length());
    let warm_up = schedule.warm_up_cycles * cycle;
    let periods = warm_up + schedule.cycles * cycle;
    let mut totals = [0.0; CANDIDATES];
    let mut subtotal = store::splat(simd, 0.0);
    for (remaining, demands) in (0..periods).rev().zip(demands.chunks_exact(system.retailers().len())) {
        let cost = chain.period(demands);
        if remaining < periods - warm_up {
            subtotal += cost;
        }
        if remaining % PERIODS_PER_SUBTOTAL == 0 {
            for (total, part) in totals.iter_mut().zip(subtotal.to_array()) {
                *total += chain.cost_unit * f64::from(part);
            }
            subtotal = store::splat(simd, 0.0);
        }
    }
    totals
}
