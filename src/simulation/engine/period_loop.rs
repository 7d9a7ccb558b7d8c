//! One run of any system under any rule, period by period.

use std::collections::VecDeque;

use super::period::{Operation, Totals};
use super::run::{Batch, Run};
use crate::model::{Accounting, Error, Estimator, Stock, System, total_cost};
use crate::policy::{Forecast, Relaxation, Rule};
use crate::simulation::demand::Demand;
use crate::simulation::schedule::Schedule;

/// Retailer-periods between reports of progress: a few hundredths of a second.
const WORK_BETWEEN_REPORTS: u64 = 200_000;

/// How a run is measured.
#[derive(Clone, Copy)]
pub struct Measurement {
    pub accounting: Accounting,
    pub estimator: Estimator,
    pub schedule: Schedule,
}

pub fn run(
    system: &System,
    measurement: Measurement,
    rule: &mut dyn Rule,
    demand: Demand,
    progress: &dyn Fn(f64),
) -> Result<Run, Error> {
    let Measurement { accounting, estimator, schedule } = measurement;
    let mut engine = PeriodLoop {
        system,
        forecast: Forecast::of(system),
        rule,
        demand,
        operation: Operation::new(system, Stock::opening(system), 0),
        last_periods: (accounting == Accounting::Paper && system.cycle_length() > 1).then(|| last_periods(system)),
        control: (estimator == Estimator::Conditional).then(|| Control::new(system, accounting)),
    };
    let all_cycles = (schedule.warm_up_cycles + schedule.cycles) as f64;
    let report = |cycles: u64| progress(cycles as f64 / all_cycles);
    engine.batch(schedule.warm_up_cycles, &report)?;
    let batches: Vec<Batch> =
        schedule.batch_cycles().map(|cycles| engine.batch(cycles, &report)).collect::<Result<_, _>>()?;
    Ok(Run::of(system, &batches, engine.rule.base_stock()))
}

struct PeriodLoop<'a> {
    system: &'a System,
    forecast: Forecast,
    rule: &'a mut dyn Rule,
    demand: Demand,
    operation: Operation,
    /// Under the paper's accounting, where in the warehouse's cycle each retailer's own cycle ends.
    last_periods: Option<Vec<u32>>,
    control: Option<Control>,
}

/// Sums over a batch.
#[derive(Default)]
struct BatchSums {
    totals: Totals,
    assumption_held: u64,
    /// What the paper's accounting takes off the full one's cost.
    credit: f64,
    excess_cost: f64,
}

impl PeriodLoop<'_> {
    fn batch(&mut self, cycles: u64, report: &dyn Fn(u64)) -> Result<Batch, Error> {
        let system = self.system;
        let cycle = u64::from(self.system.cycle_length());
        let stretch = WORK_BETWEEN_REPORTS.div_ceil(cycle * (system.retailers().len() as u64 + 4));
        let mut sums = BatchSums::default();
        for first in (0..cycles).step_by(stretch as usize) {
            let count = stretch.min(cycles - first);
            (0..count * cycle).try_for_each(|_| self.period(&mut sums))?;
            report(count);
        }
        let BatchSums { mut totals, assumption_held, credit, excess_cost } = sums;
        if self.rule.is_relaxed() {
            totals.orders_placed = cycles;
        }
        let cycles = cycles as f64;
        let cost = match &self.control {
            Some(control) => control.mean + (excess_cost + system.order_cost() * totals.orders_placed as f64) / cycles,
            None => (totals.cost(system) - credit) / cycles,
        };
        Ok(Batch { cost, p_aa: assumption_held as f64 / cycles, ..Batch::of(system, &totals, cycles) })
    }

    #[inline]
    fn period(&mut self, sums: &mut BatchSums) -> Result<(), Error> {
        let system = self.system;
        let operation = &mut self.operation;
        operation.decide(system, &self.forecast, self.rule)?;
        let today = operation.clock;
        sums.assumption_held += u64::from(today.is_delivery_day() && self.rule.assumption_held());
        if let Some(control) = &mut self.control {
            sums.excess_cost += control.excess_cost(system, operation);
        }
        operation.sell(system, self.demand.next_period().iter().copied().map(Some), &mut sums.totals);
        if let Some(last_periods) = &self.last_periods {
            // Before the last period of its cycle a backorder is not charged, and counts as negative stock.
            for ((retailer, &last), net) in system.retailers().iter().zip(last_periods).zip(operation.stock.on_hand()) {
                let rate =
                    f64::from(last != today.since_order) * (retailer.costs().shortage() + retailer.costs().holding());
                sums.credit -= rate * net.min(0.0);
            }
        }
        Ok(())
    }
}

fn last_periods(system: &System) -> Vec<u32> {
    let transit = system.order_lead_time();
    let cycle = system.cycle_length();
    system.retailers().iter().map(|retailer| (transit + retailer.lead_time() + cycle - 1) % cycle).collect()
}

/// For the conditional estimator: the relaxed system on the same demands, whose mean cost is known.
struct Control {
    relaxation: Relaxation,
    mean: f64,
    /// How far above the base stock each order on its way took the system.
    overshoots: VecDeque<f64>,
}

impl Control {
    fn new(system: &System, accounting: Accounting) -> Self {
        let relaxation = Relaxation::new(system, accounting);
        Self { mean: relaxation.expected_cost(relaxation.base_stock), relaxation, overshoots: VecDeque::new() }
    }

    /// On a delivery day, the expected cost of the cycle that was just allocated, less the control's.
    fn excess_cost(&mut self, system: &System, operation: &Operation) -> f64 {
        let stock = &operation.stock;
        let clock = &operation.clock;
        let total: f64 = stock.positions().iter().sum();
        if clock.is_order_day() {
            self.overshoots.push_back(total + stock.on_order() - self.relaxation.base_stock);
        }
        let is_delivered = clock.is_delivery_day() && clock.period >= system.order_lead_time().into();
        let Some(overshoot) = self.overshoots.pop_front_if(|_| is_delivered) else { return 0.0 };
        total_cost(&self.relaxation.curves, stock.positions().iter().copied()) - self.relaxation.cost(total - overshoot)
    }
}
