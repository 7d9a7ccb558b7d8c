//! P_A of Section 5: the probability that an order can be allocated with no retailer above the common level.
//!
//! Equation (25) treats the highest normalised position and the sum of the positions as independent,
//! which they are not. Here total demand is drawn first. It fixes the level, and so the least demand
//! that each retailer must have. The retailers' demands are then drawn in turn, each within the range
//! that keeps the assumption true, and the path is weighted by those ranges' probabilities (Genz, 1992).

use super::Relaxation;
use crate::model::System;
use crate::numeric::normal;
use crate::numeric::quasi_random::{self, Points, Refined};

const TOLERANCE: f64 = 1e-3;
const NEGLIGIBLE_WEIGHT: f64 = 1e-12;
/// Each step of a path waits for the last, so several paths take turns to keep the processor busy.
const PATHS_AT_ONCE: usize = 8;

pub fn probability(system: &System, relaxation: &Relaxation, positions: &[f64], order: f64) -> Refined {
    let chain = Chain::new(system, relaxation, positions, order);
    quasi_random::refine(positions.len(), |_| TOLERANCE, |points| chain.average_weight(points))
}

/// One retailer's demand in transit, standardised, given the total and the earlier retailers' demands.
struct Link {
    retailer: usize,
    sd: f64,
    /// The mean that each later standardised demand takes on, per unit of the earlier ones' sum.
    drift: f64,
    /// Σ sd over this retailer and the later ones.
    remaining_sd: f64,
    /// The regression on what is left of the total, and the standard deviation about it.
    regression: f64,
    residual_sd: f64,
}

struct Chain<'a> {
    relaxation: &'a Relaxation,
    /// The positions expected when the order arrives, and their sum with the order.
    expected: Vec<f64>,
    expected_total: f64,
    certain: Vec<usize>,
    links: Vec<Link>,
}

impl<'a> Chain<'a> {
    fn new(system: &System, relaxation: &'a Relaxation, positions: &[f64], order: f64) -> Self {
        let periods = f64::from(system.order_lead_time());
        let retailers = system.retailers();
        let expected: Vec<f64> =
            positions.iter().zip(retailers).map(|(now, retailer)| now - periods * retailer.demand_mean()).collect();
        let expected_total = expected.iter().sum::<f64>() + order;
        let sd = |retailer: usize| periods.sqrt() * retailers[retailer].demand_sd();
        let (mut uncertain, certain): (Vec<usize>, Vec<usize>) =
            (0..retailers.len()).partition(|&retailer| sd(retailer) > 0.0);

        // Taking the retailers most likely to break the assumption first leaves the least variance in the weights.
        let ideal: Vec<f64> = relaxation.path.positions(relaxation.path.level_of(expected_total)).collect();
        let slack = |retailer: usize| (ideal[retailer] - expected[retailer]) / sd(retailer);
        uncertain.sort_by(|&a, &b| slack(a).total_cmp(&slack(b)));

        let correlation = system.demand_correlation();
        let own_variance = 1.0 - correlation;
        let mut remaining_sd = 0.0;
        let mut remaining_squares = 0.0;
        let link = |(earlier, &retailer): (usize, &usize)| {
            let drift = if earlier == 0 { 0.0 } else { correlation / (1.0 + (earlier as f64 - 1.0) * correlation) };
            let covariance = if earlier == 0 { correlation } else { drift * own_variance };
            let sd = sd(retailer);
            remaining_sd += sd;
            remaining_squares += sd * sd;
            let total_variance = own_variance * remaining_squares + covariance * remaining_sd * remaining_sd;
            let with_total = own_variance * sd + covariance * remaining_sd;
            let regression = if total_variance > 1e-10 * remaining_squares { with_total / total_variance } else { 0.0 };
            let residual = own_variance + covariance - regression * with_total;
            Link {
                retailer,
                sd,
                drift,
                remaining_sd,
                regression,
                residual_sd: if residual > 1e-12 { residual.sqrt() } else { 0.0 },
            }
        };
        let mut links: Vec<Link> = uncertain.iter().enumerate().rev().map(link).collect();
        links.reverse();
        Self { relaxation, expected, expected_total, certain, links }
    }

    fn average_weight(&self, points: Points) -> f64 {
        let mut paths: [SamplePath; PATHS_AT_ONCE] = Default::default();
        let mut sum = 0.0;
        for first in (0..points.count).step_by(PATHS_AT_ONCE) {
            for (path, index) in paths.iter_mut().zip(first..) {
                self.start(path, points, index);
            }
            for (index, link) in self.links.iter().enumerate() {
                for path in paths.iter_mut().filter(|path| path.weight > NEGLIGIBLE_WEIGHT) {
                    path.follow(link, path.point[index + 1], self.relaxation.path.negligible());
                }
            }
            sum += paths.iter().map(|path| path.weight).filter(|&weight| weight > NEGLIGIBLE_WEIGHT).sum::<f64>();
        }
        sum / points.count.next_multiple_of(PATHS_AT_ONCE) as f64
    }

    /// Draws total demand, and works out the least that each retailer must then have.
    fn start(&self, path: &mut SamplePath, points: Points, index: usize) {
        let allocation = &self.relaxation.path;
        path.point.resize(self.links.len() + 1, 0.0);
        points.write(index, &mut path.point);
        path.demand_left = self.relaxation.transit_sd * normal::quantile(path.point[0]);
        let ideal = allocation.positions(allocation.level_of(self.expected_total - path.demand_left));
        path.least_demands.clear();
        path.least_demands.extend(self.expected.iter().zip(ideal).map(|(expected, ideal)| expected - ideal));
        path.weight =
            f64::from(self.certain.iter().all(|&retailer| path.least_demands[retailer] <= allocation.negligible()));
        path.spare = path.demand_left - self.links.iter().map(|link| path.least_demands[link.retailer]).sum::<f64>();
        path.earlier_sum = 0.0;
    }
}

/// One draw of the retailers' demands, part way along the chain. Demands are measured from their means.
#[derive(Default)]
struct SamplePath {
    point: Vec<f64>,
    least_demands: Vec<f64>,
    demand_left: f64,
    /// The demand that is free to fall anywhere once every retailer has had its least.
    spare: f64,
    /// Of the standardised demands so far.
    earlier_sum: f64,
    weight: f64,
}

impl SamplePath {
    #[inline(always)]
    fn follow(&mut self, link: &Link, uniform: f64, negligible: f64) {
        let least = self.least_demands[link.retailer];
        let prior = link.drift * self.earlier_sum;
        let mut standardised = prior + link.regression * (self.demand_left - prior * link.remaining_sd);
        if link.residual_sd > 0.0 {
            let per_unit = 1.0 / (link.sd * link.residual_sd);
            let lowest = (least - link.sd * standardised) * per_unit;
            let too_low = normal::cdf(lowest);
            let too_high = normal::cdf(-lowest - self.spare * per_unit);
            let allowed = 1.0 - too_low - too_high;
            self.weight *= allowed;
            standardised += link.residual_sd * normal::quantile(too_low + uniform * allowed).min(normal::FAR_TAIL);
        } else if link.sd * standardised < least - negligible {
            self.weight = 0.0;
        }
        self.earlier_sum += standardised;
        self.demand_left -= link.sd * standardised;
        self.spare -= link.sd * standardised - least;
    }
}
