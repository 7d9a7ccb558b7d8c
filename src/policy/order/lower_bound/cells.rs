//! How finely a distribution is divided.

use crate::numeric::normal::FAR_TAIL;

/// Cells in a standard deviation, near the mean. The bound's relative error is about 1 / (8 × its square).
const CELLS_PER_DEVIATION: f64 = 32.0;
/// From about this many standard deviations out, a cell's width grows with its distance from the mean.
const EVEN_REACH: f64 = 3.0;
/// A gamma density can be unbounded at zero, so no cell is wider than this share of its distance from there.
const WIDEST_NEAR_ZERO: f64 = 0.25;
/// One cell holds all demand below about this share of the mean.
const NEAR_ZERO: f64 = 1e-4;
/// The cells that those two add, roughly.
const CELLS_NEAR_ZERO: f64 = 40.0;

/// What decides the cells of a distribution.
#[derive(Clone, Copy)]
pub struct Extent {
    /// It is infinite for normal demand, which has no lower end.
    pub mean: f64,
    pub variance: f64,
    /// The largest variance-to-mean ratio of the demands that it adds up, which is the scale of its upper tail.
    pub dispersion: f64,
}

impl Extent {
    pub const STANDARD_NORMAL: Self = Self { mean: f64::INFINITY, variance: 1.0, dispersion: 0.0 };

    /// That of the sum of two independent demands.
    pub fn plus(self, other: Self) -> Self {
        let dispersion = self.dispersion.max(other.dispersion);
        Self { mean: self.mean + other.mean, variance: self.variance + other.variance, dispersion }
    }

    /// How far below and above the mean the cells go. By Bernstein's inequality, less than 3e-18 lies beyond either.
    fn reach(self) -> (f64, f64) {
        let normal_reach = FAR_TAIL * self.variance.sqrt();
        (normal_reach.min((1.0 - NEAR_ZERO) * self.mean), normal_reach + 0.5 * FAR_TAIL * FAR_TAIL * self.dispersion)
    }

    /// The cells' edges in ascending order, measured from the mean.
    pub fn edges(self) -> Vec<f64> {
        let width = |edge: f64| {
            let spread = (self.variance + (edge / EVEN_REACH) * (edge / EVEN_REACH)).sqrt();
            (spread / CELLS_PER_DEVIATION).min(WIDEST_NEAR_ZERO * (self.mean + edge))
        };
        let (below, above) = self.reach();
        let downward = |&edge: &f64| (edge > -below).then(|| edge - width(edge));
        let upward = |&edge: &f64| (edge < above).then(|| edge + width(edge));
        let mut edges: Vec<f64> = std::iter::successors(Some(0.0), downward).collect();
        edges.reverse();
        edges.extend(std::iter::successors(Some(0.0), upward).skip(1));
        edges
    }

    /// About how many cells there are.
    pub fn cells(self) -> u64 {
        if self.variance == 0.0 {
            return 1;
        }
        let (below, above) = self.reach();
        let within = |reach: f64| libm::asinh(reach / (EVEN_REACH * self.variance.sqrt()));
        (CELLS_PER_DEVIATION * EVEN_REACH * (within(below) + within(above)) + CELLS_NEAR_ZERO) as u64
    }
}
