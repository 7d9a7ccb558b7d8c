//! Which checks each shipment and each order gets.

use super::Reason;
use super::past::{self, Comparison};
use super::stock::{self, Cover, Shortage};
use crate::planning::stock::Holding;
use crate::planning::today::product::DecidedProduct;

/// An order is flagged for its stores' reason if they have this share of its forecast.
const ORDER_SHARE: f64 = 0.5;

/// What is flagged for one product.
pub struct Reasons {
    pub order: Vec<Reason>,
    /// For each of its stores, in the product's own order.
    pub stores: Vec<Vec<Reason>>,
}

pub fn reasons(decided: &DecidedProduct) -> Reasons {
    let shipping_day = stock::first_shipping_day(decided);
    let of_store = |store: usize| store_reasons(decided, store, shipping_day);
    let stores: Vec<Vec<Reason>> = (0..decided.product().stores.len()).map(of_store).collect();
    Reasons { order: order_reasons(decided, &stores, shipping_day), stores }
}

fn store_reasons(decided: &DecidedProduct, store: usize, shipping_day: u32) -> Vec<Reason> {
    let holding = &decided.holdings.stores[store];
    let late = late_order([holding]);
    if store >= decided.known_stores() {
        return [Some(Reason::NoForecast), late].into_iter().flatten().collect();
    } else if decided.decisions.delisted.binary_search(&store).is_ok() {
        return vec![Reason::Delisted];
    }
    let (quantity, periods) = (decided.shipment(store), decided.shipment_periods(store));
    let cover = Cover {
        position: holding.on_hand + holding.total_due() + quantity,
        demand: decided.forecast(store, 0, periods),
        periods,
        min_position: decided.min_position(store),
    };
    let long_cover = cover.long_cover(decided.timeline).filter(|_| quantity > 0.0);
    // A discontinued product is meant to stop selling and to run out.
    if decided.supply.terms.is_discontinued {
        return [late, long_cover].into_iter().flatten().collect();
    }
    let doubt = past::seems_delisted(decided, store)
        .or_else(|| past::old_sales(decided, store))
        .or_else(|| Comparison::of(decided, store, periods)?.far_from_recent());
    let no_row = (!holding.is_listed).then_some(Reason::NoStockRow);
    let runs_out = Shortage::of(decided, store, shipping_day).runs_out().filter(|_| !is_dropped(doubt));
    [doubt, no_row, late, runs_out, long_cover].into_iter().flatten().collect()
}

fn order_reasons(decided: &DecidedProduct, stores: &[Vec<Reason>], shipping_day: u32) -> Vec<Reason> {
    let DecidedProduct { holdings, decisions, .. } = decided;
    let known = 0..decided.known_stores();
    let late = late_order(holdings.stores.iter().chain([&holdings.warehouse]));
    let not_supplied = if decided.supply.terms.is_discontinued {
        Some(Reason::Discontinued)
    } else if known.is_empty() {
        Some(Reason::NoForecast)
    } else {
        (decisions.delisted.len() == known.len()).then_some(Reason::Delisted)
    };
    if not_supplied.is_some() {
        return [not_supplied, late].into_iter().flatten().collect();
    }

    let demands: Vec<f64> =
        known.clone().map(|store| decided.forecast(store, 0, decided.order_periods(store))).collect();
    let shared = |is_it: fn(&Reason) -> bool| of_most_demand(stores, &demands, is_it);
    let comparisons = known.clone().filter_map(|store| Comparison::of(decided, store, decided.order_periods(store)));
    let doubt = shared(|reason| matches!(reason, Reason::SeemsDelisted { .. }))
        .or_else(|| shared(|reason| matches!(reason, Reason::OldSales { .. })))
        .or_else(|| comparisons.reduce(Comparison::plus)?.far_from_recent());
    let no_row =
        if holdings.is_listed() { shared(|reason| *reason == Reason::NoStockRow) } else { Some(Reason::NoStockRow) };
    let shortages = known.clone().map(|store| Shortage::of(decided, store, shipping_day));
    let runs_out = Shortage::before_order(decided)
        .runs_out()
        .or_else(|| shortages.fold(Shortage::default(), Shortage::plus).runs_out())
        .filter(|_| !is_dropped(doubt));

    let places = holdings.stores[known.clone()].iter().chain([&holdings.warehouse]);
    let periods = known.clone().map(|store| decided.order_periods(store)).fold(0, u32::max);
    let cover = Cover {
        position: decisions.order + places.map(|holding| holding.on_hand + holding.total_due()).sum::<f64>(),
        demand: known.clone().map(|store| decided.forecast(store, 0, periods)).sum(),
        periods,
        min_position: known.map(|store| decided.min_position(store)).sum(),
    };
    let long_cover = cover.long_cover(decided.timeline).filter(|_| decisions.order > 0.0);
    [doubt, no_row, late, runs_out, long_cover, waits_for_minimum(decided)].into_iter().flatten().collect()
}

/// An empty shelf is no news where the product seems to have been dropped.
fn is_dropped(doubt: Option<Reason>) -> bool {
    matches!(doubt, Some(Reason::SeemsDelisted { .. }))
}

/// The busiest store's reason of some kind, if the stores that have one have most of the `demands`.
fn of_most_demand(stores: &[Vec<Reason>], demands: &[f64], is_of_kind: fn(&Reason) -> bool) -> Option<Reason> {
    let with_reason =
        |(reasons, &demand): (&Vec<Reason>, &f64)| Some((reasons.iter().copied().find(is_of_kind)?, demand));
    let flagged = stores.iter().zip(demands).filter_map(with_reason);
    let flagged_demand: f64 = flagged.clone().map(|(_, demand)| demand).sum();
    let (reason, _) = flagged.max_by(|one, other| one.1.total_cmp(&other.1))?;
    (flagged_demand > 0.0 && flagged_demand >= ORDER_SHARE * demands.iter().sum::<f64>()).then_some(reason)
}

fn late_order<'a>(places: impl IntoIterator<Item = &'a Holding>) -> Option<Reason> {
    let late = places.into_iter().filter(|holding| holding.has_late_order());
    let sums = late.map(|holding| (holding.overdue, holding.delayed)).reduce(|a, b| (a.0 + b.0, a.1 + b.1));
    sums.map(|(overdue, delayed)| Reason::LateOrder { overdue, delayed })
}

fn waits_for_minimum(decided: &DecidedProduct) -> Option<Reason> {
    let (terms, wanted) = (decided.supply.terms, decided.decisions.wanted_order);
    let minimum = terms.least_order();
    // Less than half a unit would have been rounded away in any case.
    (decided.decisions.order == 0.0 && (0.5..minimum).contains(&wanted))
        .then_some(Reason::WaitsForMinimum { wanted, minimum })
}
