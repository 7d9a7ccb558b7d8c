//! A 95% interval should miss the truth about one time in twenty.

use crossdock::{Accounting, Estimate, Estimator, Policy, Retailer, Simulation, Summary, System, UnitCosts, bounds};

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

/// Two retailers, each as its mean, deviation, holding cost and shortage cost.
fn pair(retailers: [[f64; 4]; 2]) -> System {
    let retailer = |[mean, sd, holding, shortage]: [f64; 4]| {
        Retailer::new(mean, sd, 2, UnitCosts::new(holding, shortage).unwrap()).unwrap()
    };
    System::builder(retailers.map(retailer)).order_lead_time(4).cycle_length(2).build().unwrap()
}

#[test]
fn one_retailers_rare_and_dear_shortages_must_be_seen_before_cost_has_an_interval() {
    let (system, simulation) =
        (pair([[10.0, 3.0, 1.0, 20.0], [10.0, 3.0, 1.0, 1e5]]), Simulation::new().periods(20_000));
    assert_eq!(simulation.run(&system).unwrap().cost.half_width, None);
    assert!(simulation.estimator(Estimator::Conditional).run(&system).unwrap().cost.half_width.is_some());
}

#[test]
fn intervals_allow_for_a_surplus_that_lingers_where_it_is_cheapest_to_hold() {
    let system = pair([[1.0, 0.3, 0.1, 5.0], [100.0, 30.0, 1.0, 20.0]]);
    let truth = Simulation::new().seed(u64::MAX).periods(10_000_000).run(&system).unwrap();
    assert_coverage(Simulation::new().periods(30_000), &system, |summary| summary.on_hand, truth.on_hand.mean, 0.983);
}

#[test]
fn a_cost_that_grows_without_end_has_no_interval() {
    let random_walk =
        Simulation::new().periods(2000).replications(20).run(&pair([[0.0, 5.0, 1.0, 20.0], [10.0, 5.0, 1.0, 20.0]]));
    let hoarding = Simulation::new()
        .policy(Policy::Optimal)
        .periods(30_000)
        .run(&pair([[1.0, 0.3, 0.5, 10.0], [100.0, 30.0, 1.0, 20.0]]));
    for summary in [random_walk.unwrap(), hoarding.unwrap()] {
        assert!(!summary.settled && summary.cost.half_width.is_none(), "{summary:?}");
    }
}
