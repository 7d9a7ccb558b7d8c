//! The lower bound outside the paper's model.

use crossdock::DemandDistribution::{ClippedNormal, Gamma, NegativeBinomial, Normal, Poisson};
use crossdock::{
    Accounting, DemandDistribution, ErrorKind, Policy, Retailer, Simulation, System, SystemBuilder, UnitCosts,
    UnmetDemand, bounds, lower_bound,
};
use statrs::distribution::ContinuousCDF;

use crate::assert_near;
use crate::random::{Random, Variety};
use crate::reference::{exact, pmf, relaxation, systems};
use crate::stores::store;
use crate::two_stores::{self, Benchmark};

/// What the manual allows for numerical error, where demand is continuous or in large numbers.
const ACCURACY: f64 = 5e-4;

fn bound(builder: SystemBuilder) -> f64 {
    lower_bound(&builder.build().unwrap(), Accounting::Full).unwrap()
}

#[track_caller]
fn assert_just_below(found: f64, exact: f64, share: f64) {
    assert!(found <= exact && found >= (1.0 - share) * exact, "{found} is not just below {exact}");
}

/// Retailers with unlike costs, and a warehouse that keeps no stock or is free, cheaper than they are, or dearer.
fn random_system(random: &mut Random, distribution: DemandDistribution, intervals: &[u32]) -> (System, Accounting) {
    let cycle_length = random.one_of(&[1, 2, 3, 4]);
    let count = random.one_of(&[1, 2, 3]);
    let retailer = |_| {
        let mean = random.between(0.2, 3.0);
        let holding = random.one_of(&[1.0, 1.0, 2.5]);
        let costs = UnitCosts::new(holding, holding * random.one_of(&[3.5, 9.0, 40.0])).unwrap();
        Retailer::new(mean, mean.sqrt() * random.between(1.0, 1.7), random.one_of(&[0, 1, 3]), costs).unwrap()
    };
    let builder = System::builder((0..count).map(retailer))
        .demand_distribution(distribution)
        .cycle_length(cycle_length)
        .order_lead_time(random.one_of(&[0, 1, 2, 5]))
        .demand_correlation(if distribution == Normal { random.one_of(&[-0.4, 0.0, 0.7]) } else { 0.0 });
    let interval = random.one_of(intervals);
    let (builder, accounting) = match random.one_of(&[None, None, Some(0.0), Some(0.4), Some(1.5), Some(4.0)]) {
        Some(cost) => (builder.warehouse_holding_cost(cost).allocation_interval(interval), Accounting::Full),
        None => (builder.allocation_interval(interval.min(cycle_length)), random.accounting()),
    };
    (builder.build().unwrap(), accounting)
}

/// The values are from a separate program.
#[test]
fn poisson_stores_have_the_bounds_that_were_worked_out_apart() {
    let poisson = |stores: &[Retailer]| {
        System::builder(stores.to_vec()).demand_distribution(Poisson).warehouse_holding_cost(0.5).allocation_interval(1)
    };
    assert_near(bound(poisson(&[store(2.0, 0.0, 1, 9.0); 2]).order_lead_time(1)), 8.4268, 5e-5);
    assert_near(bound(poisson(&[store(3.0, 0.0, 1, 9.0); 3]).order_lead_time(2)), 15.5810, 5e-5);
    let unlike = poisson(&[store(2.0, 0.0, 1, 4.0), store(2.0, 0.0, 1, 49.0)]);
    assert_near(bound(unlike.order_lead_time(1).cycle_length(4)) / 4.0, 11.9340, 5e-5);
}

#[test]
fn in_whole_units_it_is_the_least_cost_over_every_split_and_level() {
    let mut random = Random::new(1);
    for _ in 0..60 {
        let distribution = random.one_of(&[Poisson, NegativeBinomial]);
        let (system, accounting) = random_system(&mut random, distribution, &[1, 1, 2, 3]);
        if system.allocation_interval() <= system.cycle_length() {
            let demands: Vec<_> = system.retailers().iter().map(|store| pmf::of_counts(distribution, store)).collect();
            let exact = relaxation::lower_bound(&system, accounting, &demands, 250);
            assert_just_below(lower_bound(&system, accounting).unwrap(), exact, 1e-6);
        }
    }
}

