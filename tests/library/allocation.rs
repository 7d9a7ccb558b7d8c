use crossdock::paper::Methods;
use crossdock::{Accounting, allocate, allocate_whole_units};

use crate::assert_near;
use crate::random::{Dice, Freedom};
use crate::reference::costs::{self, Curve};
use crate::reference::systems;

fn cost_after(curves: &[Curve], positions: &[f64], shares: impl IntoIterator<Item = f64>) -> f64 {
    costs::total_cost(
        curves,
        &positions.iter().zip(shares).map(|(position, share)| position + share).collect::<Vec<_>>(),
    )
}

#[test]
fn no_split_found_by_brute_force_is_cheaper() {
    let mut dice = Dice::new(3);
    for case in 0..300 {
        let (system, accounting) =
            (dice.system(&[3], if case % 2 == 0 { Freedom::Paper } else { Freedom::Certain }), dice.accounting());
        let (curves, positions, quantity) =
            (Curve::all(&system, accounting, 0), dice.positions(&system), dice.one_of(&[0, 1, 7, 40, 90]));
        let splits = (0..=quantity).flat_map(|a| (0..=quantity - a).map(move |b| [a, b, quantity - a - b]));
        let least = splits
            .map(|split| cost_after(&curves, &positions, split.map(|units| units as f64)))
            .fold(f64::MAX, f64::min);

        let units = allocate_whole_units(&system, accounting, &positions, quantity).unwrap();
        assert_eq!(units.iter().sum::<u64>(), quantity);
        assert_near(cost_after(&curves, &positions, units.iter().map(|&units| units as f64)), least, 1e-7);
        let shares = allocate(&system, accounting, &positions, quantity as f64).unwrap();
        assert!(cost_after(&curves, &positions, shares) <= least + 1e-7, "{system:?}");
    }
}

#[test]
fn shares_are_never_negative_add_up_and_equalise_marginal_costs() {
    let mut dice = Dice::new(4);
    for _ in 0..200 {
        let (system, accounting) = (dice.system(&[1, 2, 5, 13], Freedom::Certain), dice.accounting());
        let (curves, quantity) = (Curve::all(&system, accounting, 0), dice.one_of(&[1e-9, 3.0, 100.0, 5000.0]));
        let backlog = dice.one_of(&[0.0, 0.0, 300.0]);
        let positions: Vec<f64> = dice.positions(&system).iter().map(|position| position - backlog).collect();
        let shares = allocate(&system, accounting, &positions, quantity).unwrap();
        assert!(shares.iter().all(|&share| share >= 0.0));
        assert_near(shares.iter().sum(), quantity, 1e-12 * quantity);
        let least = costs::total_cost(
            &curves,
            &costs::best_positions(&curves, &positions, positions.iter().sum::<f64>() + quantity),
        );
        assert_near(cost_after(&curves, &positions, shares), least, 1e-7 * least.abs() + 1e-7);
    }
}

#[test]
fn ranking_and_non_ranking_agree() {
    let mut dice = Dice::new(5);
    for _ in 0..500 {
        let system = dice.system(&[1, 2, 5, 40], Freedom::Paper);
        let (positions, quantity) = (dice.positions(&system), dice.one_of(&[0.0, 0.1, 20.0, 300.0, 1e5]));
        let methods = Methods::new(&system, &positions).unwrap();
        let ranking = methods.ranking_allocation(quantity).unwrap();
        for other in [
            methods.non_ranking_allocation(quantity).unwrap(),
            allocate(&system, Accounting::Paper, &positions, quantity).unwrap(),
        ] {
            assert_eq!([ranking.len(), other.len()], [positions.len(); 2]);
            ranking.iter().zip(other).for_each(|(&ranked, other)| assert_near(other, ranked, 1e-8));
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
