//! The paper's policies in the long run, against the plain simulator and the bounds.

mod portability;

use crossdock::{
    Accounting, DemandDistribution, ErrorKind, Estimate, Estimator, Policy, Retailer, Simulation, Summary, System,
    UnitCosts, bounds,
};

use crate::assert_near;
use crate::random::{Random, Variety};
use crate::reference::simulator::{Measured, Plain};
use crate::reference::{costs, systems};

const POLICIES: [Policy; 5] =
    [Policy::Hybrid, Policy::FullHybrid, Policy::Relaxed, Policy::Decentralized, Policy::Optimal];
/// A multiple of every cycle length in use.
const PERIODS: u64 = 600;

/// The library's run, and the plain simulator's on the same demands.
fn run_both(
    system: &System,
    policy: Policy,
    accounting: Accounting,
    estimator: Estimator,
    periods: u64,
) -> (Summary, Measured) {
    let simulation = Simulation::new().policy(policy).accounting(accounting).estimator(estimator).periods(periods);
    let fast = simulation.run(system).unwrap();
    assert_eq!(fast, simulation.without_vectors().run(system).unwrap());
    assert_eq!(fast.p_aa.is_none(), policy == Policy::Decentralized);
    let base_stock = fast.base_stock.or(fast.bounds.map(|bounds| bounds.base_stock)).unwrap();
    let plain = Plain {
        policy,
        accounting,
        conditional: estimator == Estimator::Conditional,
        ..Plain::hybrid(system, base_stock)
    };
    let mut demands = simulation.demands(system, 0).flatten();
    (fast, plain.run(fast.warm_up, periods, |_| demands.next().unwrap()))
}

/// Costs and stocks agree to a `relative` tolerance, and rates to an `absolute` one.
#[track_caller]
fn assert_same_path((fast, plain): (Summary, Measured), relative: f64, absolute: f64) {
    assert_near(fast.cost.mean, plain.cost, relative * plain.cost.abs());
    assert_near(fast.on_hand.mean, plain.on_hand, relative * plain.on_hand);
    assert_near(fast.backorders.mean, plain.backorders, relative * (plain.on_hand + plain.backorders));
    assert_near(fast.ready_rate.mean, plain.ready_rate, absolute);
    if let Some(p_aa) = fast.p_aa {
        assert_near(p_aa.mean, plain.p_aa, absolute);
    }
}

/// The two agree within four standard errors of their difference.
#[track_caller]
fn assert_covers(estimate: Estimate, expected: f64, expected_standard_error: f64) {
    assert_near(estimate.mean, expected, 4.0 * estimate.standard_error.unwrap().hypot(expected_standard_error) + 1e-9);
}

#[test]
fn the_fast_path_is_the_plain_simulator_on_the_same_demands() {
    let mut random = Random::new(10);
    for _ in 0..300 {
        let system = random.system(&[1, 2, 3, 4, 5, 8, 10, 13, 17, 45], Variety::Correlated);
        let (policy, accounting) = random.one_of(&[
            (Policy::Hybrid, Accounting::Paper),
            (Policy::Hybrid, Accounting::Full),
            (Policy::Relaxed, Accounting::Paper),
            (Policy::Decentralized, Accounting::Paper),
            (Policy::Decentralized, Accounting::Full),
        ]);
        assert_same_path(run_both(&system, policy, accounting, Estimator::Sampled, PERIODS), 1e-7, 1e-12);
    }
}

#[test]
fn the_two_also_agree_under_gamma_demand_and_with_lead_times_or_rows_longer_than_a_block() {
    let gamma =
        systems::identical(7, 3, 2, 1.5, 1, 9.0).demand_distribution(DemandDistribution::Gamma).build().unwrap();
    let long_lead_times = systems::identical(6, 700, 3, 0.8, 211, 9.0).build().unwrap();
    let many_retailers = systems::identical(643, 2, 3, 0.8, 1, 9.0).build().unwrap();
    for system in [gamma, long_lead_times, many_retailers] {
        for policy in [Policy::Hybrid, Policy::Decentralized] {
            assert_same_path(run_both(&system, policy, Accounting::Full, Estimator::Sampled, 3000), 1e-7, 1e-12);
        }
    }
}

/// The library interpolates between exact allocations here, so the two paths are close but not the same.
#[test]
fn equalising_marginal_costs_follows_the_plain_simulator() {
    let mut random = Random::new(11);
    for _ in 0..10 {
        let system = random.system(&[2, 3], Variety::AnyCosts);
        let accounting = random.accounting();
        let policy = random.one_of(&[Policy::Hybrid, Policy::FullHybrid, Policy::Relaxed]);
        assert_same_path(run_both(&system, policy, accounting, Estimator::Sampled, 360), 2e-4, 0.012);
    }
}

