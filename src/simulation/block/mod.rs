//! The fast path, for the paper's policies where every shortage is backordered.
//!
//! Decisions then depend on positions alone, so a run works through blocks of periods in three passes: [`Demand`]
//! draws the block's demands, [`warehouse`] makes its orders and allocations, and [`stores`] charges its inventories.

mod pipeline;
mod rules;
mod stores;
mod warehouse;

use fearless_simd::Level;

use self::pipeline::Pipeline;
use self::rules::Rules;
use self::stores::Stores;
use self::warehouse::Warehouse;
use super::demand::{self, Demand};
use super::schedule::Schedule;
use super::{Run, Simulation};
use crate::model::{Estimator, Policy, System};
use crate::numeric::lanes::{self, dispatch};
use crate::numeric::statistics::Spread;

/// A few hundredths of a second.
const WORK_BETWEEN_REPORTS: f64 = 4e6;

/// Per cycle or per period over one batch.
struct Batch {
    cycles: u64,
    cost: f64,
    p_aa: f64,
    on_hand: f64,
    backorders: f64,
    ready_rate: f64,
}

pub fn run(system: &System, simulation: &Simulation, replication: u32, progress: &dyn Fn(f64)) -> Run {
    let rules = Rules::new(system, simulation.policy, simulation.accounting, simulation.estimator);
    let control_mean = (simulation.estimator == Estimator::Conditional).then(|| rules.control_mean());
    let schedule = Schedule::new(system, simulation.periods);
    let mut engine = Engine::new(system, simulation, &rules, replication);
    let all_periods = (schedule.warm_up_cycles + schedule.cycles) as f64 * f64::from(system.cycle_length());
    let work_in_a_block = simulation.work(system) as f64 * engine.block_periods as f64 / all_periods;
    let blocks_between_reports = (WORK_BETWEEN_REPORTS / work_in_a_block).ceil() as u64;
    let mut measure = |cycles: u64| {
        let periods = cycles * u64::from(system.cycle_length());
        let mut periods_left = periods;
        while periods_left > 0 {
            // A stretch ends with a block, so that reporting changes no sum.
            let to_block_end = (engine.block_periods - engine.period) as u64;
            let stretch = periods_left.min(to_block_end + blocks_between_reports * engine.block_periods as u64);
            engine.advance(stretch);
            progress(stretch as f64 / all_periods);
            periods_left -= stretch;
        }
        let (shelves, warehouse) = (engine.stores.take_totals(simulation.accounting), engine.warehouse.take_totals());
        let inventory_cost = match control_mean {
            Some(mean) => mean + warehouse.excess_cost / cycles as f64,
            None => shelves.cost / cycles as f64,
        };
        Batch {
            cycles,
            cost: system.order_cost() * (warehouse.orders_placed as f64 / cycles as f64) + inventory_cost,
            p_aa: warehouse.assumption_held as f64 / cycles as f64,
            on_hand: shelves.on_hand / periods as f64,
            backorders: shelves.backorders / periods as f64,
            ready_rate: 1.0 - shelves.periods_short / (periods as f64 * system.retailers().len() as f64),
        }
    };
    measure(schedule.warm_up_cycles);
    let batches: Vec<Batch> = schedule.batch_cycles().map(measure).collect();
    let spread = |value: fn(&Batch) -> f64| {
        // Batches may differ by a cycle, so the mean weights them. A constant stays exact.
        let first = value(&batches[0]);
        let weighted: f64 = batches.iter().map(|batch| (value(batch) - first) * batch.cycles as f64).sum();
        Spread { mean: first + weighted / schedule.cycles as f64, ..Spread::of(batches.iter().map(value)) }
    };
    Run {
        base_stock: rules.base_stock,
        cost: spread(|batch| batch.cost),
        p_aa: spread(|batch| batch.p_aa),
        on_hand: spread(|batch| batch.on_hand),
        backorders: spread(|batch| batch.backorders),
        ready_rate: spread(|batch| batch.ready_rate),
        batch_costs: batches.iter().map(|batch| batch.cost).collect(),
    }
}

struct Engine<'a> {
    demand: Demand,
    warehouse: Warehouse<'a>,
    pipeline: Pipeline,
    stores: Stores<'a>,
    instructions: Level,
    block_periods: usize,
    /// The next period of the current block.
    period: usize,
}

impl<'a> Engine<'a> {
    /// Nothing is on its way at the start, and each retailer has its mean demand until the first delivery.
    fn new(system: &'a System, simulation: &Simulation, rules: &'a Rules, replication: u32) -> Self {
        let retailers = system.retailers();
        let stock = lanes::pack(
            retailers
                .iter()
                .map(|retailer| retailer.demand_mean() * f64::from(system.order_lead_time() + retailer.lead_time())),
        );
        // A retailer's own order is earmarked for it from the moment that it is placed.
        let earmarked = if simulation.policy == Policy::Decentralized { system.order_lead_time() } else { 0 };
        let lead_times: Vec<usize> =
            retailers.iter().map(|retailer| (earmarked + retailer.lead_time()) as usize).collect();
        let block_periods = demand::block_periods(retailers.len());
        Self {
            demand: simulation.demand(system, replication),
            stores: Stores::new(system, &stock),
            warehouse: Warehouse::new(system, rules, stock, simulation.instructions()),
            pipeline: Pipeline::new(&lead_times, block_periods),
            instructions: simulation.instructions(),
            block_periods,
            period: block_periods,
        }
    }

    fn advance(&mut self, mut periods_left: u64) {
        let width = self.demand.rows.len() / self.block_periods;
        while periods_left > 0 {
            if self.period == self.block_periods {
                self.demand.draw_block(self.instructions);
                self.pipeline.next_block();
                self.period = 0;
            }
            let periods =
                self.period..self.period + periods_left.min((self.block_periods - self.period) as u64) as usize;
            let demands = &self.demand.rows[periods.start * width..periods.end * width];
            dispatch!(self.instructions, simd => self.warehouse.operate(simd, periods.clone(), demands, &mut self.pipeline));
            dispatch!(self.instructions, simd => self.stores.operate(simd, self.pipeline.arrivals(&periods), demands));
            periods_left -= periods.len() as u64;
            self.period = periods.end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Accounting, Choice, Retailer, UnitCosts};

    /// The warehouse and the shelves keep separate books, which meet only through the pipeline.
    #[test]
    fn every_unit_allocated_is_on_a_shelf_on_the_road_or_sold() {
        let store = |index: u32| {
            Retailer::new(5.0 + f64::from(index), 9.0, index * 37, UnitCosts::new(1.0, 9.0).unwrap()).unwrap()
        };
        let system = System::builder((0..7).map(store)).order_lead_time(7).cycle_length(3).build().unwrap();
        for &policy in Policy::ALL {
            let simulation = Simulation::new().policy(policy);
            let rules = Rules::new(&system, policy, Accounting::Paper, Estimator::Sampled);
            let mut engine = Engine::new(&system, &simulation, &rules, 0);
            for periods in [1, 2, 5, 95, 96, 1001] {
                engine.advance(periods);
                let missing = engine.warehouse.units() - engine.stores.units() - engine.pipeline.units();
                assert!(missing.abs() < 1e-7, "{policy:?} lost {missing}");
            }
        }
    }
}
