//! Distributions as the probabilities of 0, 1, 2, … units.

use crossdock::{DemandDistribution, Retailer};

use super::exact;

/// One period's demand at a retailer with Poisson or negative binomial demand.
pub fn of_counts(distribution: DemandDistribution, retailer: &Retailer) -> Vec<f64> {
    let mean = retailer.demand_mean();
    let variance = retailer.demand_sd().powi(2);
    if distribution == DemandDistribution::Poisson || variance <= mean {
        return exact::poisson(mean);
    }
    let success = mean / variance;
    let size = mean * success / (1.0 - success);
    let probability = |count: f64| {
        let log_ways = libm::lgamma(count + size) - libm::lgamma(size) - libm::lgamma(count + 1.0);
        (log_ways + size * success.ln() + count * (1.0 - success).ln()).exp()
    };
    let counts = (0..).map(f64::from).take_while(|&count| count < mean || probability(count) > 1e-13);
    counts.map(probability).collect()
}

/// The sum of two independent demands.
pub fn plus(first: &[f64], second: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; first.len() + second.len() - 1];
    for (count, probability) in first.iter().enumerate() {
        for (both, other) in sum[count..].iter_mut().zip(second) {
            *both += probability * other;
        }
    }
    sum.truncate(reach(&sum, 1e-14) + 1);
    sum
}

/// The demand in several periods.
pub fn over(pmf: &[f64], periods: u32) -> Vec<f64> {
    (0..periods).fold(vec![1.0], |sum, _| plus(&sum, pmf))
}

/// The least count that is exceeded with a probability of at most `risk`.
pub fn reach(pmf: &[f64], risk: f64) -> usize {
    let mut tail = 0.0;
    let is_reached = |probability: &f64| {
        tail += probability;
        tail > risk
    };
    pmf.iter().rposition(is_reached).unwrap()
}

/// The expected holding and shortage cost when this demand meets a stock of `level`.
pub fn period_cost(pmf: &[f64], holding: f64, shortage: f64, level: f64) -> f64 {
    let cost = |demand: f64| if demand < level { holding * (level - demand) } else { shortage * (demand - level) };
    pmf.iter().enumerate().map(|(demand, probability)| probability * cost(demand as f64)).sum()
}
