use crossdock::{Accounting, Decision, Plan, Retailer, System, allocate, bounds, plan};
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::assert_near;
use crate::random::{Dice, Freedom};
use crate::reference::costs::ordering::Outlook;
use crate::reference::costs::{self, Curve};
use crate::reference::systems;

pub const BALANCED: [f64; 5] = [66.0; 5];
pub const LOPSIDED: [f64; 5] = [126.0, 96.0, 66.0, 46.0, 46.0];
pub const ROUTE: [f64; 10] = [55.0, 67.0, 79.0, 90.0, 102.0, 113.0, 124.0, 135.0, 146.0, 157.0];

fn paper_plan(number: u32, positions: &[f64]) -> Plan {
    plan(&systems::paper(number), Accounting::Paper, positions).unwrap()
}

/// The cheapest order by the reference's search, which starts from nothing.
pub fn freely_best_order(system: &System, positions: &[f64], futures: u32) -> f64 {
    let most = costs::base_stock(system).abs() + positions.iter().map(|now| now.abs()).sum::<f64>();
    Outlook::new(system, positions, futures).best_order(most + 10.0 * costs::system_sd(system))
}

#[test]
fn the_three_orders_and_their_costs() {
    for (number, positions) in [(5, &BALANCED[..]), (5, &LOPSIDED), (68, &ROUTE)] {
        let (system, found) = (systems::paper(number), paper_plan(number, positions));
        assert!(found.precise);
        assert_eq!(found, paper_plan(number, positions));
        let (outlook, now) = (Outlook::new(&system, positions, 1 << 16), positions.iter().sum::<f64>());
        assert_near(found.hybrid.order, costs::base_stock(&system) - now, 1e-6);
        let best = freely_best_order(&system, positions, 1 << 13);
        assert_near(found.optimal.order, best, 1e-3 * costs::system_sd(&system));
        for Decision { order, cost, p_aa, .. } in [found.hybrid, found.optimal] {
            assert_near(cost, outlook.cost(order), 2e-4 * cost);
            assert_near(p_aa.unwrap(), outlook.p_aa(order), 0.0015);
        }
        let alone = Curve::all(&system, Accounting::Paper, system.order_lead_time());
        let after: Vec<f64> =
            alone.iter().zip(positions).map(|(curve, &now)| curve.position_at(0.0).max(now)).collect();
        assert_near(found.decentralized.order, after.iter().sum::<f64>() - now, 1e-6);
        assert_near(found.decentralized.cost, costs::total_cost(&alone, &after), 1e-6);
    }
}

#[test]
fn the_upper_bounds_of_theorems_4_2_and_4_3_have_counterexamples() {
    // System 68 meets the theorem's condition p ≥ h(2m − 1), as 4 ≥ 3.
    let route = paper_plan(68, &ROUTE);
    assert!(route.optimal.order > route.decentralized.order + 50.0);
    assert!(paper_plan(5, &LOPSIDED).optimal.cost > bounds(&systems::paper(5), Accounting::Paper).unwrap().upper);
}

/// The positions when the order arrives, given one standard normal for each retailer.
fn on_arrival(system: &System, positions: &[f64], shocks: &[f64]) -> Vec<f64> {
    let transit = f64::from(system.order_lead_time());
    let retailers = system.retailers().iter().zip(positions).zip(shocks);
    retailers
        .map(|((retailer, now), shock)| {
            now - transit * retailer.demand_mean() - transit.sqrt() * retailer.demand_sd() * shock
        })
        .collect()
}

/// The expected cost of `order` for two retailers, on a grid over both demands, with the split found by trisection.
fn by_quadrature(system: &System, accounting: Accounting, positions: &[f64], order: f64) -> f64 {
    let (curves, correlation) = (Curve::all(system, accounting, 0), system.demand_correlation());
    let grid = || (-30..=30).map(|step| 0.2 * f64::from(step));
    let weighted_cost = |(x, y): (f64, f64)| {
        let then = on_arrival(system, positions, &[x, correlation * x + (1.0 - correlation * correlation).sqrt() * y]);
        let cost = |first: f64| curves[0].cost(then[0] + first) + curves[1].cost(then[1] + order - first);
        let (mut low, mut high) = (0.0, order);
        for _ in 0..36 {
            let third = (high - low) / 3.0;
            if cost(low + third) < cost(high - third) { high -= third } else { low += third }
        }
        0.04 * costs::pdf(x) * costs::pdf(y) * cost(low).min(cost(high))
    };
    grid().flat_map(|x| grid().map(move |y| (x, y))).map(weighted_cost).sum::<f64>()
        + if order > 0.0 { system.order_cost() } else { 0.0 }
}

