//! Any rule, with lost sales, kept stock or whole units, one period and one retailer at a time.
//! The order of events is that of `docs/method/model.md`.

use crossdock::{DemandDistribution, Retailer, System, UnmetDemand};

use super::costs::sum;

/// Where every unit is. Each list of arrivals starts with the current period's.
#[derive(Clone, Debug)]
pub struct State {
    pub period: u64,
    pub warehouse: f64,
    pub orders: Vec<f64>,
    pub on_hand: Vec<f64>,
    pub due: Vec<Vec<f64>>,
}

impl State {
    pub fn positions(&self) -> Vec<f64> {
        self.on_hand.iter().zip(&self.due).map(|(on_hand, due)| on_hand + sum(due)).collect()
    }

    /// What has been ordered but not shipped.
    pub fn upstream(&self) -> f64 {
        self.warehouse + sum(&self.orders)
    }

    pub fn system_position(&self) -> f64 {
        sum(&self.positions()) + self.upstream()
    }
}

/// A policy as this simulator asks it.
pub trait PlainRule {
    fn order(&mut self, system: &System, state: &State) -> f64;
    fn ship(&mut self, system: &System, state: &State) -> Vec<f64>;
}

/// Means for a period, under the full accounting.
#[derive(Debug, Default)]
pub struct Means {
    pub cost: f64,
    pub on_hand: f64,
    /// Backorders, or lost sales.
    pub short: f64,
    pub ready_rate: f64,
    pub warehouse_stock: f64,
    /// Positive demand, and the part of it that the shelf met.
    pub demand: f64,
    pub met: f64,
}

pub fn has_whole_units(system: &System) -> bool {
    matches!(system.demand_distribution(), DemandDistribution::Poisson | DemandDistribution::NegativeBinomial)
}

fn is_shipping_day(system: &System, period: u64) -> bool {
    let cycle = i64::from(system.cycle_length());
    let interval = i64::from(system.allocation_interval());
    let since_first_delivery = period as i64 - i64::from(system.order_lead_time());
    let counted = if interval <= cycle { since_first_delivery.rem_euclid(cycle) } else { since_first_delivery };
    counted % interval == 0
}

/// The nearest units, or the largest remainders if those would overdraw the warehouse or strand a unit in it.
fn in_whole_units(shipments: &[f64], available: f64) -> Vec<f64> {
    let nearest: Vec<f64> = shipments.iter().map(|units| units.round()).collect();
    let keeps_some = sum(shipments) < available - 1e-6;
    if keeps_some && sum(&nearest) <= available {
        return nearest;
    }
    let mut whole: Vec<f64> = shipments.iter().map(|units| units.floor()).collect();
    while sum(&whole) < available {
        let remainder = |i: usize| shipments[i] - whole[i];
        let largest = (0..whole.len()).min_by(|&a, &b| remainder(b).total_cmp(&remainder(a))).unwrap();
        whole[largest] += 1.0;
    }
    whole
}

pub fn simulate(
    system: &System,
    rule: &mut dyn PlainRule,
    warm_up: u64,
    periods: u64,
    demands: impl Iterator<Item = Vec<f64>>,
) -> Means {
    let retailers = system.retailers();
    let rounded = |units: f64| if has_whole_units(system) { units.round() } else { units };
    let opening_stock = |retailer: &Retailer| {
        let total_lead_time = system.order_lead_time() + retailer.lead_time();
        rounded(retailer.demand_mean() * f64::from(total_lead_time))
    };
    let mut state = State {
        period: 0,
        warehouse: 0.0,
        orders: vec![0.0; system.order_lead_time() as usize],
        on_hand: retailers.iter().map(opening_stock).collect(),
        due: retailers.iter().map(|retailer| vec![0.0; retailer.lead_time() as usize]).collect(),
    };
    let mut means = Means::default();
    for (period, demands) in (0..warm_up + periods).zip(demands) {
        state.period = period;
        let weight = if period < warm_up { 0.0 } else { 1.0 / periods as f64 };

        let is_order_day = period % u64::from(system.cycle_length()) == 0;
        let order = if is_order_day { rounded(rule.order(system, &state)) } else { 0.0 };
        state.orders.push(order);
        state.warehouse += state.orders.remove(0);

        let mut shipments = vec![0.0; retailers.len()];
        if is_shipping_day(system, period) {
            shipments = rule.ship(system, &state);
            if has_whole_units(system) {
                shipments = in_whole_units(&shipments, state.warehouse);
            }
        }
        state.warehouse -= sum(&shipments);
        means.warehouse_stock += weight * state.warehouse;
        means.cost += weight * system.warehouse_holding_cost().unwrap_or(0.0) * state.warehouse;
        if order > 1e-9 {
            means.cost += weight * system.order_cost();
        }

        for (i, retailer) in retailers.iter().enumerate() {
            state.due[i].push(shipments[i]);
            let shelf = state.on_hand[i] + state.due[i].remove(0);
            let left = (shelf - demands[i]).max(0.0);
            let short = (demands[i] - shelf).max(0.0);
            state.on_hand[i] = if system.unmet_demand() == UnmetDemand::Lost { left } else { left - short };

            means.cost += weight * (retailer.costs().holding() * left + retailer.costs().shortage() * short);
            means.on_hand += weight * left;
            means.short += weight * short;
            means.ready_rate += weight * f64::from(short == 0.0) / retailers.len() as f64;
            means.demand += weight * demands[i].max(0.0);
            means.met += weight * demands[i].min(shelf).max(0.0);
        }
    }
    means
}
