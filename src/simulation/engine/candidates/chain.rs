//! The warehouse and its retailers under every candidate, and one period of theirs.

use fearless_simd::prelude::*;

use super::projection::positive_part;
use super::store::{self, Candidate, Each, Store, gather, positive, splat};
use super::{rationing, rounding};
use crate::model::{Clock, Policy, Stock, System};
use crate::policy::echelon::tailoring::periods_early;
use crate::policy::{Forecast, Spec};

/// An order below this share of the order-up-to level is rounding error.
const MIN_ORDER: f64 = 1e-6;

/// The candidates' settings for the warehouse, named as in the projected rule.
struct Settings<S: Simd> {
    order_up_to: Each<S>,
    reorder_point: Each<S>,
    min_order: Each<S>,
    gain: Each<S>,
    usual_order: Each<S>,
    /// The part of an order that does not depend on the stock.
    steady_order: Each<S>,
    release: Each<S>,
    /// What the warehouse expects to ship in each period until its next delivery.
    outflow: Each<S>,
    reserve: Each<S>,
    early_reserve: Each<S>,
    next_order_weight: Each<S>,
    later_order_weight: Each<S>,
}

pub struct Chain<'a, S: Simd> {
    system: &'a System,
    settings: Settings<S>,
    stores: Vec<Store<S>>,
    falls: Vec<Each<S>>,
    /// The longest lead time of the stores that are stepped.
    steps: usize,
    /// What a cost of one stands for, which keeps costs within the range of single precision.
    pub cost_unit: f64,
    warehouse_cost: f32,
    order_cost: f32,
    clock: Clock,
    warehouse: Each<S>,
    on_order: Each<S>,
    /// A ring of what the warehouse is due in each coming period, and where its next delivery is.
    orders: Vec<Each<S>>,
    next_order: usize,
    /// A ring with one row of the retailers' arrivals for each coming period, and where the current row starts.
    arrivals: Vec<Each<S>>,
    today: usize,
}

impl<S: Simd> Settings<S> {
    fn new(simd: S, system: &System, policy: Policy, candidates: &[Candidate]) -> Self {
        let each = |value: &dyn Fn(&Candidate) -> f64| gather(simd, candidates, value);
        let gain = |it: &Candidate| libm::exp(-it.parameters.damping);
        let cycle = f64::from(system.cycle_length());
        Self {
            order_up_to: each(&|it| it.targets.order_up_to()),
            reorder_point: each(&|it| if policy == Policy::Tuned { it.targets.reorder_point } else { f64::INFINITY }),
            min_order: each(&|it| MIN_ORDER * it.targets.order_up_to().abs()),
            gain: each(&gain),
            usual_order: each(&|it| it.targets.usual_order),
            steady_order: each(&|it| (1.0 - gain(it)) * it.targets.usual_order),
            release: each(&|it| it.parameters.release),
            outflow: each(&|it| it.targets.usual_order / cycle - it.tailored.outlook.advanced),
            reserve: each(&|it| it.tailored.outlook.reserve),
            early_reserve: each(&|it| it.tailored.outlook.early_reserve),
            next_order_weight: each(&|it| it.tailored.outlook.next_order_weight),
            later_order_weight: each(&|it| it.tailored.outlook.later_order_weight),
        }
    }
}

/// The place that is `ahead` of `start` in a ring of this `length`.
#[inline(always)]
fn wrap(start: usize, ahead: usize, length: usize) -> usize {
    if start + ahead < length { start + ahead } else { start + ahead - length }
}

impl<'a, S: Simd> Chain<'a, S> {
    /// With the stock that a simulation opens with.
    #[inline(never)]
    pub fn new(simd: S, system: &'a System, specs: &[Spec]) -> Self {
        let forecast = Forecast::of(system);
        let candidates: Vec<Candidate> = specs.iter().map(|spec| Candidate::new(system, &forecast, spec)).collect();
        let cost_unit = system.retailers().iter().map(|retailer| retailer.costs().holding()).fold(0.0, f64::max);
        let opening = Stock::opening(system);
        let store = |(index, &units): (usize, &f64)| {
            let units = splat(simd, units as f32);
            Store {
                on_hand: units,
                position: units,
                ..Store::new(simd, system, index, &specs[0], &candidates, cost_unit)
            }
        };
        let stores: Vec<Store<S>> = opening.on_hand().iter().enumerate().map(store).collect();
        let rows = (system.longest_lead_time() - system.order_lead_time()) as usize + 1;
        let zero = splat(simd, 0.0);
        Self {
            system,
            settings: Settings::new(simd, system, specs[0].policy, &candidates),
            falls: store::falls(simd, &candidates),
            steps: stores.iter().filter(|store| store.is_stepped).map(|store| store.lead_time).max().unwrap_or(0),
            cost_unit,
            warehouse_cost: (system.warehouse_holding_cost().unwrap_or(0.0) / cost_unit) as f32,
            order_cost: (system.order_cost() / cost_unit) as f32,
            clock: Clock::at(system, 0),
            warehouse: zero,
            on_order: zero,
            orders: vec![zero; system.order_lead_time() as usize],
            next_order: 0,
            arrivals: vec![zero; rows * stores.len()],
            today: 0,
            stores,
        }
    }

