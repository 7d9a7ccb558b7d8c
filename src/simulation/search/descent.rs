//! Which of a rule's parameters matter in a system, and the rounds that improve them.

use super::trials::Trials;
use crate::model::{Policy, System};
use crate::numeric::minimise::{improve, least};
use crate::policy::{Forecast, Parameters, Spec, Targets, economic_cycles};

/// One parameter, and a step in it that changes the cost by more than the noise does.
pub struct Dimension {
    pub parameter: fn(&mut Parameters) -> &mut f64,
    pub step: f64,
}

/// Rounds on one length of trial. A round that moves by less than a step halves the steps.
struct Stage {
    /// A trial's length is the full length divided by this.
    part: u64,
    /// The steps start at this multiple of their usual size.
    first_scale: f64,
    /// The stage ends once they fall below this multiple.
    last_scale: f64,
    max_rounds: u32,
}

/// Short trials and whole steps find the region of the minimum.
const COARSE: Stage = Stage { part: 16, first_scale: 1.0, last_scale: 1.0, max_rounds: 10 };
/// Longer trials and smaller steps narrow it.
const MIDDLE: Stage = Stage { part: 4, first_scale: 0.7, last_scale: 0.7, max_rounds: 3 };
/// Trials of full length find the point.
const FINE: Stage = Stage { part: 1, first_scale: 0.5, last_scale: 0.5, max_rounds: 2 };
/// Replaces [`FINE`] when there are few parameters. A round then has few trials, so more rounds are affordable.
const FINEST: Stage = Stage { part: 1, first_scale: 0.5, last_scale: 0.25, max_rounds: 4 };
/// The most parameters for which [`FINEST`] is used.
const FEW_PARAMETERS: usize = 2;

/// A step in the order-up-to level is this many standard deviations of the system's demand,
const ORDER_STEP: f64 = 0.3;
/// plus this share of a cycle's demand for each extra cycle that an order lasts,
const ORDER_STEP_PER_CYCLE: f64 = 0.2;
/// and at least this many units where demand is discrete, so that half a step still moves a rounded level.
const MIN_DISCRETE_STEP: f64 = 2.0;
/// The step in each other field of [`Parameters`], in that field's own unit.
const SHIPPING_SAFETY_STEP: f64 = 0.3;
const LEAD_TIME_TILT_STEP: f64 = 0.15;
const DAMPING_STEP: f64 = 0.3;
const SURPLUS_DISCOUNT_STEP: f64 = 0.4;
const RELEASE_STEP: f64 = 0.15;
const REORDER_SAFETY_STEP: f64 = 0.6;

/// The `damping` from which `tuned` starts when sales are lost.
const FIRST_DAMPING: f64 = 0.4;
/// The `surplus_discount` from which `tuned` starts when there are several retailers.
const FIRST_SURPLUS_DISCOUNT: f64 = 0.6;
/// With a fixed cost, the search starts from orders of one cycle and of these multiples of the economic order quantity.
const EOQ_MULTIPLES: [f64; 5] = [0.6, 0.8, 1.0, 1.25, 1.6];
/// Each of those orders is tried with these values of `reorder_safety`.
const FIRST_REORDER_SAFETIES: [f64; 3] = [0.0, -1.0, -2.0];
/// A `reorder_safety` so low that no order is ever placed.
const NEVER_ORDER: f64 = -1e9;
/// The cheapest of those starts that go on to a coarse search.
const FINALISTS: usize = 3;

pub fn dimensions(system: &System, policy: Policy, start: &Parameters) -> Vec<Dimension> {
    let retailers = system.retailers();
    let targets = Targets::new(system, &Forecast::of(system), start);
    let is_tuned = policy == Policy::Tuned;
    let are_several = retailers.len() > 1;
    let lead_times_differ = retailers.iter().any(|retailer| retailer.lead_time() != retailers[0].lead_time());
    let min_units = if system.demand_distribution().is_discrete() { MIN_DISCRETE_STEP } else { 0.0 };
    let for_extra_cycles = ORDER_STEP_PER_CYCLE * (start.cycles - 1.0) * targets.usual_order;
    let units = (ORDER_STEP * targets.system_sd + for_extra_cycles).max(min_units);
    let dimension = |matters: bool, parameter, step| matters.then_some(Dimension { parameter, step });
    let dimensions = [
        dimension(targets.system_sd > 0.0, |at| &mut at.order_safety, units / targets.system_sd),
        dimension(
            system.keeps_stock() || system.common_costs().is_none(),
            |at| &mut at.shipping_safety,
            SHIPPING_SAFETY_STEP,
        ),
        dimension(
            lead_times_differ && (system.loses_sales() || system.cycle_length() > 1),
            |at| &mut at.lead_time_tilt,
            LEAD_TIME_TILT_STEP,
        ),
        dimension(is_tuned && system.loses_sales(), |at| &mut at.damping, DAMPING_STEP),
        dimension(is_tuned && are_several, |at| &mut at.surplus_discount, SURPLUS_DISCOUNT_STEP),
        dimension(
            is_tuned && system.keeps_stock() && (are_several || system.loses_sales()),
            |at| &mut at.release,
            RELEASE_STEP,
        ),
        dimension(is_tuned && system.order_cost() > 0.0, |at| &mut at.reorder_safety, REORDER_SAFETY_STEP),
    ];
    dimensions.into_iter().flatten().collect()
}

