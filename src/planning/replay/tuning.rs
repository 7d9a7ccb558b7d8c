//! Finding the settings for a fitting, by replaying the periods before it under each candidate.
//!
//! One set of settings serves all products, since one product's past is too short to tune on. Every search starts from
//! the default settings, so it needs no earlier one.

use std::cell::RefCell;
use std::ops::Range;

use super::chain::{Chain, Pools};
use super::settings::{Settings, Tunable};
use super::supply::Supply;
use super::trials::{self, Trials};
use crate::design::{Case, Factor};
use crate::diagnostics::Problem;
use crate::model::{Accounting, Policy, Rounded, System};
use crate::numeric::minimise::improve;
use crate::policy::Levels;
use crate::pool::Progress;
use crate::simulation::Simulation;

/// A step away from the default settings must save this many series-periods' worth of cost, which keeps a short
/// history from being fitted to its noise.
const REGULARISATION: f64 = 4.0;
/// The shortage cost that meets a target fill rate is sought within this factor of the first guess.
const PRICE_RANGE: f64 = 1000.0;
const BISECTIONS: usize = 10;

/// The settings in force for some periods.
#[derive(Clone, Debug)]
pub struct Tuning {
    pub periods: Range<usize>,
    pub(crate) settings: Settings,
    /// What was searched, by name.
    values: Vec<(&'static str, f64)>,
}

/// About the series-periods that one fitting's search replays.
pub fn work(chain: &Chain, case: Case) -> f64 {
    if is_searched(case) { trials::work(chain) } else { 0.0 }
}

fn is_searched(case: Case) -> bool {
    let Simulation { policy, levels, .. } = case.simulation(Simulation::new());
    let has_own_levels = policy.traits().uses_costs && levels.for_policy(policy) == Levels::default();
    policy.traits().is_searched || (has_own_levels && case.is_given(Factor::TargetFillRate))
}

impl Tuning {
    /// For the `periods` of one fitting, from what came before them.
    pub(crate) fn find(
        periods: Range<usize>,
        supplies: &[Supply],
        pools: &mut Pools,
        progress: Progress,
    ) -> Result<Self, Problem> {
        let mut tuning = Self { settings: Settings::default_for(&supplies[0]), values: Vec::new(), periods };
        if is_searched(supplies[0].case)
            && let Some(mut trials) = Trials::before(tuning.periods.start, supplies, pools, progress)?
        {
            tuning.search(&mut trials)?;
        }
        Ok(tuning)
    }

    /// Such as `order_safety=-0.31; pace=1.2`. It is empty if nothing was searched.
    pub fn describe(&self) -> String {
        let parts = self.values.iter().map(|(name, value)| format!("{name}={:.3}", Rounded(*value)));
        parts.collect::<Vec<_>>().join("; ")
    }

    fn search(&mut self, trials: &mut Trials) -> Result<(), Problem> {
        meet_fill_rate(&mut self.settings, trials)?;
        if !self.settings.spec.policy.is_papers() {
            self.descend(trials)?;
            meet_fill_rate(&mut self.settings, trials)?;
        }
        self.values.extend(self.settings.spec.shortage_cost.map(|cost| ("shortage_cost", cost)));
        Ok(())
    }

    /// Improves the rule and the forecast in turn, with shorter steps as it goes. It tries about a hundred candidates.
    fn descend(&mut self, trials: &mut Trials) -> Result<(), Problem> {
        let rule = Tunable::of_rule(&trials.systems, self.settings.spec.policy);
        let forecast = Tunable::of_forecast(trials.timeline(), self.periods.start);
        let all = [&rule[..], &forecast].concat();

        let defaults = self.settings;
        let weight = REGULARISATION / trials.observations();
        let penalty = |candidate: Settings| 1.0 + weight * squared_steps(&all, candidate, defaults);
        for (tunables, scale) in [(&rule, 1.0), (&forecast, 1.0), (&rule, 0.7), (&forecast, 0.7), (&rule, 0.5)] {
            self.settings = one_round(self.settings, tunables, scale, trials, &penalty)?;
        }
        self.values = all.iter().map(|tunable| (tunable.name, tunable.get(self.settings))).collect();
        Ok(())
    }
}

/// The square of the distance between two settings, in steps.
fn squared_steps(tunables: &[Tunable], one: Settings, other: Settings) -> f64 {
    let steps = tunables.iter().map(|tunable| (tunable.get(one) - tunable.get(other)) / tunable.step);
    steps.map(|steps| steps * steps).sum()
}

/// The best settings that one round of steps in `tunables` finds, when each cost is multiplied by its `penalty`.
fn one_round(
    start: Settings,
    tunables: &[Tunable],
    scale: f64,
    trials: &mut Trials,
    penalty: &dyn Fn(Settings) -> f64,
) -> Result<Settings, Problem> {
    let settings_at = |point: &[f64]| {
        let mut settings = start;
        for (tunable, &value) in tunables.iter().zip(point) {
            tunable.set(&mut settings, value);
        }
        settings
    };
    let trials = RefCell::new(trials);
    let failure = RefCell::new(None);
    let costs = |points: &[Vec<f64>]| {
        let candidates: Vec<Settings> = points.iter().map(|point| settings_at(point)).collect();
        match trials.borrow_mut().scores(&candidates) {
            Ok(scores) => {
                scores.iter().zip(candidates).map(|(score, settings)| score.cost * penalty(settings)).collect()
            }
            Err(problem) => {
                failure.replace(Some(problem));
                vec![f64::INFINITY; points.len()]
            }
        }
    };
    let mut point: Vec<f64> = tunables.iter().map(|tunable| tunable.get(start)).collect();
    let steps: Vec<f64> = tunables.iter().map(|tunable| scale * tunable.step).collect();
    improve(&costs, &mut point, &steps);
    match failure.into_inner() {
        Some(problem) => Err(problem),
        None => Ok(settings_at(&point)),
    }
}

/// Under a target fill rate, sets the least shortage cost that met it in the trials, or the highest if none did.
fn meet_fill_rate(settings: &mut Settings, trials: &mut Trials) -> Result<(), Problem> {
    let Some(target) = trials.systems[0].target_fill_rate() else { return Ok(()) };
    let guess = settings.spec.shortage_cost.unwrap_or(1.0);
    let mut low = guess / PRICE_RANGE;
    let mut high = guess * PRICE_RANGE;
    if settings.spec.policy.follows(Accounting::Full) == Accounting::Paper {
        let retailers = trials.systems.iter().flat_map(System::retailers);
        let dearest = retailers.map(|retailer| retailer.costs().holding()).fold(0.0, f64::max);
        low = low.max(dearest * f64::from(trials.systems[0].cycle_length() - 1));
    }
    for _ in 0..BISECTIONS {
        let middle = (low * high).sqrt();
        settings.spec.shortage_cost = Some(middle);
        let score = trials.scores(&[*settings])?[0];
        if score.unmet <= (1.0 - target) * score.demand {
            high = middle;
        } else {
            low = middle;
        }
    }
    settings.spec.shortage_cost = Some(high);
    Ok(())
}
