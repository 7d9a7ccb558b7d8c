//! Whether the runs that will be in progress together fit in memory. An allocation that fails during a run would abort
//! the program, so the room is asked for beforehand.

use std::hint::black_box;

use crate::diagnostics::Problem;
use crate::files::memory::{self, MEBIBYTE};
use crate::model::{System, grouped};

/// A generous allowance for what a run keeps of each retailer, beside its goods in transit.
const BYTES_PER_RETAILER: u64 = 512;

/// About the most memory that a run of `system` takes, in bytes.
pub fn of_run(system: &System) -> u64 {
    let in_transit = size_of::<f64>() as u64 * u64::from(system.longest_lead_time());
    system.retailers().len() as u64 * (in_transit + BYTES_PER_RETAILER)
}

/// Reserves room for one of the largest runs on each of the pool's threads, and gives it back untouched.
pub fn check(largest_first: impl Iterator<Item = u64>) -> Result<(), Problem> {
    let runs: Vec<u64> = largest_first.take(rayon::current_num_threads()).collect();
    let reserved: Vec<Vec<u8>> = runs.iter().map_while(|&bytes| memory::buffer(bytes).ok()).collect();
    let fitting = black_box(reserved).len();
    if fitting == runs.len() {
        return Ok(());
    }
    let mebibytes = grouped(runs[0].div_ceil(MEBIBYTE));
    let other_fixes = "use fewer retailers or shorter lead times, or allow the program more memory";
    Err(if fitting == 0 {
        Problem::new(format!("there is not enough memory for a run that takes {mebibytes} MiB"), other_fixes)
    } else {
        let cause =
            format!("there is not enough memory for {} runs at once, of up to {mebibytes} MiB each", runs.len());
        Problem::new(cause, format!("lower the threads, as with --threads {fitting}; or {other_fixes}"))
    })
}
