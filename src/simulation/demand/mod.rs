//! The retailers' demands, drawn a block of periods at a time.

mod sampler;

use fearless_simd::{Level, f64x4, prelude::*};
use rand_pcg::Pcg64Dxsm;

use self::sampler::{Gamma, NORMALS_AT_ONCE, Normals};
use super::Digest;
use crate::model::{DemandDistribution, Retailer, System};
use crate::numeric::lanes::{self, LANES, Lanes, dispatch, load};

/// A block holds about this many demands, so that all three passes stay in the nearest cache.
const BLOCK_DEMANDS: usize = 640;
/// The periods in a block when even one row is longer than that. With more, the processor cannot fetch
/// every row ahead; with fewer, the shelves' totals are loaded and stored too often.
const FEWEST_PERIODS: usize = 8;

enum Shape {
    Independent,
    Correlated {
        own: f64,
        common: f64,
    },
    /// With a generator for the further numbers that a rejection method needs.
    Gamma(Vec<Gamma>, Pcg64Dxsm),
}

pub struct Demand {
    sampler: Normals,
    shape: Shape,
    retailers: usize,
    means: Vec<Lanes>,
    sds: Vec<Lanes>,
    /// One for each retailer and period with no padding between rows, then any spare draws, which are fewer
    /// than a row, and slack for the last row's padding.
    normals: Vec<f64>,
    /// One padded row for each period of the block.
    pub rows: Vec<Lanes>,
}

/// The periods in a block. It depends on the number of retailers alone, and so do the draws.
pub fn block_periods(retailers: usize) -> usize {
    (BLOCK_DEMANDS / retailers).next_multiple_of(NORMALS_AT_ONCE).max(FEWEST_PERIODS)
}

impl Demand {
    pub fn new(system: &System, seed: Digest) -> Self {
        let retailers = system.retailers();
        let (own, common) = system.correlation_weights();
        let shape = match system.demand_distribution() {
            DemandDistribution::Normal if system.demand_correlation() == 0.0 => Shape::Independent,
            DemandDistribution::Normal => Shape::Correlated { own, common },
            DemandDistribution::Gamma => Shape::Gamma(
                retailers.iter().map(|retailer| Gamma::new(retailer.demand_mean(), retailer.demand_sd())).collect(),
                seed.with("gamma").generator(),
            ),
        };
        let periods = block_periods(retailers.len());
        let draws = (periods * retailers.len()).next_multiple_of(NORMALS_AT_ONCE);
        Self {
            sampler: Normals::new(seed.generator(), draws),
            shape,
            retailers: retailers.len(),
            means: lanes::pack(retailers.iter().map(Retailer::demand_mean)),
            sds: lanes::pack(retailers.iter().map(Retailer::demand_sd)),
            normals: vec![0.0; draws + LANES],
            rows: vec![Lanes::default(); periods * lanes::vectors_for(retailers.len())],
        }
    }

    /// Replaces `rows` with the next block.
    pub fn draw_block(&mut self, instructions: Level) {
        let count = self.normals.len() - LANES;
        self.sampler.fill(instructions, &mut self.normals);
        let periods = self.normals[..count].chunks_exact_mut(self.retailers);
        match &mut self.shape {
            Shape::Independent => {}
            &mut Shape::Correlated { own, common } => {
                for normals in periods {
                    let shared = common * normals.iter().sum::<f64>();
                    normals.iter_mut().for_each(|normal| *normal = own * *normal + shared);
                }
            }
            Shape::Gamma(gammas, random) => {
                for (normals, row) in periods.zip(self.rows.chunks_exact_mut(self.means.len())) {
                    for ((demand, gamma), normal) in row.as_flattened_mut().iter_mut().zip(&*gammas).zip(normals) {
                        *demand = gamma.sample(random, *normal);
                    }
                }
                return;
            }
        }
        dispatch!(instructions, simd => self.scale_normals(simd));
    }

    /// A row's padding reads into the next row's normals, and its zero deviation cancels them.
    #[inline(always)]
    fn scale_normals<S: Simd>(&mut self, simd: S) {
        let width = self.means.len();
        for (column, (mean, sd)) in self.means.iter().zip(&self.sds).enumerate() {
            let (mean, sd) = (load(simd, mean), load(simd, sd));
            let normals = self.normals[column * LANES..].windows(LANES).step_by(self.retailers);
            for (row, normals) in self.rows.chunks_exact_mut(width).zip(normals) {
                (mean + sd * f64x4::from_slice(simd, normals)).store_array(&mut row[column]);
            }
        }
    }
}
