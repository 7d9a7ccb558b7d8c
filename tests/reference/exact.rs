//! Systems of one retailer, with h = 1 and m = 1, that can be solved exactly.

use crossdock::{DemandDistribution, Retailer};

use super::costs::{bisect, cdf, pdf, sum};

/// The loss function E(D − level)⁺ for normal D.
pub fn normal_loss(mean: f64, sd: f64, level: f64) -> f64 {
    let x = (mean - level) / sd;
    sd * (x * cdf(x) + pdf(x))
}

/// The mean and standard deviation of the demand that a retailer really meets.
pub fn moments(distribution: DemandDistribution, retailer: &Retailer) -> (f64, f64) {
    let (mean, sd) = (retailer.demand_mean(), retailer.demand_sd());
    match distribution {
        DemandDistribution::Poisson => (mean, mean.sqrt()),
        DemandDistribution::ClippedNormal => {
            let first_moment = normal_loss(mean, sd, 0.0);
            let second_moment = mean * first_moment + sd * sd * cdf(mean / sd);
            (first_moment, (second_moment - first_moment * first_moment).sqrt())
        }
        _ => (mean, sd),
    }
}

/// The probabilities of 0, 1, 2, … units, as far as they matter.
pub fn poisson(mean: f64) -> Vec<f64> {
    let probability = |count: f64| (count * mean.ln() - mean - libm::lgamma(count + 1.0)).exp();
    let end = (mean + 8.0 * mean.sqrt()) as u32 + 10;
    (0..end).map(|count| probability(count.into())).collect()
}

/// The loss function E(D − level)⁺ for D with the probability mass function `pmf`.
pub fn discrete_loss(pmf: &[f64], level: f64) -> f64 {
    pmf.iter().enumerate().map(|(count, probability)| probability * (count as f64 - level).max(0.0)).sum()
}

/// The expected cost of a period that starts with `level`.
fn period_cost(pmf: &[f64], shortage_cost: f64, level: f64) -> f64 {
    let mean = discrete_loss(pmf, 0.0);
    level - mean + (1.0 + shortage_cost) * discrete_loss(pmf, level)
}

/// The long-run cost with lost sales and a lead time of two, by relative value iteration: the least possible, or that
/// of ordering up to a `base_stock`.
pub fn lost_sales_cost(pmf: &[f64], shortage_cost: f64, base_stock: Option<usize>) -> f64 {
    const MAX_POSITION: usize = 28;
    const ITERATIONS: usize = 60;
    // A state is the stock on hand after today's arrival, and what arrives tomorrow.
    let mut values = [[0.0; MAX_POSITION + 1]; MAX_POSITION + 1];
    let mut average_cost = 0.0;
    for _ in 0..ITERATIONS {
        let mut next = values;
        for on_hand in 0..=MAX_POSITION {
            let cost_today = period_cost(pmf, shortage_cost, on_hand as f64);
            for due in 0..=MAX_POSITION - on_hand {
                let cost_to_go = |order: usize| -> f64 {
                    let value_after = |demand: usize| values[on_hand.saturating_sub(demand) + due][order];
                    pmf.iter().enumerate().map(|(demand, probability)| probability * value_after(demand)).sum()
                };
                let position = on_hand + due;
                let chosen = match base_stock {
                    Some(level) => cost_to_go(level.saturating_sub(position)),
                    None => (0..=MAX_POSITION - position).map(cost_to_go).fold(f64::INFINITY, f64::min),
                };
                next[on_hand][due] = cost_today + chosen;
            }
        }
        average_cost = next[0][0];
        values = next.map(|row| row.map(|value| value - average_cost));
    }
    average_cost
}

/// The long-run cost of an (s, S) policy with backorders and no lead time, by renewal theory.
pub fn reorder_point_cost(pmf: &[f64], shortage_cost: f64, order_cost: f64, reorder_point: i32, level: i32) -> f64 {
    // Between two orders, `visits[k]` periods are expected to start k units below the level.
    let mut visits: Vec<f64> = Vec::new();
    let mut cost_between_orders = order_cost;
    for below in 0..level - reorder_point {
        let entries: f64 = if below == 0 {
            1.0
        } else {
            visits.iter().rev().zip(&pmf[1..]).map(|(visits, probability)| visits * probability).sum()
        };
        let periods = entries / (1.0 - pmf[0]);
        visits.push(periods);
        cost_between_orders += periods * period_cost(pmf, shortage_cost, (level - below).into());
    }
    cost_between_orders / sum(&visits)
}

/// Clark and Scarf's best echelon base stock and its cost, for normal demand, backorders and any h.
pub fn clark_scarf(retailer: &Retailer, order_lead_time: u32, warehouse_holding_cost: f64) -> (f64, f64) {
    let demand_over = |periods: u32| {
        let periods = f64::from(periods);
        (retailer.demand_mean() * periods, retailer.demand_sd() * periods.sqrt())
    };
    let (mean, sd) = demand_over(retailer.lead_time() + 1);
    let (upstream_mean, upstream_sd) = demand_over(order_lead_time);
    let (holding, shortage) = (retailer.costs().holding(), retailer.costs().shortage());

    let retailer_cost =
        |position: f64| holding * (position - mean) + (holding + shortage) * normal_loss(mean, sd, position);
    let ship_up_to = minimiser(mean, 6.0 * sd, |position| retailer_cost(position) - warehouse_holding_cost * position);
    let cost_of_echelon_stock = |stock: f64| {
        let kept = (stock - ship_up_to).max(0.0);
        retailer_cost(stock.min(ship_up_to)) + warehouse_holding_cost * kept
    };
    let cost = |base_stock: f64| -> f64 {
        let scores = (-600..=600).map(|step| f64::from(step) / 100.0);
        scores.map(|x| 0.01 * pdf(x) * cost_of_echelon_stock(base_stock - upstream_mean - upstream_sd * x)).sum()
    };
    let base_stock = minimiser(mean + upstream_mean, 6.0 * (sd + upstream_sd), cost);
    (base_stock, cost(base_stock))
}

/// Where a convex `cost` stops falling, within `radius` of `centre`.
fn minimiser(centre: f64, radius: f64, cost: impl Fn(f64) -> f64) -> f64 {
    bisect(centre - radius, centre + radius, |x| cost(x + 1e-5) > cost(x - 1e-5)).0
}
