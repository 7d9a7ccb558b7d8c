//! The lower bound for demand in whole units, by trying every split of the stock and every order-up-to level.

use crossdock::{Accounting, System};

use super::pmf;

/// The bound per cycle, where `demands` are the retailers' in one period. The warehouse must ship on each delivery day.
///
/// Positions are tried from `-reach` to `reach`.
pub fn lower_bound(system: &System, accounting: Accounting, demands: &[Vec<f64>], reach: i32) -> f64 {
    let cycle = system.cycle_length();
    let interval = if system.warehouse_holding_cost().is_some() { system.allocation_interval() } else { cycle };
    let total_demand = demands.iter().fold(vec![1.0], |sum, demand| pmf::plus(&sum, demand));
    let lowest_total = -reach * demands.len() as i32;

    let mut cost_at_level = vec![0.0; reach as usize];
    for since_delivery in (0..cycle).step_by(interval as usize) {
        let span = interval.min(cycle - since_delivery);
        let mut pooled = match system.warehouse_holding_cost() {
            Some(holding) => (0..=reach).map(|kept| holding * f64::from(span) * f64::from(kept)).collect(),
            None => vec![0.0],
        };
        for (retailer, demand) in system.retailers().iter().zip(demands) {
            let mut costs = vec![0.0; 2 * reach as usize + 1];
            for period in 1..=span {
                let demand = pmf::over(demand, retailer.lead_time() + period);
                let holding = retailer.costs().holding();
                let is_credited = accounting == Accounting::Paper && period < span;
                let shortage = if is_credited { -holding } else { retailer.costs().shortage() };
                for (cost, position) in costs.iter_mut().zip(-reach..) {
                    *cost += pmf::period_cost(&demand, holding, shortage, position.into());
                }
            }
            pooled = best_splits(&pooled, &costs);
        }
        let since_order = pmf::over(&total_demand, system.order_lead_time() + since_delivery);
        for (cost, level) in cost_at_level.iter_mut().zip(0..) {
            for (probability, demand) in since_order.iter().zip(0..) {
                *cost += probability * pooled[(level - demand - lowest_total).max(0) as usize];
            }
        }
    }
    cost_at_level.into_iter().fold(f64::INFINITY, f64::min)
}

/// The least cost of each total, given the costs of each amount at two places.
fn best_splits(first: &[f64], second: &[f64]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; first.len() + second.len() - 1];
    for (amount, cost) in first.iter().enumerate() {
        for (least, other) in best[amount..].iter_mut().zip(second) {
            *least = least.min(cost + other);
        }
    }
    best
}
