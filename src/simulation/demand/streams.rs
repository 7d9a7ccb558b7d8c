//! Many streams of one system's demand, period by period.

use rand_pcg::Pcg64Dxsm;

use super::sampler::Normals;
use super::{Demand, LANES, block_periods};
use crate::simulation::Digest;

/// Each stream is what [`Demand::new`] gives for its seed. They take turns in one `Demand`, and so share its tables,
/// and its working space stays in the cache.
#[derive(Clone)]
pub struct Streams {
    demand: Demand,
    generators: Vec<(Normals, Pcg64Dxsm)>,
    /// Each period of the block, with a row for each stream.
    block: Vec<Vec<f64>>,
    next_period: usize,
}

impl Streams {
    /// The system is that of `demand`.
    pub fn new(demand: Demand, seeds: impl Iterator<Item = Digest>) -> Self {
        let draws = demand.normals.len() - LANES;
        let generators = seeds.map(|seed| (Normals::new(seed.generator(), draws), seed.with("gamma").generator()));
        let block = vec![Vec::new(); block_periods(demand.retailers)];
        Self { demand, generators: generators.collect(), block, next_period: 0 }
    }

    pub fn count(&self) -> usize {
        self.generators.len()
    }

    /// A row for each stream.
    pub fn next_period(&mut self) -> &[f64] {
        let period = self.next_period;
        if period == 0 {
            self.draw_block();
        }
        self.next_period = (period + 1) % self.block.len();
        &self.block[period]
    }

    fn draw_block(&mut self) {
        let len = self.count() * self.demand.retailers;
        let demand = &mut self.demand;
        for period in &mut self.block {
            period.clear();
            period.reserve_exact(len);
        }
        let swap = |demand: &mut Demand, (sampler, spare_random): &mut (Normals, Pcg64Dxsm)| {
            std::mem::swap(&mut demand.sampler, sampler);
            std::mem::swap(&mut demand.spare_random, spare_random);
        };
        for generators in &mut self.generators {
            swap(demand, generators);
            for period in self.block.iter_mut() {
                period.extend_from_slice(demand.next_period());
            }
            swap(demand, generators);
        }
    }
}
