//! A 95% confidence interval should miss the true value about one time in twenty.

use crossdock::{Accounting, Estimate, Estimator, Policy, Retailer, Simulation, Summary, System, UnitCosts, bounds};

use crate::assert_near;
use crate::reference::systems;

const TRIALS: u64 = 400;

fn trials(simulation: Simulation, system: &System) -> Vec<Summary> {
    (0..TRIALS).map(|seed| simulation.seed(seed).run(system).unwrap()).collect()
}

/// The share of the trials whose interval contains the true value.
fn coverage(trials: &[Summary], measure: impl Fn(&Summary) -> Estimate, truth: f64) -> f64 {
    let covers = |estimate: &Estimate| (estimate.mean - truth).abs() <= estimate.half_width.unwrap();
    trials.iter().map(measure).filter(covers).count() as f64 / TRIALS as f64
}

/// A correct interval's coverage is within 3.3 points of 95% in all but 1 of 400 sets of trials.
#[track_caller]
fn assert_coverage(trials: &[Summary], measure: fn(&Summary) -> Estimate, truth: f64) {
    let coverage = coverage(trials, measure, truth);
    assert!((0.917..=0.983).contains(&coverage), "{coverage}");
}

#[test]
fn intervals_cover_from_batches_from_pooled_runs_and_across_replications() {
    let long_lead_times = systems::identical(3, 40, 2, 1.0, 30, 9.0).build().unwrap();
    for (system, periods, replications) in [
        (systems::paper(5), 10_000, 1),
        (systems::paper(5), 2000, 3),
        (systems::paper(5), 200, 12),
        (long_lead_times, 30_000, 1),
    ] {
        let simulation = Simulation::new().policy(Policy::Relaxed).periods(periods).replications(replications);
        let truth = bounds(&system, Accounting::Paper).unwrap().lower;
        assert_coverage(&trials(simulation, &system), |summary| summary.cost, truth);
    }
}

#[test]
fn intervals_cover_for_every_measure_of_the_hybrid_policy() {
    let system = systems::paper(5);
    let simulation = Simulation::new().estimator(Estimator::Conditional);
    let truth = simulation.seed(u64::MAX).periods(20_000_000).run(&system).unwrap();
    let trials = trials(simulation.periods(10_000), &system);
    let measures: [fn(&Summary) -> Estimate; 5] = [
        |summary| summary.cost,
        |summary| summary.p_aa.unwrap(),
        |summary| summary.on_hand,
        |summary| summary.backorders,
        |summary| summary.ready_rate,
    ];
    for measure in measures {
        assert_coverage(&trials, measure, measure(&truth).mean);
    }
}

/// A run expects two violations of the allocation assumption, so about one run in seven sees none and has no variance.
/// An interval that allows for this covers more often than 95%, so its width is checked in place of an upper limit.
#[test]
fn an_interval_allows_for_a_violation_too_rare_to_have_been_seen_and_for_no_more() {
    const CYCLES: f64 = 2000.0;
    let system = systems::paper(2);
    let simulation = Simulation::new().estimator(Estimator::Conditional);
    let truth = simulation.seed(u64::MAX).periods(4_000_000).run(&system).unwrap();
    let trials = trials(simulation.periods(2 * CYCLES as u64), &system);
    // Clopper and Pearson's limit for the probability of an event that was never seen.
    let unseen_probability = 1.0 - 0.025f64.powf(1.0 / CYCLES);
    // One such cycle is put at a retailer's share of the lower bound, less its cycle stock of ½ h m(m − 1) μ.
    let cost_of_a_violation = truth.bounds.unwrap().lower / 5.0 - 10.0;
    let measures: [fn(&Summary) -> Estimate; 2] = [|summary| summary.p_aa.unwrap(), |summary| summary.cost];
    for (measure, allowance) in measures.into_iter().zip([unseen_probability, unseen_probability * cost_of_a_violation])
    {
        let without_allowance = |summary: &Summary| {
            let mut estimate = measure(summary);
            estimate.half_width = estimate.half_width.map(|width| (width - allowance).max(0.0));
            estimate
        };
        let true_value = measure(&truth).mean;
        let with = coverage(&trials, measure, true_value);
        let without = coverage(&trials, without_allowance, true_value);
        assert!(with >= 0.917 && without < 0.917, "{with} and {without}");
        for estimate in trials.iter().map(measure) {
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

/// Two retailers, each as its mean, standard deviation, holding cost and shortage cost.
fn pair(retailers: [[f64; 4]; 2]) -> System {
    let retailer = |[mean, sd, holding, shortage]: [f64; 4]| {
        Retailer::new(mean, sd, 2, UnitCosts::new(holding, shortage).unwrap()).unwrap()
    };
    System::builder(retailers.map(retailer)).order_lead_time(4).cycle_length(2).build().unwrap()
}

#[test]
fn one_retailers_rare_and_costly_shortages_must_be_seen_before_cost_has_an_interval() {
    let system = pair([[10.0, 3.0, 1.0, 20.0], [10.0, 3.0, 1.0, 1e5]]);
    let simulation = Simulation::new().periods(20_000);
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
    let zero_mean = pair([[0.0, 5.0, 1.0, 20.0], [10.0, 5.0, 1.0, 20.0]]);
    let random_walk = Simulation::new().periods(2000).replications(20).run(&zero_mean).unwrap();
    let small_and_cheap = pair([[1.0, 0.3, 0.5, 10.0], [100.0, 30.0, 1.0, 20.0]]);
    let hoarding = Simulation::new().policy(Policy::Optimal).periods(30_000).run(&small_and_cheap).unwrap();
    for summary in [random_walk, hoarding] {
        assert!(!summary.settled && summary.cost.half_width.is_none(), "{summary:?}");
    }
}
