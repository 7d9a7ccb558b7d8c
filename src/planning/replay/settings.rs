//! The settings of a replay: their defaults, and which of them tuning may move.

use super::knowledge::DemandModel;
use super::supply::Supply;
use crate::model::{Accounting, Policy, System};
use crate::planning::forecast::{CycleKind, Smoothing, Timeline};
use crate::policy::Spec;
use crate::simulation::Simulation;

/// The rule and the forecast that serve all products from one fitting to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub spec: Spec,
    pub model: DemandModel,
    pub smoothing: Smoothing,
}

/// One setting that tuning may move, a step in it, and its bounds.
#[derive(Clone, Copy)]
pub struct Tunable {
    pub name: &'static str,
    field: fn(&mut Settings) -> &mut f64,
    pub step: f64,
    bounds: (f64, f64),
}

impl Settings {
    /// Where tuning starts. The values were chosen with the VN2 and Favorita sales in view.
    pub fn default_for(supplies: &[Supply], period: usize, model: DemandModel) -> Self {
        // Products may differ in their lead times and costs, and one that is not yet known has no say.
        let mut known: Vec<&Supply> = supplies.iter().filter(|supply| supply.product.known_at(period) > 0).collect();
        if known.is_empty() {
            known.push(&supplies[0]);
        }
        let any = |holds: fn(&System) -> bool| known.iter().any(|supply| holds(&supply.system));
        let Supply { case, system, .. } = known[0];
        let Simulation { policy, levels, .. } = case.simulation(Simulation::new());
        let mut spec = Spec { levels: levels.for_policy(policy), ..Spec::new(policy, Accounting::Full) };
        if system.loses_sales() {
            // A newsvendor's level is too high where a missed sale leaves no backorder to fill.
            spec.parameters.order_safety = -0.3;
        }
        if policy == Policy::Tuned {
            // With lost sales and a lead time the best orders vary less than demand, unless they come in batches.
            let is_smoothed = system.loses_sales() && any(|it| it.order_lead_time() > 0 && it.order_cost() == 0.0);
            spec.parameters.damping = if is_smoothed { 0.4 } else { 0.0 };
            // An order that is split as soon as it is placed cannot count on one store's surplus for another.
            spec.parameters.surplus_discount = if any(|it| it.order_lead_time() > 0) { 0.6 } else { 1.0 };
        }
        // The newsvendor's shortage cost for that chance of meeting demand, and enough for the paper's accounting.
        let holding = system.retailers()[0].costs().holding() * f64::from(system.cycle_length());
        spec.shortage_cost = system.target_fill_rate().map(|share| holding * (share / (1.0 - share)).max(1.0));
        Self { spec, model, smoothing: Smoothing::DEFAULT }
    }
}

impl Tunable {
    fn new(name: &'static str, field: fn(&mut Settings) -> &mut f64, step: f64, bounds: (f64, f64)) -> Self {
        Self { name, field, step, bounds }
    }

    pub fn get(&self, mut settings: Settings) -> f64 {
        *(self.field)(&mut settings)
    }

    /// A `value` past a bound becomes the bound.
    pub fn set(&self, settings: &mut Settings, value: f64) {
        *(self.field)(settings) = value.clamp(self.bounds.0, self.bounds.1);
    }

    /// The parameters of `policy` that have an effect in the products' `systems`.
    pub fn of_rule(systems: &[System], policy: Policy) -> Vec<Self> {
        let system = &systems[0];
        let is_tuned = policy == Policy::Tuned;
        let has_several_stores = systems.iter().any(|system| system.retailers().len() > 1);
        let has_lead_time = systems.iter().any(|system| system.order_lead_time() > 0);
        let has_order_cost = |system: &System| system.order_cost() > 0.0;
        let keeps_stock = systems.iter().any(System::keeps_stock);
        let safety = (-5.0, 5.0);

        let mut all = vec![Self::new("order_safety", |it| &mut it.spec.parameters.order_safety, 0.25, safety)];
        if keeps_stock {
            all.push(Self::new("shipping_safety", |it| &mut it.spec.parameters.shipping_safety, 0.25, safety));
        }
        if is_tuned && system.loses_sales() && !systems.iter().all(has_order_cost) {
            all.push(Self::new("damping", |it| &mut it.spec.parameters.damping, 0.25, (-0.5, 2.0)));
        }
        if is_tuned && has_several_stores && has_lead_time {
            all.push(Self::new("surplus_discount", |it| &mut it.spec.parameters.surplus_discount, 0.3, (0.0, 1.0)));
        }
        if is_tuned && keeps_stock && has_lead_time {
            all.push(Self::new("release", |it| &mut it.spec.parameters.release, 0.1, (-0.2, 1.0)));
        }
        if is_tuned && systems.iter().any(has_order_cost) {
            all.push(Self::new("reorder_safety", |it| &mut it.spec.parameters.reorder_safety, 0.5, safety));
        }
        all
    }

    /// The forecast's settings that have an effect on a history of so many `periods`.
    pub fn of_forecast(timeline: &Timeline, periods: usize) -> Vec<Self> {
        let mut all = vec![
            Self::new("pace", |it| &mut it.smoothing.pace, 0.35, (0.2, 3.0)),
            Self::new("quick_share", |it| &mut it.smoothing.quick_share, 0.15, (0.0, 1.0)),
            Self::new("level_error", |it| &mut it.smoothing.level_error, 0.1, (0.0, 2.0)),
        ];
        if timeline.cycles.iter().any(|cycle| cycle.length < periods) {
            all.push(Self::new("season_strength", |it| &mut it.smoothing.season_strength, 0.3, (0.0, 2.0)));
        }
        all
    }

    /// The settings that shape the pattern and hardly interact with the others, so that each can be searched alone.
    pub fn of_pattern(timeline: &Timeline, periods: usize, model: DemandModel) -> Vec<Self> {
        let mut all = Vec::new();
        for cycle in timeline.cycles.iter().filter(|cycle| cycle.length < periods) {
            all.push(match cycle.kind {
                CycleKind::Year => Self::new("store_year", |it| &mut it.smoothing.store_year, 0.3, (0.0, 2.0)),
                CycleKind::Week => Self::new("store_week", |it| &mut it.smoothing.store_week, 0.3, (0.0, 2.0)),
            });
        }
        if !all.is_empty() || model == DemandModel::SeasonsAndCovariates {
            all.push(Self::new("variance_growth", |it| &mut it.smoothing.variance_growth, 0.3, (0.0, 1.0)));
        }
        all
    }
}