    /// Runs one period with these `demands`, and returns its cost.
    #[inline(always)]
    pub fn period(&mut self, demands: &[f32]) -> Each<S> {
        let zero = splat(self.warehouse.simd, 0.0);
        if self.clock.is_order_day() || self.clock.is_shipping_day() {
            self.project();
        }
        let order = if self.clock.is_order_day() { self.order() } else { zero };
        let mut delivery = order;
        if let Some(oldest) = self.orders.get_mut(self.next_order) {
            std::mem::swap(oldest, &mut delivery);
            self.next_order = wrap(self.next_order, 1, self.orders.len());
        }
        self.on_order += order - delivery;
        self.warehouse += delivery;
        if self.clock.is_shipping_day() && self.warehouse.simd_gt(zero).any_true() {
            self.ship();
        }
        let fixed_cost = order.simd_gt(zero).select(splat(zero.simd, self.order_cost), zero);
        let cost = self.sell(demands) + (self.warehouse * self.warehouse_cost + fixed_cost);
        self.clock.tick();
        cost
    }

    #[inline(always)]
    fn project(&mut self) {
        let simd = self.warehouse.simd;
        for store in &mut self.stores {
            let periods = if store.is_stepped { 0.0 } else { store.lead_time as f32 };
            store.projected = if store.is_stepped { store.on_hand } else { store.position - store.mean * periods };
            store.projected_variance = splat(simd, store.variance * periods);
        }
        // Taking the retailers in turn within each period lets the processor overlap their steps.
        for ahead in 0..self.steps {
            let row = wrap(self.today, ahead * self.stores.len(), self.arrivals.len());
            for (store, &due) in self.stores.iter_mut().zip(&self.arrivals[row..]) {
                if store.is_stepped && ahead < store.lead_time {
                    (store.projected, store.projected_variance) =
                        positive_part(store.projected + (due - store.mean), store.projected_variance + store.variance);
                }
            }
        }
    }

    #[inline(always)]
    fn order(&self) -> Each<S> {
        let settings = &self.settings;
        let zero = splat(self.warehouse.simd, 0.0);
        let mut stock = self.warehouse + self.on_order;
        for store in &self.stores {
            let excess = store.projected - store.threshold;
            let discount = excess.simd_gt(zero).select(store.surplus_discount, store.shortfall_discount);
            stock += store.projected - excess * discount;
        }
        let order = settings.gain * (settings.order_up_to - stock) + settings.steady_order;
        let order = (stock.simd_le(settings.reorder_point) & order.simd_gt(settings.min_order)).select(order, zero);
        if self.system.demand_distribution().is_discrete() { (order + 0.5).floor() } else { order }
    }

    #[inline(always)]
    fn ship(&mut self) {
        let zero = splat(self.warehouse.simd, 0.0);
        let early = periods_early(self.system, &self.clock) as f32;
        let mut wanted = zero;
        for store in &mut self.stores {
            let sd = (store.projected_variance + store.covered_variance).sqrt();
            store.deviation = sd.max(splat(zero.simd, store.min_deviation));
            let mean = store.covered_mean + store.advance * early;
            store.request = (mean - store.projected) + store.safety * store.deviation;
            wanted += positive(store.request);
        }
        let mut quantity = self.warehouse;
        if self.system.keeps_stock() {
            let spare = self.coming_surplus(wanted, early);
            let is_surplus = spare.simd_gt(zero);
            wanted = zero;
            for store in &mut self.stores {
                store.request += spare * is_surplus.select(store.top_up, store.cutback);
                wanted += positive(store.request);
            }
            quantity = positive(wanted + self.settings.release * spare).min(self.warehouse);
        }
        rationing::share(&mut self.stores, &self.falls, quantity, wanted);
        if self.system.demand_distribution().is_discrete() {
            quantity = rounding::round(&mut self.stores, quantity, self.warehouse);
        }
        self.warehouse -= quantity;
        let count = self.stores.len();
        for (index, store) in self.stores.iter_mut().enumerate() {
            let row = wrap(self.today, store.lead_time * count, self.arrivals.len());
            self.arrivals[row + index] = store.shipment;
            store.position += store.shipment;
        }
    }

    #[inline(always)]
    fn coming_surplus(&self, wanted: Each<S>, early: f32) -> Each<S> {
        let settings = &self.settings;
        let set_aside = settings.outflow * early + (settings.reserve + settings.early_reserve * early.sqrt());
        let mut spare = self.warehouse - set_aside;
        let mut weight = settings.next_order_weight;
        let mut ahead = self.clock.until_delivery() as usize - 1;
        while ahead < self.orders.len() {
            spare += weight * (self.orders[wrap(self.next_order, ahead, self.orders.len())] - settings.usual_order);
            weight = settings.later_order_weight;
            ahead += self.system.cycle_length() as usize;
        }
        spare - wanted
    }

    /// Ends the period at the retailers, and returns their cost.
    #[inline(always)]
    fn sell(&mut self, demands: &[f32]) -> Each<S> {
        let zero = splat(self.warehouse.simd, 0.0);
        let loses_sales = self.system.loses_sales();
        let mut cost = zero;
        for ((store, arrival), &demand) in self.stores.iter_mut().zip(&mut self.arrivals[self.today..]).zip(demands) {
            let net = store.on_hand + std::mem::replace(arrival, zero) - demand;
            let left = positive(net);
            let short = left - net;
            store.on_hand = if loses_sales { left } else { net };
            store.position += (store.on_hand - net) - demand;
            // A backorder that is not charged counts as negative stock.
            let is_charged = store.charged_period.is_none_or(|period| period == self.clock.since_order);
            cost +=
                left * store.holding_cost + short * if is_charged { store.shortage_cost } else { -store.holding_cost };
        }
        self.today = wrap(self.today, self.stores.len(), self.arrivals.len());
        cost
    }
}
