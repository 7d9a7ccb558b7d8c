//! Timing, and printing what was timed.

use std::fmt::Display;
use std::time::Instant;

/// Each task's shortest time in seconds, over `trials` rounds in which they take turns.
pub fn best_of<const N: usize>(trials: usize, mut tasks: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..trials {
        for (best, task) in best.iter_mut().zip(&mut tasks) {
            let start = Instant::now();
            task();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

pub fn line(what: impl Display, figures: impl Display) {
    println!("  {:<52}{figures}", what.to_string());
}