/// The plain simulator takes each order from `plan`, so this measures what the lighter solver gives up.
#[test]
fn the_optimal_policy_orders_what_plan_would() {
    for (order_lead_time, order_cost) in [(2, 0.0), (1, 0.0), (0, 40.0)] {
        let system = systems::identical(3, order_lead_time, 2, 1.5, 1, 6.0).order_cost(order_cost).build().unwrap();
        assert_same_path(run_both(&system, Policy::Optimal, Accounting::Paper, Estimator::Sampled, 200), 3e-3, 0.011);
    }
}

#[test]
fn the_conditional_estimator_adds_the_plain_simulators_excess_to_a_known_mean() {
    let mut random = Random::new(12);
    for _ in 0..40 {
        let system = random.system(&[1, 2, 5, 9], Variety::Correlated);
        let policy = random.one_of(&[Policy::Hybrid, Policy::Hybrid, Policy::Decentralized]);
        // The same system without its fixed cost.
        let system = System::builder(system.retailers().to_vec())
            .order_lead_time(system.order_lead_time())
            .cycle_length(system.cycle_length())
            .demand_correlation(system.demand_correlation())
            .build()
            .unwrap();
        let (fast, plain) = run_both(&system, policy, Accounting::Paper, Estimator::Conditional, PERIODS);
        let bounds = fast.bounds.unwrap();
        let known_mean = if policy == Policy::Hybrid { bounds.lower } else { bounds.upper };
        assert_near(fast.cost.mean, plain.excess_cost + known_mean, 1e-6);
    }
}

#[test]
fn both_estimators_have_the_same_expectation_for_every_policy_and_accounting() {
    let mut random = Random::new(13);
    for policy in POLICIES {
        for accounting in [Accounting::Paper, Accounting::Full] {
            for variety in [Variety::Correlated, Variety::Deterministic] {
                let system = random.system(&[2, 4], variety);
                let periods = if policy == Policy::Optimal { 12_000 } else { 200_000 };
                let simulation = Simulation::new().policy(policy).accounting(accounting).periods(periods);
                let sampled = simulation.estimator(Estimator::Sampled).run(&system).unwrap();
                let conditional = simulation.estimator(Estimator::Conditional).run(&system).unwrap();
                assert_covers(sampled.cost, conditional.cost.mean, conditional.cost.standard_error.unwrap());
                assert_eq!((sampled.p_aa, sampled.on_hand), (conditional.p_aa, conditional.on_hand));
            }
        }
    }
}

#[test]
fn the_conditional_interval_is_ten_times_narrower_on_every_system_of_table_2() {
    for number in 1..=60 {
        let width = |estimator| {
            Simulation::new().estimator(estimator).run(&systems::paper(number)).unwrap().cost.half_width.unwrap()
        };
        assert!(10.0 * width(Estimator::Conditional) <= width(Estimator::Sampled), "system {number}");
    }
}

/// The plain simulator draws its own demands here, so the two share nothing but the model.
#[test]
fn long_run_gaps_probabilities_and_full_costs() {
    const RUNS: usize = 20;
    let mut random = Random::new(16);
    for system in [5, 35, 60, 66, 67].map(systems::paper) {
        let plain = Plain::hybrid(&system, costs::base_stock(&system));
        let mut runs = |plain: Plain, periods: u64| -> Vec<Measured> {
            let mut demand = |i: usize| {
                let retailer = system.retailers()[i];
                retailer.demand_mean() + retailer.demand_sd() * random.standard_normal()
            };
            (0..RUNS).map(|_| plain.run(200, periods, &mut demand)).collect()
        };
        let conditional = runs(Plain { conditional: true, ..plain }, 4000);
        let full = runs(Plain { accounting: Accounting::Full, ..plain }, 20_000);
        let assert_agrees = |estimate: Estimate, runs: &[Measured], value: &dyn Fn(&Measured) -> f64| {
            let mean = runs.iter().map(value).sum::<f64>() / RUNS as f64;
            let squares: f64 = runs.iter().map(|run| (value(run) - mean).powi(2)).sum();
            let standard_error = (squares / (RUNS * (RUNS - 1)) as f64).sqrt();
            assert_covers(estimate, mean, standard_error);
        };
        let simulation = Simulation::new().estimator(Estimator::Conditional).periods(400_000);
        let summary = simulation.run(&system).unwrap();
        let lower = bounds(&system, Accounting::Paper).unwrap().lower;
        assert_agrees(summary.gap_pct.unwrap(), &conditional, &|run| 100.0 * run.excess_cost / lower);
        assert_agrees(summary.p_aa.unwrap(), &full, &|run| run.p_aa);
        assert_agrees(simulation.accounting(Accounting::Full).run(&system).unwrap().cost, &full, &|run| run.cost);
    }
}

