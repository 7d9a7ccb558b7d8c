//! A search's trial runs.

use std::sync::{Mutex, OnceLock};

use fearless_simd::Level;

use super::workers::Workers;
use crate::model::{Estimator, Retailer, System};
use crate::policy::{Forecast, Spec};
use crate::simulation::demand::Demand;
use crate::simulation::engine::candidates::{self, CANDIDATES};
use crate::simulation::engine::period_loop::{self, Measurement};
use crate::simulation::engine::simulate;
use crate::simulation::schedule::Schedule;
use crate::simulation::{Digest, Run};

/// The periods in a trial of one retailer. N retailers give more information in each period, so their trial is this
/// divided by √N.
const PERIODS_FOR_ONE: f64 = 240_000.0;
/// A full trial spans at least this many times the longest lead time and a cycle.
const MIN_LEAD_TIMES: u64 = 200;
/// The same for a shortened trial.
const MIN_SHORT_LEAD_TIMES: u64 = 20;
/// A slow policy is tried on the full length divided by this.
const SLOW_PART: u64 = 16;
/// A slow policy replaces the best so far only if it is cheaper by this many standard errors.
const WINNING_MARGIN: f64 = 3.0;
/// A trial that meets no shortage is no evidence against a rule that would meet this many: the "rule of three".
const UNSEEN_SHORTAGES: f64 = 3.0;
/// A vector of candidates counts for this many trials in the reports of progress.
const TRIALS_PER_VECTOR: f64 = 3.0;
/// Progress is reported at its full rate until this share is left, and then ever more slowly.
const SLOW_PROGRESS_SHARE: f64 = 0.25;

/// The periods in a trial of full length.
pub fn periods(system: &System) -> u64 {
    let by_retailers = (PERIODS_FOR_ONE / (system.retailers().len() as f64).sqrt()) as u64;
    by_retailers.max(MIN_LEAD_TIMES * memory(system))
}

fn memory(system: &System) -> u64 {
    (system.longest_lead_time() + system.longest_interval()).into()
}

pub struct Trials<'a> {
    pub system: &'a System,
    pub seed: Digest,
    /// The demands that the descent meets, and a full trial of them once it has been drawn for the lanes.
    pub demand: Demand,
    drawn: OnceLock<Vec<f32>>,
    pub workers: &'a dyn Workers,
    pub periods: u64,
    progress: &'a (dyn Fn(f64) + Sync),
    /// The retailer-periods that the search is expected to take, and the share of progress that is still to be
    /// reported.
    expected_size: f64,
    unreported: Mutex<f64>,
}

impl<'a> Trials<'a> {
    pub fn new(
        system: &'a System,
        seed: Digest,
        instructions: Level,
        workers: &'a dyn Workers,
        expected_size: u64,
        progress: &'a (dyn Fn(f64) + Sync),
    ) -> Self {
        let periods = periods(system);
        let expected_size = expected_size as f64;
        let demand = Demand::new(system, seed.with("parameters"), instructions);
        let drawn = OnceLock::new();
        Self { system, seed, demand, drawn, workers, periods, progress, expected_size, unreported: Mutex::new(1.0) }
    }

    /// A separate stream of demands for each `purpose`.
    pub fn demand_for(&self, purpose: &str) -> Demand {
        Demand::new(self.system, self.seed.with(purpose), self.demand.instructions)
    }

    /// Whether candidates like `spec` can be run in the lanes of a vector.
    pub fn has_lanes(&self, spec: &Spec) -> bool {
        let priced = spec.shortage_cost.map(|cost| self.system.priced(cost));
        candidates::covers(priced.as_ref().unwrap_or(self.system), &spec.parameters, self.periods)
    }

    /// The periods in one `part` of a full trial.
    pub fn part(&self, part: u64) -> u64 {
        self.shortened(self.periods / part)
    }

    /// So many `periods`, unless that is too few for a trial of this system.
    pub fn shortened(&self, periods: u64) -> u64 {
        periods.max(MIN_SHORT_LEAD_TIMES * memory(self.system))
    }

    /// The periods on which a slow policy is tried.
    pub fn slow_periods(&self) -> u64 {
        self.part(SLOW_PART)
    }

    /// A run with shortages charged at `price`, if there is one. There is none if the rule diverged.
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
        // One retailer has few parameters, so its rounds would leave most lanes empty.
        if self.system.retailers().len() > 1 && specs.first().is_some_and(|spec| self.has_lanes(spec)) {
            let draw = || candidates::draw(self.system, self.periods, &mut self.demand.clone());
            return self.costs_in_lanes(specs, self.drawn.get_or_init(draw), periods);
        }
        self.workers
            .map(specs.len(), &|index| self.cost(&specs[index], specs[index].shortage_cost, &self.demand, periods))
    }

    /// The cost of each of `specs`, which [have lanes](Self::has_lanes), on the next demands from `demand`.
    pub fn fresh_costs(&self, specs: &[Spec], demand: &mut Demand, periods: u64) -> Vec<f64> {
        self.costs_in_lanes(specs, &candidates::draw(self.system, periods, demand), periods)
    }

    fn costs_in_lanes(&self, specs: &[Spec], demands: &[f32], periods: u64) -> Vec<f64> {
        let schedule = Schedule::without_hoarding(self.system, periods);
        let groups: Vec<&[Spec]> = specs.chunks(CANDIDATES).collect();
        let costs = |group: usize| {
            let costs = candidates::costs(self.system, groups[group], schedule, demands, self.demand.instructions);
            self.report(TRIALS_PER_VECTOR * schedule.retailer_periods(self.system) as f64 / self.expected_size);
            costs
        };
        self.workers.map(groups.len(), &costs).concat()
    }

    /// What shortages too rare for a trial of so many `periods` could add to the cost of a cycle. A rule that was fitted
    /// by trials cuts its stock until shortages show, which at extreme cost ratios is far too late.
    pub fn unseen_cost(&self, periods: u64) -> f64 {
        let system = self.system;
        if !system.charges_shortages() {
            return 0.0;
        }
        let shortage = |retailer: &Retailer| retailer.costs().shortage() * system.demand_moments(retailer).1;
        let dearest = system.retailers().iter().map(shortage).fold(0.0, f64::max);
        UNSEEN_SHORTAGES * dearest / Schedule::new(system, periods).cycles as f64
    }

    /// Whether `slow` costs less than `other` by [`WINNING_MARGIN`] standard errors, on a short run.
    pub fn clearly_beats(&self, slow: &Spec, other: &Spec, demand: &Demand) -> bool {
        let [Some(slow), Some(other)] = [slow, other].map(|spec| self.run(spec, None, demand, self.slow_periods()))
        else {
            return false;
        };
        let difference = slow.cost_above(&other);
        let batches = slow.batch_costs.len() as u64;
        batches > 1 && difference.mean + WINNING_MARGIN * difference.standard_error(batches) < 0.0
    }

    /// A search's length is not known beforehand, so the last of its progress is reported more and more slowly.
    fn report(&self, share: f64) {
        let Ok(mut unreported) = self.unreported.lock() else { return };
        let reported = (share * (*unreported / SLOW_PROGRESS_SHARE).min(1.0)).min(*unreported);
        *unreported -= reported;
        drop(unreported);
        (self.progress)(reported);
    }

    pub fn finish(self) {
        (self.progress)(self.unreported.into_inner().unwrap_or(0.0));
    }
}
