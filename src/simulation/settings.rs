//! What to simulate, and for how long.

use fearless_simd::Level;

use super::demand::Demand;
use super::schedule::Schedule;
use super::{Digest, Run, Summary, VERSION, block};
use crate::model::{Accounting, Choice, Error, Estimator, Parameter, Policy, System, limit};
use crate::numeric::lanes;

/// The settings of a simulation. The defaults are the paper's, with seed 1998.
///
/// The demands depend only on the seed, the system and the replication number, so simulations that
/// differ in policy, accounting or estimator see the same ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Simulation {
    pub(crate) policy: Policy,
    pub(crate) accounting: Accounting,
    pub(crate) estimator: Estimator,
    pub(crate) seed: u64,
    pub(crate) periods: u64,
    pub(crate) replications: u32,
    pub(crate) vectors: bool,
}

impl Default for Simulation {
    fn default() -> Self {
        Self::new()
    }
}

impl Simulation {
    /// One run of 200,000 periods of the hybrid policy, sampled under the paper's accounting.
    pub fn new() -> Self {
        Self {
            policy: Policy::Hybrid,
            accounting: Accounting::Paper,
            estimator: Estimator::Sampled,
            seed: 1998,
            periods: 200_000,
            replications: 1,
            vectors: true,
        }
    }

    /// How the warehouse orders and allocates.
    pub fn policy(self, policy: Policy) -> Self {
        Self { policy, ..self }
    }

    /// What is charged.
    pub fn accounting(self, accounting: Accounting) -> Self {
        Self { accounting, ..self }
    }

    /// How cost is measured.
    pub fn estimator(self, estimator: Estimator) -> Self {
        Self { estimator, ..self }
    }

    /// The seed that each run's own is derived from.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The periods measured in each run after its warm-up, rounded up to whole cycles.
    pub fn periods(self, periods: u64) -> Self {
        Self { periods, ..self }
    }

    /// The number of independent runs.
    pub fn replications(self, replications: u32) -> Self {
        Self { replications, ..self }
    }

    /// Uses none of the processor's optional vector instructions. Only the speed changes.
    pub fn without_vectors(self) -> Self {
        Self { vectors: false, ..self }
    }

    /// Simulates `system` on the calling thread.
    ///
    /// # Errors
    /// For the conditional estimator with gamma demand, or a job past the limits in `docs/limits.md`.
    pub fn run(&self, system: &System) -> Result<Summary, Error> {
        self.check(system)?;
        let runs: Vec<Run> =
            (0..self.replications).map(|replication| self.run_once(system, replication, &|_| {})).collect();
        Ok(Summary::new(system, self, &runs))
    }

    /// The demands that a replication meets, one for each retailer, period by period from the start
    /// of the warm-up. With them another simulator can be held against this one.
    pub fn demands(&self, system: &System, replication: u32) -> impl Iterator<Item = Vec<f64>> + use<> {
        let (mut demand, instructions, count) =
            (self.demand(system, replication), self.instructions(), system.retailers().len());
        let next_block = move || {
            demand.draw_block(instructions);
            let rows = demand.rows.chunks(lanes::vectors_for(count));
            rows.map(|row| row.as_flattened()[..count].to_vec()).collect::<Vec<_>>()
        };
        std::iter::repeat_with(next_block).flatten()
    }

    /// Refuses what [`run`](Self::run) would, without doing any of the work.
    pub(crate) fn check(&self, system: &System) -> Result<(), Error> {
        Parameter::Periods.check(self.periods as f64)?;
        Parameter::Replications.check(self.replications.into())?;
        if self.estimator == Estimator::Conditional {
            system.require_normal_demand("estimator = \"conditional\"")?;
        }
        system.check_cost_terms(self.accounting)?;
        system.check_cost_terms(self.policy.follows(self.accounting))?;
        let retailers = system.retailers().len() as u64;
        let pipeline = retailers * u64::from(system.longest_lead_time());
        Parameter::Retailers.check_size(
            "retailers × (order_lead_time + the longest lead time)",
            pipeline,
            limit::PIPELINE,
        )?;
        if self.policy == Policy::Optimal {
            let lookahead = retailers * u64::from(system.order_lead_time().div_ceil(system.cycle_length()));
            Parameter::Policy.check_size(
                "under the optimal policy, retailers × order_lead_time / cycle_length",
                lookahead,
                limit::LOOKAHEAD,
            )?;
        }
        Parameter::Periods.check_size("retailers × periods", self.retailer_periods(system), limit::RUN_SIZE)
    }

    /// One replication of a system that has passed [`check`](Self::check).
    /// It tells `progress` of each further share of itself that is done, and the shares add up to one.
    pub(crate) fn run_once(&self, system: &System, replication: u32, progress: &dyn Fn(f64)) -> Run {
        block::run(system, self, replication, progress)
    }

    /// Identifies a run by everything that determines its numbers. `system` is [`Digest::of_system`].
    pub(crate) fn run_identity(&self, system: Digest, replication: u32) -> Digest {
        let choices = [self.policy.name(), self.accounting.name(), self.estimator.name()].join(" ");
        self.run_seed(system, replication).with(format!("{VERSION} {choices} {}", self.periods))
    }

    /// A run's time in rough units, for starting long runs first and sharing runs out evenly.
    pub(crate) fn work(&self, system: &System) -> u64 {
        let weight = match (self.policy, self.estimator) {
            (Policy::Optimal, _) => 300,
            (_, Estimator::Conditional) => 5,
            (Policy::FullHybrid, _) => 2,
            _ => 1,
        };
        weight * self.retailer_periods(system)
    }

    fn retailer_periods(&self, system: &System) -> u64 {
        let schedule = Schedule::new(system, self.periods);
        (schedule.warm_up_cycles + schedule.cycles) * u64::from(system.cycle_length()) * system.retailers().len() as u64
    }

    fn run_seed(&self, system: Digest, replication: u32) -> Digest {
        system.with([self.seed, replication.into()].map(u64::to_le_bytes).as_flattened())
    }

    pub(super) fn demand(&self, system: &System, replication: u32) -> Demand {
        Demand::new(system, self.run_seed(Digest::of_system(system), replication))
    }

    pub(super) fn instructions(&self) -> Level {
        if self.vectors { Level::new() } else { Level::fallback() }
    }
}
