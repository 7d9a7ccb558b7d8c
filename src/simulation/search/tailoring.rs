//! The last stage of `tuned`'s search, which moves all of the rule's settings at once, each retailer's own included.
//!
//! There are too many for the descent's quadratic, so an [evolution strategy](Evolution) moves them. Each round meets
//! new demands, so that short trials serve and no chance pattern in them is learnt.

use super::descent::{self, Dimension};
use super::trials::Trials;
use crate::model::{Policy, System};
use crate::numeric::evolution::Evolution;
use crate::numeric::minimise::least;
use crate::policy::echelon::contrasts::contrasts;
use crate::policy::echelon::parameters::{Formula, Tailoring};
use crate::policy::{Forecast, Spec};
use crate::simulation::demand::Demand;
use crate::simulation::engine::candidates::CANDIDATES;

/// The candidates in a round.
const POPULATION: usize = 2 * CANDIDATES;
/// The rounds in each of the two stages.
const ROUNDS: usize = 55;
/// The periods in a trial of one retailer, in the first stage and in the second.
const FIRST_PERIODS: f64 = 12_000.0;
const SECOND_PERIODS: f64 = 40_000.0;
/// N retailers give more information in each period, so their trials are shorter by N to this power.
const SHORTENING: f64 = 0.75;
/// The settings that all retailers share have been searched already, so they start at this share of their usual step.
const SHARED_SCALE: f64 = 0.5;
/// A candidate's cost is raised by this share for each squared step from the start, so that a setting with no effect
/// stays near zero.
const RIDGE: f64 = 1e-5;
/// A `release` above this is worth a second origin.
const MIN_RELEASE: f64 = 0.15;
/// The search wanders about the minimum, so it is judged by averages over its last rounds: so many after the first
/// stage, and each of these after the second.
const FIRST_AVERAGE: usize = 12;
const LAST_AVERAGES: [usize; 4] = [4, 12, 24, 40];

type Field<T> = fn(&mut Tailoring) -> &mut T;

/// One coefficient of the tailoring, and its first standard deviation.
struct Axis {
    coefficient: Box<dyn Fn(&mut Tailoring) -> &mut f64>,
    step: f64,
}

/// What is searched of a setting that each retailer has.
#[derive(Clone, Copy)]
enum Terms {
    None,
    /// Its mean over the retailers has no effect, or is a shared setting already.
    Differences,
    All,
}

/// Whether stock is kept back for shipping days between deliveries.
fn ships_between_deliveries(system: &System) -> bool {
    system.keeps_stock() && system.allocation_interval() < system.cycle_length()
}

/// Whether the finer settings could improve `spec`. Without lanes their search would take too long.
pub fn applies(trials: &Trials, spec: &Spec) -> bool {
    let could_gain = trials.system.retailers().len() > 1 || ships_between_deliveries(trials.system);
    spec.policy == Policy::Tuned && could_gain && trials.has_lanes(spec)
}

fn axes(system: &System) -> Vec<Axis> {
    let keeps_stock = system.keeps_stock();
    let transit = system.order_lead_time();
    let all_if = |matters: bool| if matters { Terms::All } else { Terms::None };
    let formulas: [(Terms, Field<Formula>, f64); 9] = [
        (Terms::Differences, |it| &mut it.safety, 0.2),
        (all_if(ships_between_deliveries(system)), |it| &mut it.advance, 0.25),
        (all_if(keeps_stock), |it| &mut it.cutback, 0.3),
        (all_if(keeps_stock), |it| &mut it.top_up, 0.2),
        (Terms::Differences, |it| &mut it.shortage_weight, 0.4),
        (Terms::Differences, |it| &mut it.surplus_weight, 0.4),
        (Terms::Differences, |it| &mut it.surplus_discount, 0.2),
        (Terms::All, |it| &mut it.shortfall_discount, 0.15),
        (Terms::All, |it| &mut it.threshold, 0.5),
    ];
    let shared: [(bool, Field<f64>, f64); 4] = [
        (keeps_stock, |it| &mut it.reserve, 0.3),
        (ships_between_deliveries(system), |it| &mut it.early_reserve, 0.2),
        (keeps_stock && transit > 0, |it| &mut it.next_order_weight, 0.4),
        (keeps_stock && transit > system.cycle_length(), |it| &mut it.later_order_weight, 0.3),
    ];
    let slopes = contrasts(system, &Forecast::of(system)).len();
    let mut axes = Vec::new();
    for (terms, formula, step) in formulas {
        let first = match terms {
            Terms::None => continue,
            Terms::Differences => 1,
            Terms::All => 0,
        };
        for term in first..=slopes {
            let step = if term == 0 { step } else { step / (slopes as f64).sqrt() };
            axes.push(Axis { coefficient: Box::new(move |it| &mut formula(it)[term]), step });
        }
    }
    for (_, field, step) in shared.into_iter().filter(|&(matters, ..)| matters) {
        axes.push(Axis { coefficient: Box::new(field), step });
    }
    axes
}

