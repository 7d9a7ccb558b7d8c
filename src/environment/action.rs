//! An order and shipments from outside, made feasible by the rule in `docs/guides/python.md`.

use crate::model::{Error, ErrorKind, Parameter, Retailer, System};
use crate::numeric::{larger, smaller};
use crate::policy::{DecisionRule, Rule, View};

/// An `f64` still counts single units here.
pub const MAX_ACTION: f64 = 1e15;
/// An ample quantity covers demand this many standard deviations above its mean.
const AMPLE_DEVIATIONS: f64 = 6.0;

/// The order, and then each retailer's shipment.
pub struct Action<'a>(pub &'a [f64]);

impl DecisionRule for Action<'_> {
    fn order(&mut self, _: &View) -> f64 {
        in_range(self.0[0])
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        let system = view.system();
        let available = view.warehouse();
        for (shipment, &wanted) in shipments.iter_mut().zip(&self.0[1..]) {
            *shipment = in_range(wanted);
        }
        let asked: f64 = shipments.iter().sum();
        if asked <= available && system.keeps_stock() {
            return;
        }
        if asked == 0.0 {
            for (units, share) in shipments.iter_mut().zip(demand_shares(system)) {
                *units = share * available;
            }
        } else {
            // Dividing first cannot overflow, however little was asked.
            for units in shipments.iter_mut() {
                *units = *units / asked * available;
            }
        }
    }
}

impl Rule for Action<'_> {}

fn in_range(quantity: f64) -> f64 {
    smaller(larger(quantity, 0.0), MAX_ACTION)
}

/// How stock that must go is split when none is asked for.
pub fn demand_shares(system: &System) -> impl Iterator<Item = f64> {
    let total = system.total_mean();
    let count = system.retailers().len() as f64;
    system
        .retailers()
        .iter()
        .map(move |retailer| if total > 0.0 { retailer.demand_mean() / total } else { 1.0 / count })
}

pub fn check(actions: &[f64], copies: usize, retailers: usize) -> Result<(), Error> {
    let refuse = |cause: String, fix| Err(Error::new(ErrorKind::Invalid, Parameter::Policy, cause, fix));
    let width = 1 + retailers;
    if actions.len() != copies * width {
        let cause = format!("the actions have {} numbers, not {copies} × {width}", actions.len());
        return refuse(cause, "give each copy its order, and then a shipment for each retailer");
    }
    // With no early exit, this runs in vectors.
    if actions.iter().fold(true, |all, quantity| all & quantity.is_finite()) {
        return Ok(());
    }
    let index = actions.iter().position(|quantity| !quantity.is_finite()).unwrap_or_default();
    let part = match index % width {
        0 => "the order".into(),
        column => format!("the shipment in column {column}"),
    };
    refuse(format!("in copy {}, {part} is {}", index / width, actions[index]), "give finite numbers")
}

/// For each retailer, high demand from an order until the next can reach its shelf, and two economic order
/// quantities' worth. The order is their sum.
pub fn ample(system: &System) -> Vec<f64> {
    let holding =
        |retailer: &Retailer| retailer.costs().holding().min(system.warehouse_holding_cost().unwrap_or(f64::INFINITY));
    let least_holding = system.retailers().iter().map(holding).filter(|&cost| cost > 0.0).fold(f64::INFINITY, f64::min);
    let batch = system.economic_order_quantity(system.total_mean(), least_holding);
    let upstream = system.order_lead_time() + system.cycle_length() + system.allocation_interval();
    let for_retailer = |retailer: &Retailer| {
        let periods = f64::from(upstream + retailer.lead_time());
        let (mean, sd) = system.demand_moments(retailer);
        let share = if batch > 0.0 { retailer.demand_mean() / system.total_mean() } else { 0.0 };
        (mean * periods + AMPLE_DEVIATIONS * sd * periods.sqrt() + 2.0 * batch * share).ceil().max(1.0)
    };
    let shipments: Vec<f64> = system.retailers().iter().map(for_retailer).collect();
    [shipments.iter().sum()].into_iter().chain(shipments).collect()
}
