//! Finding the settings for a fitting, by replaying the periods before it under each candidate.
//!
//! One set of settings serves all products, since one product's past is too short to tune on. Every search starts from
//! the default settings, so it needs no earlier one.

use std::cell::RefCell;
use std::ops::Range;

use super::chain::Chain;
use super::fill_rate;
use super::knowledge::{DemandModel, Knowledge};
use super::sample::sample;
use super::settings::{Settings, Tunable};
use super::supply::Supply;
use super::trials::{self, Trials};
use crate::design::{Case, Factor};
use crate::diagnostics::Problem;
use crate::model::{Policy, Rounded};
use crate::numeric::minimise::{improve, least};
use crate::policy::Levels;
use crate::pool::Progress;

/// A step away from the default settings must save this many series-periods' worth of cost, which keeps a short
/// history from being fitted to its noise.
const REGULARISATION: f64 = 4.0;

/// The settings in force for some periods.
#[derive(Clone, Debug)]
pub struct Tuning {
    pub periods: Range<usize>,
    pub(crate) settings: Settings,
    /// Under a target fill rate, what these settings reached on the periods that they were tuned on.
    pub trial_fill_rate: Option<f64>,
    /// What was searched, by name.
    values: Vec<(&'static str, f64)>,
}

/// About the series-periods that one fitting's search replays.
pub fn work(chain: &Chain, case: Case) -> f64 {
    if is_searched(case) { trials::work(chain) } else { 0.0 }
}

fn is_searched(case: Case) -> bool {
    case.choice::<Policy>(Factor::Policy).traits().is_searched || case.is_given(Factor::TargetFillRate)
}

impl Tuning {
    /// For the `periods` of one fitting, from what came before them.
    pub(crate) fn find(
        periods: Range<usize>,
        supplies: &[Supply],
        knowledge: &mut Knowledge,
        progress: Progress,
    ) -> Result<Self, Problem> {
        let settings = Settings::default_for(supplies, periods.start, knowledge.model);
        let mut tuning = Self { settings, trial_fill_rate: None, values: Vec::new(), periods };
        if !is_searched(supplies[0].case) {
            return Ok(tuning);
        }
        let end = tuning.periods.start;
        let recent = end.saturating_sub(knowledge.chain.timeline.trial_periods())..end;
        let sample = sample(supplies, &knowledge.demands, recent);
        if let Some(mut trials) = Trials::before(end, &sample, supplies, knowledge, progress)? {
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
        let given = self.settings.spec.levels;
        self.trial_fill_rate = fill_rate::meet(&mut self.settings, trials)?;
        if self.settings.spec.policy.traits().is_searched {
            self.descend(trials)?;
            self.trial_fill_rate = fill_rate::meet(&mut self.settings, trials)?;
        }
        if given == Levels::default() {
            let spec = self.settings.spec;
            let cover = spec.levels.cover_periods.map(|periods| ("cover_periods", periods));
            self.values.extend(cover.or(spec.shortage_cost.map(|cost| ("shortage_cost", cost))));
        }
        Ok(())
    }

    /// Improves the rule and the forecast in turn, with shorter steps as it goes. It tries about a hundred candidates.
    fn descend(&mut self, trials: &mut Trials) -> Result<(), Problem> {
        let defaults = self.settings;
        let rule = Tunable::of_rule(&trials.systems, defaults.spec.policy);
        let forecast = Tunable::of_forecast(trials.timeline(), self.periods.start);
        let pattern = Tunable::of_pattern(trials.timeline(), self.periods.start, defaults.model);
        let all = [&rule[..], &forecast, &pattern].concat();
        let weight = REGULARISATION / trials.observations();
        let penalty = |candidate: Settings| 1.0 + weight * squared_steps(&all, candidate, defaults);

        let mut settings = defaults;
        for scale in [1.0, 0.7] {
            settings = one_round(settings, &rule, scale, trials, &penalty)?;
            for tunable in &pattern {
                settings = one_round(settings, &[*tunable], scale, trials, &penalty)?;
            }
            settings = one_round(settings, &forecast, scale, trials, &penalty)?;
            settings = cheaper_model(settings, trials)?;
        }
        self.settings = one_round(settings, &rule, 0.5, trials, &penalty)?;
        self.values = all.iter().map(|tunable| (tunable.name, tunable.get(self.settings))).collect();
        if defaults.model == DemandModel::SeasonsAndCovariates {
            self.values.push(("covariates", f64::from(self.settings.model == defaults.model)));
        }
        Ok(())
    }
}

/// Covariates stay in use only if they lowered the cost.
fn cheaper_model(settings: Settings, trials: &mut Trials) -> Result<Settings, Problem> {
    let candidates: Vec<Settings> = trials.models().map(|model| Settings { model, ..settings }).collect();
    let costs: Vec<f64> = trials.scores(&candidates)?.iter().map(|score| score.cost).collect();
    Ok(candidates[least(&costs)])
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
