//! The library, through its public API, against closed forms, brute force and the plain simulator.

mod allocation;
mod bounds;
mod demand;
mod distributions;
mod fill_rate;
mod intervals;
mod known_optima;
mod layout;
mod lower_bound;
mod own_rule;
mod paper_methods;
mod period_loop;
mod plan;
mod random;
#[path = "../reference/mod.rs"]
mod reference;
mod simulation;
mod stores;
mod tuned;
mod two_stores;

use crossdock::Estimate;

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// The estimate is within four standard errors of the exact value.
#[track_caller]
fn assert_estimates(estimate: Estimate, exact: f64) {
    assert_near(estimate.mean, exact, 4.0 * estimate.standard_error.unwrap());
}
