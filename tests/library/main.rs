//! The library, through its public API, against closed forms, brute force and the plain simulator.

mod allocation;
mod bounds;
mod demand;
mod intervals;
mod paper_methods;
mod plan;
mod random;
#[path = "../reference/mod.rs"]
mod reference;
mod simulation;
mod wider;

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
