//! Splitting a delivery among the retailers.

use crossdock::paper::Methods;
use crossdock::{Accounting, allocate, allocate_whole_units};

use crate::assert_near;
use crate::random::{Random, Variety};
use crate::reference::costs::{self, CostCurve, sum};
use crate::reference::systems;

pub fn cost_after(curves: &[CostCurve], positions: &[f64], shares: impl IntoIterator<Item = f64>) -> f64 {
    let after: Vec<f64> = positions.iter().zip(shares).map(|(position, share)| position + share).collect();
    costs::total_cost(curves, &after)
}

#[test]
fn no_split_found_by_brute_force_is_cheaper() {
    let mut random = Random::new(3);
    for case in 0..300 {
        let variety = if case % 2 == 0 { Variety::Paper } else { Variety::Deterministic };
        let system = random.system(&[3], variety);
        let accounting = random.accounting();
        let positions = random.positions(&system);
        let quantity = random.one_of(&[0, 1, 7, 40, 90]);
        let curves = CostCurve::all(&system, accounting, 0);

        let mut least = f64::MAX;
        for first in 0..=quantity {
            for second in 0..=quantity - first {
                let split = [first, second, quantity - first - second];
                least = least.min(cost_after(&curves, &positions, split.map(|units| units as f64)));
            }
        }

        let units = allocate_whole_units(&system, accounting, &positions, quantity).unwrap();
        assert_eq!(units.iter().sum::<u64>(), quantity);
        assert_near(cost_after(&curves, &positions, units.iter().map(|&units| units as f64)), least, 1e-7);
        let shares = allocate(&system, accounting, &positions, quantity as f64).unwrap();
        assert!(cost_after(&curves, &positions, shares) <= least + 1e-7, "{system:?}");
    }
}

#[test]
fn shares_are_never_negative_add_up_and_equalise_marginal_costs() {
    let mut random = Random::new(4);
    for _ in 0..200 {
        let system = random.system(&[1, 2, 5, 13], Variety::Deterministic);
        let accounting = random.accounting();
        let curves = CostCurve::all(&system, accounting, 0);
        let quantity = random.one_of(&[1e-9, 3.0, 100.0, 5000.0]);
        let backlog = random.one_of(&[0.0, 0.0, 300.0]);
        let positions: Vec<f64> = random.positions(&system).iter().map(|position| position - backlog).collect();
        let shares = allocate(&system, accounting, &positions, quantity).unwrap();
        assert!(shares.iter().all(|&share| share >= 0.0));
        assert_near(shares.iter().sum(), quantity, 1e-12 * quantity);

        let best = costs::best_positions(&curves, &positions, sum(&positions) + quantity);
        let least = costs::total_cost(&curves, &best);
        assert_near(cost_after(&curves, &positions, shares), least, 1e-7 * least.abs() + 1e-7);
    }
}

#[test]
fn ranking_and_non_ranking_agree() {
    let mut random = Random::new(5);
    for _ in 0..500 {
        let system = random.system(&[1, 2, 5, 40], Variety::Paper);
        let positions = random.positions(&system);
        let quantity = random.one_of(&[0.0, 0.1, 20.0, 300.0, 1e5]);
        let methods = Methods::new(&system, &positions).unwrap();
        let ranking = methods.ranking_allocation(quantity).unwrap();
        let non_ranking = methods.non_ranking_allocation(quantity).unwrap();
        let by_marginal_cost = allocate(&system, Accounting::Paper, &positions, quantity).unwrap();
        for other in [non_ranking, by_marginal_cost] {
            assert_eq!([ranking.len(), other.len()], [positions.len(); 2]);
            for (&expected, found) in ranking.iter().zip(other) {
                assert_near(found, expected, 1e-8);
            }
        }
    }
}

#[test]
fn bad_requests_are_refused() {
    let refusal = |positions: &[f64], quantity| {
        allocate(&systems::paper(5), Accounting::Paper, positions, quantity).unwrap_err().to_string()
    };
    assert!(refusal(&[66.0; 5], -1.0).contains("negative"));
    assert!(refusal(&[66.0; 5], f64::NAN).contains("quantity"));
    assert!(refusal(&[66.0; 4], 1.0).contains("4 positions were given for 5 retailers"));
    assert!(refusal(&[f64::INFINITY; 5], 1.0).contains("position"));
}