#[test]
fn two_retailers_against_direct_quadrature() {
    let mut dice = Dice::new(6);
    for case in 0..16 {
        let freedom = [Freedom::Paper, Freedom::Correlated, Freedom::AnyCosts, Freedom::Certain][case % 4];
        let (system, accounting) = (dice.system(&[2], freedom), dice.accounting());
        let positions = dice.positions(&system);
        let (found, cost) = (plan(&system, accounting, &positions).unwrap(), |order| {
            by_quadrature(&system, accounting, &positions, order)
        });
        for Decision { order, cost: claimed, .. } in [found.hybrid, found.optimal] {
            assert_near(claimed, cost(order), 2e-4 * claimed.abs() + 1e-4);
        }
        // An order within 0.1% of σˢ of the minimum is cheaper than those twice as far to either side.
        let (best, step) = (found.optimal.order, 2e-3 * costs::system_sd(&system) + 1e-3);
        let (rivals, least) = ([best + step, best - step, 0.0, found.hybrid.order], cost(best));
        assert!(
            rivals.into_iter().filter(|&rival| rival >= 0.0).all(|rival| cost(rival) >= least - 1e-6),
            "{system:?} {positions:?}"
        );
    }
}

#[test]
fn expected_cost_is_convex_in_the_order_and_least_at_the_optimal_one() {
    let (system, mut dice) = (systems::paper(5), Dice::new(7));
    let curves = Curve::all(&system, Accounting::Paper, 0);
    let futures: Vec<Vec<f64>> =
        (0..4000).map(|_| on_arrival(&system, &LOPSIDED, &[(); 5].map(|()| dice.0.sample(StandardNormal)))).collect();
    let cost = |order: f64| {
        let cost_in = |then: &Vec<f64>| {
            let shares = allocate(&system, Accounting::Paper, then, order).unwrap();
            costs::total_cost(&curves, &then.iter().zip(shares).map(|(then, share)| then + share).collect::<Vec<_>>())
        };
        futures.iter().map(cost_in).sum::<f64>()
    };
    let best = paper_plan(5, &LOPSIDED).optimal.order;
    let costs: Vec<f64> = (-10..=10).map(|step| cost(best + 10.0 * f64::from(step))).collect();
    assert!(costs.windows(3).all(|three| three[0] + three[2] > 2.0 * three[1]));
    assert!(costs.iter().all(|&cost| cost >= costs[10]));
}

/// The library's search takes Theorem 4.2's lower bound on trust, so only another search can test it.
#[test]
fn a_search_that_may_go_below_the_hybrid_order_does_not() {
    let (mut dice, mut at_the_bound, mut above_it) = (Dice::new(15), 0, 0);
    for _ in 0..60 {
        let system = dice.system(&[1, 3, 6], Freedom::Correlated);
        // A backlog makes the order large and imbalance rare, and then the bound is tight.
        let backlog = dice.one_of(&[0.0, 100.0]);
        let positions: Vec<f64> = dice.positions(&system).iter().map(|now| now - backlog).collect();
        let found = plan(&system, Accounting::Paper, &positions).unwrap();
        let (best, error) = (freely_best_order(&system, &positions, 1 << 10), 0.005 * costs::system_sd(&system));
        assert!(best >= found.hybrid.order - error, "{best} in {found:?} for {system:?} at {positions:?}");
        if found.optimal.order > 0.0 || system.order_cost() == 0.0 {
            assert_near(found.optimal.order, best, error);
        }
        at_the_bound += u32::from(found.hybrid.order > 10.0 * error && best < found.hybrid.order + error);
        above_it += u32::from(best > found.hybrid.order + 10.0 * error);
    }
    assert!(at_the_bound >= 10 && above_it >= 10, "{at_the_bound} and {above_it}");
}

#[test]
fn the_optimal_order_costs_no_more_than_either_rival() {
    let mut dice = Dice::new(8);
    for _ in 0..60 {
        let (system, accounting) = (dice.system(&[1, 3, 6], Freedom::Certain), dice.accounting());
        let found = plan(&system, accounting, &dice.positions(&system)).unwrap();
        let slack = 4e-4 * found.optimal.cost.abs() + 1e-6;
        assert!(found.optimal.cost <= found.hybrid.cost.min(found.decentralized.cost) + slack, "{system:?} {found:?}");
        assert!(found.optimal.cost >= bounds(&system, accounting).unwrap().lower - system.order_cost() - slack);
    }
}

