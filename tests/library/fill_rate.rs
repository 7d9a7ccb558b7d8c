//! Fill rates and lost sales: their values, their intervals, and a target.

use crossdock::{Estimate, Policy, Simulation, Summary, System, UnmetDemand};

use crate::reference::exact;
use crate::stores::{poisson_store, store};
use crate::{assert_estimates, assert_near};

/// With backorders and a lead time of one, a period's unmet demand is the increase in expected backorders over it.
fn normal_fill_rate(level: f64) -> f64 {
    let unmet = exact::normal_loss(20.0, 8f64.sqrt(), level) - exact::normal_loss(10.0, 2.0, level);
    1.0 - unmet / 10.0
}

fn normal_store() -> crossdock::SystemBuilder {
    System::builder([store(10.0, 2.0, 1, 9.0)])
}

#[test]
fn a_base_stocks_fill_rate_is_the_newsvendors_on_both_engines() {
    let fill_rate =
        |level, system: &System| Simulation::new().base_stock(level).run(system).unwrap().fill_rate.unwrap();
    let poisson_loss = |mean: f64, level| exact::discrete_loss(&exact::poisson(mean), level);
    for level in [12.0, 21.0] {
        assert_estimates(fill_rate(level, &normal_store().build().unwrap()), normal_fill_rate(level));
        let unmet = poisson_loss(18.0, level) - poisson_loss(9.0, level);
        assert_estimates(fill_rate(level, &poisson_store(9.0, 1, 9.0).build().unwrap()), 1.0 - unmet / 9.0);
    }
}

/// A correct interval's coverage is within 3.3 points of 95% in all but 1 of 400 sets of 400 trials.
#[track_caller]
fn assert_coverage(simulation: Simulation, system: &System, measure: fn(Summary) -> Option<Estimate>, truth: f64) {
    let estimates = (0..400).map(|seed| measure(simulation.seed(seed).run(system).unwrap()).unwrap());
    let covered = estimates.filter(|estimate| (estimate.mean - truth).abs() <= estimate.half_width.unwrap()).count();
    assert!((367..=393).contains(&covered), "{covered} of 400");
}

#[test]
fn the_intervals_of_the_fill_rate_and_of_lost_sales_cover() {
    let system = poisson_store(3.0, 0, 9.0).unmet_demand(UnmetDemand::Lost).build().unwrap();
    let lost = exact::discrete_loss(&exact::poisson(3.0), 3.0);
    for (periods, replications) in [(2000, 1), (700, 3)] {
        let simulation = Simulation::new().base_stock(3.0).periods(periods).replications(replications);
        assert_coverage(simulation, &system, |summary| summary.lost_sales, lost);
        assert_coverage(simulation, &system, |summary| summary.fill_rate, 1.0 - lost / 3.0);
    }
    let simulation = Simulation::new().base_stock(21.0).periods(3000);
    let system = normal_store().build().unwrap();
    assert_coverage(simulation, &system, |summary| summary.fill_rate, normal_fill_rate(21.0));
}

#[test]
fn shortages_too_rare_to_have_been_seen_have_no_interval() {
    let generous = Simulation::new().base_stock(32.0).periods(5000);
    let backordered = generous.run(&normal_store().build().unwrap()).unwrap();
    let lost = generous.run(&normal_store().unmet_demand(UnmetDemand::Lost).build().unwrap()).unwrap();
    let estimates = [backordered.backorders, backordered.fill_rate.unwrap(), lost.lost_sales.unwrap()];
    assert_eq!(estimates.map(|estimate| estimate.half_width), [None; 3]);
    assert!(backordered.cost.half_width.is_some());
}

#[test]
fn the_shortage_cost_that_a_target_replaces_has_no_effect_on_the_intervals() {
    let system = System::builder([store(10.0, 2.0, 1, 1e8)]).target_fill_rate(0.9).build().unwrap();
    let summary = Simulation::new().periods(5000).run(&system).unwrap();
    assert!(summary.cost.half_width.is_some() && summary.fill_rate.unwrap().half_width.is_some());
}

#[test]
fn a_target_is_met_with_the_least_base_stock_and_shortages_are_not_charged() {
    let system = normal_store().target_fill_rate(0.97).build().unwrap();
    for policy in [Policy::Hybrid, Policy::Cover, Policy::Echelon] {
        let summary = Simulation::new().policy(policy).periods(1000).run(&system).unwrap();
        assert_near(normal_fill_rate(summary.base_stock.unwrap()), 0.97, 0.001);
        assert_near(summary.cost.mean, summary.on_hand.mean, 1e-9);
    }
}

#[test]
fn in_whole_units_it_is_the_first_level_that_is_enough() {
    let system = poisson_store(3.0, 0, 9.0).unmet_demand(UnmetDemand::Lost).target_fill_rate(0.9).build().unwrap();
    let fill_rate = |level: u32| 1.0 - exact::discrete_loss(&exact::poisson(3.0), level.into()) / 3.0;
    let enough = (0..).map(fill_rate).find(|&rate| rate >= 0.9).unwrap();
    assert_estimates(Simulation::new().run(&system).unwrap().fill_rate.unwrap(), enough);
}