/// Rounding demand to units this small beside its deviation changes the bound by about 0.01%.
#[test]
fn with_unlike_gamma_demand_it_is_that_of_the_demand_in_small_units() {
    let rounded = |retailer: &Retailer| -> Vec<f64> {
        let rate = retailer.demand_mean() / retailer.demand_sd().powi(2);
        let gamma = statrs::distribution::Gamma::new(rate * retailer.demand_mean(), rate).unwrap();
        (0..600).map(f64::from).map(|units| gamma.sf(units - 0.5) - gamma.sf(units + 0.5)).collect()
    };
    let stores = [store(30.0, 20.0, 1, 4.0), store(50.0, 12.0, 0, 30.0), store(40.0, 25.0, 2, 9.0)];
    let builder = System::builder(stores).demand_distribution(Gamma).order_lead_time(2).cycle_length(3);
    let keeping = builder.clone().warehouse_holding_cost(0.3).allocation_interval(2);
    for (builder, accounting) in [(builder, Accounting::Paper), (keeping, Accounting::Full)] {
        let system = builder.build().unwrap();
        let expected = relaxation::lower_bound(&system, accounting, &stores.each_ref().map(rounded), 1500);
        assert_just_below(lower_bound(&system, accounting).unwrap(), expected, ACCURACY);
    }
}

#[test]
fn a_warehouse_too_dear_to_use_gives_the_papers_bound() {
    let mut random = Random::new(2);
    for _ in 0..100 {
        let system = random.system(&[1, 2, 7], Variety::Correlated);
        let builder = System::builder(system.retailers().to_vec())
            .order_lead_time(system.order_lead_time())
            .demand_correlation(system.demand_correlation());
        // At m = 1 the two accountings are the same, and the paper's has the closed form (12).
        let closed_form = bounds(&builder.clone().build().unwrap(), Accounting::Paper).unwrap().lower;
        assert_just_below(bound(builder.warehouse_holding_cost(9.0)), closed_form, ACCURACY);

        let accounting = random.accounting();
        assert_eq!(lower_bound(&system, accounting).unwrap(), bounds(&system, accounting).unwrap().lower);
    }
    for number in [5, 35, 60] {
        let system = systems::paper(number);
        let builder = System::builder(system.retailers().to_vec())
            .order_lead_time(system.order_lead_time())
            .cycle_length(system.cycle_length());
        let papers = bounds(&system, Accounting::Full).unwrap().lower;
        assert_just_below(bound(builder.warehouse_holding_cost(1.0)), papers, ACCURACY);
    }
}

#[test]
fn with_one_store_it_is_just_below_the_optimum() {
    for (order_lead_time, warehouse_holding_cost) in [(1, 5.0), (3, 0.7), (6, 0.05)] {
        let retailer = Retailer::new(3.0, 0.5, 1, UnitCosts::new(8.2, 25.5).unwrap()).unwrap();
        let (_, optimum) = exact::clark_scarf(&retailer, order_lead_time, warehouse_holding_cost);
        let builder = System::builder([retailer]).order_lead_time(order_lead_time);
        assert_just_below(bound(builder.warehouse_holding_cost(warehouse_holding_cost)), optimum, ACCURACY);
    }

    // With no warehouse stock, one store is a newsvendor who meets the demand of T + λ + 1 periods.
    for shortage in [0.05, 1.0, 9.0, 1e3, 1e6] {
        for (order_lead_time, cv) in [(0, 0.01), (0, 0.5), (0, 1.0), (0, 3.0), (2, 0.2), (2, 1.0), (2, 3.0)] {
            let periods = f64::from(order_lead_time + 1);
            let gamma = |shape| statrs::distribution::Gamma::new(shape, 0.1 / (cv * cv)).unwrap();
            let (demand, size_biased) = (gamma(periods / (cv * cv)), gamma(periods / (cv * cv) + 1.0));
            let is_enough = |log_level: f64| demand.sf(log_level.exp()) < 1.0 / (1.0 + shortage);
            let level = crate::reference::costs::bisect(-30.0, 10.0, is_enough).0.exp();
            let short = 10.0 * periods * size_biased.sf(level) - level * demand.sf(level);
            let optimum = level - 10.0 * periods + (1.0 + shortage) * short;
            let builder = System::builder([store(10.0, 10.0 * cv, 0, shortage)]).order_lead_time(order_lead_time);
            assert_just_below(bound(builder.demand_distribution(Gamma)), optimum, ACCURACY);
        }
    }
    for (mean, share) in [(0.02, 1e-6), (7.0, 1e-6), (5000.0, ACCURACY)] {
        let demand = exact::poisson(3.0 * mean);
        let optimum = pmf::period_cost(&demand, 1.0, 19.0, pmf::reach(&demand, 1.0 / 20.0) as f64);
        let builder = System::builder([store(mean, 0.0, 1, 19.0)]).order_lead_time(1);
        assert_just_below(bound(builder.demand_distribution(Poisson)), optimum, share);
    }
}

#[test]
fn it_is_never_above_an_optimum_for_two_stores() {
    let mut bounded = 0;
    for Benchmark { name, system, optimum } in two_stores::benchmarks() {
        if let Ok(bound) = lower_bound(&system, Accounting::Full) {
            let per_period = bound / f64::from(system.cycle_length());
            assert!(per_period <= optimum + two_stores::ROUNDING, "{name}: {per_period} is above {optimum}");
            bounded += 1;
        }
    }
    assert_eq!(bounded, 23);
}

