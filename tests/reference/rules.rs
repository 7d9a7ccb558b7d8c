//! The policies that need no search, as `docs/method/policies.md` words them.

use crossdock::{Accounting, System};

use super::costs::{self, Curve};
use super::rule_simulator::{Decider, State, has_whole_units};

/// Lifts the lowest retailers to one level of equation (6), for retailers with the same costs.
pub fn non_ranking(system: &System, positions: &[f64], quantity: f64) -> Vec<f64> {
    lift(system, positions, quantity, 0.0)
}

fn lift(system: &System, positions: &[f64], quantity: f64, least: f64) -> Vec<f64> {
    let (centres, scales) = costs::centres_and_scales(system);
    let shares = |level: f64| -> Vec<f64> {
        (0..positions.len()).map(|i| (centres[i] + level * scales[i] - positions[i]).max(least)).collect()
    };
    shares(costs::bisect(-1e3, 1e3, |level| shares(level).iter().sum::<f64>() > quantity).0)
}

/// Equalises the full accounting's marginal costs.
pub fn by_marginal_cost(system: &System, positions: &[f64], quantity: f64) -> Vec<f64> {
    let curves = Curve::all(system, Accounting::Full, 0);
    let after = costs::best_positions(&curves, positions, positions.iter().sum::<f64>() + quantity);
    after.iter().zip(positions).map(|(after, before)| after - before).collect()
}

pub struct Hybrid {
    pub base_stock: f64,
    pub reorder_point: f64,
    pub split: fn(&System, &[f64], f64) -> Vec<f64>,
}

impl Decider for Hybrid {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        let position = state.system_position();
        if position <= self.reorder_point { (self.base_stock - position).max(0.0) } else { 0.0 }
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        match state.warehouse > 1e-9 {
            true => (self.split)(system, &state.positions(), state.warehouse),
            false => vec![0.0; state.on_hand.len()],
        }
    }
}

/// Orders what `plan` would for its twin in the paper's model. It needs T = 0, m = 1 and the same costs everywhere.
pub struct Optimal {
    pub twin: System,
}

impl Decider for Optimal {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        crossdock::plan(&self.twin, Accounting::Paper, &state.positions()).unwrap().optimal.order
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        non_ranking(system, &state.positions(), state.warehouse)
    }
}

/// For a system that ships only on delivery days.
pub struct Relaxed {
    pub base_stock: f64,
}

impl Decider for Relaxed {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        self.base_stock - state.system_position()
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        lift(system, &state.positions(), state.warehouse, f64::MIN)
    }
}

pub struct Decentralized {
    base_stocks: Vec<f64>,
    /// For each retailer, the period in which each of its unshipped orders is delivered, and its size.
    waiting: Vec<Vec<(u64, f64)>>,
}

impl Decentralized {
    pub fn new(system: &System) -> Self {
        let curves = Curve::all(system, Accounting::Full, system.order_lead_time());
        Self {
            base_stocks: curves.iter().map(|curve| curve.position_at(0.0)).collect(),
            waiting: vec![Vec::new(); curves.len()],
        }
    }
}

impl Decider for Decentralized {
    fn order(&mut self, system: &System, state: &State) -> f64 {
        let mut total = 0.0;
        for (i, position) in state.positions().into_iter().enumerate() {
            let gap = self.base_stocks[i] - position - self.waiting[i].iter().map(|order| order.1).sum::<f64>();
            let order = if has_whole_units(system) { gap.round().max(0.0) } else { gap.max(0.0) };
            self.waiting[i].push((state.period + u64::from(system.order_lead_time()), order));
            total += order;
        }
        total
    }

    fn ship(&mut self, _: &System, state: &State) -> Vec<f64> {
        let delivered = |orders: &mut Vec<(u64, f64)>| {
            orders.extract_if(.., |order| order.0 <= state.period).map(|order| order.1).sum()
        };
        self.waiting.iter_mut().map(delivered).collect()
    }
}

pub struct Cover {
    targets: Vec<f64>,
}

impl Cover {
    pub fn new(system: &System, periods: Option<f64>) -> Self {
        let target = |retailer: &crossdock::Retailer| {
            let usual = retailer.lead_time() + system.order_lead_time() + system.cycle_length();
            super::exact::moments(system.demand_distribution(), retailer).0 * periods.unwrap_or(usual.into())
        };
        Self { targets: system.retailers().iter().map(target).collect() }
    }

    fn needs(&self, state: &State) -> Vec<f64> {
        self.targets.iter().zip(state.positions()).map(|(target, position)| (target - position).max(0.0)).collect()
    }
}

impl Decider for Cover {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        (self.needs(state).iter().sum::<f64>() - state.upstream()).max(0.0)
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        let needs = self.needs(state);
        let (need, all_targets) = (needs.iter().sum::<f64>(), self.targets.iter().sum::<f64>());
        // Rounding can leave an empty warehouse a trace below zero.
        let available = state.warehouse.max(0.0);
        if need > available {
            return needs.iter().map(|own| own / need * available).collect();
        }
        let spare = if system.warehouse_holding_cost().is_some() { 0.0 } else { available - need };
        needs.iter().zip(&self.targets).map(|(own, target)| own + spare * target / all_targets).collect()
    }
}
