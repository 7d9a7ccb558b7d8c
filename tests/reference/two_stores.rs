//! The exact optimum for two stores in whole units, by relative value iteration (Puterman, 1994, Section 8.5.5).
//!
//! With T = 1 nothing is on order when the warehouse ships, so a state is its stock and the stores' two inventory
//! positions. A store is charged today the expected cost of the period in which today's shipment will arrive. With
//! backorders that depends on its position alone. With lost sales it does so only if there is no lead time.

use crossdock::{Retailer, System, UnmetDemand};

use super::pmf;

/// The grid ends where a cycle's demand is this unlikely to reach: above for stock, and below for backorders.
const STOCK_RISK: f64 = 1e-4;
const BACKORDER_RISK: f64 = 1e-7;
/// A cross-dock is a warehouse at which keeping a unit costs far more than it could save.
const PROHIBITIVE_HOLDING_COST: f64 = 1e4;
/// The iteration stops when it has the cost per period within an interval this wide.
const TOLERANCE: f64 = 1e-5;

/// A value for each state, indexed by the warehouse's stock, and then by each position from its lowest.
type Values = Vec<Vec<Vec<f64>>>;

struct Store {
    /// One period's demand.
    demand: Vec<f64>,
    /// What is charged at each position of the grid.
    costs: Vec<f64>,
}

/// The least long-run cost per period.
pub fn optimal_cost(system: &System) -> f64 {
    assert_eq!((system.retailers().len(), system.order_lead_time()), (2, 1));
    assert!(system.allocation_interval() <= system.cycle_length() && system.demand_correlation() == 0.0);
    let cycle = system.cycle_length();
    let stores = [0, 1].map(|index| store(system, &system.retailers()[index]));
    let total_demand = pmf::over(&pmf::plus(&stores[0].demand, &stores[1].demand), cycle + 1);
    let most_kept = pmf::reach(&total_demand, STOCK_RISK) + room_for_batches(system);

    // These are the values on a delivery day, just before shipping. Each pass goes back by one cycle.
    let mut values = vec![vec![vec![0.0; stores[1].costs.len()]; stores[0].costs.len()]; most_kept + 1];
    loop {
        let mut earlier = values.clone();
        for since_delivery in (0..cycle).rev() {
            earlier = before_demand(&earlier, &stores);
            if since_delivery == cycle - 1 {
                choose_order(&mut earlier, system.order_cost());
            }
            charge(&mut earlier, &stores, system.warehouse_holding_cost().unwrap_or(PROHIBITIVE_HOLDING_COST));
            if since_delivery % system.allocation_interval() == 0 {
                choose_shipments(&mut earlier);
            }
        }

        // The optimal cost of a cycle lies between the least and the greatest rise in any state's value.
        let rises = || earlier.iter().flatten().flatten().zip(values.iter().flatten().flatten()).map(|(a, b)| a - b);
        let least = rises().fold(f64::INFINITY, f64::min) / f64::from(cycle);
        let greatest = rises().fold(f64::NEG_INFINITY, f64::max) / f64::from(cycle);
        if greatest - least < TOLERANCE {
            return 0.5 * (least + greatest);
        }
        let origin = earlier[0][0][0];
        earlier.iter_mut().flatten().flatten().for_each(|value| *value -= origin);
        values = earlier;
    }
}

/// A fixed cost widens the grid by the economic order quantity at the lowest holding cost.
fn room_for_batches(system: &System) -> usize {
    let demand: f64 = system.retailers().iter().map(Retailer::demand_mean).sum();
    let at_stores = system.retailers().iter().map(|store| store.costs().holding());
    let holding = at_stores.chain(system.warehouse_holding_cost()).fold(f64::INFINITY, f64::min);
    (2.0 * system.order_cost() * demand / holding).sqrt() as usize
}

fn store(system: &System, retailer: &Retailer) -> Store {
    let loses_sales = system.unmet_demand() == UnmetDemand::Lost;
    assert!(!loses_sales || retailer.lead_time() == 0);
    let mut demand = pmf::of_counts(system.demand_distribution(), retailer);
    let until_arrival = pmf::over(&demand, retailer.lead_time() + 1);
    let in_a_cycle = pmf::over(&demand, system.cycle_length());

    let highest = pmf::reach(&pmf::plus(&until_arrival, &in_a_cycle), STOCK_RISK) + room_for_batches(system);
    let deepest = if loses_sales { 0 } else { pmf::reach(&in_a_cycle, BACKORDER_RISK) + room_for_batches(system) };
    let costs = retailer.costs();
    let cost = |position: i32| pmf::period_cost(&until_arrival, costs.holding(), costs.shortage(), position.into());

    // The least likely demands are gathered into one, to save time.
    let rare: f64 = demand.drain(pmf::reach(&demand, 1e-9)..).sum();
    demand.push(rare);
    Store { demand, costs: (-(deepest as i32)..=highest as i32).map(cost).collect() }
}

/// The expectation over a period's demands. A position stops at the bottom of the grid, which is zero if sales are lost.
fn before_demand(after: &Values, [first, second]: &[Store; 2]) -> Values {
    let for_one_stock = |after: &Vec<Vec<f64>>| {
        let over_first = expectation_over_rows(after, &first.demand);
        transposed(&expectation_over_rows(&transposed(&over_first), &second.demand))
    };
    after.iter().map(for_one_stock).collect()
}

fn expectation_over_rows(after: &[Vec<f64>], demand: &[f64]) -> Vec<Vec<f64>> {
    let mut before = vec![vec![0.0; after[0].len()]; after.len()];
    for (position, row) in before.iter_mut().enumerate() {
        for (units, probability) in demand.iter().enumerate() {
            for (expected, value) in row.iter_mut().zip(&after[position.saturating_sub(units)]) {
                *expected += probability * value;
            }
        }
    }
    before
}

fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// An order adds any amount to tomorrow's stock at the warehouse.
fn choose_order(values: &mut Values, order_cost: f64) {
    for first in 0..values[0].len() {
        for second in 0..values[0][0].len() {
            let mut best_with_more = f64::INFINITY;
            for at_stock in values.iter_mut().rev() {
                let without_order = at_stock[first][second];
                at_stock[first][second] = without_order.min(order_cost + best_with_more);
                best_with_more = best_with_more.min(without_order);
            }
        }
    }
}

fn charge(values: &mut Values, [first, second]: &[Store; 2], warehouse_holding_cost: f64) {
    for (stock, at_stock) in values.iter_mut().enumerate() {
        for (row, first_cost) in at_stock.iter_mut().zip(&first.costs) {
            for (value, second_cost) in row.iter_mut().zip(&second.costs) {
                *value += warehouse_holding_cost * stock as f64 + first_cost + second_cost;
            }
        }
    }
}

/// The warehouse ships nothing, or sends one unit to either store and then chooses again.
fn choose_shipments(values: &mut Values) {
    let (rows, columns) = (values[0].len(), values[0][0].len());
    for stock in 1..values.len() {
        for first in 0..rows {
            for second in 0..columns {
                let mut best = values[stock][first][second];
                if first + 1 < rows {
                    best = best.min(values[stock - 1][first + 1][second]);
                }
                if second + 1 < columns {
                    best = best.min(values[stock - 1][first][second + 1]);
                }
                values[stock][first][second] = best;
            }
        }
    }
}
