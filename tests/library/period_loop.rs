//! The period loop against the plain simulator, on the same demands.

use crossdock::{Accounting, DecisionRule, DemandDistribution, Policy, Simulation, Summary, System, UnmetDemand, View};

use crate::assert_near;
use crate::random::Random;
use crate::reference::costs;
use crate::reference::rule_simulator::{self, PlainRule, State};
use crate::reference::rules::{self, Cover, Decentralized, Hybrid, Optimal, Relaxed};
use crate::stores::store;

/// A multiple of every cycle length in use.
const PERIODS: u64 = 240;

fn short_run(policy: Policy) -> Simulation {
    Simulation::new().policy(policy).accounting(Accounting::Full).periods(PERIODS)
}

/// The `tolerance` is relative for a large figure, and absolute for a small one.
#[track_caller]
fn assert_same_path(system: &System, summary: Summary, rule: &mut dyn PlainRule, tolerance: f64) {
    let plain = rule_simulator::simulate(system, rule, summary.warm_up, PERIODS, Simulation::new().demands(system, 0));
    assert_eq!(summary.lost_sales.is_some(), system.unmet_demand() == UnmetDemand::Lost);
    assert_eq!(summary.warehouse_stock.is_some(), system.warehouse_holding_cost().is_some());
    let pairs = [
        (summary.cost_per_period.mean, plain.cost),
        (summary.cost.mean, plain.cost * f64::from(system.cycle_length())),
        (summary.on_hand.mean, plain.on_hand),
        (summary.backorders.mean + summary.lost_sales.map_or(0.0, |lost| lost.mean), plain.short),
        (summary.ready_rate.mean, plain.ready_rate),
        (summary.fill_rate.unwrap().mean, plain.met / plain.demand),
        (summary.warehouse_stock.map_or(0.0, |stock| stock.mean), plain.warehouse_stock),
    ];
    let agrees = |(found, expected): &(f64, f64)| (found - expected).abs() <= tolerance * (1.0 + expected.abs());
    assert!(pairs.iter().all(agrees), "{pairs:?} for {system:?}");
}

#[test]
fn the_hybrid_policy_with_its_own_level_a_given_one_or_a_reorder_point() {
    let mut random = Random::new(20);
    for _ in 0..120 {
        let system = random.general_system().build().unwrap();
        let own_level = costs::base_stock(&system);
        // A position in whole units can equal a whole reorder point, and must then order.
        let level = (own_level * random.between(0.8, 1.3)).ceil();
        let point = (own_level * random.between(0.3, 0.8)).floor();
        let hybrid = short_run(Policy::Hybrid);
        let (simulation, base_stock, reorder_point) = random.one_of(&[
            (hybrid, own_level, f64::INFINITY),
            (hybrid.base_stock(level), level, f64::INFINITY),
            (hybrid.base_stock(level).reorder_point(point), level, point),
        ]);
        let mut plain = Hybrid { base_stock, reorder_point, allocate: rules::non_ranking };
        assert_same_path(&system, simulation.run(&system).unwrap(), &mut plain, 1e-6);
    }
}

#[test]
fn retailers_that_order_for_themselves() {
    let mut random = Random::new(21);
    for _ in 0..80 {
        let system = random.general_system().build().unwrap();
        let summary = short_run(Policy::Decentralized).run(&system).unwrap();
        assert_same_path(&system, summary, &mut Decentralized::new(&system), 1e-6);
    }
}

#[test]
fn the_relaxed_policy_in_whole_units() {
    let stores = [store(4.3, 5.0, 0, 9.0), store(1.7, 3.0, 3, 9.0), store(9.1, 4.0, 1, 9.0)];
    let builder = System::builder(stores).order_lead_time(3).cycle_length(2);
    let system = builder.demand_distribution(DemandDistribution::NegativeBinomial).build().unwrap();
    let summary = short_run(Policy::Relaxed).accounting(Accounting::Paper).run(&system).unwrap();
    let mut relaxed = Relaxed { base_stock: costs::base_stock(&system) };
    let plain = rule_simulator::simulate(
        &system,
        &mut relaxed,
        summary.warm_up,
        PERIODS,
        Simulation::new().demands(&system, 0),
    );
    assert_near(summary.on_hand.mean, plain.on_hand, 1e-9);
    assert_near(summary.backorders.mean, plain.short, 1e-9);
}

