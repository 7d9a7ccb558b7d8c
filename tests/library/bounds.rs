use crossdock::{Accounting, DemandDistribution, ErrorKind, Retailer, System, UnitCosts, bounds};

use crate::assert_near;
use crate::random::{Dice, Freedom};
use crate::reference::costs::{self, Curve};
use crate::reference::systems;

#[test]
fn equations_11_and_12_and_the_upper_bound_hold_outside_the_papers_design() {
    let mut dice = Dice::new(1);
    for _ in 0..200 {
        let system = dice.system(&[1, 2, 7], Freedom::Correlated);
        let (h, p) = (system.retailers()[0].costs().holding(), system.retailers()[0].costs().shortage());
        let (transit, cycle) = (f64::from(system.order_lead_time()), f64::from(system.cycle_length()));
        let z = costs::bisect(-9.0, 9.0, |z| costs::cdf(z) > (p - h * (cycle - 1.0)) / (p + h)).0;
        let sum = |term: &dyn Fn(&Retailer, f64) -> f64| -> f64 {
            system
                .retailers()
                .iter()
                .map(|retailer| term(retailer, f64::from(retailer.lead_time()) + transit + cycle))
                .sum()
        };
        let fixed = system.order_cost() + 0.5 * h * cycle * (cycle - 1.0) * sum(&|retailer, _| retailer.demand_mean());
        let found = bounds(&system, Accounting::Paper).unwrap();
        assert_near(
            found.base_stock,
            sum(&|retailer, periods| retailer.demand_mean() * periods) + costs::system_sd(&system) * z,
            1e-8,
        );
        assert_near(found.lower, fixed + costs::system_sd(&system) * (p + h) * costs::pdf(z), 1e-8);
        assert_near(
            found.upper,
            fixed + sum(&|retailer, periods| retailer.demand_sd() * periods.sqrt()) * (p + h) * costs::pdf(z),
            1e-8,
        );
    }
}

#[test]
fn the_full_lower_bound_and_its_base_stock() {
    for system in [5, 35, 60, 66, 67].map(systems::paper) {
        let (found, (lower, base_stock)) =
            (bounds(&system, Accounting::Full).unwrap(), costs::full_lower_bound(&system));
        assert_near(found.lower, lower, 0.005);
        assert_near(found.base_stock, base_stock, 0.05);
    }
}

#[test]
fn with_any_costs_the_lower_bound_is_the_least_expected_cost_of_the_relaxed_system() {
    let mut dice = Dice::new(2);
    for _ in 0..16 {
        let (system, accounting) = (dice.system(&[2, 3], Freedom::Certain), dice.accounting());
        let (curves, transit) = (Curve::all(&system, accounting, 0), f64::from(system.order_lead_time()));
        let mean = transit * system.retailers().iter().map(Retailer::demand_mean).sum::<f64>();
        let sd = (transit * costs::total_variance(&system)).sqrt();
        let expected_cost = |level: f64| {
            let cost = |demand: f64| {
                costs::total_cost(
                    &curves,
                    &costs::best_positions(&curves, &vec![f64::MIN; curves.len()], level - demand),
                )
            };
            system.order_cost() + costs::normal_mean(mean, sd, cost)
        };
        let found = bounds(&system, accounting).unwrap();
        let (least, step) = (expected_cost(found.base_stock), 0.05 * costs::system_sd(&system) + 0.01);
        assert_near(found.lower, least, 1e-4 * least.abs() + 1e-6);
        assert!(
            expected_cost(found.base_stock - step) > least && expected_cost(found.base_stock + step) > least,
            "{system:?}"
        );

        let alone = Curve::all(&system, accounting, system.order_lead_time());
        let upper = system.order_cost() + alone.iter().map(|curve| curve.cost(curve.position_at(0.0))).sum::<f64>();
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
        assert!(
            UnitCosts::new(bad, 1.0).is_err() && Retailer::new(1.0, bad, 0, UnitCosts::new(1.0, 2.0).unwrap()).is_err()
        );
    }
}
