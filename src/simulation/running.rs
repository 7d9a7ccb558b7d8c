//! Running a simulation: its seeds, its policy, and the engine that suits them.

use fearless_simd::Level;

use super::demand::{Demand, Marginals};
use super::engine::period_loop::{self, Measurement};
use super::engine::{block, simulate};
use super::schedule::Schedule;
use super::search::{self, OneThread, Workers};
use super::{Comparison, Digest, Run, Simulation, Summary, SystemKey, VERSION};
use crate::model::{Choice, Error, Policy, System};
use crate::policy::{DecisionRule, Forecast, Spec, UserRule};

impl Simulation {
    /// Simulates `system` on the calling thread. A policy that is found by search is searched for first, on demands
    /// of its own.
    ///
    /// # Errors
    /// For a combination that `docs/reference/limits.md` refuses, or a job past its limits.
    pub fn run(&self, system: &System) -> Result<Summary, Error> {
        self.check(system)?;
        Ok(Summary::new(system, self, &self.runs(system)?))
    }

    /// Simulates `system` under your own `rule`, in place of the policy. Each replication starts from a clone of it.
    ///
    /// # Errors
    /// As [`run`](Self::run), or if the rule orders or ships what cannot be.
    pub fn run_rule(&self, system: &System, rule: &(impl DecisionRule + Clone)) -> Result<Summary, Error> {
        Ok(Summary::of_user_rule(system, self, &self.user_rule_runs(system, rule)?))
    }

    /// Simulates `system` under your own `rule` and under the policy, on the same demands.
    ///
    /// # Errors
    /// As [`run_rule`](Self::run_rule).
    pub fn compare(&self, system: &System, rule: &(impl DecisionRule + Clone)) -> Result<Comparison, Error> {
        self.check(system)?;
        Ok(Comparison::new(system, self, &self.user_rule_runs(system, rule)?, &self.runs(system)?))
    }

    /// The demands that a replication meets, one for each retailer, period by period from the start
    /// of the warm-up. With them another simulator can be held against this one.
    ///
    /// There are none for a system that [`run`](Self::run) refuses because its demand cannot be tabulated.
    pub fn demands(&self, system: &System, replication: u32) -> impl Iterator<Item = Vec<f64>> + use<> {
        let mut demand = Marginals::check(system).ok().map(|()| self.demand(system, replication));
        std::iter::from_fn(move || demand.as_mut().map(|demand| demand.next_period().to_vec()))
    }

    fn runs(&self, system: &System) -> Result<Vec<Run>, Error> {
        let spec = self.tune(system, &OneThread, &|_| {});
        (0..self.replications).map(|replication| self.run_once(system, &spec, replication, &|_| {})).collect()
    }

    fn user_rule_runs(&self, system: &System, rule: &(impl DecisionRule + Clone)) -> Result<Vec<Run>, Error> {
        self.check_measurement(system)?;
        let run = |replication| {
            let demand = self.demand(system, replication);
            period_loop::run(system, self.measurement(system), &mut UserRule(rule.clone()), demand, &|_| {})
        };
        (0..self.replications).map(run).collect()
    }

    /// The policy for a system that has passed [`check`](Self::check), after any search that it needs.
    /// It tells `progress` of each further share of the search that is done, and the shares add up to one.
    pub(crate) fn tune(&self, system: &System, workers: &dyn Workers, progress: &(dyn Fn(f64) + Sync)) -> Spec {
        let spec = Spec { levels: self.levels_in_force(), ..Spec::new(self.policy, self.accounting_for(system)) };
        if !search::is_needed(system, self) {
            return spec;
        }
        let seed = self.key(system).demands.with(self.seed.to_le_bytes()).with("search");
        search::tune(system, spec, seed, self.instructions(), workers, progress)
    }

    /// One replication under the `spec` that [`tune`](Self::tune) gave, with progress reported in the same way.
    pub(crate) fn run_once(
        &self,
        system: &System,
        spec: &Spec,
        replication: u32,
        progress: &dyn Fn(f64),
    ) -> Result<Run, Error> {
        let run = simulate(system, self.measurement(system), spec, self.demand(system, replication), progress)?;
        let describe = || spec.describe(&*spec.rule(system, &Forecast::of(system)));
        Ok(Run { parameters: search::is_needed(system, self).then(describe), ..run })
    }

    pub(crate) fn key(&self, system: &System) -> SystemKey {
        SystemKey::new(system, self.common_demands)
    }

    /// Identifies a run by everything that determines its numbers. The accounting must have been set.
    pub(crate) fn run_identity(&self, system: SystemKey, replication: u32) -> Digest {
        // No field is left out, so that the compiler asks where a new one belongs.
        let Self {
            policy,
            accounting,
            estimator,
            periods,
            seed: _,
            levels: _,
            common_demands: _,
            replications: _,
            vectors: _,
        } = *self;
        let choices = [policy.name(), accounting.unwrap_or_default().name(), estimator.name()].join(" ");
        let mut identity = self.run_seed(system.identity, replication).with(format!("{VERSION} {choices} {periods}"));
        if policy.traits().is_searched {
            identity = identity.with(format!("search {}", search::VERSION));
        }
        for (index, bits) in (0u8..).zip(self.levels_in_force().bits()) {
            if let Some(bits) = bits {
                identity = identity.with([index]).with(bits.to_le_bytes());
            }
        }
        identity
    }

    /// A run's time in rough units, for starting long runs first and sharing runs out evenly.
    pub(crate) fn work(&self, system: &System) -> u64 {
        let spec = Spec::new(self.policy, self.accounting_for(system));
        let least = if block::rule_for(system, &spec).is_some() { 1 } else { period_loop_weight(system, self.policy) };
        block::weight(self.policy, self.estimator).max(least)
            * Schedule::new(system, self.periods).retailer_periods(system)
    }

    /// The time of the search that comes before the runs, in the same units.
    pub(crate) fn search_work(&self, system: &System) -> u64 {
        if search::is_needed(system, self) {
            period_loop_weight(system, self.policy) * search::size(system, self.policy)
        } else {
            0
        }
    }

    pub(crate) fn run_seed(&self, system: Digest, replication: u32) -> Digest {
        system.with([self.seed, replication.into()].map(u64::to_le_bytes).as_flattened())
    }

    pub(crate) fn demand(&self, system: &System, replication: u32) -> Demand {
        Demand::new(system, self.run_seed(self.key(system).demands, replication), self.instructions())
    }

    fn measurement(&self, system: &System) -> Measurement {
        let schedule = Schedule::new(system, self.periods);
        Measurement { accounting: self.accounting_for(system), estimator: self.estimator, schedule }
    }

    fn instructions(&self) -> Level {
        if self.vectors { Level::new() } else { Level::fallback() }
    }
}

/// The time of a retailer-period in the period loop, in the units of [`block::weight`].
fn period_loop_weight(system: &System, policy: Policy) -> u64 {
    let each = if policy == Policy::Tuned && system.loses_sales() { 12 } else { 4 };
    each + 12 / system.retailers().len() as u64
}
