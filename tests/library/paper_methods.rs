//! The paper's own approximations and algorithms.

use crossdock::paper::{MOST_RETAILERS_FOR_SUBSETS, Methods};
use crossdock::{Accounting, ErrorKind, bounds, plan};

use crate::assert_near;
use crate::plan::{BALANCED, LOPSIDED, ROUTE, best_order_by_search};
use crate::reference::costs::ordering::OrderProblem;
use crate::reference::{costs, systems};

#[test]
fn equations_25_and_15_give_what_the_paper_would_have_computed() {
    for (number, positions) in [(5, &BALANCED[..]), (5, &LOPSIDED), (68, &ROUTE)] {
        let system = systems::paper(number);
        let methods = Methods::new(&system, positions).unwrap();
        let problem = OrderProblem::new(&system, positions, 1 << 15);
        let hybrid_order = costs::base_stock(&system) - positions.iter().sum::<f64>();
        assert_near(methods.assumption_probability(hybrid_order).unwrap(), problem.equation_25(hybrid_order), 1e-6);
        let sum = methods.subset_sum(hybrid_order).unwrap();
        assert_near(sum.cost_with_true_probabilities, problem.equation_15(hybrid_order), 0.5);
        assert!(sum.total_probability < 0.95);
    }
}

#[test]
fn the_gaps_are_exact_when_every_retailer_starts_below_its_base_stock() {
    let system = systems::paper(5);
    let methods = Methods::new(&system, &BALANCED).unwrap();
    let exact = plan(&system, Accounting::Paper, &BALANCED).unwrap();
    let bounds = bounds(&system, Accounting::Paper).unwrap();
    assert_near(methods.order_gap(), exact.decentralized.order - exact.hybrid.order, 1e-9);
    assert_near(methods.cost_gap(), bounds.upper - bounds.lower, 1e-9);
}

#[test]
fn robbins_monro_is_centred_on_the_optimal_order() {
    for (number, positions) in [(5, &LOPSIDED[..]), (68, &ROUTE)] {
        let system = systems::paper(number);
        let optimal = best_order_by_search(&system, positions, 1 << 11);
        let methods = Methods::new(&system, positions).unwrap();
        let orders: Vec<f64> = (0..40).map(|seed| methods.robbins_monro_order(seed)).collect();
        assert_near(orders.iter().sum::<f64>() / 40.0, optimal, 0.01 * costs::system_sd(&system));
        assert!(orders[0] == methods.robbins_monro_order(0) && orders[0] != orders[1]);
    }
}

#[test]
fn what_the_paper_does_not_cover_is_refused() {
    let count = MOST_RETAILERS_FOR_SUBSETS + 1;
    let large = systems::identical(count as u32, 2, 2, 1.0, 0, 20.0).build().unwrap();
    let methods = Methods::new(&large, &vec![66.0; count]).unwrap();
    assert_eq!(methods.subset_sum(100.0).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(methods.subset_sum_order().unwrap_err().kind(), ErrorKind::TooLarge);
    let correlated = systems::identical(5, 2, 2, 1.0, 0, 20.0).demand_correlation(0.5).build().unwrap();
    assert_eq!(Methods::new(&correlated, &BALANCED).err().unwrap().kind(), ErrorKind::Unsupported);
}
