//! The wider model, one period and one retailer at a time, in the order of `docs/method/model.md`.

use crossdock::{DemandDistribution, System, UnmetDemand};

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
        self.on_hand.iter().zip(&self.due).map(|(on_hand, due)| on_hand + due.iter().sum::<f64>()).collect()
    }

    /// What has been ordered but not shipped.
    pub fn upstream(&self) -> f64 {
        self.warehouse + self.orders.iter().sum::<f64>()
    }

    pub fn system_position(&self) -> f64 {
        self.positions().iter().sum::<f64>() + self.upstream()
    }
}

pub trait Decider {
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
    let (cycle, interval) = (i64::from(system.cycle_length()), i64::from(system.allocation_interval()));
    let since_first_delivery = period as i64 - i64::from(system.order_lead_time());
    let counted = if interval <= cycle { since_first_delivery.rem_euclid(cycle) } else { since_first_delivery };
    counted % interval == 0
}

/// The nearest units, or the largest remainders if those would overdraw the warehouse or strand a unit in it.
fn in_whole_units(shipments: &[f64], available: f64) -> Vec<f64> {
    let nearest: Vec<f64> = shipments.iter().map(|units| units.round()).collect();
    if nearest.iter().sum::<f64>() <= available && shipments.iter().sum::<f64>() < available - 1e-6 {
        return nearest;
    }
    let mut whole: Vec<f64> = shipments.iter().map(|units| units.floor()).collect();
    while whole.iter().sum::<f64>() < available {
        let remainder = |i: usize| shipments[i] - whole[i];
        let first = (0..whole.len()).min_by(|&a, &b| remainder(b).total_cmp(&remainder(a))).unwrap();
        whole[first] += 1.0;
    }
    whole
}

pub fn simulate(
    system: &System,
    decider: &mut dyn Decider,
    warm_up: u64,
    periods: u64,
    demands: impl Iterator<Item = Vec<f64>>,
) -> Means {
    let (retailers, transit) = (system.retailers(), system.order_lead_time());
    let rounded = |units: f64| if has_whole_units(system) { units.round() } else { units };
    let mut state = State {
        period: 0,
        warehouse: 0.0,
        orders: vec![0.0; transit as usize],
        on_hand: retailers.iter().map(|r| rounded(r.demand_mean() * f64::from(transit + r.lead_time()))).collect(),
        due: retailers.iter().map(|r| vec![0.0; r.lead_time() as usize]).collect(),
    };
    let mut means = Means::default();
    for (period, demands) in (0..warm_up + periods).zip(demands) {
        state.period = period;
        let weight = if period < warm_up { 0.0 } else { 1.0 / periods as f64 };

        let is_order_day = period % u64::from(system.cycle_length()) == 0;
        let order = if is_order_day { rounded(decider.order(system, &state)) } else { 0.0 };
        state.orders.push(order);
        state.warehouse += state.orders.remove(0);

        let mut shipments = vec![0.0; retailers.len()];
        if is_shipping_day(system, period) {
            shipments = decider.ship(system, &state);
            if has_whole_units(system) {
                shipments = in_whole_units(&shipments, state.warehouse);
            }
        }
        state.warehouse -= shipments.iter().sum::<f64>();
        means.warehouse_stock += weight * state.warehouse;
        means.cost += weight * system.warehouse_holding_cost().unwrap_or(0.0) * state.warehouse;
        means.cost += weight * if order > 1e-9 { system.order_cost() } else { 0.0 };

        for (i, retailer) in retailers.iter().enumerate() {
            state.due[i].push(shipments[i]);
            let shelf = state.on_hand[i] + state.due[i].remove(0);
            let (left, short) = ((shelf - demands[i]).max(0.0), (demands[i] - shelf).max(0.0));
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
