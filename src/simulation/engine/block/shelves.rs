//! The retailers' shelves: arrivals, demand, and what is charged at the end of each period.

use fearless_simd::{f64x4, i64x4, prelude::*};

use crate::model::{Accounting, Retailer, System};
use crate::numeric::lanes::{self, Lanes, load};

/// Sums over periods and retailers.
#[derive(Default)]
pub struct ShelfTotals {
    pub cost: f64,
    pub on_hand: f64,
    pub backorders: f64,
    pub periods_short: f64,
    pub demand: f64,
    pub unmet: f64,
}

/// Four retailers side by side.
#[derive(Clone, Default)]
struct ShelfGroup {
    net_inventory: Lanes,
    /// Periods left in each retailer's own cycle, today included.
    periods_left: Lanes,
    negligible: Lanes,
    sums: ShelfSums,
}

#[derive(Clone, Default)]
struct ShelfSums {
    on_hand: Lanes,
    backorders: Lanes,
    last_period_backorders: Lanes,
    periods_short: [i64; lanes::LANES],
    demand: Lanes,
    unmet: Lanes,
}

pub struct Shelves<'a> {
    system: &'a System,
    groups: Vec<ShelfGroup>,
}

impl<'a> Shelves<'a> {
    pub fn new(system: &'a System, net_inventories: &[Lanes]) -> Self {
        let cycle = system.cycle_length();
        let group = |(retailers, &net_inventory): (&[Retailer], &Lanes)| {
            let mut group = ShelfGroup { net_inventory, ..ShelfGroup::default() };
            for (lane, retailer) in retailers.iter().enumerate() {
                // Its cycles begin as deliveries arrive, T + λᵢ after each order.
                let lead_time = system.order_lead_time() + retailer.lead_time();
                group.periods_left[lane] = f64::from((lead_time + cycle - 1) % cycle + 1);
                group.negligible[lane] = retailer.negligible_shortage();
            }
            group
        };
        Self { system, groups: system.retailers().chunks(lanes::LANES).zip(net_inventories).map(group).collect() }
    }

    /// Takes in each row of `arrivals`, leaving it zero, and meets each row of `demands`.
    #[inline(always)]
    pub fn operate<S: Simd>(&mut self, simd: S, arrivals: &mut [Lanes], demands: &[Lanes]) {
        let width = self.groups.len();
        let zero = lanes::zero(simd);
        let one = f64x4::splat(simd, 1.0);
        let cycle = f64x4::splat(simd, self.system.cycle_length().into());
        for (index, group) in self.groups.iter_mut().enumerate() {
            let mut net = load(simd, &group.net_inventory);
            let mut periods_left = load(simd, &group.periods_left);
            let negligible = load(simd, &group.negligible);
            let mut on_hand = zero;
            let mut backorders = zero;
            let mut last_period_backorders = zero;
            let mut periods_short = i64x4::splat(simd, 0);
            let mut demanded = zero;
            let mut unmet = zero;
            for (arrivals, demands) in arrivals.chunks_exact_mut(width).zip(demands.chunks_exact(width)) {
                let demand = load(simd, &demands[index]);
                net += load(simd, &std::mem::take(&mut arrivals[index])) - demand;
                let stock = net.max(zero);
                let backlog = stock - net;
                let is_last = periods_left.simd_eq(one);
                on_hand += stock;
                backorders += backlog;
                last_period_backorders += lanes::only_where(is_last, backlog);
                // A mask is −1 where it is set.
                periods_short -= backlog.simd_gt(negligible).to_vector();
                demanded += demand.max(zero);
                unmet += demand.max(zero).min(backlog);
                periods_left = is_last.select(cycle, periods_left - one);
            }
            net.store_array(&mut group.net_inventory);
            periods_left.store_array(&mut group.periods_left);
            add(&mut group.sums.on_hand, on_hand);
            add(&mut group.sums.backorders, backorders);
            add(&mut group.sums.last_period_backorders, last_period_backorders);
            (i64x4::load_array_ref(simd, &group.sums.periods_short) + periods_short)
                .store_array(&mut group.sums.periods_short);
            add(&mut group.sums.demand, demanded);
            add(&mut group.sums.unmet, unmet);
        }
    }

    /// The totals since the last call.
    pub fn take_totals(&mut self, accounting: Accounting) -> ShelfTotals {
        let mut totals = ShelfTotals::default();
        for (group, retailers) in self.groups.iter_mut().zip(self.system.retailers().chunks(lanes::LANES)) {
            let sums = std::mem::take(&mut group.sums);
            for (lane, retailer) in retailers.iter().enumerate() {
                let on_hand = sums.on_hand[lane];
                let backorders = sums.backorders[lane];
                let charged = match accounting {
                    Accounting::Paper => sums.last_period_backorders[lane],
                    Accounting::Full => backorders,
                };
                // A backorder that is not charged counts as negative stock.
                totals.cost += retailer.costs().holding() * (on_hand - (backorders - charged))
                    + retailer.costs().shortage() * charged;
                totals.on_hand += on_hand;
                totals.backorders += backorders;
                totals.periods_short += sums.periods_short[lane] as f64;
                totals.demand += sums.demand[lane];
                totals.unmet += sums.unmet[lane];
            }
        }
        totals
    }

    #[cfg(test)]
    pub fn units(&self) -> f64 {
        self.groups.iter().flat_map(|group| group.net_inventory).sum()
    }
}

#[inline(always)]
fn add<S: Simd>(sum: &mut Lanes, amount: f64x4<S>) {
    (load(amount.simd, sum) + amount).store_array(sum);
}
