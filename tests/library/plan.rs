//! Today's order under each of the paper's policies, with its expected cost.

use crossdock::{Accounting, Decision, Plan, System, allocate, bounds, plan};

use crate::allocation::cost_after;
use crate::assert_near;
use crate::random::{Random, Variety};
use crate::reference::costs::ordering::{OrderProblem, correlated, positions_on_arrival};
use crate::reference::costs::{self, CostCurve, sum};
use crate::reference::systems;

pub const BALANCED: [f64; 5] = [66.0; 5];
pub const LOPSIDED: [f64; 5] = [126.0, 96.0, 66.0, 46.0, 46.0];
pub const ROUTE: [f64; 10] = [55.0, 67.0, 79.0, 90.0, 102.0, 113.0, 124.0, 135.0, 146.0, 157.0];

fn paper_plan(number: u32, positions: &[f64]) -> Plan {
    plan(&systems::paper(number), Accounting::Paper, positions).unwrap()
}

/// The cheapest order by the reference's search, which starts from an order of zero.
pub fn best_order_by_search(system: &System, positions: &[f64], scenario_count: u32) -> f64 {
    let largest_shortfall = costs::base_stock(system).abs() + positions.iter().map(|now| now.abs()).sum::<f64>();
    let max_order = largest_shortfall + 10.0 * costs::system_sd(system);
    OrderProblem::new(system, positions, scenario_count).best_order(max_order)
}

#[test]
fn the_three_orders_and_their_costs() {
    for (number, positions) in [(5, &BALANCED[..]), (5, &LOPSIDED), (68, &ROUTE)] {
        let system = systems::paper(number);
        let found = paper_plan(number, positions);
        assert!(found.precise);
        assert_eq!(found, paper_plan(number, positions));

        let problem = OrderProblem::new(&system, positions, 1 << 16);
        let system_position = sum(positions);
        assert_near(found.hybrid.order, costs::base_stock(&system) - system_position, 1e-6);
        let best = best_order_by_search(&system, positions, 1 << 13);
        assert_near(found.optimal.order, best, 1e-3 * costs::system_sd(&system));
        for Decision { order, cost, p_aa, .. } in [found.hybrid, found.optimal] {
            assert_near(cost, problem.cost(order), 2e-4 * cost);
            assert_near(p_aa.unwrap(), problem.p_aa(order), 0.0015);
        }

        let decentralized = CostCurve::all(&system, Accounting::Paper, system.order_lead_time());
        let after: Vec<f64> =
            decentralized.iter().zip(positions).map(|(curve, &now)| curve.base_stock().max(now)).collect();
        assert_near(found.decentralized.order, sum(&after) - system_position, 1e-6);
        assert_near(found.decentralized.cost, costs::total_cost(&decentralized, &after), 1e-6);
    }
}

#[test]
fn the_upper_bounds_of_theorems_4_2_and_4_3_have_counterexamples() {
    // System 68 meets the theorem's condition p ≥ h(2m − 1), as 4 ≥ 3.
    let route = paper_plan(68, &ROUTE);
    assert!(route.optimal.order > route.decentralized.order + 50.0);
    assert!(paper_plan(5, &LOPSIDED).optimal.cost > bounds(&systems::paper(5), Accounting::Paper).unwrap().upper);
}

/// The least cost of splitting `order` between two retailers, by ternary search.
fn cost_of_best_split(curves: &[CostCurve], positions: &[f64], order: f64) -> f64 {
    let cost = |first: f64| curves[0].cost(positions[0] + first) + curves[1].cost(positions[1] + order - first);
    let (mut low, mut high) = (0.0, order);
    for _ in 0..36 {
        let third = (high - low) / 3.0;
        if cost(low + third) < cost(high - third) {
            high -= third;
        } else {
            low += third;
        }
    }
    cost(low).min(cost(high))
}

/// The expected cost of `order` for two retailers, on a grid over both demands.
fn by_quadrature(system: &System, accounting: Accounting, positions: &[f64], order: f64) -> f64 {
    const STEP: f64 = 0.2;
    let curves = CostCurve::all(system, accounting, 0);
    let correlation = system.demand_correlation();
    let grid = || (-30..=30).map(|index| STEP * f64::from(index));
    let mut cost = if order > 0.0 { system.order_cost() } else { 0.0 };
    for x in grid() {
        for y in grid() {
            let scores = [x, correlation * x + (1.0 - correlation * correlation).sqrt() * y];
            let on_arrival = positions_on_arrival(system, positions, &scores);
            let weight = STEP * STEP * costs::pdf(x) * costs::pdf(y);
            cost += weight * cost_of_best_split(&curves, &on_arrival, order);
        }
    }
    cost
}

