//! A 95% interval should miss the truth about one time in twenty.

use crossdock::{Accounting, Estimate, Estimator, Policy, Simulation, Summary, System, bounds};

use crate::reference::systems;

const TRIALS: u64 = 400;

/// An honest interval's coverage is within 3.3 points of 95% in all but 1 of 400 sets of trials.
#[track_caller]
fn assert_coverage(simulation: Simulation, system: &System, pick: fn(Summary) -> Estimate, truth: f64, most: f64) {
    let covers = |&seed: &u64| {
        let estimate = pick(simulation.seed(seed).run(system).unwrap());
        (estimate.mean - truth).abs() <= estimate.half_width.unwrap()
    };
    let coverage = (0..TRIALS).filter(covers).count() as f64 / TRIALS as f64;
    assert!((0.917..=most).contains(&coverage), "{coverage}");
}

#[test]
fn intervals_cover_from_batches_from_pooled_runs_and_across_replications() {
    let long_memory = systems::identical(3, 40, 2, 1.0, 30, 9.0).build().unwrap();
    for (system, periods, replications) in [
        (systems::paper(5), 10_000, 1),
        (systems::paper(5), 2000, 3),
        (systems::paper(5), 200, 12),
        (long_memory, 30_000, 1),
    ] {
        let simulation = Simulation::new().policy(Policy::Relaxed).periods(periods).replications(replications);
        assert_coverage(
            simulation,
            &system,
            |summary| summary.cost,
            bounds(&system, Accounting::Paper).unwrap().lower,
            0.983,
        );
    }
}

#[test]
fn intervals_cover_for_every_measure_of_the_hybrid_policy() {
    let (system, simulation) = (systems::paper(5), Simulation::new().estimator(Estimator::Conditional));
    let truth = simulation.seed(u64::MAX).periods(20_000_000).run(&system).unwrap();
    let picks: [fn(Summary) -> Estimate; 5] =
        [|s| s.cost, |s| s.p_aa.unwrap(), |s| s.on_hand, |s| s.backorders, |s| s.ready_rate];
    for pick in picks {
        assert_coverage(simulation.periods(10_000), &system, pick, pick(truth).mean, 0.995);
    }
}

#[test]
fn an_interval_allows_for_a_violation_too_rare_to_have_been_seen() {
    let (system, simulation) = (systems::paper(12), Simulation::new().estimator(Estimator::Conditional));
    let truth = simulation.seed(u64::MAX).periods(20_000_000).run(&system).unwrap();
    assert!(truth.p_aa.unwrap().mean < 1.0);
    assert_coverage(
        simulation.periods(10_000),
        &system,
        |summary| summary.p_aa.unwrap(),
        truth.p_aa.unwrap().mean,
        1.0,
    );
    assert_coverage(simulation.periods(10_000), &system, |summary| summary.cost, truth.cost.mean, 1.0);
}

#[test]
fn a_run_too_short_for_an_interval_gives_none() {
    let cost = Simulation::new().periods(50).run(&systems::paper(5)).unwrap().cost;
    assert_eq!((cost.half_width, cost.standard_error), (None, None));
}