/// Improves a `start` that the descent found, and to which this stage [`applies`].
pub fn tailor(trials: &Trials, start: Spec) -> Spec {
    let priced = start.shortage_cost.map(|cost| trials.system.priced(cost));
    let system = priced.as_ref().unwrap_or(trials.system);
    // `cutback` does for each retailer what `release` does for all. A search keeps to the one that it starts with, and
    // either can be the better.
    let mut cutting = start;
    cutting.parameters.tailoring.get_or_insert_default().cutback[0] = std::mem::take(&mut cutting.parameters.release);
    let origins = if start.parameters.release > MIN_RELEASE { vec![cutting, start] } else { vec![cutting] };

    let mut demand = trials.demand_for("tailoring");
    let mut searches: Vec<Search> = origins.into_iter().map(|origin| Search::new(trials, system, origin)).collect();
    for search in &mut searches {
        search.advance(trials, &mut demand, FIRST_PERIODS);
    }
    let leaders: Vec<Spec> = searches.iter().map(|search| search.average(FIRST_AVERAGE)).collect();
    let best = if leaders.len() > 1 { least(&trials.fresh_costs(&leaders, &mut demand, trials.periods)) } else { 0 };
    let search = &mut searches[best];
    search.advance(trials, &mut demand, SECOND_PERIODS);

    let mut finalists = vec![start];
    finalists.extend(LAST_AVERAGES.map(|rounds| search.average(rounds)));
    finalists[least(&trials.fresh_costs(&finalists, &mut demand, trials.periods))]
}

/// The candidates around an `origin`. A point has the steps along each dimension, and then along each axis.
struct Space {
    origin: Spec,
    dimensions: Vec<Dimension>,
    axes: Vec<Axis>,
}

impl Space {
    fn at(&self, point: &[f64]) -> Spec {
        let (shared, own) = point.split_at(self.dimensions.len());
        let mut parameters = self.origin.parameters;
        for (dimension, steps) in self.dimensions.iter().zip(shared) {
            *(dimension.parameter)(&mut parameters) += SHARED_SCALE * dimension.step * steps;
        }
        // Below zero, a warehouse that is far fuller than in any trial would ship nothing.
        parameters.release = parameters.release.max(0.0);
        let tailoring = parameters.tailoring.get_or_insert_default();
        for (axis, steps) in self.axes.iter().zip(own) {
            *(axis.coefficient)(tailoring) += axis.step * steps;
        }
        Spec { parameters, ..self.origin }
    }
}

struct Search {
    space: Space,
    evolution: Evolution,
    /// Where each round has left it.
    path: Vec<Vec<f64>>,
}

impl Search {
    fn new(trials: &Trials, system: &System, origin: Spec) -> Self {
        let dimensions = descent::dimensions(system, origin.policy, &origin.parameters);
        let axes = axes(system);
        let evolution = Evolution::new(dimensions.len() + axes.len(), trials.seed.with("candidates").generator());
        Self { space: Space { origin, dimensions, axes }, evolution, path: Vec::new() }
    }

    /// One stage, on the next demands from `demand`.
    fn advance(&mut self, trials: &Trials, demand: &mut Demand, periods_for_one: f64) {
        let retailers = trials.system.retailers().len() as f64;
        let periods = trials.shortened((periods_for_one / libm::pow(retailers, SHORTENING)) as u64);
        for _ in 0..ROUNDS {
            self.evolution.round(POPULATION, |points| {
                let specs: Vec<Spec> = points.iter().map(|point| self.space.at(point)).collect();
                let penalty = |point: &[f64]| RIDGE * point.iter().map(|steps| steps * steps).sum::<f64>();
                let costs = trials.fresh_costs(&specs, demand, periods);
                costs.iter().zip(points).map(|(cost, point)| cost + cost.abs() * penalty(point)).collect()
            });
            self.path.push(self.evolution.mean.clone());
        }
    }

    /// The candidate at its mean place over the last `rounds`.
    fn average(&self, rounds: usize) -> Spec {
        let points = &self.path[self.path.len() - rounds..];
        let along = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / rounds as f64;
        self.space.at(&(0..points[0].len()).map(along).collect::<Vec<_>>())
    }
}