#[test]
fn two_retailers_against_direct_quadrature() {
    let mut random = Random::new(6);
    for case in 0..16 {
        let variety = [Variety::Paper, Variety::Correlated, Variety::AnyCosts, Variety::Deterministic][case % 4];
        let system = random.system(&[2], variety);
        let accounting = random.accounting();
        let positions = random.positions(&system);
        let found = plan(&system, accounting, &positions).unwrap();
        let cost = |order| by_quadrature(&system, accounting, &positions, order);
        for Decision { order, cost: claimed, .. } in [found.hybrid, found.optimal] {
            assert_near(claimed, cost(order), 2e-4 * claimed.abs() + 1e-4);
        }
        // An order within 0.1% of σˢ of the minimum is cheaper than those twice as far to either side.
        let best = found.optimal.order;
        let step = 2e-3 * costs::system_sd(&system) + 1e-3;
        let least = cost(best);
        let alternatives = [best + step, best - step, 0.0, found.hybrid.order];
        for order in alternatives.into_iter().filter(|&order| order >= 0.0) {
            assert!(cost(order) >= least - 1e-6, "{system:?} {positions:?}");
        }
    }
}

#[test]
fn expected_cost_is_convex_in_the_order_and_least_at_the_optimal_one() {
    let system = systems::paper(5);
    let mut random = Random::new(7);
    let curves = CostCurve::all(&system, Accounting::Paper, 0);
    let scenarios: Vec<Vec<f64>> =
        (0..4000).map(|_| positions_on_arrival(&system, &LOPSIDED, &random.standard_normals(5))).collect();
    let cost = |order: f64| {
        let mut total = 0.0;
        for positions in &scenarios {
            let shares = allocate(&system, Accounting::Paper, positions, order).unwrap();
            total += cost_after(&curves, positions, shares);
        }
        total
    };
    let best = paper_plan(5, &LOPSIDED).optimal.order;
    let costs: Vec<f64> = (-10..=10).map(|step| cost(best + 10.0 * f64::from(step))).collect();
    assert!(costs.windows(3).all(|three| three[0] + three[2] > 2.0 * three[1]));
    assert!(costs.iter().all(|&cost| cost >= costs[10]));
}

/// The library's search takes Theorem 4.2's lower bound on trust, so only another search can test it.
#[test]
fn a_search_that_may_go_below_the_hybrid_order_does_not() {
    let mut random = Random::new(15);
    let mut at_the_bound = 0;
    let mut above_the_bound = 0;
    for _ in 0..60 {
        let system = random.system(&[1, 3, 6], Variety::Correlated);
        // A backlog makes the order large and imbalance rare, and then the bound is tight.
        let backlog = random.one_of(&[0.0, 100.0]);
        let positions: Vec<f64> = random.positions(&system).iter().map(|now| now - backlog).collect();
        let found = plan(&system, Accounting::Paper, &positions).unwrap();
        let best = best_order_by_search(&system, &positions, 1 << 10);
        let tolerance = 0.005 * costs::system_sd(&system);
        assert!(best >= found.hybrid.order - tolerance, "{best} in {found:?} for {system:?} at {positions:?}");
        if found.optimal.order > 0.0 || system.order_cost() == 0.0 {
            assert_near(found.optimal.order, best, tolerance);
        }
        at_the_bound += u32::from(found.hybrid.order > 10.0 * tolerance && best < found.hybrid.order + tolerance);
        above_the_bound += u32::from(best > found.hybrid.order + 10.0 * tolerance);
    }
    assert!(at_the_bound >= 10 && above_the_bound >= 10, "{at_the_bound} and {above_the_bound}");
}

#[test]
fn the_optimal_order_costs_no_more_than_either_other() {
    let mut random = Random::new(8);
    for _ in 0..60 {
        let system = random.system(&[1, 3, 6], Variety::Deterministic);
        let accounting = random.accounting();
        let found = plan(&system, accounting, &random.positions(&system)).unwrap();
        let slack = 4e-4 * found.optimal.cost.abs() + 1e-6;
        assert!(found.optimal.cost <= found.hybrid.cost.min(found.decentralized.cost) + slack, "{system:?} {found:?}");
        assert!(found.optimal.cost >= bounds(&system, accounting).unwrap().lower - system.order_cost() - slack);
    }
}

