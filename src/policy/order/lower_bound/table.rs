//! A distribution with the probability of each of its cells gathered at that cell's mean.
//!
//! By Jensen's inequality this can only lower the expectation of a convex function. Whole units that have a cell each
//! are exact.

use std::sync::LazyLock;

use super::cells::Extent;
use crate::numeric::{counts, normal, quadrature};

/// Up to this many counts are kept as they are, which is about as many as there would be cells.
const MAX_EXACT_COUNTS: usize = 500;
/// Beyond this shape a gamma density loses its digits. Demand is then taken as certain, which errs downward.
const MAX_SHAPE: f64 = 1e12;
/// The series for a gamma's lowest cell serves below this share of the mean, where each term is at most that share of
/// the one before. If the cells end further from zero, what lies below them is negligible.
const SERIES_REACH: f64 = 1e-3;
const SERIES_TERMS: u32 = 5;

#[derive(Clone, Copy)]
pub struct Point {
    pub value: f64,
    pub probability: f64,
}

#[derive(Clone)]
pub struct Table {
    /// In ascending order. They are measured from the mean, so that a large mean costs no precision.
    pub points: Vec<Point>,
    extent: Extent,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    weight: f64,
    moment: f64,
}

impl Cell {
    fn add(&mut self, value: f64, weight: f64) {
        self.weight += weight;
        self.moment += weight * value;
    }
}

impl Table {
    fn of_cells(cells: &[Cell], extent: Extent) -> Self {
        let total: f64 = cells.iter().map(|cell| cell.weight).sum();
        let point = |cell: &Cell| Point { value: cell.moment / cell.weight, probability: cell.weight / total };
        Self { points: cells.iter().filter(|cell| cell.weight.is_normal()).map(point).collect(), extent }
    }

    pub fn certain(extent: Extent) -> Self {
        Self { points: vec![Point { value: 0.0, probability: 1.0 }], extent }
    }

    pub fn normal(variance: f64) -> Self {
        static STANDARD: LazyLock<Table> = LazyLock::new(|| {
            Table::of_cells(&integrated(&Extent::STANDARD_NORMAL.edges(), normal::pdf), Extent::STANDARD_NORMAL)
        });
        let sd = variance.sqrt();
        let points = STANDARD.points.iter().map(|&point| Point { value: sd * point.value, ..point }).collect();
        Self { points, extent: Extent { variance, ..Extent::STANDARD_NORMAL } }
    }

    pub fn gamma(extent: Extent) -> Self {
        let mean = extent.mean;
        let shape = mean * mean / extent.variance;
        if shape > MAX_SHAPE {
            return Self::certain(extent);
        }
        // With u the demand as a share of its mean, the density is in proportion to u^(shape − 1) e^(shape (1 − u)).
        let density = |deviation: f64| {
            let excess = deviation / mean;
            libm::exp(shape * (libm::log1p(excess) - excess)) / (mean + deviation)
        };
        let edges = extent.edges();
        let mut cells = integrated(&edges, density);
        let lowest = mean + edges[0];
        if lowest < SERIES_REACH * mean {
            // The integrals from zero of the density and of demand times it, by Abramowitz and Stegun 6.5.29.
            let integral = |power: f64| {
                let term = |rest: f64, index: u32| (1.0 + rest * shape * lowest / mean) / (power + f64::from(index));
                lowest * density(edges[0]) * (0..SERIES_TERMS).rev().fold(0.0, term)
            };
            let weight = integral(shape);
            cells.insert(0, Cell { weight, moment: lowest * integral(shape + 1.0) - mean * weight });
        }
        Self::of_cells(&cells, extent)
    }

    /// Poisson, or negative binomial if the variance exceeds the mean.
    pub fn counts(extent: Extent) -> Self {
        let (least, weights) = counts::weights(extent.mean, extent.variance);
        let total: f64 = weights.iter().sum();
        let point = |(index, weight)| Point { value: least + index as f64 - extent.mean, probability: weight / total };
        let exact = Self { points: weights.into_iter().enumerate().map(point).collect(), extent };
        if exact.points.len() <= MAX_EXACT_COUNTS {
            return exact;
        }
        let nothing = Extent { mean: 0.0, variance: 0.0, dispersion: 0.0 };
        Self::certain(nothing).plus(&exact)
    }

    /// The sum of two independent demands that are never negative.
    pub fn plus(&self, other: &Self) -> Self {
        let extent = self.extent.plus(other.extent);
        if extent.variance == 0.0 {
            return Self::certain(extent);
        }
        let mut upper_edges = extent.edges();
        upper_edges.push(f64::INFINITY);
        let mut cells = vec![Cell::default(); upper_edges.len()];
        for ours in &self.points {
            let mut index = 0;
            for theirs in &other.points {
                let sum = ours.value + theirs.value;
                while sum > upper_edges[index] {
                    index += 1;
                }
                cells[index].add(sum, ours.probability * theirs.probability);
            }
        }
        Self::of_cells(&cells, extent)
    }
}

/// The cells between `edges`, of a density that need not add up to one.
fn integrated(edges: &[f64], density: impl Fn(f64) -> f64) -> Vec<Cell> {
    let cell = |&[low, high]: &[f64; 2]| {
        let mut cell = Cell::default();
        for (x, weight) in quadrature::nodes(low, high) {
            cell.add(x, weight * density(x));
        }
        cell
    };
    edges.array_windows().map(cell).collect()
}
