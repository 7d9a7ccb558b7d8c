//! The fast path, for the paper's policies where every shortage is backordered.
//!
//! Decisions then depend on positions alone, so a run works through blocks of periods in three passes: [`Demand`]
//! draws the block's demands, [`warehouse`] makes its orders and allocations, and [`shelves`] charges its inventories.

mod constants;
mod pipeline;
mod shelves;
mod warehouse;

use fearless_simd::Level;

use self::constants::RunConstants;
use self::pipeline::Pipeline;
use self::shelves::Shelves;
use self::warehouse::Warehouse;
use super::period_loop::Measurement;
use super::run::{Batch, Run};
use crate::model::{Estimator, PaperRule, Policy, Retailer, System, UnmetDemand};
use crate::numeric::lanes::{self, dispatch};
use crate::policy::Spec;
use crate::simulation::demand::{self, Demand};

/// Weighted retailer-periods between reports of progress: a few hundredths of a second.
const WORK_BETWEEN_REPORTS: f64 = 4e6;

/// The time of a retailer-period, in rough units.
pub fn weight(policy: Policy, estimator: Estimator) -> u64 {
    let of_estimator = match estimator {
        Estimator::Sampled => 1,
        Estimator::Conditional => 5,
    };
    policy.traits().relative_time.max(of_estimator)
}

/// The rule by which this engine runs `spec` on `system`, or none if it cannot.
pub fn rule_for(system: &System, spec: &Spec) -> Option<PaperRule> {
    // No field is left out, so that the compiler asks whether this engine handles a new one.
    let System {
        retailers: _,
        order_lead_time: _,
        cycle_length: _,
        order_cost: _,
        demand_correlation: _,
        demand_distribution,
        unmet_demand,
        // The paper's policies keep no stock in the warehouse, so they never pay this.
        warehouse_holding_cost: _,
        allocation_interval: _,
        target_fill_rate,
    } = *system;
    // The paper's policies have no searched parameters, and `Spec::relaxation` applies the levels.
    let Spec { policy, accounting: _, levels: _, parameters: _, shortage_cost, search_version: _ } = *spec;

    let is_backordered = match unmet_demand {
        UnmetDemand::Backordered => true,
        UnmetDemand::Lost => false,
    };
    let uses_own_costs = target_fill_rate.is_none() && shortage_cost.is_none();
    let is_covered =
        is_backordered && uses_own_costs && system.ships_on_delivery() && !demand_distribution.is_discrete();
    policy.traits().paper_rule.filter(|_| is_covered)
}

pub fn run(
    system: &System,
    measurement: Measurement,
    spec: &Spec,
    paper_rule: PaperRule,
    demand: Demand,
    progress: &dyn Fn(f64),
) -> Run {
    let Measurement { accounting, estimator, schedule } = measurement;
    let constants = RunConstants::new(system, spec, paper_rule, estimator);
    let control_mean = (estimator == Estimator::Conditional).then(|| constants.control_mean());
    let mut engine = BlockEngine::new(system, &constants, demand);
    let all_periods = (schedule.warm_up_cycles + schedule.cycles) as f64 * f64::from(system.cycle_length());
    let work_in_a_block =
        (weight(spec.policy, estimator) as usize * system.retailers().len() * engine.block_periods) as f64;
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
        let shelves = engine.shelves.take_totals(accounting);
        let warehouse = engine.warehouse.take_totals();
        let inventory_cost = match control_mean {
            Some(mean) => mean + warehouse.excess_cost / cycles as f64,
            None => shelves.cost / cycles as f64,
        };
        Batch {
            cycles: cycles as f64,
            cost: system.order_cost() * (warehouse.orders_placed as f64 / cycles as f64) + inventory_cost,
            p_aa: warehouse.assumption_held as f64 / cycles as f64,
            on_hand: shelves.on_hand / periods as f64,
            backorders: shelves.backorders / periods as f64,
            ready_rate: 1.0 - shelves.periods_short / (periods as f64 * system.retailers().len() as f64),
            demand: shelves.demand / periods as f64,
            unmet: shelves.unmet / periods as f64,
            warehouse_stock: 0.0,
        }
    };
    measure(schedule.warm_up_cycles);
    let batches: Vec<Batch> = schedule.batch_cycles().map(measure).collect();
    Run::of(system, &batches, constants.base_stock)
}

