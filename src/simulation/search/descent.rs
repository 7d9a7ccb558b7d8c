//! Which of a rule's parameters matter in a system, and the rounds that improve them.

use super::trials::Trials;
use crate::model::{Policy, System};
use crate::numeric::minimise::{improve, least};
use crate::policy::{Forecast, Parameters, Spec, Targets, economic_cycles};

/// One parameter, and a step in it that changes the cost by more than the noise does.
struct Dimension {
    of: fn(&mut Parameters) -> &mut f64,
    step: f64,
}

/// Rounds on one length of trial. A round that moves by less than a step halves the steps.
struct Stage {
    /// A trial is one such part of the full length.
    part: u64,
    first_scale: f64,
    last_scale: f64,
    max_rounds: u32,
}

/// Short trials find the region, and long ones the point.
const COARSE: Stage = Stage { part: 16, first_scale: 1.0, last_scale: 1.0, max_rounds: 10 };
const MIDDLE: Stage = Stage { part: 4, first_scale: 0.7, last_scale: 0.7, max_rounds: 3 };
const FINE: Stage = Stage { part: 1, first_scale: 0.5, last_scale: 0.5, max_rounds: 2 };
/// A round has few trials when there are few parameters, so they can be settled more closely.
const FINEST: Stage = Stage { part: 1, first_scale: 0.5, last_scale: 0.25, max_rounds: 4 };
const FEW_PARAMETERS: usize = 2;

fn dimensions(system: &System, policy: Policy, start: &Parameters) -> Vec<Dimension> {
    let retailers = system.retailers();
    let targets = Targets::new(system, &Forecast::of(system), start);
    let (is_tuned, are_several) = (policy == Policy::Tuned, retailers.len() > 1);
    let lead_times_differ = retailers.iter().any(|retailer| retailer.lead_time() != retailers[0].lead_time());
    // Half a step must still move a level that is rounded to whole units, or that lasts several cycles.
    let whole_units = if system.demand_distribution().is_discrete() { 2.0 } else { 0.0 };
    let units = (0.3 * targets.system_sd + 0.2 * (start.cycles - 1.0) * targets.usual_order).max(whole_units);
    let dimension = |matters: bool, of, step| matters.then_some(Dimension { of, step });
    let dimensions = [
        dimension(targets.system_sd > 0.0, |at| &mut at.order_safety, units / targets.system_sd),
        dimension(system.keeps_stock() || system.common_costs().is_none(), |at| &mut at.shipping_safety, 0.3),
        dimension(
            lead_times_differ && (system.loses_sales() || system.cycle_length() > 1),
            |at| &mut at.lead_time_tilt,
            0.15,
        ),
        dimension(is_tuned && system.loses_sales(), |at| &mut at.damping, 0.3),
        dimension(is_tuned && are_several, |at| &mut at.surplus_discount, 0.4),
        dimension(
            is_tuned && system.keeps_stock() && (are_several || system.loses_sales()),
            |at| &mut at.release,
            0.15,
        ),
        dimension(is_tuned && system.order_cost() > 0.0, |at| &mut at.reorder_safety, 0.6),
    ];
    dimensions.into_iter().flatten().collect()
}

/// About how many trials of full length a descent amounts to.
pub fn full_trials(system: &System, policy: Policy) -> u64 {
    let count = dimensions(system, policy, &Parameters::NEUTRAL).len() as u64;
    (4 + count * (count + 3) / 2) * if count as usize <= FEW_PARAMETERS { 3 } else { 2 }
}

pub fn first_guess(system: &System, mut spec: Spec) -> Spec {
    if spec.policy == Policy::Tuned {
        spec.parameters.damping = if system.loses_sales() { 0.4 } else { 0.0 };
        spec.parameters.surplus_discount = if system.retailers().len() > 1 { 0.6 } else { 0.0 };
    }
    spec
}

pub fn from_scratch(trials: &Trials, spec: Spec) -> Spec {
    let (system, start) = (trials.system, first_guess(trials.system, spec));
    if spec.policy != Policy::Tuned || system.order_cost() == 0.0 {
        return refine(trials, descend(trials, start, &COARSE));
    }
    // Cost has a local minimum near each whole number of cycles that an order could last.
    let mut finalists: Vec<(f64, Spec)> = Vec::new();
    for starts in batch_starts(system, start) {
        let costs = trials.costs(&starts, trials.part(COARSE.part));
        finalists.push((costs[least(&costs)], starts[least(&costs)]));
    }
    finalists.sort_by(|a, b| a.0.total_cmp(&b.0));
    let finalists: Vec<Spec> = finalists.iter().take(3).map(|&(_, spec)| descend(trials, spec, &COARSE)).collect();
    refine(trials, finalists[least(&trials.costs(&finalists, trials.periods))])
}

/// Improves a `spec` that is already near its best.
pub fn refine(trials: &Trials, spec: Spec) -> Spec {
    let are_few = dimensions(trials.system, spec.policy, &spec.parameters).len() <= FEW_PARAMETERS;
    descend(trials, descend(trials, spec, &MIDDLE), if are_few { &FINEST } else { &FINE })
}

/// For each likely length of an order, some reorder points to go with it.
pub fn batch_starts(system: &System, start: Spec) -> Vec<Vec<Spec>> {
    let economic = economic_cycles(system, &Forecast::of(system));
    let mut lengths = vec![1.0];
    lengths.extend([0.6, 0.8, 1.0, 1.25, 1.6].map(|share| (share * economic).round().max(1.0)));
    // A fill rate can be met by shorter orders that leave the shelf empty for a while.
    lengths.extend(system.target_fill_rate().map(|share| (share * economic).round().max(1.0)));
    lengths.sort_by(f64::total_cmp);
    lengths.dedup();
    // Where sales are lost it may be cheapest never to order.
    let never = (system.loses_sales() && system.target_fill_rate().is_none()).then_some(-1e9);
    let with_length = |cycles: f64| {
        let damping = if cycles > 1.0 { 0.0 } else { start.parameters.damping };
        let with_point = |reorder_safety| Spec {
            parameters: Parameters { cycles, damping, reorder_safety, ..start.parameters },
            ..start
        };
        [0.0, -1.0, -2.0].into_iter().chain(never.filter(|_| cycles == 1.0)).map(with_point).collect()
    };
    lengths.into_iter().map(with_length).collect()
}

fn descend(trials: &Trials, spec: Spec, stage: &Stage) -> Spec {
    let dimensions = dimensions(trials.system, spec.policy, &spec.parameters);
    let at = |point: &[f64]| {
        let mut spec = spec;
        dimensions.iter().zip(point).for_each(|(dimension, &value)| *(dimension.of)(&mut spec.parameters) = value);
        spec
    };
    let costs = |points: &[Vec<f64>]| {
        trials.costs(&points.iter().map(|point| at(point)).collect::<Vec<_>>(), trials.part(stage.part))
    };
    let mut point: Vec<f64> =
        dimensions.iter().map(|dimension| *(dimension.of)(&mut spec.parameters.clone())).collect();
    let mut scale = stage.first_scale;
    for _ in 0..stage.max_rounds {
        if dimensions.is_empty() || scale < stage.last_scale {
            break;
        }
        let steps: Vec<f64> = dimensions.iter().map(|dimension| scale * dimension.step).collect();
        if improve(&costs, &mut point, &steps) < 1.0 {
            scale *= 0.5;
        }
    }
    at(&point)
}
