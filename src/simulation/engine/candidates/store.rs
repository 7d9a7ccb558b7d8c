//! One retailer under every candidate: the candidates' settings for it, and its stock under each.

use fearless_simd::{f32x16, prelude::*};

use crate::model::{Accounting, Policy, System};
use crate::policy::echelon::projection;
use crate::policy::echelon::rationing::{self, Rationing};
use crate::policy::echelon::tailoring::{Adjustment, Tailored};
use crate::policy::{Forecast, Parameters, Spec, Targets};

/// The candidates in a vector.
pub const CANDIDATES: usize = 16;

/// A number for each candidate.
pub type Each<S> = f32x16<S>;

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> Each<S> {
    Each::splat(simd, value)
}

#[inline(always)]
pub fn positive<S: Simd>(values: Each<S>) -> Each<S> {
    values.max(splat(values.simd, 0.0))
}

/// What one candidate's rule is built from.
pub struct Candidate {
    pub parameters: Parameters,
    pub targets: Targets,
    pub tailored: Tailored,
    rationing: Rationing,
}

impl Candidate {
    pub fn new(system: &System, forecast: &Forecast, spec: &Spec) -> Self {
        let parameters = spec.parameters;
        let targets = Targets::new(system, forecast, &parameters);
        let tailored = Tailored::new(system, forecast, &parameters, &targets);
        let mut rationing = Rationing::new(system, parameters.shipping_periods(system));
        tailored.weigh(&mut rationing);
        Self { parameters, targets, tailored, rationing }
    }
}

/// Each candidate's `value`. Lanes that have no candidate repeat the last.
pub fn gather<S: Simd, T>(simd: S, candidates: &[T], value: &dyn Fn(&T) -> f64) -> Each<S> {
    let lanes = std::array::from_fn(|lane| value(&candidates[lane.min(candidates.len() - 1)]) as f32);
    Each::load_array(simd, lanes)
}

pub struct Store<S: Simd> {
    pub lead_time: usize,
    /// Whether its stock is projected a period at a time, and not from its position.
    pub is_stepped: bool,
    /// Of one period's demand.
    pub mean: f32,
    pub variance: f32,
    /// The least standard deviation to ration by.
    pub min_deviation: f32,
    pub holding_cost: f32,
    pub shortage_cost: f32,
    /// Under the paper's accounting, the only period of the warehouse's cycle in which its backorders are charged.
    pub charged_period: Option<u32>,

    /// Of the demand that a shipment must cover.
    pub covered_mean: Each<S>,
    pub covered_variance: Each<S>,
    /// These are as in [`Adjustment`], except that `safety` includes the level that it is added to.
    pub safety: Each<S>,
    pub advance: Each<S>,
    pub cutback: Each<S>,
    pub top_up: Each<S>,
    pub surplus_weight: Each<S>,
    pub surplus_discount: Each<S>,
    pub shortfall_discount: Each<S>,
    pub threshold: Each<S>,

    pub on_hand: Each<S>,
    pub position: Each<S>,
    /// The mean and variance of its stock when today's shipment arrives.
    pub projected: Each<S>,
    pub projected_variance: Each<S>,
    /// What would bring it up to its own level, which may be negative, and the standard deviation to ration by.
    pub request: Each<S>,
    pub deviation: Each<S>,
    /// While stock is shared, its shipment is the positive part of `gap` + `slope` × a number that all have in common.
    pub gap: Each<S>,
    pub slope: Each<S>,
    pub shipment: Each<S>,
}

impl<S: Simd> Store<S> {
    /// The retailer with this `index`, with empty shelves. Its costs are in multiples of `cost_unit`.
    pub fn new(simd: S, system: &System, index: usize, spec: &Spec, candidates: &[Candidate], cost_unit: f64) -> Self {
        let retailer = &system.retailers()[index];
        let (mean, sd) = system.demand_moments(retailer);
        let each = |value: &dyn Fn(&Candidate) -> f64| gather(simd, candidates, value);
        let own = |value: fn(&Adjustment) -> f64| each(&|it| value(&it.tailored.retailers[index]));
        let level = |it: &Candidate| it.rationing.own_scores()[index] + it.targets.retailers[index].safety;
        let zero = splat(simd, 0.0);
        let cycle = system.cycle_length();
        let last_period = (system.order_lead_time() + retailer.lead_time() + cycle - 1) % cycle;
        Self {
            lead_time: retailer.lead_time() as usize,
            is_stepped: spec.policy == Policy::Tuned && projection::is_stepped(system, retailer),
            mean: mean as f32,
            variance: (sd * sd) as f32,
            min_deviation: rationing::deviation(candidates[0].targets.retailers[index].mean, 0.0) as f32,
            holding_cost: (retailer.costs().holding() / cost_unit) as f32,
            shortage_cost: (retailer.costs().shortage() / cost_unit) as f32,
            charged_period: (spec.accounting == Accounting::Paper).then_some(last_period),
            covered_mean: each(&|it| it.targets.retailers[index].mean),
            covered_variance: each(&|it| it.targets.retailers[index].variance),
            safety: each(&|it| level(it) + it.tailored.retailers[index].safety),
            advance: own(|own| own.advance),
            cutback: own(|own| own.cutback),
            top_up: own(|own| own.top_up),
            surplus_weight: own(|own| own.surplus_weight),
            surplus_discount: own(|own| own.surplus_discount),
            shortfall_discount: own(|own| own.shortfall_discount),
            threshold: own(|own| own.threshold),
            on_hand: zero,
            position: zero,
            projected: zero,
            projected_variance: zero,
            request: zero,
            deviation: zero,
            gap: zero,
            slope: zero,
            shipment: zero,
        }
    }
}

/// For each price above zero, a row of how far each retailer's level has fallen, in standard deviations. A last row
/// gives the direction in which the levels go on falling.
pub fn falls<S: Simd>(simd: S, candidates: &[Candidate]) -> Vec<Each<S>> {
    let count = candidates[0].targets.retailers.len();
    let prices = candidates[0].rationing.prices();
    let fall = |it: &Candidate, price: usize, index: usize| {
        let tabulated = it.rationing.own_scores()[index] - it.rationing.row(price.min(prices - 1))[index];
        if price < prices { tabulated } else { tabulated + it.tailored.retailers[index].shortage_weight }
    };
    let row = |price| (0..count).map(move |index| gather(simd, candidates, &|it| fall(it, price, index)));
    (1..=prices).flat_map(row).collect()
}