struct BlockEngine<'a> {
    demand: Demand,
    warehouse: Warehouse<'a>,
    pipeline: Pipeline,
    shelves: Shelves<'a>,
    instructions: Level,
    block_periods: usize,
    /// The next period of the current block.
    period: usize,
}

impl<'a> BlockEngine<'a> {
    /// Nothing is on its way at the start, and each retailer has its mean demand until the first delivery.
    fn new(system: &'a System, constants: &'a RunConstants, demand: Demand) -> Self {
        let retailers = system.retailers();
        let opening_stock = |retailer: &Retailer| {
            // No field is left out, for the same reason as in `rule_for`.
            let Retailer { demand_mean, demand_sd: _, lead_time, costs: _ } = *retailer;
            demand_mean * f64::from(system.order_lead_time() + lead_time)
        };
        let stock = lanes::pack(retailers.iter().map(opening_stock));
        // A retailer's own order is earmarked for it from the moment that it is placed.
        let earmarked = if constants.paper_rule == PaperRule::Decentralized { system.order_lead_time() } else { 0 };
        let lead_times: Vec<usize> =
            retailers.iter().map(|retailer| (earmarked + retailer.lead_time()) as usize).collect();
        let block_periods = demand::block_periods(retailers.len());
        Self {
            shelves: Shelves::new(system, &stock),
            warehouse: Warehouse::new(system, constants, stock, demand.instructions),
            pipeline: Pipeline::new(&lead_times, block_periods),
            instructions: demand.instructions,
            demand,
            block_periods,
            period: block_periods,
        }
    }

    fn advance(&mut self, mut periods_left: u64) {
        let width = self.demand.rows.len() / self.block_periods;
        while periods_left > 0 {
            if self.period == self.block_periods {
                self.demand.draw_block();
                self.pipeline.next_block();
                self.period = 0;
            }
            let count = periods_left.min((self.block_periods - self.period) as u64) as usize;
            let periods = self.period..self.period + count;
            let demands = &self.demand.rows[periods.start * width..periods.end * width];
            dispatch!(self.instructions, simd => self.warehouse.operate(simd, periods.clone(), demands, &mut self.pipeline));
            dispatch!(self.instructions, simd => self.shelves.operate(simd, self.pipeline.arrivals(&periods), demands));
            periods_left -= periods.len() as u64;
            self.period = periods.end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Accounting, Choice, UnitCosts};
    use crate::simulation::Digest;

    /// The warehouse and the shelves keep separate books, which meet only through the pipeline.
    #[test]
    fn every_unit_allocated_is_on_a_shelf_on_the_road_or_sold() {
        let store = |index: u32| {
            Retailer::new(5.0 + f64::from(index), 9.0, index * 37, UnitCosts::new(1.0, 9.0).unwrap()).unwrap()
        };
        let system = System::builder((0..7).map(store)).order_lead_time(7).cycle_length(3).build().unwrap();
        for &policy in Policy::ALL.iter().filter(|policy| policy.is_from_paper()) {
            let spec = Spec::new(policy, Accounting::Paper);
            let constants = RunConstants::new(&system, &spec, rule_for(&system, &spec).unwrap(), Estimator::Sampled);
            let mut engine =
                BlockEngine::new(&system, &constants, Demand::new(&system, Digest::of(b"any"), Level::new()));
            for periods in [1, 2, 5, 95, 96, 1001] {
                engine.advance(periods);
                let missing = engine.warehouse.units() - engine.shelves.units() - engine.pipeline.units();
                assert!(missing.abs() < 1e-7, "{policy:?} lost {missing}");
            }
        }
    }
}
