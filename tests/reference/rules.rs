//! The policies that need no search, as `docs/method/policies.md` describes them.

use crossdock::{Accounting, Retailer, System};

use super::costs::{self, CostCurve, sum};
use super::exact;
use super::rule_simulator::{PlainRule, State, has_whole_units};

/// Raises the lowest retailers to one level of equation (6), for retailers with the same costs.
pub fn non_ranking(system: &System, positions: &[f64], quantity: f64) -> Vec<f64> {
    shares_to_common_level(system, positions, quantity, 0.0)
}

fn shares_to_common_level(system: &System, positions: &[f64], quantity: f64, min_share: f64) -> Vec<f64> {
    let (means, sds) = costs::protection_interval_demand(system);
    let shares = |level: f64| -> Vec<f64> {
        (0..positions.len()).map(|i| (means[i] + level * sds[i] - positions[i]).max(min_share)).collect()
    };
    let (level, _) = costs::bisect(-1e3, 1e3, |level| sum(&shares(level)) > quantity);
    shares(level)
}

/// Equalises the full accounting's marginal costs.
pub fn by_marginal_cost(system: &System, positions: &[f64], quantity: f64) -> Vec<f64> {
    let curves = CostCurve::all(system, Accounting::Full, 0);
    let after = costs::best_positions(&curves, positions, sum(positions) + quantity);
    after.iter().zip(positions).map(|(after, before)| after - before).collect()
}

pub struct Hybrid {
    pub base_stock: f64,
    pub reorder_point: f64,
    pub allocate: fn(&System, &[f64], f64) -> Vec<f64>,
}

impl PlainRule for Hybrid {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        let position = state.system_position();
        if position <= self.reorder_point { (self.base_stock - position).max(0.0) } else { 0.0 }
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        if state.warehouse > 1e-9 {
            (self.allocate)(system, &state.positions(), state.warehouse)
        } else {
            vec![0.0; state.on_hand.len()]
        }
    }
}

/// Orders what `plan` would if demand were backordered. It needs T = 0, m = 1 and the same costs everywhere.
pub struct Optimal {
    pub with_backorders: System,
}

impl PlainRule for Optimal {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        crossdock::plan(&self.with_backorders, Accounting::Paper, &state.positions()).unwrap().optimal.order
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        non_ranking(system, &state.positions(), state.warehouse)
    }
}

/// For a system that ships only on delivery days.
pub struct Relaxed {
    pub base_stock: f64,
}

impl PlainRule for Relaxed {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        self.base_stock - state.system_position()
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        shares_to_common_level(system, &state.positions(), state.warehouse, f64::MIN)
    }
}

#[derive(Clone)]
struct Order {
    delivery_period: u64,
    quantity: f64,
}

pub struct Decentralized {
    base_stocks: Vec<f64>,
    /// Each retailer's orders that have not been shipped to it.
    outstanding: Vec<Vec<Order>>,
}

impl Decentralized {
    pub fn new(system: &System) -> Self {
        let curves = CostCurve::all(system, Accounting::Full, system.order_lead_time());
        let base_stocks = curves.iter().map(|curve| curve.base_stock()).collect();
        Self { base_stocks, outstanding: vec![Vec::new(); curves.len()] }
    }
}

impl PlainRule for Decentralized {
    fn order(&mut self, system: &System, state: &State) -> f64 {
        let delivery_period = state.period + u64::from(system.order_lead_time());
        let mut total = 0.0;
        for (i, position) in state.positions().into_iter().enumerate() {
            let on_order: f64 = self.outstanding[i].iter().map(|order| order.quantity).sum();
            let shortfall = (self.base_stocks[i] - position - on_order).max(0.0);
            let quantity = if has_whole_units(system) { shortfall.round() } else { shortfall };
            self.outstanding[i].push(Order { delivery_period, quantity });
            total += quantity;
        }
        total
    }

    fn ship(&mut self, _: &System, state: &State) -> Vec<f64> {
        let mut shipments = Vec::new();
        for orders in &mut self.outstanding {
            let delivered = orders.extract_if(.., |order| order.delivery_period <= state.period);
            shipments.push(delivered.map(|order| order.quantity).sum());
        }
        shipments
    }
}

pub struct Cover {
    targets: Vec<f64>,
}

impl Cover {
    pub fn new(system: &System, periods: Option<f64>) -> Self {
        let target = |retailer: &Retailer| {
            let default_periods = retailer.lead_time() + system.order_lead_time() + system.cycle_length();
            let (mean, _) = exact::moments(system.demand_distribution(), retailer);
            mean * periods.unwrap_or(default_periods.into())
        };
        Self { targets: system.retailers().iter().map(target).collect() }
    }

    fn needs(&self, state: &State) -> Vec<f64> {
        self.targets.iter().zip(state.positions()).map(|(target, position)| (target - position).max(0.0)).collect()
    }
}

impl PlainRule for Cover {
    fn order(&mut self, _: &System, state: &State) -> f64 {
        (sum(&self.needs(state)) - state.upstream()).max(0.0)
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        let needs = self.needs(state);
        let total_need = sum(&needs);
        // Rounding can leave an empty warehouse slightly below zero.
        let available = state.warehouse.max(0.0);
        if total_need > available {
            return needs.iter().map(|need| need / total_need * available).collect();
        }
        let keeps_stock = system.warehouse_holding_cost().is_some();
        let surplus = if keeps_stock { 0.0 } else { available - total_need };
        let total_target = sum(&self.targets);
        needs.iter().zip(&self.targets).map(|(need, target)| need + surplus * target / total_target).collect()
    }
}
