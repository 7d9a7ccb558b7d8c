//! What to simulate, and for how long.

use crate::model::{Accounting, Estimator, Policy, System};
use crate::policy::Levels;

/// The settings of a simulation. The defaults are the paper's, with seed 1998.
///
/// The demands depend only on the seed, the system and the replication number, so simulations that
/// differ in anything else see the same ones. Nor do they depend on the settings beyond the paper's model: lost
/// sales, the warehouse's stock and shipping days, and a target fill rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Simulation {
    pub(crate) policy: Policy,
    pub(crate) accounting: Option<Accounting>,
    pub(crate) estimator: Estimator,
    pub(crate) levels: Levels,
    pub(crate) common_demands: bool,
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
            accounting: None,
            levels: Levels::default(),
            common_demands: false,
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

    /// What is charged. Lost sales, a warehouse that keeps stock and a target fill rate make the default `Full`.
    pub fn accounting(self, accounting: Accounting) -> Self {
        Self { accounting: Some(accounting), ..self }
    }

    /// How cost is measured.
    pub fn estimator(self, estimator: Estimator) -> Self {
        Self { estimator, ..self }
    }

    /// The level that a hybrid policy orders up to, in place of its own. Other policies ignore it.
    pub fn base_stock(self, level: f64) -> Self {
        Self { levels: Levels { base_stock: Some(level), ..self.levels }, ..self }
    }

    /// With a [`base_stock`](Self::base_stock): order only when the system's position is at or below this.
    pub fn reorder_point(self, level: f64) -> Self {
        Self { levels: Levels { reorder_point: Some(level), ..self.levels }, ..self }
    }

    /// The periods of expected demand that [`Policy::Cover`] orders up to. The default is λᵢ + T + m.
    pub fn cover_periods(self, periods: f64) -> Self {
        Self { levels: Levels { cover_periods: Some(periods), ..self.levels }, ..self }
    }

    /// Whether systems that differ only in lead times, cycles or costs meet the same demands too.
    pub fn common_demands(self, common_demands: bool) -> Self {
        Self { common_demands, ..self }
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

    /// The accounting that is charged on `system`.
    pub(crate) fn accounting_for(&self, system: &System) -> Accounting {
        self.accounting.unwrap_or(system.default_accounting())
    }

    /// The given levels that have an effect on the policy.
    pub(crate) fn levels_in_force(&self) -> Levels {
        self.levels.for_policy(self.policy)
    }
}