/// The library interpolates these allocations, so the paths are close but not the same.
#[test]
fn the_full_hybrid_under_lost_sales() {
    let builder =
        System::builder([store(6.0, 4.0, 0, 5.0), store(11.0, 5.0, 2, 12.0)]).order_lead_time(1).cycle_length(2);
    let with_backorders = builder.clone().build().unwrap();
    let system = builder.unmet_demand(UnmetDemand::Lost).build().unwrap();
    let base_stock = crossdock::bounds(&with_backorders, Accounting::Full).unwrap().base_stock;
    let reorder_point = f64::INFINITY;
    let mut hybrid = Hybrid { base_stock, reorder_point, allocate: rules::by_marginal_cost };
    assert_same_path(&system, short_run(Policy::FullHybrid).run(&system).unwrap(), &mut hybrid, 1e-3);
}

#[test]
fn the_optimal_policy_under_lost_sales() {
    let builder = System::builder([store(6.0, 4.0, 0, 9.0), store(11.0, 5.0, 2, 9.0)]).order_cost(9.0);
    let with_backorders = builder.clone().build().unwrap();
    let system = builder.unmet_demand(UnmetDemand::Lost).build().unwrap();
    assert_same_path(&system, short_run(Policy::Optimal).run(&system).unwrap(), &mut Optimal { with_backorders }, 1e-4);
}

#[test]
fn cover() {
    let mut random = Random::new(22);
    for _ in 0..120 {
        let system = random.general_system().build().unwrap();
        let periods = random.one_of(&[None, Some(2.5), Some(14.0)]);
        let simulation = match periods {
            Some(periods) => short_run(Policy::Cover).cover_periods(periods),
            None => short_run(Policy::Cover),
        };
        assert_same_path(&system, simulation.run(&system).unwrap(), &mut Cover::new(&system, periods), 1e-6);
    }
}

/// No sensible policy, but one that depends on everything that a rule can see, and on its own memory.
#[derive(Clone)]
struct Erratic {
    last_order: f64,
}

/// A sum in which the earliest arrivals count most.
fn weighted_by_arrival(arrivals: &[f64]) -> f64 {
    (1..).zip(arrivals).map(|(place, units)| units / f64::from(place).sqrt()).sum()
}

impl PlainRule for Erratic {
    fn order(&mut self, system: &System, state: &State) -> f64 {
        let level = costs::base_stock(system) + 0.1 * weighted_by_arrival(&state.orders);
        let order = (0.7 * (level - state.system_position()) + 0.2 * self.last_order).max(0.0);
        self.last_order = if state.period % 7 == 3 { 0.0 } else { order };
        self.last_order
    }

    fn ship(&mut self, system: &System, state: &State) -> Vec<f64> {
        let weight = |i: usize| {
            let mean = system.retailers()[i].demand_mean();
            let stock = state.on_hand[i] + weighted_by_arrival(&state.due[i]);
            mean * (2.0 - (0.02 * stock / mean).tanh())
        };
        let weights: Vec<f64> = (0..state.due.len()).map(weight).collect();
        let total_weight: f64 = weights.iter().sum();
        let keeps_some = system.warehouse_holding_cost().is_some() && !state.period.is_multiple_of(3);
        let share = if keeps_some { 0.613 } else { 1.0 };
        weights.iter().map(|weight| share * state.warehouse * weight / total_weight).collect()
    }
}

fn state_of(view: &View) -> State {
    State {
        period: view.period(),
        warehouse: view.warehouse(),
        orders: view.orders().collect(),
        on_hand: view.on_hand().to_vec(),
        due: (0..view.on_hand().len()).map(|retailer| view.due(retailer).collect()).collect(),
    }
}

impl DecisionRule for Erratic {
    fn order(&mut self, view: &View) -> f64 {
        PlainRule::order(self, view.system(), &state_of(view))
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        shipments.copy_from_slice(&PlainRule::ship(self, view.system(), &state_of(view)));
    }
}

#[test]
fn a_rule_from_outside_the_library() {
    let mut random = Random::new(23);
    let rule = Erratic { last_order: 0.0 };
    for _ in 0..120 {
        let system = random.general_system().build().unwrap();
        assert_same_path(&system, short_run(Policy::Hybrid).run_rule(&system, &rule).unwrap(), &mut rule.clone(), 1e-6);
    }
}
