//! The fast path, for demand that is not in whole units: four copies go through each period side by side in vectors.
//!
//! It does what [`Operations`](super::operations::Operations) does, without the positions, the checks on a rule and
//! the statistics, none of which a step needs. The tests hold the two against each other.

use fearless_simd::{Level, f64x4, prelude::*};

use super::action::{self, MAX_ACTION};
use super::{Step, observation};
use crate::model::{Clock, Retailer, Stock, System, UnmetDemand};
use crate::numeric::lanes::{self, LANES, Lanes, dispatch, load};

#[derive(Clone)]
pub struct Vectors {
    pub clock: Clock,
    copies: usize,
    /// For each group of copies, their observations with one copy in each lane.
    groups: Vec<Lanes>,
    demand_shares: Vec<f64>,
}

/// One group's part of a period.
struct CopyGroup<'a> {
    /// The warehouse's stock, and then what it is due.
    upstream: &'a mut [Lanes],
    on_hand: &'a mut [Lanes],
    due: &'a mut [Lanes],
    /// The order and the shipments, first as they are wanted and then as they are made.
    action: &'a mut [Lanes],
}

impl Vectors {
    /// Whether this path can step `system`.
    pub fn covers(system: &System) -> bool {
        // No field is left out, so that the compiler asks whether this path handles a new one. The demands are drawn
        // elsewhere, the `Clock` keeps the timetable, and `CopyGroup` applies the lead times and the costs.
        let System {
            retailers: _,
            order_lead_time: _,
            cycle_length: _,
            order_cost: _,
            demand_correlation: _,
            demand_distribution,
            unmet_demand: UnmetDemand::Backordered | UnmetDemand::Lost,
            warehouse_holding_cost: _,
            allocation_interval: _,
            target_fill_rate: _,
        } = *system;
        !demand_distribution.is_discrete()
    }

    pub fn opening(system: &System, copies: usize) -> Self {
        let clock = Clock::at(system, 0);
        let mut row = Vec::new();
        observation::ObservationWriter::new(system, clock).write(&Stock::opening(system), &mut row);
        let group: Vec<Lanes> = row.into_iter().map(|number| [number; LANES]).collect();
        Self {
            clock,
            copies,
            groups: group.repeat(lanes::vectors_for(copies)),
            demand_shares: action::demand_shares(system).collect(),
        }
    }

    pub fn observations(&self, system: &System) -> Vec<f64> {
        let width = observation::len(system);
        let mut rows = Vec::with_capacity(self.groups.len() * LANES);
        for group in self.groups.chunks_exact(width) {
            put_in_rows(group, &mut rows);
        }
        rows.truncate(self.copies * width);
        rows
    }

    pub fn step(&mut self, system: &System, actions: &[f64], demands: &[f64]) -> Step {
        dispatch!(Level::new(), simd => self.advance(simd, system, actions, demands))
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, system: &System, actions: &[f64], demands: &[f64]) -> Step {
        let today = self.clock;
        let count = system.retailers().len();
        self.clock.tick();
        let periods_until_events = observation::periods_until_events(self.clock).map(|periods| [periods; LANES]);
        let mut action = vec![Lanes::default(); 1 + count];
        let mut demand = vec![Lanes::default(); count];
        let mut rewards = Vec::with_capacity(lanes::vectors_for(self.copies));
        let mut unmet = Vec::with_capacity(lanes::vectors_for(self.copies));
        let mut observations = Vec::with_capacity(self.groups.len() * LANES);
        let inputs = actions.chunks(LANES * (1 + count)).zip(demands.chunks(LANES * count));
        for (numbers, (actions, demands)) in self.groups.chunks_exact_mut(observation::len(system)).zip(inputs) {
            put_in_lanes(actions, &mut action);
            put_in_lanes(demands, &mut demand);
            let (upstream, rest) = numbers.split_at_mut(1 + system.order_lead_time() as usize);
            let (on_hand, rest) = rest.split_at_mut(count);
            let (due, timetable) = rest.split_at_mut(rest.len() - periods_until_events.len());
            timetable.copy_from_slice(&periods_until_events);
            let mut group = CopyGroup { upstream, on_hand, due, action: &mut action };
            group.order_and_receive(simd, today);
            if today.is_shipping_day() {
                group.ship(simd, system, &self.demand_shares);
            }
            let [cost, short] = group.sell(simd, system, &demand);
            rewards.push(Lanes::from(lanes::zero(simd) - cost));
            unmet.push(Lanes::from(short));
            put_in_rows(numbers, &mut observations);
        }
        observations.truncate(self.copies * observation::len(system));
        let [rewards, unmet] = [rewards, unmet].map(|groups| groups.as_flattened()[..self.copies].to_vec());
        Step { observations, rewards, demands: demands.to_vec(), unmet }
    }
}

