//! A search in tens of dimensions, for a cost that is known only with noise.
//!
//! Each round draws candidates from a normal distribution, in mirrored pairs, and moves its mean and its shape toward
//! the cheaper ones. This is a natural evolution strategy, after Wierstra and others (2014), with a first-order update
//! in place of their matrix exponential. It uses only the candidates' ranks within a round, so each round may measure
//! them on different data.

use rand::{RngExt, distr::Open01};
use rand_pcg::Pcg64Dxsm;

use super::linear::dot;
use super::normal;

/// The rates at which the distribution learns its overall size, its width along each axis, and its slant.
const SIZE_RATE: f64 = 0.2;
const WIDTH_RATE: f64 = 0.15;
const SLANT_RATE: f64 = 0.05;

pub struct Evolution {
    pub mean: Vec<f64>,
    /// A candidate is the mean plus this matrix times a vector of standard normals.
    factor: Vec<Vec<f64>>,
    random: Pcg64Dxsm,
}

impl Evolution {
    /// It starts at the origin, with a standard deviation of one along each axis.
    pub fn new(dimensions: usize, random: Pcg64Dxsm) -> Self {
        let row = |row| (0..dimensions).map(|column| f64::from(row == column)).collect();
        Self { mean: vec![0.0; dimensions], factor: (0..dimensions).map(row).collect(), random }
    }

    /// One round of an even number of `candidates`, whose `costs` may be infinite.
    pub fn round(&mut self, candidates: usize, costs: impl FnOnce(&[Vec<f64>]) -> Vec<f64>) {
        let size = self.mean.len();
        let mut draws: Vec<Vec<f64>> = Vec::new();
        for _ in 0..candidates / 2 {
            let draw: Vec<f64> = (0..size).map(|_| normal::quantile(self.random.sample(Open01))).collect();
            draws.push(draw.iter().map(|score| -score).collect());
            draws.push(draw);
        }
        let points: Vec<Vec<f64>> = draws.iter().map(|draw| self.point(draw)).collect();
        let utilities = utilities(&costs(&points));
        let weighted = |value: &dyn Fn(&[f64]) -> f64| -> f64 {
            draws.iter().zip(&utilities).map(|(draw, utility)| utility * value(draw)).sum()
        };
        let step: Vec<f64> = (0..size).map(|axis| weighted(&|draw| draw[axis])).collect();
        self.mean = self.point(&step);

        let overall = weighted(&|draw| dot(draw, draw)) / size as f64;
        let change = |row: usize, column: usize| {
            let moment = weighted(&|draw| draw[row] * draw[column]);
            if row == column { libm::exp(WIDTH_RATE * moment + SIZE_RATE * overall) } else { SLANT_RATE * moment }
        };
        let changes: Vec<Vec<f64>> =
            (0..size).map(|row| (0..size).map(|column| change(row, column)).collect()).collect();
        for row in &mut self.factor {
            *row = changes.iter().map(|change| dot(row, change)).collect();
        }
    }

    fn point(&self, draw: &[f64]) -> Vec<f64> {
        self.mean.iter().zip(&self.factor).map(|(mean, row)| mean + dot(row, draw)).collect()
    }
}

/// A weight for each cost, by its rank. They add up to zero, and equal costs have the same.
fn utilities(costs: &[f64]) -> Vec<f64> {
    let count = costs.len() as f64;
    let utility = |cost: &f64| {
        let rank = 1 + costs.iter().filter(|&other| other < cost).count();
        libm::log((0.5 * count + 1.0) / rank as f64).max(0.0)
    };
    let utilities: Vec<f64> = costs.iter().map(utility).collect();
    let total: f64 = utilities.iter().sum();
    utilities.iter().map(|utility| utility / total - 1.0 / count).collect()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn follows_a_narrow_valley_whose_floor_moves_with_each_round_and_avoids_points_with_no_cost() {
        let square = |x: f64| x * x;
        let valley = |x: &[f64]| 50.0 * square(x[0] - x[1]) + square(x[0] + x[1] - 8.0) + square(x[2] + 3.0);
        let mut evolution = Evolution::new(10, Pcg64Dxsm::seed_from_u64(1));
        for round in 0..120 {
            let cost = |x: &Vec<f64>| if x[0] < -0.5 { f64::INFINITY } else { valley(x) + f64::from(round % 7) };
            evolution.round(32, |points| points.iter().map(cost).collect());
        }
        assert!(valley(&evolution.mean) < 1e-3, "{:?}", evolution.mean);
    }

    #[test]
    fn stays_where_it_is_if_all_cost_the_same() {
        let mut evolution = Evolution::new(3, Pcg64Dxsm::seed_from_u64(1));
        evolution.round(8, |_| vec![2.0; 8]);
        assert!(evolution.mean.iter().all(|x| x.abs() < 1e-12));
    }
}
