//! Where every unit is, and how a period moves them.

use std::collections::VecDeque;

use super::{Retailer, System};
use crate::numeric::{larger, smaller};

/// The stock of one system. Whatever is due in 0 periods arrives in the current one, before its demand.
#[derive(Clone, Debug)]
pub struct Stock {
    warehouse: f64,
    /// What the warehouse is due in each coming period.
    orders: VecDeque<f64>,
    on_order: f64,
    /// Each retailer's net inventory: its stock on hand less its backorders.
    on_hand: Vec<f64>,
    positions: Vec<f64>,
    /// A ring with one row of the retailers' arrivals for each coming period.
    arrivals: Vec<f64>,
    /// Where the current period's row starts.
    today: usize,
}

/// What some periods left at the retailers, summed over the retailers and the periods.
#[derive(Clone, Copy, Debug, Default)]
pub struct RetailerTotals {
    pub holding_cost: f64,
    pub shortage_cost: f64,
    pub on_hand: f64,
    /// Backorders, or lost sales.
    pub short: f64,
    pub retailers_short: f64,
    /// Positive demand, and the part of it that the shelf did not meet in its own period.
    pub demand: f64,
    pub unmet: f64,
}

impl Stock {
    /// A system with no stock and nothing on order.
    pub fn empty(system: &System) -> Self {
        let count = system.retailers().len();
        let rows = system.retailers().iter().map(Retailer::lead_time).max().unwrap_or(0) as usize + 1;
        Self {
            warehouse: 0.0,
            orders: vec![0.0; system.order_lead_time() as usize].into(),
            on_order: 0.0,
            on_hand: vec![0.0; count],
            positions: vec![0.0; count],
            arrivals: vec![0.0; rows * count],
            today: 0,
        }
    }

    /// As a simulation starts: each retailer has its mean demand until the first delivery, and nothing is on its way.
    pub fn opening(system: &System) -> Self {
        let mut stock = Self::empty(system);
        for (index, retailer) in system.retailers().iter().enumerate() {
            let units = retailer.demand_mean() * f64::from(system.order_lead_time() + retailer.lead_time());
            stock.add_on_hand(index, if system.demand_distribution().is_discrete() { units.round() } else { units });
        }
        stock
    }

    pub fn add_on_hand(&mut self, retailer: usize, units: f64) {
        self.on_hand[retailer] += units;
        self.positions[retailer] += units;
    }

    /// Adds `units` that reach `retailer` in `periods`, which is at most its lead time.
    #[inline]
    pub fn add_due(&mut self, retailer: usize, periods: u32, units: f64) {
        let row = self.row(periods);
        self.arrivals[row + retailer] += units;
        self.positions[retailer] += units;
    }

    pub fn add_to_warehouse(&mut self, units: f64) {
        self.warehouse += units;
    }

    /// Adds `units` that reach the warehouse in `periods`, which is less than T.
    pub fn add_order(&mut self, periods: u32, units: f64) {
        self.orders[periods as usize] += units;
        self.on_order += units;
    }

    pub fn warehouse(&self) -> f64 {
        self.warehouse
    }

    pub fn orders(&self) -> &VecDeque<f64> {
        &self.orders
    }

    pub fn on_order(&self) -> f64 {
        self.on_order
    }

    pub fn on_hand(&self) -> &[f64] {
        &self.on_hand
    }

    pub fn positions(&self) -> &[f64] {
        &self.positions
    }

    /// What reaches each retailer in `periods`, which is at most the longest lead time.
    #[inline]
    pub fn due(&self, periods: u32) -> &[f64] {
        &self.arrivals[self.row(periods)..][..self.on_hand.len()]
    }

    #[inline]
    fn row(&self, periods: u32) -> usize {
        let row = self.today + periods as usize * self.on_hand.len();
        if row < self.arrivals.len() { row } else { row - self.arrivals.len() }
    }

    /// Places today's `order`, and takes in the one of T periods ago. Every period must, if only with an order of zero.
    #[inline]
    pub fn order_and_receive(&mut self, order: f64) {
        self.orders.push_back(order);
        let delivery = self.orders.pop_front().unwrap_or(order);
        self.on_order += order - delivery;
        self.warehouse += delivery;
    }

    /// Sends off one shipment for each retailer, after which the warehouse has `kept`.
    #[inline]
    pub fn ship(&mut self, system: &System, shipments: &[f64], kept: f64) {
        for (index, (retailer, &units)) in system.retailers().iter().zip(shipments).enumerate() {
            self.add_due(index, retailer.lead_time(), units);
        }
        self.warehouse = kept;
    }

    /// Ends the period: what is due arrives, and demand occurs. A retailer whose demand is unknown has none, and
    /// adds nothing to the `totals`.
    #[inline]
    pub fn sell(&mut self, system: &System, demands: impl Iterator<Item = Option<f64>>, totals: &mut RetailerTotals) {
        let floor = if system.loses_sales() { 0.0 } else { f64::NEG_INFINITY };
        let arrivals = &mut self.arrivals[self.today..][..self.on_hand.len()];
        let shelves = self.on_hand.iter_mut().zip(&mut self.positions).zip(arrivals);
        let mut sums = *totals;
        for ((((on_hand, position), arrival), retailer), demand) in shelves.zip(system.retailers()).zip(demands) {
            *on_hand += std::mem::take(arrival);
            let Some(demand) = demand else { continue };
            let net = *on_hand - demand;
            let left = larger(net, 0.0);
            let short = left - net;
            let demanded = larger(demand, 0.0);
            *on_hand = larger(net, floor);
            *position += (*on_hand - net) - demand;
            sums.holding_cost += retailer.costs().holding() * left;
            sums.shortage_cost += retailer.costs().shortage() * short;
            sums.on_hand += left;
            sums.short += short;
            sums.retailers_short += f64::from(short > retailer.negligible_shortage());
            sums.demand += demanded;
            sums.unmet += smaller(short, demanded);
        }
        *totals = sums;
        self.today = self.row(1);
    }
}
