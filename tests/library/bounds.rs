//! The base stock and the bounds on cost.

use crossdock::{Accounting, DemandDistribution, ErrorKind, Retailer, System, UnitCosts, bounds};

use crate::assert_near;
use crate::random::{Random, Variety};
use crate::reference::costs::{self, CostCurve};
use crate::reference::systems;

#[test]
fn equations_11_and_12_and_the_upper_bound_hold_outside_the_papers_design() {
    let mut random = Random::new(1);
    for _ in 0..200 {
        let system = random.system(&[1, 2, 7], Variety::Correlated);
        let h = system.retailers()[0].costs().holding();
        let p = system.retailers()[0].costs().shortage();
        let m = f64::from(system.cycle_length());
        let critical_ratio = (p - h * (m - 1.0)) / (p + h);
        let (z, _) = costs::bisect(-9.0, 9.0, |z| costs::cdf(z) > critical_ratio);

        let mut mean_demand = 0.0;
        let mut cycle_stock_cost = 0.0;
        let mut decentralized_sd = 0.0;
        for retailer in system.retailers() {
            let periods = f64::from(retailer.lead_time() + system.order_lead_time()) + m;
            mean_demand += retailer.demand_mean() * periods;
            cycle_stock_cost += 0.5 * h * m * (m - 1.0) * retailer.demand_mean();
            decentralized_sd += retailer.demand_sd() * periods.sqrt();
        }
        let fixed_cost = system.order_cost() + cycle_stock_cost;
        let cost_per_sd = (p + h) * costs::pdf(z);
        let system_sd = costs::system_sd(&system);

        let found = bounds(&system, Accounting::Paper).unwrap();
        assert_near(found.base_stock, mean_demand + system_sd * z, 1e-8);
        assert_near(found.lower, fixed_cost + system_sd * cost_per_sd, 1e-8);
        assert_near(found.upper, fixed_cost + decentralized_sd * cost_per_sd, 1e-8);
    }
}

#[test]
fn the_full_lower_bound_and_its_base_stock() {
    for system in [5, 35, 60, 66, 67].map(systems::paper) {
        let found = bounds(&system, Accounting::Full).unwrap();
        let (lower, base_stock) = costs::full_lower_bound(&system);
        assert_near(found.lower, lower, 0.005);
        assert_near(found.base_stock, base_stock, 0.05);
    }
}

#[test]
fn with_any_costs_the_lower_bound_is_the_least_expected_cost_of_the_relaxed_system() {
    let mut random = Random::new(2);
    for _ in 0..16 {
        let system = random.system(&[2, 3], Variety::Deterministic);
        let accounting = random.accounting();
        let curves = CostCurve::all(&system, accounting, 0);
        let (mean, sd) = costs::order_lead_time_demand(&system);
        let expected_cost = |level: f64| {
            let cost = |demand: f64| costs::total_cost(&curves, &costs::relaxed_positions(&curves, level - demand));
            system.order_cost() + costs::normal_expectation(mean, sd, cost)
        };
        let found = bounds(&system, accounting).unwrap();
        let least = expected_cost(found.base_stock);
        let step = 0.05 * costs::system_sd(&system) + 0.01;
        assert_near(found.lower, least, 1e-4 * least.abs() + 1e-6);
        for neighbour in [found.base_stock - step, found.base_stock + step] {
            assert!(expected_cost(neighbour) > least, "{system:?}");
        }

        let decentralized = CostCurve::all(&system, accounting, system.order_lead_time());
        let retailers_cost: f64 = decentralized.iter().map(|curve| curve.cost(curve.base_stock())).sum();
        let upper = system.order_cost() + retailers_cost;
        assert_near(found.upper, upper, 1e-6);
        assert!(found.lower <= found.upper + 1e-6 * upper.abs());
    }
}

#[test]
fn an_impossible_system_cannot_be_built() {
    let refusal = |builder: crossdock::SystemBuilder| builder.build().unwrap_err();
    assert!(refusal(systems::identical(5, 2, 4, 1.0, 0, 3.0)).to_string().contains("p > h(m−1)"));
    assert!(refusal(systems::identical(5, 2, 2, 1.0, 0, 20.0).demand_correlation(-0.26)).to_string().contains("-0.25"));
    assert!(systems::identical(5, 2, 2, 1.0, 0, 20.0).demand_correlation(-0.25).build().is_ok());
    assert_eq!(refusal(System::builder([])).kind(), ErrorKind::Invalid);
    assert_eq!(refusal(systems::identical(5, 2, 0, 1.0, 0, 20.0)).kind(), ErrorKind::Invalid);
    assert_eq!(refusal(systems::identical(5, u32::MAX, 1, 1.0, 0, 20.0)).kind(), ErrorKind::TooLarge);
    let gamma = || systems::identical(5, 2, 2, 1.0, 0, 20.0).demand_distribution(DemandDistribution::Gamma);
    assert!(gamma().demand_correlation(0.5).build().is_ok());
    assert_eq!(bounds(&gamma().build().unwrap(), Accounting::Paper).unwrap_err().kind(), ErrorKind::Unsupported);
    for bad in [f64::NAN, f64::INFINITY, -1.0, 1e300] {
        assert!(UnitCosts::new(bad, 1.0).is_err());
        assert!(Retailer::new(1.0, bad, 0, UnitCosts::new(1.0, 2.0).unwrap()).is_err());
    }
}
