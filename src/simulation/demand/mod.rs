//! The retailers' demands, drawn a block of periods at a time.

mod counts;
mod marginal;
mod sampler;
#[cfg(feature = "bindings")]
pub mod streams;

use std::sync::Arc;

use fearless_simd::{Level, f64x4, prelude::*};
use rand_pcg::Pcg64Dxsm;

pub use self::marginal::Marginals;

use self::sampler::{NORMALS_AT_ONCE, Normals};
use super::Digest;
use crate::model::{Retailer, System};
use crate::numeric::lanes::{self, LANES, Lanes, dispatch, load};

/// A block holds about this many demands, so that all three passes stay in the nearest cache.
const BLOCK_DEMANDS: usize = 640;
/// The periods in a block when even one row is longer than that. With more, the processor cannot fetch
/// every row ahead; with fewer, the shelves' totals are loaded and stored too often.
const MIN_BLOCK_PERIODS: usize = 8;

/// A clone goes on to draw the same demands.
#[derive(Clone)]
pub struct Demand {
    sampler: Normals,
    /// For the further numbers that a rejection method needs.
    spare_random: Pcg64Dxsm,
    pub instructions: Level,
    /// The weights of a retailer's own normal and of their sum, if demand is correlated.
    correlation: Option<(f64, f64)>,
    marginals: Arc<Marginals>,
    retailers: usize,
    means: Vec<Lanes>,
    sds: Vec<Lanes>,
    /// One for each retailer and period with no padding between rows, then any spare draws, which are fewer
    /// than a row, and slack for the last row's padding.
    normals: Vec<f64>,
    /// One padded row for each period of the block.
    pub rows: Vec<Lanes>,
    /// Where in `rows` the period that [`next_period`](Self::next_period) will give starts.
    next_row: usize,
}

/// The periods in a block. It depends on the number of retailers alone, and so do the draws.
pub fn block_periods(retailers: usize) -> usize {
    (BLOCK_DEMANDS / retailers).next_multiple_of(NORMALS_AT_ONCE).max(MIN_BLOCK_PERIODS)
}

impl Demand {
    pub fn new(system: &System, seed: Digest, instructions: Level) -> Self {
        let retailers = system.retailers();
        let periods = block_periods(retailers.len());
        let draws = (periods * retailers.len()).next_multiple_of(NORMALS_AT_ONCE);
        let rows = vec![Lanes::default(); periods * lanes::vectors_for(retailers.len())];
        Self {
            sampler: Normals::new(seed.generator(), draws),
            spare_random: seed.with("gamma").generator(),
            instructions,
            correlation: (system.demand_correlation() != 0.0).then(|| system.correlation_weights()),
            marginals: Arc::new(Marginals::new(system)),
            retailers: retailers.len(),
            means: lanes::pack(retailers.iter().map(Retailer::demand_mean)),
            sds: lanes::pack(retailers.iter().map(Retailer::demand_sd)),
            normals: vec![0.0; draws + LANES],
            next_row: rows.len(),
            rows,
        }
    }

    /// Each retailer's demand in the next period.
    #[inline]
    pub fn next_period(&mut self) -> &[f64] {
        if self.next_row == self.rows.len() {
            self.draw_block();
            self.next_row = 0;
        }
        let row = self.next_row;
        self.next_row += self.means.len();
        &self.rows[row..].as_flattened()[..self.retailers]
    }

    /// Replaces `rows` with the next block.
    pub fn draw_block(&mut self) {
        let count = self.normals.len() - LANES;
        self.sampler.fill(self.instructions, &mut self.normals);
        if let Some((own, common)) = self.correlation {
            for normals in self.normals[..count].chunks_exact_mut(self.retailers) {
                let shared = common * normals.iter().sum::<f64>();
                for normal in normals.iter_mut() {
                    *normal = own * *normal + shared;
                }
            }
        }
        let normals = &self.normals;
        let rows = &mut self.rows;
        let random = &mut self.spare_random;
        match &*self.marginals {
            Marginals::Normal => self.scale(),
            Marginals::ClippedNormal => {
                self.scale();
                for demand in self.rows.as_flattened_mut().iter_mut() {
                    *demand = demand.max(0.0);
                }
            }
            Marginals::Gamma(gammas) => transform(normals, rows, gammas, |gamma, normal| gamma.sample(random, normal)),
            Marginals::CorrelatedGamma(tables) => transform(normals, rows, tables, |(mean, quantiles), normal| {
                mean * quantiles.as_ref().map_or(1.0, |quantiles| quantiles.at(normal))
            }),
            Marginals::Counts(tables) => transform(normals, rows, tables, |counts, normal| counts.at(normal)),
        }
    }

    fn scale(&mut self) {
        dispatch!(self.instructions, simd => self.scale_normals(simd));
    }

    /// A row's padding reads into the next row's normals, and its zero standard deviation cancels them.
    #[inline(always)]
    fn scale_normals<S: Simd>(&mut self, simd: S) {
        let width = self.means.len();
        for (column, (mean, sd)) in self.means.iter().zip(&self.sds).enumerate() {
            let mean = load(simd, mean);
            let sd = load(simd, sd);
            let normals = self.normals[column * LANES..].windows(LANES).step_by(self.retailers);
            for (row, normals) in self.rows.chunks_exact_mut(width).zip(normals) {
                (mean + sd * f64x4::from_slice(simd, normals)).store_array(&mut row[column]);
            }
        }
    }
}

/// Fills `rows` with each retailer's `demand` for its normal, period by period.
fn transform<T>(normals: &[f64], rows: &mut [Lanes], retailers: &[T], mut demand: impl FnMut(&T, f64) -> f64) {
    let rows = rows.chunks_exact_mut(lanes::vectors_for(retailers.len()));
    for (row, normals) in rows.zip(normals.chunks_exact(retailers.len())) {
        for ((cell, retailer), &normal) in row.as_flattened_mut().iter_mut().zip(retailers).zip(normals) {
            *cell = demand(retailer, normal);
        }
    }
}