#[test]
fn the_probability_is_the_share_of_futures_in_which_nobody_is_above_the_common_level() {
    let mut dice = Dice::new(9);
    for _ in 0..12 {
        let system = dice.system(&[2, 4, 9], Freedom::Correlated);
        let base_stock = bounds(&system, Accounting::Paper).unwrap().base_stock;
        let (centres, scales) = costs::centres_and_scales(&system);
        // Nearly balanced positions keep the probability away from zero.
        let transit = f64::from(system.order_lead_time());
        let level = (base_stock
            - centres.iter().sum::<f64>()
            - transit * system.retailers().iter().map(Retailer::demand_mean).sum::<f64>())
            / scales.iter().sum::<f64>();
        let ideal = |i: usize| {
            centres[i] + transit * system.retailers()[i].demand_mean() + scales[i] * (level - dice.between(0.5, 1.5))
        };
        let positions: Vec<f64> = (0..centres.len()).map(ideal).collect();
        let hybrid = plan(&system, Accounting::Paper, &positions).unwrap().hybrid;

        let (count, correlation) = (positions.len() as f64, system.demand_correlation());
        let holds = |_: &usize| {
            let own: Vec<f64> = positions.iter().map(|_| dice.0.sample(StandardNormal)).collect();
            let mean = own.iter().sum::<f64>() / count;
            let shocks: Vec<f64> = own
                .iter()
                .map(|x| (1.0 - correlation).sqrt() * (x - mean) + (1.0 + (count - 1.0) * correlation).sqrt() * mean)
                .collect();
            let then = on_arrival(&system, &positions, &shocks);
            let level =
                (hybrid.order + then.iter().sum::<f64>() - centres.iter().sum::<f64>()) / scales.iter().sum::<f64>();
            (0..then.len()).all(|i| then[i] <= centres[i] + scales[i] * level)
        };
        assert!(hybrid.p_aa.unwrap() > 0.01, "{hybrid:?}");
        assert_near(hybrid.p_aa.unwrap(), (0..400_000).filter(holds).count() as f64 / 4e5, 0.001 + 0.003);
    }
}

#[test]
fn with_no_order_lead_time_each_retailer_is_brought_to_its_own_base_stock() {
    let system = systems::identical(5, 0, 2, 1.0, 0, 20.0).build().unwrap();
    let curves = Curve::all(&system, Accounting::Paper, 0);
    let after = LOPSIDED.map(|now| now.max(curves[0].position_at(0.0)));
    let found = plan(&system, Accounting::Paper, &LOPSIDED).unwrap();
    assert_near(found.optimal.order, after.iter().sum::<f64>() - LOPSIDED.iter().sum::<f64>(), 1e-8);
    assert_near(found.optimal.cost, costs::total_cost(&curves, &after), 1e-8);
    assert_eq!((found.optimal.p_aa, found.decentralized.p_aa), (Some(0.0), None));
}

#[test]
fn a_fixed_cost_is_weighed_against_ordering_nothing() {
    let optimal = |order_cost| {
        let system = systems::identical(5, 2, 2, 1.0, 0, 20.0).order_cost(order_cost).build().unwrap();
        plan(&system, Accounting::Paper, &[80.0; 5]).unwrap().optimal
    };
    let (free, nothing) = (optimal(0.0), optimal(1e6));
    let saving = nothing.cost - free.cost;
    assert!(free.order > 0.0 && nothing.order == 0.0);
    assert_eq!((optimal(0.98 * saving).order, optimal(1.02 * saving).order), (free.order, 0.0));
    assert_near(optimal(0.98 * saving).cost, free.cost + 0.98 * saving, 0.1);
}

#[test]
fn a_large_system_keeps_its_accuracy_or_says_that_it_does_not() {
    // Identical retailers that move as one gain nothing from a warehouse, so all three orders are the same.
    let found = |count: u32| {
        let system = systems::identical(count, 30, 30, 0.5, 0, 1000.0).demand_correlation(1.0).build().unwrap();
        (plan(&system, Accounting::Full, &vec![0.0; count as usize]).unwrap(), costs::system_sd(&system))
    };
    let (fine, system_sd) = found(1500);
    assert!(fine.precise && !found(2500).0.precise);
    assert_near(fine.optimal.order, fine.decentralized.order, 1e-3 * system_sd);
}