#[test]
fn the_probability_is_the_share_of_scenarios_in_which_nobody_is_above_the_common_level() {
    const SCENARIOS: u32 = 400_000;
    let mut random = Random::new(9);
    for _ in 0..12 {
        let system = random.system(&[2, 4, 9], Variety::Correlated);
        let base_stock = bounds(&system, Accounting::Paper).unwrap().base_stock;
        let (means, sds) = costs::protection_interval_demand(&system);
        let common_level = |total_position: f64| (total_position - sum(&means)) / sum(&sds);

        // Nearly balanced positions keep the probability away from zero.
        let (order_lead_time_mean, _) = costs::order_lead_time_demand(&system);
        let expected_level = common_level(base_stock - order_lead_time_mean);
        let mut positions = Vec::new();
        for (i, retailer) in system.retailers().iter().enumerate() {
            let demand_until_arrival = f64::from(system.order_lead_time()) * retailer.demand_mean();
            positions.push(means[i] + demand_until_arrival + sds[i] * (expected_level - random.between(0.5, 1.5)));
        }
        let hybrid = plan(&system, Accounting::Paper, &positions).unwrap().hybrid;

        let mut balanced = 0;
        for _ in 0..SCENARIOS {
            let scores = correlated(&random.standard_normals(positions.len()), system.demand_correlation());
            let on_arrival = positions_on_arrival(&system, &positions, &scores);
            let level = common_level(hybrid.order + sum(&on_arrival));
            if (0..positions.len()).all(|i| on_arrival[i] <= means[i] + sds[i] * level) {
                balanced += 1;
            }
        }
        assert!(hybrid.p_aa.unwrap() > 0.01, "{hybrid:?}");
        assert_near(hybrid.p_aa.unwrap(), f64::from(balanced) / f64::from(SCENARIOS), 0.001 + 0.003);
    }
}

#[test]
fn with_no_order_lead_time_each_retailer_is_brought_to_its_own_base_stock() {
    let system = systems::identical(5, 0, 2, 1.0, 0, 20.0).build().unwrap();
    let curves = CostCurve::all(&system, Accounting::Paper, 0);
    let after = LOPSIDED.map(|now| now.max(curves[0].base_stock()));
    let found = plan(&system, Accounting::Paper, &LOPSIDED).unwrap();
    assert_near(found.optimal.order, sum(&after) - sum(&LOPSIDED), 1e-8);
    assert_near(found.optimal.cost, costs::total_cost(&curves, &after), 1e-8);
    assert_eq!((found.optimal.p_aa, found.decentralized.p_aa), (Some(0.0), None));
}

#[test]
fn a_fixed_cost_is_weighed_against_ordering_nothing() {
    let optimal = |order_cost| {
        let system = systems::identical(5, 2, 2, 1.0, 0, 20.0).order_cost(order_cost).build().unwrap();
        plan(&system, Accounting::Paper, &[80.0; 5]).unwrap().optimal
    };
    let free = optimal(0.0);
    let nothing = optimal(1e6);
    let saving = nothing.cost - free.cost;
    assert!(free.order > 0.0 && nothing.order == 0.0);
    assert_eq!((optimal(0.98 * saving).order, optimal(1.02 * saving).order), (free.order, 0.0));
    assert_near(optimal(0.98 * saving).cost, free.cost + 0.98 * saving, 0.1);
}

#[test]
fn a_large_system_keeps_its_accuracy_or_says_that_it_does_not() {
    // Identical retailers with perfectly correlated demand gain nothing from a warehouse, so all three orders are the same.
    let found = |count: u32| {
        let system = systems::identical(count, 30, 30, 0.5, 0, 1000.0).demand_correlation(1.0).build().unwrap();
        (plan(&system, Accounting::Full, &vec![0.0; count as usize]).unwrap(), costs::system_sd(&system))
    };
    let (large, system_sd) = found(1500);
    let (too_large, _) = found(2500);
    assert!(large.precise && !too_large.precise);
    assert_near(large.optimal.order, large.decentralized.order, 1e-3 * system_sd);
}
