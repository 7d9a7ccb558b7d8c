//! Series that a store seems to have stopped stocking.
//!
//! An empty shelf says nothing of demand, so without this rule a dropped line would keep its last forecast for ever.

use super::supply::Supply;
use crate::planning::forecast::{CycleKind, Sales, Timeline};

/// The stores that have had no sales and no stock for half a year before `today`, in order.
///
/// Stock falls only by selling, so a store with no sales and no stock now has had none throughout. A store is spared if
/// it has a `min_position` or the user's own forecast, or sold in the coming quarter last year.
pub fn delisted(supply: &Supply, timeline: &Timeline, sales: &Sales, today: usize, positions: &[f64]) -> Vec<usize> {
    let Some(year) = timeline.cycles.iter().find(|cycle| cycle.kind == CycleKind::Year) else { return Vec::new() };
    let half_year = year.length.div_ceil(2);
    let coming_season = year.length.div_ceil(4) + supply.system.longest_lead_time() as usize;
    let last_year = today.saturating_sub(year.length)..(today + coming_season).saturating_sub(year.length).min(today);
    let is_delisted = |&store: &usize| {
        let sold_in = |period: usize| sales.get(period, store).is_some_and(|units| units > 0.0);
        positions[store] == 0.0
            && supply.product.first_known(store).saturating_add(half_year) <= today
            && !(today - half_year..today).rev().any(sold_in)
            && !last_year.clone().any(sold_in)
            && supply.min_positions.get(store).is_none_or(|&least| least == 0.0)
            && !supply.product.own_forecast.looks_ahead(store, today)
    };
    (0..positions.len()).filter(is_delisted).collect()
}
