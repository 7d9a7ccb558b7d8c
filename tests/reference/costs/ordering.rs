//! Today's order under the paper's accounting, for retailers whose costs are the same.

use std::collections::HashMap;

use crossdock::{Accounting, System};
use statrs::distribution::{ContinuousCDF, Normal};

use super::{CostCurve, cdf, normal_expectation, protection_interval_demand, sum, total_cost};

/// Gives independent standard normals the same `correlation` between every pair.
pub fn correlated(independent: &[f64], correlation: f64) -> Vec<f64> {
    let count = independent.len() as f64;
    let mean = sum(independent) / count;
    let common_part = (1.0 + (count - 1.0) * correlation).sqrt() * mean;
    independent.iter().map(|x| (1.0 - correlation).sqrt() * (x - mean) + common_part).collect()
}

/// The positions when today's order arrives, given one standard normal for each retailer's demand until then.
pub fn positions_on_arrival(system: &System, positions: &[f64], scores: &[f64]) -> Vec<f64> {
    let periods = f64::from(system.order_lead_time());
    let mut on_arrival = Vec::new();
    for (i, retailer) in system.retailers().iter().enumerate() {
        let surprise = periods.sqrt() * retailer.demand_sd() * scores[i];
        on_arrival.push(positions[i] - periods * retailer.demand_mean() - surprise);
    }
    on_arrival
}

/// A system at known positions, and a sample of where they will be when an order arrives.
pub struct OrderProblem<'a> {
    system: &'a System,
    positions: &'a [f64],
    curves: Vec<CostCurve>,
    /// The moments of each retailer's demand over its protection interval.
    means: Vec<f64>,
    sds: Vec<f64>,
    scenarios: Vec<Vec<f64>>,
}

struct Allocation {
    /// The retailers that get stock.
    served: Vec<usize>,
    positions: Vec<f64>,
}

impl<'a> OrderProblem<'a> {
    /// The scenarios are scrambled Sobol points, at most 65,536 of them.
    pub fn new(system: &'a System, positions: &'a [f64], scenario_count: u32) -> Self {
        let scenario = |index: u32| {
            let uniform = |i: usize| f64::from(sobol_burley::sample(index, i as u32, 1998)) + 1e-8;
            let scores: Vec<f64> = (0..positions.len()).map(|i| Normal::standard().inverse_cdf(uniform(i))).collect();
            positions_on_arrival(system, positions, &correlated(&scores, system.demand_correlation()))
        };
        let scenarios = (0..scenario_count).map(scenario).collect();
        let curves = CostCurve::all(system, Accounting::Paper, 0);
        let (means, sds) = protection_interval_demand(system);
        Self { system, positions, curves, means, sds, scenarios }
    }

    /// The non-ranking algorithm: share by (6), drop whoever is above that, and repeat.
    fn allocate(&self, before: &[f64], order: f64) -> Allocation {
        let mut served: Vec<usize> = (0..before.len()).collect();
        loop {
            let safety_stock: f64 = served.iter().map(|&i| before[i] - self.means[i]).sum();
            let total_sd: f64 = served.iter().map(|&i| self.sds[i]).sum();
            let level = (order + safety_stock) / total_sd;
            let target = |i: usize| self.means[i] + self.sds[i] * level;

            let count_before = served.len();
            served.retain(|&i| target(i) > before[i] - 1e-9);
            if served.len() == count_before {
                let positions = (0..before.len()).map(|i| target(i).max(before[i])).collect();
                return Allocation { served, positions };
            }
        }
    }

    fn mean_over_scenarios(&self, order: f64, value: impl FnMut(Allocation) -> f64) -> f64 {
        let allocations = self.scenarios.iter().map(|scenario| self.allocate(scenario, order));
        allocations.map(value).sum::<f64>() / self.scenarios.len() as f64
    }

    /// The coming cycle's expected cost, without K.
    pub fn cost(&self, order: f64) -> f64 {
        self.mean_over_scenarios(order, |allocation| total_cost(&self.curves, &allocation.positions))
    }

    /// The probability that the allocation assumption holds.
    pub fn p_aa(&self, order: f64) -> f64 {
        self.mean_over_scenarios(order, |allocation| f64::from(allocation.served.len() == self.positions.len()))
    }

    /// The cheapest order from zero to `max_order`, to a millionth of that. It relies on none of the paper's theorems.
    pub fn best_order(&self, max_order: f64) -> f64 {
        let step = 1e-7 * max_order;
        let (mut low, mut high) = (0.0, max_order);
        for _ in 0..20 {
            let middle = 0.5 * (low + high);
            if self.cost(middle + step) > self.cost(middle) {
                high = middle;
            } else {
                low = middle;
            }
        }
        low
    }

    /// The mean and standard deviation of retailer i's normalised position Rᵢ when the order arrives.
    fn normalised_position(&self, i: usize) -> (f64, f64) {
        let retailer = self.system.retailers()[i];
        let periods = f64::from(self.system.order_lead_time());
        let surplus = self.positions[i] - periods * retailer.demand_mean() - self.means[i];
        (surplus / self.sds[i], periods.sqrt() * retailer.demand_sd() / self.sds[i])
    }

    /// The expectation of `function` of the level to which (6) would bring the `served`, if demand is independent.
    fn over_common_level(&self, served: &[usize], order: f64, function: impl Fn(f64) -> f64) -> f64 {
        let mut total_sd = 0.0;
        let mut surplus = 0.0;
        let mut variance = 0.0;
        for &i in served {
            let (mean, sd) = self.normalised_position(i);
            total_sd += self.sds[i];
            surplus += self.sds[i] * mean;
            variance += (self.sds[i] * sd).powi(2);
        }
        normal_expectation((order + surplus) / total_sd, variance.sqrt() / total_sd, function)
    }

    /// Equation (25): every Rᵢ is below the common level, which is taken to be independent of them.
    pub fn equation_25(&self, order: f64) -> f64 {
        let all: Vec<usize> = (0..self.positions.len()).collect();
        let probability_below = |i: usize, level: f64| {
            let (mean, sd) = self.normalised_position(i);
            cdf((level - mean) / sd)
        };
        self.over_common_level(&all, order, |level| all.iter().map(|&i| probability_below(i, level)).product())
    }

    /// Equation (19): the expected cost if the `served` share the order, and the others get nothing.
    fn equation_19(&self, served: &[usize], order: f64) -> f64 {
        let served_cost = |level: f64| -> f64 {
            served.iter().map(|&i| self.curves[i].cost(self.means[i] + self.sds[i] * level)).sum()
        };
        let delayed_curves = CostCurve::all(self.system, Accounting::Paper, self.system.order_lead_time());
        let others = (0..self.positions.len()).filter(|i| !served.contains(i));
        let others_cost: f64 = others.map(|i| delayed_curves[i].cost(self.positions[i])).sum();
        self.over_common_level(served, order, served_cost) + others_cost
    }

    /// Equation (15) with each subset's cost from (19), and its probability from the sample.
    pub fn equation_15(&self, order: f64) -> f64 {
        let mut subset_costs = HashMap::new();
        self.mean_over_scenarios(order, |allocation| {
            *subset_costs.entry(allocation.served).or_insert_with_key(|served| self.equation_19(served, order))
        })
    }
}