#[test]
fn no_simulated_policy_is_below_it() {
    let mut random = Random::new(3);
    let mut close = 0;
    for _ in 0..24 {
        let distribution = random.one_of(&[Normal, Gamma, Poisson, NegativeBinomial]);
        let (system, accounting) = random_system(&mut random, distribution, &[1, 1, 2, 3, 5, 6]);
        let bound = lower_bound(&system, accounting).unwrap();
        let mut least = f64::INFINITY;
        for policy in [Policy::Relaxed, Policy::FullHybrid, Policy::Decentralized, Policy::Echelon] {
            let simulation = Simulation::new().policy(policy).accounting(accounting).periods(30_000);
            let cost = simulation.run(&system).unwrap().cost;
            let noise = cost.standard_error.unwrap_or(0.0);
            assert!(cost.mean + 4.0 * noise >= bound, "{policy:?} costs {cost:?}, below {bound}, in {system:?}");
            least = least.min(cost.mean);
        }
        close += u32::from(least < 1.03 * bound);
    }
    // A bound that was far too low would pass the test above.
    assert!(close >= 12, "{close}");
}

/// Such stores share no table, their demands are added one by one, and their segments are thinned.
#[test]
fn a_thousand_stores_that_barely_differ_have_the_bound_of_identical_ones() {
    let bound_with = |difference: f64| {
        let stores = (0..1000).map(|index| store(10.0, 8.0 + difference * f64::from(index), 1, 9.0));
        bound(System::builder(stores).demand_distribution(Gamma).order_lead_time(30).warehouse_holding_cost(0.5))
    };
    assert_near(bound_with(1e-11) / bound_with(0.0), 1.0, 1e-4);
}

/// With certain demand the best policy holds only what it needs until the next delivery, at the cheapest place.
#[test]
fn certain_demand_costs_its_cycle_stock() {
    let certain = || System::builder([store(10.0, 0.0, 2, 99.0)]).demand_distribution(Gamma).cycle_length(4);
    assert_just_below(bound(certain()), 30.0 + 20.0 + 10.0, 1e-6);
    assert_just_below(bound(certain().warehouse_holding_cost(0.5).allocation_interval(1)), 0.5 * 60.0, 1e-6);
    // A shipment every eight periods leaves 70, 60, … 0 on the shelf, over two cycles.
    assert_just_below(bound(certain().warehouse_holding_cost(0.5).allocation_interval(8)), 280.0 / 2.0, 1e-6);
}

#[test]
fn extreme_systems_have_a_finite_bound_or_are_refused_as_too_large() {
    let mut random = Random::new(4);
    let sizes = [0.0, 1e-12, 1e-3, 1.0, 1e4, 1e12];
    let mut bounded = 0;
    for _ in 0..100 {
        let retailer = |_| {
            let holding = random.one_of(&[1e-6, 1.0, 1e3]);
            let costs = UnitCosts::new(holding, holding * random.one_of(&[2e-6, 9.0, 1e9])).unwrap();
            Retailer::new(random.one_of(&sizes), random.one_of(&sizes), random.one_of(&[0, 100_000]), costs).unwrap()
        };
        let builder = System::builder((0..2).map(retailer))
            .demand_distribution(random.one_of(&[Normal, Gamma, Poisson, NegativeBinomial]))
            .warehouse_holding_cost(random.one_of(&sizes))
            .order_lead_time(random.one_of(&[0, 1, 100_000]))
            .cycle_length(random.one_of(&[1, 3]))
            .allocation_interval(random.one_of(&[1, 2]));
        let Ok(system) = builder.build() else { continue };
        match lower_bound(&system, Accounting::Full) {
            Ok(bound) => {
                assert!(bound.is_finite() && bound >= 0.0, "{bound} for {system:?}");
                bounded += 1;
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::TooLarge),
        }
    }
    assert!(bounded > 30, "{bounded}");
}

#[test]
fn there_is_none_where_the_proof_does_not_hold() {
    let keeping = || systems::identical(3, 2, 2, 0.5, 0, 9.0).warehouse_holding_cost(0.5);
    for (builder, accounting, cause) in [
        (keeping().unmet_demand(UnmetDemand::Lost), Accounting::Full, "lost"),
        (keeping().target_fill_rate(0.9), Accounting::Full, "target_fill_rate"),
        (keeping().order_cost(1.0), Accounting::Full, "order_cost"),
        (keeping().demand_distribution(ClippedNormal), Accounting::Full, "clipped-normal"),
        (keeping().demand_distribution(Poisson).demand_correlation(-0.2), Accounting::Full, "demand_correlation"),
        (keeping(), Accounting::Paper, "accounting"),
    ] {
        let error = lower_bound(&builder.build().unwrap(), accounting).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().contains(cause), "{error}");
    }
}
