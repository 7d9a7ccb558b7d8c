//! The distributions, the copula, and which systems meet the same demands.

use crossdock::{DemandDistribution, ErrorKind, Policy, Simulation, System, SystemBuilder, UnmetDemand};

use crate::assert_near;
use crate::reference::costs::{bisect, cdf};
use crate::reference::exact;
use crate::reference::rule_simulator::has_whole_units;
use crate::stores::{DISTRIBUTIONS, poisson_store, store};

const PERIODS: usize = 60_000;

/// Each retailer's demands.
fn series(system: &System) -> Vec<Vec<f64>> {
    let rows: Vec<Vec<f64>> = Simulation::new().demands(system, 0).take(PERIODS).collect();
    (0..rows[0].len()).map(|retailer| rows.iter().map(|row| row[retailer]).collect()).collect()
}

/// The mean of `values` is within four of its standard errors of `expected`.
#[track_caller]
fn assert_mean(values: impl Iterator<Item = f64> + Clone, expected: f64) {
    let count = PERIODS as f64;
    let mean = values.clone().sum::<f64>() / count;
    let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
    assert_near(mean, expected, 4.0 * squares.sqrt() / count + 1e-12);
}

#[test]
fn each_distribution_has_its_moments_whatever_the_correlation() {
    let stores = [(0.2, 0.7), (5.0, 30f64.sqrt()), (400.0, 35.0)].map(|(mean, sd)| store(mean, sd, 0, 9.0));
    for distribution in DISTRIBUTIONS {
        for correlation in [0.0, 0.7, -0.5] {
            let builder = System::builder(stores).demand_distribution(distribution).demand_correlation(correlation);
            let system = builder.build().unwrap();
            for (demands, retailer) in series(&system).iter().zip(&stores) {
                let (mean, sd) = exact::moments(distribution, retailer);
                assert_mean(demands.iter().copied(), mean);
                assert_mean(demands.iter().map(|demand| (demand - mean).powi(2)), sd * sd);
                assert!(distribution == DemandDistribution::Normal || demands.iter().all(|&demand| demand >= 0.0));
                let are_whole = demands.iter().all(|demand| demand.fract() == 0.0);
                assert_eq!(are_whole, has_whole_units(&system));
            }
        }
    }
}

/// P(X ≤ a and Y ≤ b) for standard normals, by Plackett's integral over the correlation.
fn bivariate_cdf(a: f64, b: f64, correlation: f64) -> f64 {
    let density = |r: f64| {
        let determinant = 1.0 - r * r;
        let exponent = -(a * a - 2.0 * r * a * b + b * b) / (2.0 * determinant);
        exponent.exp() / (std::f64::consts::TAU * determinant.sqrt())
    };
    let step = correlation / 200.0;
    let midpoints = (0..200).map(|index| step * (f64::from(index) + 0.5));
    cdf(a) * cdf(b) + midpoints.map(|r| step * density(r)).sum::<f64>()
}

#[test]
fn two_retailers_are_low_together_as_often_as_a_gaussian_copula_says() {
    // With a mean of 4, these standard deviations make the gamma exponential and the negative binomial geometric.
    type Cdf = fn(f64) -> f64;
    let cases: [(_, _, Cdf); 4] = [
        (DemandDistribution::Gamma, 4.0, |x| 1.0 - (-x / 4.0).exp()),
        (DemandDistribution::NegativeBinomial, 20f64.sqrt(), |x| 1.0 - 0.8f64.powf(x + 1.0)),
        (DemandDistribution::Poisson, 2.0, |x| exact::poisson(4.0)[..=x as usize].iter().sum()),
        (DemandDistribution::ClippedNormal, 5.0, |x| cdf((x - 4.0) / 5.0)),
    ];
    for (distribution, sd, demand_cdf) in cases {
        let score = |x: f64| bisect(-8.0, 8.0, |score| cdf(score) > demand_cdf(x)).0;
        for correlation in [-0.6, 0.0, 0.8] {
            let builder = System::builder([store(4.0, sd, 0, 9.0); 2]).demand_distribution(distribution);
            let demands = series(&builder.demand_correlation(correlation).build().unwrap());
            for (a, b) in [(2.0, 2.0), (1.0, 7.0), (6.0, 7.0)] {
                let are_low = demands[0].iter().zip(&demands[1]).map(|(&x, &y)| f64::from(x <= a && y <= b));
                assert_mean(are_low, bivariate_cdf(score(a), score(b), correlation));
            }
        }
    }
}

fn first_demands(simulation: Simulation, builder: SystemBuilder) -> Vec<Vec<f64>> {
    simulation.demands(&builder.build().unwrap(), 0).take(3).collect()
}

fn pair(mean: f64, lead_time: u32, shortage: f64) -> SystemBuilder {
    System::builder([store(mean, 3.0, lead_time, shortage); 2]).cycle_length(2)
}

#[test]
fn lost_sales_kept_stock_and_given_levels_leave_the_demands_alone() {
    let default = Simulation::new();
    let base = || pair(10.0, 1, 9.0);
    for (simulation, builder) in [
        (default, base().unmet_demand(UnmetDemand::Lost)),
        (default, base().warehouse_holding_cost(0.3)),
        (default, base().allocation_interval(1)),
        (default, base().target_fill_rate(0.9)),
        (default.base_stock(50.0).reorder_point(20.0), base()),
        (default.policy(Policy::Cover).cover_periods(3.0), base()),
    ] {
        assert_eq!(first_demands(simulation, builder), first_demands(default, base()));
    }
}

#[test]
fn common_demands_depend_only_on_what_describes_demand() {
    let default = Simulation::new();
    let base = || pair(10.0, 1, 9.0);
    let common = default.common_demands(true);
    let others = [base().order_lead_time(3), base().cycle_length(1), base().order_cost(5.0), pair(10.0, 4, 20.0)];
    for other in others {
        assert_eq!(first_demands(common, other.clone()), first_demands(common, base()));
        assert_ne!(first_demands(default, other), first_demands(default, base()));
    }
    assert_ne!(first_demands(common.seed(1), base()), first_demands(common, base()));
    assert_ne!(first_demands(common, pair(11.0, 1, 9.0)), first_demands(common, base()));
}

#[test]
fn demand_too_large_to_tabulate_is_refused_and_never_drawn() {
    let system = poisson_store(1e12, 0, 9.0).build().unwrap();
    assert_eq!(Simulation::new().run(&system).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(Simulation::new().demands(&system, 0).next(), None);
}
