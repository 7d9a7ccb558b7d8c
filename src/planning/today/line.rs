//! An order or a shipment, with the figures that explain it.

use super::product::DecidedProduct;
use super::review::{self, Reason};
use crate::model::Policy;
use crate::planning::matching::natural_key;

/// A quantity, and what explains it. A store with no known demand has no forecast.
#[derive(Clone, Default)]
pub struct Line<'a> {
    pub product: Option<&'a str>,
    pub store: Option<&'a str>,
    /// Only an order has one.
    pub supplier: Option<&'a str>,
    pub quantity: f64,
    /// The mean demand in the coming period.
    pub forecast: Option<f64>,
    /// The mean and deviation of the demand from now until the next such quantity arrives.
    pub demand_to_cover: Option<f64>,
    pub demand_to_cover_sd: Option<f64>,
    pub on_hand: f64,
    pub due: f64,
    /// The position, on hand and due, that the policy aims at.
    pub target: Option<f64>,
    /// Why a buyer should look at it, if there is a reason.
    pub review: Vec<Reason>,
}

/// One product's order, and its shipments in the order of the stores' names.
pub fn lines<'a>(decided: &DecidedProduct<'a, '_>, policy: Policy) -> (Line<'a>, Vec<Line<'a>>) {
    let reasons = review::reasons(decided);
    let shipment = |(store, review)| Line { review, ..shipment(decided, store, policy) };
    let mut shipments: Vec<Line> = reasons.stores.into_iter().enumerate().map(shipment).collect();
    shipments.sort_by_key(|line| line.store.map(natural_key));
    (Line { review: reasons.order, ..order(decided) }, shipments)
}

fn order<'a>(decided: &DecidedProduct<'a, '_>) -> Line<'a> {
    let DecidedProduct { holdings, decisions, .. } = decided;
    let known = decided.known_stores();
    let sum = |of: &dyn Fn(usize) -> f64| (known > 0).then(|| (0..known).map(of).sum::<f64>());
    Line {
        product: decided.product().name.as_deref(),
        supplier: decided.supply.supplier,
        quantity: decisions.order,
        forecast: sum(&|store| decided.forecast(store, 0, 1)),
        demand_to_cover: sum(&|store| decided.forecast(store, 0, decided.order_periods(store))),
        on_hand: holdings.warehouse.on_hand + sum(&|store| holdings.stores[store].on_hand).unwrap_or(0.0),
        due: holdings.warehouse.total_due() + sum(&|store| holdings.stores[store].total_due()).unwrap_or(0.0),
        target: decisions.targets.system.filter(|_| known > 0),
        ..Line::default()
    }
}

fn shipment<'a>(decided: &DecidedProduct<'a, '_>, store: usize, policy: Policy) -> Line<'a> {
    let (product, holding) = (decided.product(), &decided.holdings.stores[store]);
    let is_known = store < decided.known_stores();
    let span = decided.decisions.forecast.span(0, decided.shipment_periods(store).into());
    Line {
        product: product.name.as_deref(),
        store: Some(&product.stores[store]),
        quantity: decided.shipment(store),
        forecast: is_known.then(|| decided.forecast(store, 0, 1)),
        demand_to_cover: is_known.then(|| span.mean(store)),
        demand_to_cover_sd: (is_known && !policy.traits().uses_moving_average).then(|| span.variance(store).sqrt()),
        on_hand: holding.on_hand,
        due: holding.total_due(),
        target: decided.decisions.targets.retailers.get(store).copied().filter(|_| is_known),
        ..Line::default()
    }
}
