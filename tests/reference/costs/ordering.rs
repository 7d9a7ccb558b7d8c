//! Today's order under the paper's accounting, for retailers whose costs are the same.

use std::collections::HashMap;

use crossdock::{Accounting, System};
use statrs::distribution::{ContinuousCDF, Normal};

use super::{Curve, cdf, centres_and_scales, normal_mean, total_cost};

/// A system at known positions, and a sample of where they will be when an order arrives.
pub struct Outlook<'a> {
    system: &'a System,
    positions: &'a [f64],
    curves: Vec<Curve>,
    centres: Vec<f64>,
    scales: Vec<f64>,
    futures: Vec<Vec<f64>>,
}

impl<'a> Outlook<'a> {
    /// The futures are scrambled Sobol points, at most 65,536 of them.
    pub fn new(system: &'a System, positions: &'a [f64], futures: u32) -> Self {
        let (transit, correlation) = (f64::from(system.order_lead_time()), system.demand_correlation());
        let count = positions.len() as f64;
        let future = |index: u32| {
            let uniform = |i: usize| f64::from(sobol_burley::sample(index, i as u32, 1998)) + 1e-8;
            let own: Vec<f64> = (0..positions.len()).map(|i| Normal::standard().inverse_cdf(uniform(i))).collect();
            let mean = own.iter().sum::<f64>() / count;
            let position = |(i, retailer): (usize, &crossdock::Retailer)| {
                let shock =
                    (1.0 - correlation).sqrt() * (own[i] - mean) + (1.0 + (count - 1.0) * correlation).sqrt() * mean;
                positions[i] - transit * retailer.demand_mean() - transit.sqrt() * retailer.demand_sd() * shock
            };
            system.retailers().iter().enumerate().map(position).collect()
        };
        let (curves, (centres, scales)) = (Curve::all(system, Accounting::Paper, 0), centres_and_scales(system));
        Self { system, positions, curves, centres, scales, futures: (0..futures).map(future).collect() }
    }

    /// Who gets stock, and the positions after: share by (6), drop whoever is above that, and repeat.
    fn allocate(&self, before: &[f64], order: f64) -> (Vec<usize>, Vec<f64>) {
        let mut served: Vec<usize> = (0..before.len()).collect();
        loop {
            let level = (order + served.iter().map(|&i| before[i] - self.centres[i]).sum::<f64>())
                / served.iter().map(|&i| self.scales[i]).sum::<f64>();
            let (ideal, count) = (|i: usize| self.centres[i] + self.scales[i] * level, served.len());
            served.retain(|&i| ideal(i) > before[i] - 1e-9);
            if served.len() == count {
                return (served, (0..before.len()).map(|i| ideal(i).max(before[i])).collect());
            }
        }
    }

    fn mean(&self, order: f64, mut value: impl FnMut(Vec<usize>, Vec<f64>) -> f64) -> f64 {
        let allocations = self.futures.iter().map(|future| self.allocate(future, order));
        allocations.map(|(served, after)| value(served, after)).sum::<f64>() / self.futures.len() as f64
    }

    /// The coming cycle's expected cost, K aside.
    pub fn cost(&self, order: f64) -> f64 {
        self.mean(order, |_, after| total_cost(&self.curves, &after))
    }

    pub fn p_aa(&self, order: f64) -> f64 {
        self.mean(order, |served, after| f64::from(served.len() == after.len()))
    }

    /// The cheapest order from nothing up to `most`, to a millionth of that. It knows of no theorem.
    pub fn best_order(&self, most: f64) -> f64 {
        let step = 1e-7 * most;
        let (mut low, mut high) = (0.0, most);
        for _ in 0..20 {
            let middle = 0.5 * (low + high);
            *(if self.cost(middle + step) > self.cost(middle) { &mut high } else { &mut low }) = middle;
        }
        low
    }

    /// The mean and deviation of retailer i's Rᵢ when the order arrives.
    fn normalised(&self, i: usize) -> (f64, f64) {
        let (retailer, transit) = (self.system.retailers()[i], f64::from(self.system.order_lead_time()));
        let surplus = self.positions[i] - transit * retailer.demand_mean() - self.centres[i];
        (surplus / self.scales[i], transit.sqrt() * retailer.demand_sd() / self.scales[i])
    }

    /// The mean of `value` at the level to which (6) would bring the `served`, if demand is independent.
    fn over_common_level(&self, served: &[usize], order: f64, value: impl Fn(f64) -> f64) -> f64 {
        let sum = |term: &dyn Fn(f64, (f64, f64)) -> f64| -> f64 {
            served.iter().map(|&i| term(self.scales[i], self.normalised(i))).sum()
        };
        let scale = sum(&|scale, _| scale);
        let mean = (order + sum(&|scale, (mean, _)| scale * mean)) / scale;
        normal_mean(mean, sum(&|scale, (_, sd)| (scale * sd).powi(2)).sqrt() / scale, value)
    }

    /// Equation (25): every Rᵢ is below the common level, which is taken to be independent of them.
    pub fn equation_25(&self, order: f64) -> f64 {
        let all: Vec<usize> = (0..self.positions.len()).collect();
        let all_below =
            |level: f64| all.iter().map(|&i| self.normalised(i)).map(|(mean, sd)| cdf((level - mean) / sd)).product();
        self.over_common_level(&all, order, all_below)
    }

    /// Equation (15) with each subset's cost from (19), and its probability from the sample.
    pub fn equation_15(&self, order: f64) -> f64 {
        let alone = Curve::all(self.system, Accounting::Paper, self.system.order_lead_time());
        let equation_19 = |served: &Vec<usize>| {
            let pooled = |level: f64| {
                served.iter().map(|&i| self.curves[i].cost(self.centres[i] + self.scales[i] * level)).sum()
            };
            let others = (0..alone.len()).filter(|i| !served.contains(i));
            self.over_common_level(served, order, pooled)
                + others.map(|i| alone[i].cost(self.positions[i])).sum::<f64>()
        };
        let mut known = HashMap::new();
        self.mean(order, |served, _| *known.entry(served).or_insert_with_key(equation_19))
    }
}
