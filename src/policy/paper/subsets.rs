//! The expected cost as Section 3 offers it: a sum over the subsets of retailers that get stock.

use super::methods::{Methods, RetailerTerms};
use crate::model::{CostCurve, Error, ErrorKind, Parameter};
use crate::numeric::quasi_random::Points;
use crate::numeric::{lanes, roots};
use crate::policy::order::scenarios::Scenarios;

/// The sum has 2ᴺ − 1 terms, so it is refused above this many retailers.
pub const MOST_RETAILERS_FOR_SUBSETS: usize = 12;

/// Equation (15) at one order. Neither cost is exact, because (19) puts unconditional expectations
/// under a condition.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SubsetSum {
    /// The cost with each subset's probability from (20).
    pub cost: f64,
    /// What the probabilities from (20) add up to. It would be 1 if they were exact.
    pub total_probability: f64,
    /// The cost with each subset's true probability, from 65,536 quasi-random scenarios.
    pub cost_with_true_probabilities: f64,
}

/// A set of retailers, one bit each.
type Subset = usize;

fn contains(subset: Subset, retailer: usize) -> bool {
    subset >> retailer & 1 == 1
}

impl Methods {
    /// Equation (15) with (19) and (20).
    ///
    /// # Errors
    /// Above [`MOST_RETAILERS_FOR_SUBSETS`] retailers, or unless the order is from 0 to 1e15.
    pub fn subset_sum(&self, order: f64) -> Result<SubsetSum, Error> {
        self.check_subset_count()?;
        let printed = self.printed_probabilities(Parameter::Quantity.check(order)?);
        Ok(SubsetSum {
            cost: self.weighted_cost(order, &printed),
            total_probability: printed.iter().sum(),
            cost_with_true_probabilities: self.weighted_cost(order, &self.true_probabilities(order)),
        })
    }

    /// The order that minimises (15) between the hybrid and decentralized orders, the bounds to
    /// which Theorem 4.2 confines the search.
    ///
    /// # Errors
    /// Above [`MOST_RETAILERS_FOR_SUBSETS`] retailers.
    pub fn subset_sum_order(&self) -> Result<f64, Error> {
        self.check_subset_count()?;
        let hybrid = self.hybrid_order();
        let decentralized: f64 = self
            .own_curves()
            .iter()
            .zip(&self.retailers)
            .map(|(curve, retailer)| (curve.base_stock() - retailer.position).max(0.0))
            .sum();
        let cost = |order| self.weighted_cost(order, &self.printed_probabilities(order));
        Ok(roots::minimum_between(
            cost,
            hybrid.min(decentralized),
            hybrid.max(decentralized),
            1e-4 * self.relaxation.system_sd,
        ))
    }

    fn check_subset_count(&self) -> Result<(), Error> {
        let count = self.retailers.len();
        if count <= MOST_RETAILERS_FOR_SUBSETS {
            return Ok(());
        }
        let cause = format!(
            "equation (15) has 2^{count} − 1 terms for {count} retailers, and is refused above {MOST_RETAILERS_FOR_SUBSETS} retailers"
        );
        Err(Error::new(ErrorKind::TooLarge, Parameter::Retailers, cause, "use the exact cost"))
    }

    /// Indexed by subset. An order of nothing serves the empty one, which (15) leaves out.
    fn printed_probabilities(&self, order: f64) -> Vec<f64> {
        let probability = |subset: Subset| match subset {
            _ if order == 0.0 => f64::from(subset == 0),
            0 => 0.0,
            _ => self.subset_probability(order, |retailer| contains(subset, retailer)),
        };
        (0..1 << self.retailers.len()).map(probability).collect()
    }

    fn true_probabilities(&self, order: f64) -> Vec<f64> {
        let scenarios = Scenarios::new(&self.system, &[self.system.order_lead_time()], Points::first(1 << 16));
        let path = &self.relaxation.path;
        let mut probabilities = vec![0.0; 1 << self.retailers.len()];
        for scenario in scenarios.iter() {
            let positions = lanes::pack(
                self.retailers.iter().zip(scenario.as_flattened()).map(|(retailer, demand)| retailer.position - demand),
            );
            let total = order + positions.as_flattened().iter().sum::<f64>();
            let split = path.split_scalar(&positions, order, total);
            let served = path
                .positions(split.level)
                .zip(positions.as_flattened())
                .map(|(ideal, now)| ideal - now > path.negligible());
            let subset: Subset = served.enumerate().map(|(retailer, served)| usize::from(served) << retailer).sum();
            probabilities[subset] += 1.0 / scenarios.count as f64;
        }
        probabilities
    }

    fn weighted_cost(&self, order: f64, probabilities: &[f64]) -> f64 {
        let alone: Vec<f64> = self
            .own_curves()
            .iter()
            .zip(&self.retailers)
            .map(|(curve, retailer)| curve.cost(retailer.position))
            .collect();
        // Equation (19), whose last sum should run over the retailers that get nothing, as in (18).
        let cost = |subset: Subset| {
            let (served, others): (Vec<usize>, Vec<usize>) =
                (0..alone.len()).partition(|&retailer| contains(subset, retailer));
            self.pooled_cost(order, &served) + others.iter().map(|&retailer| alone[retailer]).sum::<f64>()
        };
        let terms = probabilities.iter().enumerate().map(|(subset, probability)| probability * cost(subset));
        self.system.fixed_cost_of(order) + terms.sum::<f64>()
    }

    /// Equation (17).
    fn pooled_cost(&self, order: f64, served: &[usize]) -> f64 {
        if served.is_empty() {
            return 0.0;
        }
        let retailers = || served.iter().map(|&retailer| &self.retailers[retailer]);
        let curves: Vec<CostCurve> = served.iter().map(|&retailer| self.relaxation.curves[retailer]).collect();
        let pool =
            CostCurve::pooled(&curves, retailers().map(|retailer| retailer.transit_sd * retailer.transit_sd).sum());
        pool.cost(pool.centre() + order + retailers().map(RetailerTerms::expected_surplus).sum::<f64>())
    }
}
