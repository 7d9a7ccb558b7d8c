//! A 95% interval should miss the truth about one time in twenty.

use crossdock::{Accounting, Estimate, Estimator, Policy, Retailer, Simulation, Summary, System, UnitCosts, bounds};

use crate::assert_near;
use crate::reference::systems;

const TRIALS: u64 = 400;

fn trials(simulation: Simulation, system: &System) -> Vec<Summary> {
    (0..TRIALS).map(|seed| simulation.seed(seed).run(system).unwrap()).collect()
}

/// The share of the trials whose interval holds the truth.
fn coverage(trials: &[Summary], pick: impl Fn(&Summary) -> Estimate, truth: f64) -> f64 {
    let covers = |estimate: &Estimate| (estimate.mean - truth).abs() <= estimate.half_width.unwrap();
    trials.iter().map(pick).filter(covers).count() as f64 / TRIALS as f64
}

/// An honest interval's coverage is within 3.3 points of 95% in all but 1 of 400 sets of trials.
#[track_caller]
fn assert_coverage(trials: &[Summary], pick: fn(&Summary) -> Estimate, truth: f64) {
    let coverage = coverage(trials, pick, truth);
    assert!((0.917..=0.983).contains(&coverage), "{coverage}");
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
        let truth = bounds(&system, Accounting::Paper).unwrap().lower;
        assert_coverage(&trials(simulation, &system), |summary| summary.cost, truth);
    }
}

#[test]
fn intervals_cover_for_every_measure_of_the_hybrid_policy() {
    let (system, simulation) = (systems::paper(5), Simulation::new().estimator(Estimator::Conditional));
    let truth = simulation.seed(u64::MAX).periods(20_000_000).run(&system).unwrap();
    let trials = trials(simulation.periods(10_000), &system);
    let picks: [fn(&Summary) -> Estimate; 5] =
        [|s| s.cost, |s| s.p_aa.unwrap(), |s| s.on_hand, |s| s.backorders, |s| s.ready_rate];
    for pick in picks {
        assert_coverage(&trials, pick, pick(&truth).mean);
    }
}

/// A run expects two violations, so about one in seven sees none and has no scatter. An interval that
/// allows for this covers more often than 95%, so it is held from above by its width.
#[test]
fn an_interval_allows_for_a_violation_too_rare_to_have_been_seen_and_for_no_more() {
    const CYCLES: f64 = 2000.0;
    let (system, simulation) = (systems::paper(2), Simulation::new().estimator(Estimator::Conditional));
    let truth = simulation.seed(u64::MAX).periods(4_000_000).run(&system).unwrap();
    let trials = trials(simulation.periods(2 * CYCLES as u64), &system);
    // Clopper and Pearson's limit for the chance of an event that was never seen.
    let unseen = 1.0 - 0.025f64.powf(1.0 / CYCLES);
    // One such cycle is put at a retailer's share of the lower bound, less its cycle stock of ½ h m(m − 1) μ.
    let cost_of_one = truth.bounds.unwrap().lower / 5.0 - 10.0;
    let picks: [fn(&Summary) -> Estimate; 2] = [|s| s.p_aa.unwrap(), |s| s.cost];
    for (pick, allowance) in picks.into_iter().zip([unseen, unseen * cost_of_one]) {
        let without_allowance = |summary: &Summary| {
            let mut estimate = pick(summary);
            estimate.half_width = estimate.half_width.map(|width| (width - allowance).max(0.0));
            estimate
        };
        let [with, without] =
            [coverage(&trials, pick, pick(&truth).mean), coverage(&trials, without_allowance, pick(&truth).mean)];
        assert!(with >= 0.917 && without < 0.917, "{with} and {without}");
        for estimate in trials.iter().map(pick) {
            // Student's t is from 2.0 to 2.1 for 20 to 50 batches.
            let (error, width) = (estimate.standard_error.unwrap(), estimate.half_width.unwrap());
            assert_near(width, 2.05 * error + allowance, 0.05 * error + 0.002 * allowance);
        }
    }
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
    assert_coverage(&trials(Simulation::new().periods(30_000), &system), |summary| summary.on_hand, truth.on_hand.mean);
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
