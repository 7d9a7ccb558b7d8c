//! A user's own rule: what it sees, what it may not do, and how it is compared.

use crossdock::{DecisionRule, Error, ErrorKind, Estimator, Policy, Simulation, System, UnmetDemand, View};

use crate::random::Random;
use crate::reference::exact;
use crate::reference::rule_simulator::has_whole_units;
use crate::stores::{poisson_store, store};
use crate::{assert_estimates, assert_near};

/// Orders up to a level, and shares each delivery equally.
#[derive(Clone)]
struct OrderUpTo(f64);

impl DecisionRule for OrderUpTo {
    fn order(&mut self, view: &View) -> f64 {
        (self.0 - view.system_position()).max(0.0)
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        shipments.fill(view.warehouse() / shipments.len() as f64);
    }
}

/// Keeps its own books of the units in a system with backorders, and checks each view against them.
#[derive(Clone)]
struct Auditor<'a> {
    /// All demand before each period.
    cumulative_demand: &'a [f64],
    /// The opening stock and all orders since, once the first view has shown the opening stock.
    bought: Option<f64>,
}

impl Auditor<'_> {
    fn audit(&mut self, view: &View) {
        let due = (0..view.on_hand().len()).flat_map(|retailer| view.due(retailer));
        let places: Vec<f64> =
            view.orders().chain([view.warehouse()]).chain(due).chain(view.on_hand().iter().copied()).collect();
        let units: f64 = places.iter().sum();
        let bought = *self.bought.get_or_insert(units);
        assert_near(units, bought - self.cumulative_demand[view.period() as usize], 1e-7);
        assert_near(view.system_position(), units, 1e-7);
        if has_whole_units(view.system()) {
            assert!(places.iter().all(|units| units.fract() == 0.0));
        }
    }
}

impl DecisionRule for Auditor<'_> {
    fn order(&mut self, view: &View) -> f64 {
        self.audit(view);
        let order = OrderUpTo(77.7).order(view);
        let placed = if has_whole_units(view.system()) { order.round() } else { order };
        self.bought = self.bought.map(|bought| bought + placed);
        order
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        self.audit(view);
        let share = if view.system().warehouse_holding_cost().is_some() { 0.83 } else { 1.0 };
        shipments.fill(share * view.warehouse() / shipments.len() as f64);
    }
}

#[test]
fn a_rule_sees_every_unit_that_it_bought_and_has_not_sold_and_whole_units_stay_whole() {
    let mut random = Random::new(30);
    let simulation = Simulation::new().periods(100);
    for _ in 0..60 {
        let system = random.general_system().unmet_demand(UnmetDemand::Backordered).build().unwrap();
        let mut total = 0.0;
        let mut cumulative_demand = vec![total];
        for demands in simulation.demands(&system, 0).take(2000) {
            total += demands.iter().sum::<f64>();
            cumulative_demand.push(total);
        }
        simulation.run_rule(&system, &Auditor { cumulative_demand: &cumulative_demand, bought: None }).unwrap();
    }
}

/// Always the same order and shipments.
#[derive(Clone)]
struct Fixed(f64, [f64; 2]);

impl DecisionRule for Fixed {
    fn order(&mut self, _: &View) -> f64 {
        self.0
    }

    fn ship(&mut self, _: &View, shipments: &mut [f64]) {
        shipments.copy_from_slice(&self.1);
    }
}

#[test]
fn what_cannot_be_done_is_refused_with_its_period_and_a_fix() {
    let builder = System::builder([store(5.0, 1.0, 1, 9.0); 2]);
    let stockless = builder.clone().build().unwrap();
    let keeping_stock = builder.warehouse_holding_cost(0.5).build().unwrap();
    let run = |system, rule: &Fixed| -> Result<_, Error> { Simulation::new().periods(10).run_rule(system, rule) };
    for (system, rule, phrase) in [
        (&keeping_stock, Fixed(f64::NAN, [0.0; 2]), "ordered NaN; order a finite quantity"),
        (&keeping_stock, Fixed(f64::INFINITY, [0.0; 2]), "ordered inf; order a finite quantity"),
        (&keeping_stock, Fixed(-1.0, [0.0; 2]), "ordered -1; order a finite quantity of zero or more"),
        (&keeping_stock, Fixed(10.0, [5.0, f64::NAN]), "shipped NaN to retailer 2"),
        (&keeping_stock, Fixed(10.0, [-1.0, 11.0]), "shipped -1 to retailer 1"),
        (&keeping_stock, Fixed(10.0, [5.0, 5.01]), "shipped 10.01 when the warehouse had 10; ship at most"),
        (&stockless, Fixed(10.0, [5.0, 5.01]), "ship at most what it has"),
        (&stockless, Fixed(10.0, [5.0, 4.0]), "ship all of it, or give the system a warehouse_holding_cost"),
    ] {
        let error = run(system, &rule).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        let message = error.to_string();
        assert!(message.starts_with("in period 0 the policy"), "{message}");
        assert!(message.contains(phrase), "{message}");
    }
    assert!(run(&keeping_stock, &Fixed(10.0, [5.0, 4.0])).is_ok());
    assert!(run(&stockless, &Fixed(10.0, [5.0, 5.0])).is_ok());
}

#[test]
fn a_comparison_is_paired_and_estimates_the_exact_difference() {
    let system = poisson_store(5.0, 1, 9.0).build().unwrap();
    let simulation = Simulation::new().base_stock(14.0).periods(30_000).replications(2);
    let same = simulation.compare(&system, &OrderUpTo(14.0)).unwrap();
    assert_eq!((same.cost_difference.mean, same.cost_difference.half_width), (0.0, Some(0.0)));

    let other = simulation.compare(&system, &OrderUpTo(15.0)).unwrap();
    assert_eq!(other.baseline, simulation.run(&system).unwrap());
    assert_eq!(other.rule, simulation.run_rule(&system, &OrderUpTo(15.0)).unwrap());
    assert_eq!((other.rule.base_stock, other.rule.p_aa), (None, None));
    let cost = |level: f64| level - 10.0 + 10.0 * exact::discrete_loss(&exact::poisson(10.0), level);
    assert_estimates(other.cost_difference, cost(15.0) - cost(14.0));
    let unpaired = other.rule.cost.half_width.unwrap().hypot(other.baseline.cost.half_width.unwrap());
    assert!(other.cost_difference.half_width.unwrap() < 0.6 * unpaired);
}

#[test]
fn both_estimators_have_the_same_expectation_for_levels_that_are_not_the_papers() {
    let stores = [store(10.0, 4.0, 1, 9.0), store(20.0, 5.0, 3, 15.0)];
    let system = System::builder(stores).order_lead_time(3).cycle_length(2).order_cost(5.0).build().unwrap();
    let base = Simulation::new().periods(60_000);
    for simulation in [base.policy(Policy::Cover), base.base_stock(250.0), base.base_stock(330.0).reorder_point(220.0)]
    {
        let sampled = simulation.estimator(Estimator::Sampled).run(&system).unwrap().cost;
        let conditional = simulation.estimator(Estimator::Conditional).run(&system).unwrap().cost;
        let error = sampled.standard_error.unwrap().hypot(conditional.standard_error.unwrap());
        assert_near(sampled.mean, conditional.mean, 4.0 * error);
    }
}
