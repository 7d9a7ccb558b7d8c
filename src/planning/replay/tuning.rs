//! Finding the settings for a fitting, by replaying the periods before it under each candidate.
//!
//! One set of settings serves all products, since one product's past is too short to tune on. Every search starts from
//! the usual settings, so it needs no earlier one.

use std::cell::RefCell;
use std::ops::Range;

use super::chain::{Chain, Pools};
use super::run::Settings;
use super::supply::Supply;
use super::trials::{self, Trials};
use crate::design::{Case, Factor};
use crate::diagnostics::Problem;
use crate::model::{Accounting, Policy, Rounded, System};
use crate::numeric::minimise::improve;
use crate::planning::forecast::Smoothing;
use crate::policy::{Levels, Spec};
use crate::pool::Progress;
use crate::simulation::Simulation;

/// A step away from the usual settings must save this many series-periods' worth of cost, which keeps a short history
/// from being fitted to its noise.
const DOUBT: f64 = 4.0;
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

/// One setting, a step in it, and its bounds.
#[derive(Clone, Copy)]
struct Axis {
    name: &'static str,
    of: fn(&mut Settings) -> &mut f64,
    step: f64,
    range: (f64, f64),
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
        let mut tuning = Self { settings: usual_settings(&supplies[0]), values: Vec::new(), periods };
        if is_searched(supplies[0].case)
            && let Some(mut trials) = Trials::before(tuning.periods.start, supplies, pools, progress)?
        {
            tuning.search(&mut trials)?;
        }
        Ok(tuning)
    }

    /// Such as `order_safety=-0.31; pace=1.2`. It is empty if nothing was searched.
    pub fn describe(&self) -> String {
        self.values.iter().map(|(name, value)| format!("{name}={:.3}", Rounded(*value))).collect::<Vec<_>>().join("; ")
    }

    fn search(&mut self, trials: &mut Trials) -> Result<(), Problem> {
        let (policy, settings) = (self.settings.spec.policy, &mut self.settings);
        let target = trials.systems[0].target_fill_rate();
        let meet_target = |settings: &mut Settings, trials: &mut Trials| match target {
            Some(target) => meet_fill_rate(settings, trials, target),
            None => Ok(()),
        };
        meet_target(settings, trials)?;
        if !policy.is_from_paper() {
            let (usual, of_rule, of_forecast) = (*settings, rule_axes(&trials.systems, policy), forecast_axes(trials));
            let all = [&of_rule[..], &of_forecast].concat();
            for (axes, scale) in
                [(&of_rule, 1.0), (&of_forecast, 1.0), (&of_rule, 0.7), (&of_forecast, 0.7), (&of_rule, 0.5)]
            {
                let doubt = DOUBT / trials.observations();
                let penalty = |candidate: &Settings| 1.0 + doubt * squared_steps(&all, *candidate, usual);
                *settings = one_round(*settings, axes, scale, trials, &penalty)?;
            }
            meet_target(settings, trials)?;
            self.values = all.iter().map(|axis| (axis.name, *(axis.of)(settings))).collect();
        }
        self.values.extend(settings.spec.shortage_cost.map(|cost| ("shortage_cost", cost)));
        Ok(())
    }
}

fn usual_settings(Supply { case, system, .. }: &Supply) -> Settings {
    let Simulation { policy, levels, .. } = case.simulation(Simulation::new());
    let mut spec = Spec { levels: levels.for_policy(policy), ..Spec::new(policy, Accounting::Full) };
    if system.loses_sales() {
        // A newsvendor's level is too high where a missed sale leaves no debt to repay.
        spec.parameters.order_safety = -0.3;
    }
    if policy == Policy::Tuned {
        let is_smoothed = system.loses_sales() && system.order_lead_time() > 0 && system.order_cost() == 0.0;
        spec.parameters.damping = if is_smoothed { 0.4 } else { 0.0 };
        // An order that is split as soon as it is placed cannot count on one store's surplus for another.
        spec.parameters.surplus_discount = if system.order_lead_time() == 0 { 1.0 } else { 0.6 };
    }
    // The newsvendor's shortage cost for that chance of meeting demand, and enough for the paper's accounting.
    let holding = system.retailers()[0].costs().holding() * f64::from(system.cycle_length());
    spec.shortage_cost = system.target_fill_rate().map(|share| holding * (share / (1.0 - share)).max(1.0));
    Settings { spec, smoothing: Smoothing::USUAL }
}

