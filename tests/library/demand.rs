//! The demands that a simulation meets. The samplers' own distribution tests are beside them.

use crossdock::{Accounting, DemandDistribution, Estimator, Policy, Retailer, Simulation, System, UnitCosts};

use crate::assert_near;
use crate::reference::systems;

const PERIODS: usize = 100_000;

#[test]
fn demands_have_each_retailers_moments_and_the_correlation_and_no_autocorrelation() {
    let costs = UnitCosts::new(1.0, 9.0).unwrap();
    let retailers = [(10.0, 2.0), (5.0, 7.0), (100.0, 30.0), (1.0, 1.0), (40.0, 4.0)]
        .map(|(mean, sd)| Retailer::new(mean, sd, 1, costs).unwrap());
    let normal = [0.0, 0.74, 1.0, -0.25].map(|correlation| (DemandDistribution::Normal, correlation));
    for (distribution, correlation) in normal.into_iter().chain([(DemandDistribution::Gamma, 0.0)]) {
        let system = System::builder(retailers)
            .demand_distribution(distribution)
            .demand_correlation(correlation)
            .build()
            .unwrap();
        let demands: Vec<Vec<f64>> = Simulation::new().demands(&system, 0).take(PERIODS + 1).collect();
        let score =
            |period: usize, i: usize| (demands[period][i] - retailers[i].demand_mean()) / retailers[i].demand_sd();
        let mean = |term: &dyn Fn(usize) -> f64| (0..PERIODS).map(term).sum::<f64>() / PERIODS as f64;
        for i in 0..5 {
            assert_near(mean(&|period| score(period, i)), 0.0, 0.013);
            assert_near(mean(&|period| score(period, i).powi(2)), 1.0, 0.05);
            for j in 0..5 {
                assert_near(mean(&|period| score(period, i) * score(period + 1, j)), 0.0, 0.013);
                if i != j {
                    let measured = mean(&|period| score(period, i) * score(period, j));
                    assert!((measured - correlation).abs() < 0.02, "{measured} for {correlation}");
                }
            }
        }
        let has_negative_demand = demands.iter().flatten().any(|&demand| demand < 0.0);
        assert_eq!(has_negative_demand, distribution == DemandDistribution::Normal);
    }
}

/// An odd number of retailers leaves the sampler with spare numbers after each block.
#[test]
fn no_draw_is_used_twice_or_left_blank_among_many_retailers() {
    let system = systems::identical(643, 2, 2, 1.0, 0, 20.0).build().unwrap();
    let mut demands: Vec<f64> = Simulation::new().demands(&system, 0).take(100).flatten().collect();
    demands.sort_by(f64::total_cmp);
    demands.dedup();
    assert_eq!(demands.len(), 64_300);
    let variance = demands.iter().map(|demand| (demand - 10.0).powi(2)).sum::<f64>() / 64_300.0;
    assert_near(variance, 100.0, 2.3);
}

#[test]
fn demands_depend_on_the_seed_the_system_and_the_replication_alone() {
    let first = |simulation: Simulation, number, replication| {
        simulation.demands(&systems::paper(number), replication).next().unwrap()
    };
    let default = Simulation::new();
    let expected = first(default, 5, 0);
    let other_settings =
        default.policy(Policy::Optimal).accounting(Accounting::Full).estimator(Estimator::Conditional).periods(7);
    assert_eq!(expected, first(other_settings, 5, 0));
    for other in [first(default.seed(1999), 5, 0), first(default, 10, 0), first(default, 5, 1)] {
        assert!(expected.iter().zip(other).all(|(expected, other)| *expected != other));
    }
}