#[test]
fn the_relaxed_policy_costs_the_lower_bound() {
    let mut random = Random::new(14);
    for _ in 0..30 {
        let system = random.system(&[1, 3, 6], Variety::Deterministic);
        let accounting = random.accounting();
        let summary = Simulation::new().policy(Policy::Relaxed).accounting(accounting).run(&system).unwrap();
        assert_covers(summary.cost, summary.bounds.unwrap().lower, 1e-7);
    }
}

#[test]
fn where_imbalance_and_negative_demand_vanish_the_policies_cost_their_bounds() {
    // In turn: T = 0, T > m, m = 1, one retailer, and a negative z.
    for (count, order_lead_time, cycle, shortage) in
        [(5, 0, 2, 20.0), (5, 9, 4, 20.0), (4, 1, 1, 5.0), (1, 3, 2, 20.0), (5, 2, 4, 3.5)]
    {
        let system =
            systems::identical(count, order_lead_time, cycle, 0.1, 1, shortage).order_cost(7.0).build().unwrap();
        for (policy, accounting) in [
            (Policy::Hybrid, Accounting::Paper),
            (Policy::FullHybrid, Accounting::Full),
            (Policy::Optimal, Accounting::Paper),
        ] {
            let summary = Simulation::new().policy(policy).accounting(accounting).periods(60_000).run(&system).unwrap();
            assert_covers(summary.cost, summary.bounds.unwrap().lower, 0.0);
            assert!(summary.p_aa.unwrap().mean > 0.9999);
        }
        let decentralized = Simulation::new().policy(Policy::Decentralized).run(&system).unwrap();
        assert_covers(decentralized.cost, decentralized.bounds.unwrap().upper, 0.0);
    }
}

#[test]
fn deterministic_demand_costs_only_the_stock_that_waits_for_the_end_of_the_cycle() {
    let costs = UnitCosts::new(2.0, 30.0).unwrap();
    let retailers = [(10.0, 0), (0.1, 3), (0.0, 1), (33.3, 50)]
        .map(|(mean, lead_time)| Retailer::new(mean, 0.0, lead_time, costs).unwrap());
    let system = System::builder(retailers).order_lead_time(5).cycle_length(3).order_cost(7.0).build().unwrap();
    for policy in POLICIES {
        for accounting in [Accounting::Paper, Accounting::Full] {
            let summary = Simulation::new().policy(policy).accounting(accounting).periods(3000).run(&system).unwrap();
            // K + ½ h m(m − 1) Σμᵢ
            assert_near(summary.cost.mean, 7.0 + 2.0 * 43.4 * 3.0, 1e-6);
            assert_eq!((summary.ready_rate.mean, summary.p_aa.map_or(1.0, |p_aa| p_aa.mean)), (1.0, 1.0), "{policy:?}");
        }
    }
}

#[test]
fn the_warm_up_outlasts_the_longest_lead_time() {
    let system = systems::identical(2, 3000, 1, 0.0, 10_000, 9.0).build().unwrap();
    let summary = Simulation::new().periods(10).run(&system).unwrap();
    assert!(summary.warm_up > 13_000);
    assert_near(summary.cost.mean, 0.0, 1e-4);
}

#[test]
fn what_is_not_supported_or_too_large_is_refused() {
    let gamma =
        systems::identical(5, 2, 2, 1.0, 0, 20.0).demand_distribution(DemandDistribution::Gamma).build().unwrap();
    let conditional = Simulation::new().estimator(Estimator::Conditional);
    assert_eq!(conditional.run(&gamma).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(Simulation::new().periods(100).run(&gamma).unwrap().gap_pct, None);
    assert_eq!(Simulation::new().periods(0).run(&gamma).unwrap_err().kind(), ErrorKind::Invalid);
    let vast = systems::identical(50_000, 50_000, 2, 1.0, 0, 20.0).build().unwrap();
    assert_eq!(Simulation::new().run(&vast).unwrap_err().kind(), ErrorKind::TooLarge);
}
