//! A search's trial runs.

use std::sync::Mutex;

use super::workers::Workers;
use crate::model::{Estimator, System};
use crate::policy::{Forecast, Spec};
use crate::simulation::Run;
use crate::simulation::demand::Demand;
use crate::simulation::engine::period_loop::{self, Measurement};
use crate::simulation::engine::simulate;
use crate::simulation::schedule::Schedule;

/// The periods in a trial of one retailer. More retailers say more in each period, and need fewer.
const PERIODS_FOR_ONE: f64 = 240_000.0;
/// A full trial spans at least this many times the longest lead time and a cycle, and a short one a tenth of it.
const LEAD_TIMES: u64 = 200;
/// The periods on which a slow policy is tried, as a share of a full trial.
const SLOW_SHARE: u64 = 16;

/// The periods in a trial of full length.
pub fn periods(system: &System) -> u64 {
    let by_retailers = (PERIODS_FOR_ONE / (system.retailers().len() as f64).sqrt()) as u64;
    by_retailers.max(LEAD_TIMES * memory(system))
}

fn memory(system: &System) -> u64 {
    (system.longest_lead_time() + system.cycle_length().max(system.allocation_interval())).into()
}

pub struct Trials<'a> {
    pub system: &'a System,
    pub demand: Demand,
    pub workers: &'a dyn Workers,
    pub periods: u64,
    progress: &'a (dyn Fn(f64) + Sync),
    /// The retailer-periods that the search is expected to take, and the share of progress that is still to be reported.
    expected_size: f64,
    unreported: Mutex<f64>,
}

impl<'a> Trials<'a> {
    pub fn new(
        system: &'a System,
        demand: Demand,
        workers: &'a dyn Workers,
        expected_size: u64,
        progress: &'a (dyn Fn(f64) + Sync),
    ) -> Self {
        let (periods, expected_size) = (periods(system), expected_size as f64);
        Self { system, demand, workers, periods, progress, expected_size, unreported: Mutex::new(1.0) }
    }

    /// The periods in one `part` of a full trial.
    pub fn part(&self, part: u64) -> u64 {
        (self.periods / part).max(LEAD_TIMES / 10 * memory(self.system))
    }

    /// The periods on which a slow policy is tried.
    pub fn slow_periods(&self) -> u64 {
        self.part(SLOW_SHARE)
    }

    /// A run with shortages charged at `price`, if there is one. There is none if the rule ran away.
    pub fn run(&self, spec: &Spec, price: Option<f64>, demand: &Demand, periods: u64) -> Option<Run> {
        let schedule = Schedule::new(self.system, periods);
        let measurement = Measurement { accounting: spec.accounting, estimator: Estimator::Sampled, schedule };
        let share = schedule.retailer_periods(self.system) as f64 / self.expected_size;
        let progress = |done: f64| self.report(done * share);
        match price.map(|price| self.system.priced(price)) {
            // The rule must not take the price at which it is charged for the one that it decides by.
            Some(charged) => {
                let mut rule = spec.rule(self.system, &Forecast::of(self.system));
                period_loop::run(&charged, measurement, &mut *rule, demand.clone(), &progress).ok()
            }
            None => simulate(self.system, measurement, spec, demand.clone(), &progress).ok(),
        }
    }

    pub fn cost(&self, spec: &Spec, price: Option<f64>, demand: &Demand, periods: u64) -> f64 {
        self.run(spec, price, demand, periods).map_or(f64::INFINITY, |run| run.cost.mean)
    }

    /// The cost of each of `specs` on the search's own demands, side by side.
    pub fn costs(&self, specs: &[Spec], periods: u64) -> Vec<f64> {
        self.workers
            .map(specs.len(), &|index| self.cost(&specs[index], specs[index].shortage_cost, &self.demand, periods))
    }

    /// Whether `slow` costs less than `other` by three standard errors, on a short run.
    pub fn clearly_beats(&self, slow: &Spec, other: &Spec, demand: &Demand) -> bool {
        let [Some(slow), Some(other)] = [slow, other].map(|spec| self.run(spec, None, demand, self.slow_periods()))
        else {
            return false;
        };
        let (difference, batches) = (slow.cost_above(&other), slow.batch_costs.len() as u64);
        batches > 1 && difference.mean + 3.0 * difference.standard_error(batches) < 0.0
    }

    /// A search's length is not known beforehand, so the last of its progress is reported more and more slowly.
    fn report(&self, share: f64) {
        let Ok(mut unreported) = self.unreported.lock() else { return };
        let reported = (share * (4.0 * *unreported).min(1.0)).min(*unreported);
        *unreported -= reported;
        drop(unreported);
        (self.progress)(reported);
    }

    pub fn finish(self) {
        (self.progress)(self.unreported.into_inner().unwrap_or(0.0));
    }
}
