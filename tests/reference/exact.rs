//! Systems of one retailer, with h = 1 and m = 1, that can be solved exactly.

use crossdock::{DemandDistribution, Retailer};

use super::costs::{cdf, pdf};

/// E(D − level)⁺ for normal D.
pub fn normal_shortfall(mean: f64, sd: f64, level: f64) -> f64 {
    let x = (mean - level) / sd;
    sd * (x * cdf(x) + pdf(x))
}

/// The mean and deviation of the demand that a retailer really meets.
pub fn moments(distribution: DemandDistribution, retailer: &Retailer) -> (f64, f64) {
    let (mean, sd) = (retailer.demand_mean(), retailer.demand_sd());
    match distribution {
        DemandDistribution::Poisson => (mean, mean.sqrt()),
        DemandDistribution::ClippedNormal => {
            let first = normal_shortfall(mean, sd, 0.0);
            (first, (mean * first + sd * sd * cdf(mean / sd) - first * first).sqrt())
        }
        _ => (mean, sd),
    }
}

/// The chances of 0, 1, 2, … units, as far as they matter.
pub fn poisson(mean: f64) -> Vec<f64> {
    let chance = |count: f64| (count * mean.ln() - mean - libm::lgamma(count + 1.0)).exp();
    (0..(mean + 8.0 * mean.sqrt()) as u32 + 10).map(|count| chance(count.into())).collect()
}

/// E(D − level)⁺ for D with these `chances`.
pub fn shortfall(chances: &[f64], level: f64) -> f64 {
    chances.iter().enumerate().map(|(count, chance)| chance * (count as f64 - level).max(0.0)).sum()
}

/// The expected cost of a period that starts with `level`.
fn period_cost(chances: &[f64], shortage: f64, level: f64) -> f64 {
    level - shortfall(chances, 0.0) + (1.0 + shortage) * shortfall(chances, level)
}

/// The long-run cost with lost sales and a lead time of two, by relative value iteration: the least possible, or that
/// of ordering up to a `base_stock`.
pub fn lost_sales_cost(chances: &[f64], shortage: f64, base_stock: Option<usize>) -> f64 {
    const MOST_POSITION: usize = 28;
    let own_costs: Vec<f64> = (0..=MOST_POSITION).map(|shelf| period_cost(chances, shortage, shelf as f64)).collect();
    // By the shelf after today's arrival, and what arrives tomorrow.
    let mut values = [[0.0; MOST_POSITION + 1]; MOST_POSITION + 1];
    let mut gain = 0.0;
    for _ in 0..60 {
        let mut next = values;
        for (shelf, due) in (0..=MOST_POSITION).flat_map(|a| (0..=MOST_POSITION - a).map(move |b| (a, b))) {
            let future = |order: usize| -> f64 {
                let after =
                    |(demand, chance): (usize, &f64)| chance * values[shelf.saturating_sub(demand) + due][order];
                chances.iter().enumerate().map(after).sum()
            };
            let least = match base_stock {
                Some(level) => future(level.saturating_sub(shelf + due)),
                None => (0..=MOST_POSITION - shelf - due).map(future).fold(f64::INFINITY, f64::min),
            };
            next[shelf][due] = own_costs[shelf] + least;
        }
        gain = next[0][0];
        values = next.map(|row| row.map(|value| value - gain));
    }
    gain
}

/// The long-run cost of ordering up to `level` from `point` or less, with backorders and no lead time, by renewal.
pub fn reorder_point_cost(chances: &[f64], shortage: f64, order_cost: f64, point: i32, level: i32) -> f64 {
    // The expected periods between two orders that start so many units below the level.
    let mut visits: Vec<f64> = Vec::new();
    for below in 0..(level - point) as usize {
        let arrivals: f64 = visits.iter().rev().zip(&chances[1..]).map(|(visits, chance)| visits * chance).sum();
        visits.push((f64::from(below == 0) + arrivals) / (1.0 - chances[0]));
    }
    let cost = |(below, visits): (i32, &f64)| visits * period_cost(chances, shortage, (level - below).into());
    (order_cost + (0..).zip(&visits).map(cost).sum::<f64>()) / visits.iter().sum::<f64>()
}

/// Clark and Scarf's best echelon base stock and its cost, for normal demand, backorders and any h.
pub fn clark_scarf(retailer: &Retailer, transit: u32, warehouse_holding: f64) -> (f64, f64) {
    let over =
        |periods: u32| (retailer.demand_mean() * f64::from(periods), retailer.demand_sd() * f64::from(periods).sqrt());
    let ((mean, sd), (transit_mean, transit_sd)) = (over(retailer.lead_time() + 1), over(transit));
    let (holding, shortage) = (retailer.costs().holding(), retailer.costs().shortage());
    let own_cost =
        |position: f64| holding * (position - mean) + (holding + shortage) * normal_shortfall(mean, sd, position);
    let ship_up_to = cheapest(mean, 6.0 * sd, |position| own_cost(position) - warehouse_holding * position);
    let cost = |base_stock: f64| -> f64 {
        let given = |stock: f64| own_cost(stock.min(ship_up_to)) + warehouse_holding * (stock - ship_up_to).max(0.0);
        let scores = (-600..=600).map(|step| f64::from(step) / 100.0);
        scores.map(|x| 0.01 * pdf(x) * given(base_stock - transit_mean - transit_sd * x)).sum()
    };
    let base_stock = cheapest(mean + transit_mean, 6.0 * (sd + transit_sd), cost);
    (base_stock, cost(base_stock))
}

/// Where a convex `cost` stops falling, within `reach` of `centre`.
fn cheapest(centre: f64, reach: f64, cost: impl Fn(f64) -> f64) -> f64 {
    super::costs::bisect(centre - reach, centre + reach, |x| cost(x + 1e-5) > cost(x - 1e-5)).0
}