#[rustfmt::skip]
fn rule_axes(systems: &[System], policy: Policy) -> Vec<Axis> {
    let (system, is_tuned) = (&systems[0], policy == Policy::Tuned);
    let are_several = systems.iter().any(|system| system.retailers().len() > 1);
    let (is_late, pays_to_order) = (system.order_lead_time() > 0, system.order_cost() > 0.0);
    let axis = |matters: bool, name, of, step, range| matters.then_some(Axis { name, of, step, range });
    [
        axis(true, "order_safety", |at| &mut at.spec.parameters.order_safety, 0.25, (-5.0, 5.0)),
        axis(system.keeps_stock(), "shipping_safety", |at| &mut at.spec.parameters.shipping_safety, 0.25, (-5.0, 5.0)),
        axis(is_tuned && system.loses_sales() && !pays_to_order, "damping", |at| &mut at.spec.parameters.damping, 0.25, (-0.5, 2.0)),
        axis(is_tuned && are_several && is_late, "surplus_discount", |at| &mut at.spec.parameters.surplus_discount, 0.3, (0.0, 1.0)),
        axis(is_tuned && system.keeps_stock() && is_late, "release", |at| &mut at.spec.parameters.release, 0.1, (-0.2, 1.0)),
        axis(is_tuned && pays_to_order, "reorder_safety", |at| &mut at.spec.parameters.reorder_safety, 0.5, (-5.0, 5.0)),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn forecast_axes(trials: &Trials) -> Vec<Axis> {
    let axis = |name, of, step, range| Axis { name, of, step, range };
    let mut axes = vec![
        axis("pace", |at| &mut at.smoothing.pace, 0.35, (0.2, 3.0)),
        axis("quick_share", |at| &mut at.smoothing.quick_share, 0.15, (0.0, 1.0)),
        axis("level_error", |at| &mut at.smoothing.level_error, 0.1, (0.0, 2.0)),
    ];
    if trials.has_season() {
        axes.push(axis("season_strength", |at| &mut at.smoothing.season_strength, 0.3, (0.0, 2.0)));
    }
    axes
}

/// The square of the distance between two settings, in steps.
fn squared_steps(axes: &[Axis], mut one: Settings, mut other: Settings) -> f64 {
    let steps = axes.iter().map(|axis| (*(axis.of)(&mut one) - *(axis.of)(&mut other)) / axis.step);
    steps.map(|steps| steps * steps).sum()
}

/// The best settings that one round along `axes` finds, when each cost is multiplied by its `penalty`.
fn one_round(
    mut start: Settings,
    axes: &[Axis],
    scale: f64,
    trials: &mut Trials,
    penalty: &dyn Fn(&Settings) -> f64,
) -> Result<Settings, Problem> {
    let mut point: Vec<f64> = axes.iter().map(|axis| *(axis.of)(&mut start)).collect();
    let at = |point: &[f64]| {
        let mut settings = start;
        for (axis, value) in axes.iter().zip(point) {
            *(axis.of)(&mut settings) = value.clamp(axis.range.0, axis.range.1);
        }
        settings
    };
    let (trials, failure) = (RefCell::new(trials), RefCell::new(None));
    let costs = |points: &[Vec<f64>]| {
        let candidates: Vec<Settings> = points.iter().map(|point| at(point)).collect();
        match trials.borrow_mut().scores(&candidates) {
            Ok(scores) => {
                scores.iter().zip(&candidates).map(|(score, settings)| score.cost * penalty(settings)).collect()
            }
            Err(problem) => {
                failure.replace(Some(problem));
                vec![f64::INFINITY; points.len()]
            }
        }
    };
    improve(&costs, &mut point, &axes.iter().map(|axis| scale * axis.step).collect::<Vec<_>>());
    failure.into_inner().map_or(Ok(at(&point)), Err)
}

/// Sets the least shortage cost to decide by that met the `target` in the trials, or the highest if none did.
fn meet_fill_rate(settings: &mut Settings, trials: &mut Trials, target: f64) -> Result<(), Problem> {
    let guess = settings.spec.shortage_cost.unwrap_or(1.0);
    let (mut low, mut high) = (guess / PRICE_RANGE, guess * PRICE_RANGE);
    if settings.spec.policy.follows(Accounting::Full) == Accounting::Paper {
        let retailers = trials.systems.iter().flat_map(System::retailers);
        let dearest = retailers.map(|retailer| retailer.costs().holding()).fold(0.0, f64::max);
        low = low.max(dearest * f64::from(trials.systems[0].cycle_length() - 1));
    }
    for _ in 0..BISECTIONS {
        let middle = (low * high).sqrt();
        settings.spec.shortage_cost = Some(middle);
        let score = trials.scores(&[*settings])?[0];
        (low, high) = if score.unmet <= (1.0 - target) * score.demand { (low, middle) } else { (middle, high) };
    }
    settings.spec.shortage_cost = Some(high);
    Ok(())
}