/// Lanes past the last of the `rows` repeat it.
#[inline(always)]
fn put_in_lanes(rows: &[f64], columns: &mut [Lanes]) {
    let width = columns.len();
    let rows: [&[f64]; LANES] = std::array::from_fn(|lane| &rows[(lane * width).min(rows.len() - width)..][..width]);
    for (index, column) in columns.iter_mut().enumerate() {
        *column = [rows[0][index], rows[1][index], rows[2][index], rows[3][index]];
    }
}

#[inline(always)]
fn put_in_rows(columns: &[Lanes], rows: &mut Vec<f64>) {
    let start = rows.len();
    let width = columns.len();
    rows.resize(start + LANES * width, 0.0);
    let (first, rest) = rows[start..].split_at_mut(width);
    let (second, rest) = rest.split_at_mut(width);
    let (third, fourth) = rest.split_at_mut(width);
    for ((((column, first), second), third), fourth) in columns.iter().zip(first).zip(second).zip(third).zip(fourth) {
        [*first, *second, *third, *fourth] = *column;
    }
}

impl CopyGroup<'_> {
    #[inline(always)]
    fn order_and_receive<S: Simd>(&mut self, simd: S, today: Clock) {
        for (index, quantity) in self.action.iter_mut().enumerate() {
            let is_the_day = if index == 0 { today.is_order_day() } else { today.is_shipping_day() };
            let most = f64x4::splat(simd, if is_the_day { MAX_ACTION } else { 0.0 });
            load(simd, quantity).max(lanes::zero(simd)).min(most).store_array(quantity);
        }
        // Each order moves one period closer, and the earliest arrives.
        let mut delivery = self.action[0];
        for due in self.upstream[1..].iter_mut().rev() {
            std::mem::swap(due, &mut delivery);
        }
        (load(simd, &self.upstream[0]) + load(simd, &delivery)).store_array(&mut self.upstream[0]);
    }

    #[inline(always)]
    fn ship<S: Simd>(&mut self, simd: S, system: &System, demand_shares: &[f64]) {
        let available = load(simd, &self.upstream[0]);
        let asked = lanes::sum(simd, &self.action[1..]);
        let one = f64x4::splat(simd, 1.0);
        // The three cases of `Action::ship`, without branches: as asked, by mean demand, or scaled to what is
        // available.
        let is_unscaled = asked.simd_le(if system.keeps_stock() { available } else { -one });
        let is_by_demand = asked.simd_eq(lanes::zero(simd)) & !is_unscaled;
        let whole = (is_unscaled | is_by_demand).select(one, asked);
        let scale = is_unscaled.select(one, available);
        let by_demand = lanes::only_where(is_by_demand, one);
        for (shipment, &share) in self.action[1..].iter_mut().zip(demand_shares) {
            ((load(simd, shipment) / whole + by_demand * share) * scale).store_array(shipment);
        }
        lanes::only_where(is_unscaled, available - asked).store_array(&mut self.upstream[0]);
    }

    /// Moves all that is on the road one period on, and meets the `demands`. Returns the cost and the unmet demand.
    #[inline(always)]
    fn sell<S: Simd>(&mut self, simd: S, system: &System, demands: &[Lanes]) -> [f64x4<S>; 2] {
        let zero = lanes::zero(simd);
        let count = self.on_hand.len();
        let least = f64x4::splat(simd, if system.loses_sales() { 0.0 } else { f64::NEG_INFINITY });
        let mut holding = zero;
        let mut shortage = zero;
        let mut unmet = zero;
        let shelves = self.on_hand.iter_mut().zip(system.retailers()).zip(&self.action[1..]).zip(demands);
        for (index, (((on_hand, retailer), shipment), demand)) in shelves.enumerate() {
            // No field is left out, for the same reason as in `Vectors::covers`.
            let Retailer { demand_mean: _, demand_sd: _, lead_time, costs } = *retailer;
            let demand = load(simd, demand);
            let mut arrival = *shipment;
            for periods in (0..lead_time as usize).rev() {
                arrival = std::mem::replace(&mut self.due[periods * count + index], arrival);
            }
            let net = load(simd, on_hand) + load(simd, &arrival) - demand;
            let left = net.max(zero);
            net.max(least).store_array(on_hand);
            holding += left * costs.holding();
            shortage += (left - net) * costs.shortage();
            unmet += (left - net).min(demand.max(zero));
        }
        let shortage = if system.charges_shortages() { shortage } else { zero };
        let warehouse = load(simd, &self.upstream[0]) * system.warehouse_holding_cost().unwrap_or(0.0);
        let ordering =
            lanes::only_where(load(simd, &self.action[0]).simd_gt(zero), f64x4::splat(simd, system.order_cost()));
        [holding + shortage + warehouse + ordering, unmet]
    }
}
