//! One product's coming stock, if demand is as forecast and nothing is ordered after today.
//!
//! A store that is short is served by whatever could have left the warehouse in time. So the warehouse's stock counts
//! from when it could reach the nearest store, and a projection of zero means empty shelves.

use super::product::DecidedProduct;
use crate::chart::ProjectedStock;

pub struct Projection {
    pub periods: Vec<ProjectedStock>,
    /// The period in which today's order can reach the nearest store.
    pub order_arrival: usize,
    /// The demand that each store cannot meet at once before today's order can reach it, added up.
    pub unmet_before_arrival: f64,
}

impl Projection {
    pub fn of(decided: &DecidedProduct, periods: u32) -> Self {
        let (system, stores) = (decided.system(), &decided.holdings.stores[..decided.known_stores()]);
        let nearest = (0..stores.len()).map(|store| decided.lead_time(store)).min().unwrap_or(0);
        let order_arrival = (system.order_lead_time() + nearest) as usize;
        let mut projection = Self { periods: Vec::new(), order_arrival, unmet_before_arrival: 0.0 };

        let received = received_by_warehouse(decided, periods);
        let mut shelves: Vec<f64> = stores.iter().map(|holding| holding.on_hand).collect();
        let mut sent = 0.0;
        for period in 0..periods {
            let in_reach = |lead_time: u32, sent: f64| {
                period.checked_sub(lead_time).map_or(0.0, |departure| (received[departure as usize] - sent).max(0.0))
            };
            let (mut sales, mut lost_sales) = (0.0, 0.0);
            for (store, (shelf, holding)) in shelves.iter_mut().zip(stores).enumerate() {
                let (lead_time, demand) = (decided.lead_time(store), decided.forecast(store, period, 1));
                *shelf += arriving(&holding.due, period);
                if period == lead_time {
                    *shelf += decided.shipment(store);
                }
                let resupply = (demand - *shelf).min(in_reach(lead_time, sent)).max(0.0);
                let met = demand.min(*shelf + resupply).max(0.0);
                let sold = if system.loses_sales() { met } else { demand };
                *shelf += resupply - sold;
                sent += resupply;
                sales += sold;
                lost_sales += demand - sold;
                if period < system.order_lead_time() + lead_time {
                    projection.unmet_before_arrival += demand - met;
                }
            }
            let closing = shelves.iter().sum::<f64>() + in_reach(nearest, sent);
            projection.periods.push(ProjectedStock { opening: closing + sales, closing, lost_sales });
        }
        projection
    }
}

/// All that the warehouse has had by each period, less today's shipments.
fn received_by_warehouse(decided: &DecidedProduct, periods: u32) -> Vec<f64> {
    let DecidedProduct { holdings, decisions, .. } = decided;
    let mut total = holdings.warehouse.on_hand - decisions.shipments.iter().sum::<f64>();
    let receive = |period: u32| {
        total += arriving(&holdings.warehouse.due, period);
        if period == decided.system().order_lead_time() {
            total += decisions.order;
        }
        total
    };
    (0..periods).map(receive).collect()
}

fn arriving(due: &[(u32, f64)], period: u32) -> f64 {
    due.iter().filter(|&&(arrival, _)| arrival == period).map(|(_, units)| units).sum()
}
