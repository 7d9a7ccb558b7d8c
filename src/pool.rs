//! Work that is shared among the threads of the current rayon pool.

use rayon::prelude::*;

use crate::simulation::Workers;

/// Is told of each further share of the work that is done, from any thread. The shares add up to about one.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// Lets a search use the current pool.
pub struct Pool;

impl Workers for Pool {
    fn for_each(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        (0..count).into_par_iter().with_max_len(1).for_each(job);
    }
}
