//! The stock levels that a searched policy's parameters stand for.

use super::parameters::Parameters;
use crate::model::{Retailer, System};
use crate::numeric::normal;
use crate::numeric::statistics::Spread;
use crate::policy::Forecast;

/// Caps the cycles that an order lasts, which are infinite where there is no demand.
const MAX_CYCLES: f64 = 1e6;
/// The unit of `reorder_safety` is at least this share of a cycle's demand, so that it also acts on certain demand.
const MIN_REORDER_UNIT: f64 = 0.25;
/// In the economic order quantity h₀ counts as at least this share of hᵢ, so that free storage gives a finite order.
const MIN_WAREHOUSE_COST_SHARE: f64 = 0.01;

/// Levels for the stock that a retailer will have when today's shipment reaches it.
pub struct Targets {
    pub retailers: Vec<Target>,
    pub reorder_point: f64,
    /// The mean demand in the cycle that today's order covers.
    pub usual_order: f64,
    /// σˢ: the units by which an `order_safety` of one raises the order.
    pub system_sd: f64,
}

pub struct Target {
    /// The retailer's part of what the system orders up to.
    pub order_up_to: f64,
    /// The mean and variance of the demand that a shipment must cover, once it arrives.
    pub mean: f64,
    pub variance: f64,
    /// Added to the level that it is shipped up to, in standard deviations.
    pub safety: f64,
}

impl Targets {
    pub fn new(system: &System, forecast: &Forecast, parameters: &Parameters) -> Self {
        let retailers = || system.retailers().iter().enumerate();
        let transit = system.order_lead_time();
        let cycle = f64::from(system.cycle_length());
        // An order must last until a shipment can bring the next.
        let cycle = if system.ships_on_delivery() { cycle } else { system.allocation_interval().into() };
        let order_periods = parameters.cycles * cycle;
        let shipping_periods = parameters.shipping_periods(system);
        let transit_variance = match transit {
            0 => 0.0,
            _ => forecast.span(0, transit.into()).total_variance(system.demand_correlation()),
        };
        let own_sds = |periods: f64| -> Vec<f64> {
            let until_used = |retailer: &Retailer| f64::from(retailer.lead_time()) + periods;
            retailers().map(|(index, retailer)| forecast.variance(index, 0, until_used(retailer)).sqrt()).collect()
        };
        // The system's standard deviation, and how much more it is than the sum of the retailers' own.
        let pooled = |own_sds: &[f64]| {
            let sum: f64 = own_sds.iter().sum();
            let sd = (sum * sum + transit_variance).sqrt();
            (sd, if sum > 0.0 { sd / sum } else { 1.0 })
        };
        let order_sds = own_sds(order_periods);
        let (system_sd, pooling) = pooled(&order_sds);
        let tilt = lead_time_scores(system);
        let mean = |index, lead_time, periods: f64| forecast.mean(index, lead_time, f64::from(transit) + periods);
        let mut targets = Vec::with_capacity(order_sds.len());
        let mut usual_order = 0.0;
        for (index, retailer) in retailers() {
            let lead_time = retailer.lead_time();
            let score = newsvendor_score(system, retailer, order_periods);
            let tilt = parameters.lead_time_tilt * tilt(retailer);
            let safety_stock = (score + parameters.order_safety + tilt) * pooling * order_sds[index];
            let shipping_span = forecast.span(lead_time, shipping_periods);
            targets.push(Target {
                order_up_to: mean(index, lead_time, order_periods) + safety_stock,
                mean: shipping_span.mean(index),
                variance: shipping_span.variance(index),
                safety: parameters.shipping_safety + tilt,
            });
            usual_order += forecast.mean(index, lead_time + transit, system.cycle_length().into());
        }
        if system.order_cost() == 0.0 {
            return Self { retailers: targets, reorder_point: f64::INFINITY, usual_order, system_sd };
        }
        let cycle_sds = own_sds(cycle);
        let (cycle_sd, cycle_pooling) = pooled(&cycle_sds);
        let mut reorder_point = 0.0;
        for (index, retailer) in retailers() {
            let score = newsvendor_score(system, retailer, order_periods);
            reorder_point += mean(index, retailer.lead_time(), cycle) + score * cycle_pooling * cycle_sds[index];
        }
        reorder_point += parameters.reorder_safety * cycle_sd.max(MIN_REORDER_UNIT * usual_order);
        Self { retailers: targets, reorder_point, usual_order, system_sd }
    }

    pub fn order_up_to(&self) -> f64 {
        self.retailers.iter().map(|target| target.order_up_to).sum()
    }
}

/// The economic order quantity, in cycles.
pub fn economic_cycles(system: &System, forecast: &Forecast) -> f64 {
    let cheapest = |holding: f64| {
        system.warehouse_holding_cost().map_or(holding, |cost| cost.clamp(MIN_WAREHOUSE_COST_SHARE * holding, holding))
    };
    let retailers = system.retailers().iter().enumerate();
    let holding: f64 = retailers.map(|(index, store)| cheapest(store.costs().holding()) * forecast.means[index]).sum();
    // The unit here is one period's demand, which costs `holding` to keep for a period.
    let periods = system.economic_order_quantity(1.0, holding);
    (periods / f64::from(system.cycle_length())).min(MAX_CYCLES)
}

/// Φ⁻¹(p / (p + h × periods)), with h halfway to the warehouse's if stock can wait there more cheaply.
fn newsvendor_score(system: &System, retailer: &Retailer, periods: f64) -> f64 {
    let holding = retailer.costs().holding();
    let shortage = retailer.costs().shortage();
    let holding = system.warehouse_holding_cost().map_or(holding, |upstream| upstream.min(holding).midpoint(holding));
    normal::quantile(shortage / (shortage + holding * periods)).min(normal::FAR_TAIL)
}

/// Gives a retailer's lead time in standard deviations from the average one.
fn lead_time_scores(system: &System) -> impl Fn(&Retailer) -> f64 {
    let lead_times = system.retailers().iter().map(|retailer| f64::from(retailer.lead_time()));
    let spread = Spread::of(lead_times);
    let sd = (spread.squares / system.retailers().len() as f64).sqrt();
    move |retailer| if sd > 0.0 { (f64::from(retailer.lead_time()) - spread.mean) / sd } else { 0.0 }
}
