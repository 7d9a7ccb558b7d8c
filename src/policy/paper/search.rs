//! The stochastic search for the optimal order that Section 6 describes.

use rand::{RngExt, SeedableRng, distr::Open01};
use rand_pcg::Pcg64Dxsm;

use super::Methods;
use crate::model::total_cost;
use crate::numeric::lanes::{self, Lanes};
use crate::numeric::normal;

const ITERATIONS: usize = 1000;
const DIFFERENCE: f64 = 0.01;

impl Methods {
    /// Robbins–Monro search with Kesten's rule: 1,000 iterations, each with a forward difference
    /// of 0.01 on one draw of demand, and a step that shrinks only when the slope changes sign.
    ///
    /// The paper gives neither a start nor a gain. This starts at the hybrid order, and the first
    /// gain is the inverse of the relaxed cost's curvature there. It ignores K.
    pub fn robbins_monro_order(&self, seed: u64) -> f64 {
        let mut random = Pcg64Dxsm::seed_from_u64(seed);
        let gain = self.relaxation.system_sd / self.cost_per_deviation();
        let mut order = self.hybrid_order();
        let mut last_slope = 0.0;
        let mut reversals = 0.0;
        for _ in 0..ITERATIONS {
            let positions = lanes::pack(self.retailers.iter().map(|retailer| {
                retailer.position
                    - retailer.transit_mean
                    - retailer.transit_sd * normal::quantile(random.sample(Open01))
            }));
            let slope =
                (self.cost_after(&positions, order + DIFFERENCE) - self.cost_after(&positions, order)) / DIFFERENCE;
            reversals += f64::from(slope * last_slope < 0.0);
            order = (order - gain / (1.0 + reversals) * slope).max(0.0);
            last_slope = slope;
        }
        order
    }

    /// Z of equation (1): the cost of allocating `quantity` optimally.
    fn cost_after(&self, positions: &[Lanes], quantity: f64) -> f64 {
        let path = &self.relaxation.path;
        let total = quantity + positions.as_flattened().iter().sum::<f64>();
        let split = path.split_scalar(positions, quantity, total);
        total_cost(&self.relaxation.curves, path.lifted(split.level, positions))
    }
}
