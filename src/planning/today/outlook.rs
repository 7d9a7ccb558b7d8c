//! One product's recent sales and coming stock, for the review page.

use std::ops::RangeInclusive;

use super::Line;
use super::product::DecidedProduct;
use super::projection::Projection;
use crate::chart::{PastSales, StockChart};
use crate::model::Policy;
use crate::planning::calendar::Calendar;
use crate::planning::forecast::{Observation, Timeline};
use crate::planning::replay::terms::Terms;

/// So many products get an outlook.
const MAX_OUTLOOKS: usize = 300;
/// The periods of sales that a chart shows: twice those that it looks ahead, within these bounds.
const PAST_PERIODS: RangeInclusive<usize> = 26..=104;

/// What the page needs, beyond a product's order line, to chart it and to explain it.
pub struct Outlook {
    pub chart: StockChart,
    /// The least and the most periods until the order after today's reaches a store.
    pub periods_to_cover: (u32, u32),
    /// The sales that the policy expects to lose before the order arrives, and so does not order.
    pub lost_before_arrival: f64,
    pub is_order_day: bool,
    /// What the policy asked for before the supplier's terms were weighed.
    pub wanted_order: f64,
    pub terms: Terms,
    pub has_packs: bool,
    pub has_caps: bool,
}

/// The products in the order in which they deserve room on the page. The very largest orders come first, so that they
/// are shown however much is flagged. Then come flagged orders, products with a flagged shipment, and the rest by size.
pub fn by_importance(orders: &[Line], shipments: &[Vec<Line>]) -> Vec<usize> {
    let mut products = Vec::from_iter(0..orders.len());
    let forecast = |product: usize| orders[product].forecast.unwrap_or(0.0);
    products
        .sort_by(|&a, &b| orders[b].quantity.total_cmp(&orders[a].quantity).then(forecast(b).total_cmp(&forecast(a))));
    let largest = products.len().min(MAX_OUTLOOKS / 3);
    products[largest..].sort_by_cached_key(|&product| {
        (orders[product].review.is_empty(), shipments[product].iter().all(|line| line.review.is_empty()))
    });
    products
}

/// Those of the products `by_importance` that get an outlook.
pub fn charted(by_importance: &[usize]) -> &[usize] {
    &by_importance[..by_importance.len().min(MAX_OUTLOOKS)]
}

impl Outlook {
    pub(super) fn of(decided: &DecidedProduct, calendar: &Calendar, policy: Policy) -> Self {
        let periods = (0..decided.known_stores().max(1)).map(|store| decided.order_periods(store));
        let periods_to_cover = (periods.clone().fold(u32::MAX, u32::min), periods.fold(0, u32::max));
        let ahead = (periods_to_cover.1 as usize).min(Timeline::LONGEST_HORIZON);
        let today = decided.today;
        let first = today.saturating_sub((2 * ahead).clamp(*PAST_PERIODS.start(), *PAST_PERIODS.end()));
        let total = |ahead: u32| (0..decided.known_stores()).map(|store| decided.forecast(store, ahead, 1)).sum();
        let projection = Projection::of(decided, ahead as u32);
        let chart = StockChart {
            past: (first..today).map(|period| past_sales(decided, period)).collect(),
            forecast: (0..ahead as u32).map(total).collect(),
            stock: projection.periods,
            order_arrival: (decided.decisions.order > 0.0).then_some(projection.order_arrival),
            first_label: calendar.label(first),
        };
        let allows_for_lost_sales = policy == Policy::Tuned && decided.system().loses_sales();
        let shipping = &decided.supply.shipping;
        Self {
            chart,
            periods_to_cover,
            lost_before_arrival: if allows_for_lost_sales { projection.unmet_before_arrival } else { 0.0 },
            is_order_day: decided.clock.is_order_day(),
            wanted_order: decided.decisions.wanted_order,
            terms: decided.supply.terms,
            has_packs: shipping.iter().any(|rule| rule.pack_size.is_some()),
            has_caps: shipping.iter().any(|rule| rule.max_position.is_some()),
        }
    }
}

/// `None` if no store's demand is known.
fn past_sales(decided: &DecidedProduct, period: usize) -> Option<PastSales> {
    let product = decided.product();
    let mut sales: Option<PastSales> = None;
    for store in 0..product.stores.len() {
        let observation = match &product.observations {
            Some(observations) => observations.get(period, store),
            None => product.sales.get(period, store).map_or(Observation::Unknown, Observation::Demand),
        };
        match observation {
            Observation::Demand(units) => sales.get_or_insert_default().in_stock += units,
            Observation::SoldOut(units) => sales.get_or_insert_default().sold_out += units,
            Observation::Unknown => {}
        }
    }
    sales
}