/// About how many trials of full length a descent amounts to.
pub fn full_trials(system: &System, policy: Policy) -> u64 {
    let count = dimensions(system, policy, &Parameters::NEUTRAL).len() as u64;
    // A round tries its centre, three fitted minima, two steps along each dimension and one along each pair.
    let trials_in_a_round = 4 + count * (count + 3) / 2;
    let rounds = if count as usize <= FEW_PARAMETERS { 3 } else { 2 };
    trials_in_a_round * rounds
}

pub fn first_guess(system: &System, mut spec: Spec) -> Spec {
    if spec.policy == Policy::Tuned {
        spec.parameters.damping = if system.loses_sales() { FIRST_DAMPING } else { 0.0 };
        spec.parameters.surplus_discount = if system.retailers().len() > 1 { FIRST_SURPLUS_DISCOUNT } else { 0.0 };
    }
    spec
}

/// Finds the region of the minimum.
pub fn roughly(trials: &Trials, spec: Spec) -> Spec {
    let system = trials.system;
    let start = first_guess(trials.system, spec);
    if spec.policy != Policy::Tuned || system.order_cost() == 0.0 {
        return descend(trials, start, &COARSE);
    }
    // Cost has a local minimum near each whole number of cycles that an order could last.
    let mut finalists: Vec<(f64, Spec)> = Vec::new();
    for starts in batch_starts(system, start) {
        let costs = trials.costs(&starts, trials.part(COARSE.part));
        finalists.push((costs[least(&costs)], starts[least(&costs)]));
    }
    finalists.sort_by(|a, b| a.0.total_cmp(&b.0));
    let finalists: Vec<Spec> =
        finalists.iter().take(FINALISTS).map(|&(_, spec)| descend(trials, spec, &COARSE)).collect();
    finalists[least(&trials.costs(&finalists, trials.periods))]
}

/// Narrows that region, for another search to take over.
pub fn narrow(trials: &Trials, spec: Spec) -> Spec {
    descend(trials, spec, &MIDDLE)
}

/// Improves a `spec` that is already near its best.
pub fn refine(trials: &Trials, spec: Spec) -> Spec {
    let are_few = dimensions(trials.system, spec.policy, &spec.parameters).len() <= FEW_PARAMETERS;
    descend(trials, narrow(trials, spec), if are_few { &FINEST } else { &FINE })
}

/// For each likely length of an order, some reorder points to go with it.
pub fn batch_starts(system: &System, start: Spec) -> Vec<Vec<Spec>> {
    let economic = economic_cycles(system, &Forecast::of(system));
    let mut lengths = vec![1.0];
    lengths.extend(EOQ_MULTIPLES.map(|share| (share * economic).round().max(1.0)));
    // A fill rate can be met by shorter orders that leave the shelf empty for a while.
    lengths.extend(system.target_fill_rate().map(|share| (share * economic).round().max(1.0)));
    lengths.sort_by(f64::total_cmp);
    lengths.dedup();
    // Where sales are lost it may be cheapest never to order.
    let never = (system.loses_sales() && system.target_fill_rate().is_none()).then_some(NEVER_ORDER);
    let with_length = |cycles: f64| {
        let damping = if cycles > 1.0 { 0.0 } else { start.parameters.damping };
        let with_point = |reorder_safety| Spec {
            parameters: Parameters { cycles, damping, reorder_safety, ..start.parameters },
            ..start
        };
        FIRST_REORDER_SAFETIES.into_iter().chain(never.filter(|_| cycles == 1.0)).map(with_point).collect()
    };
    lengths.into_iter().map(with_length).collect()
}

fn descend(trials: &Trials, spec: Spec, stage: &Stage) -> Spec {
    let dimensions = dimensions(trials.system, spec.policy, &spec.parameters);
    let at = |point: &[f64]| {
        let mut spec = spec;
        dimensions
            .iter()
            .zip(point)
            .for_each(|(dimension, &value)| *(dimension.parameter)(&mut spec.parameters) = value);
        spec
    };
    let costs = |points: &[Vec<f64>]| {
        trials.costs(&points.iter().map(|point| at(point)).collect::<Vec<_>>(), trials.part(stage.part))
    };
    let mut point: Vec<f64> =
        dimensions.iter().map(|dimension| *(dimension.parameter)(&mut spec.parameters.clone())).collect();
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
