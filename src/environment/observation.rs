//! A system's state as one row of numbers.
//!
//! In order: the warehouse's stock; what it is due in each of the next T periods; each retailer's stock on hand; what
//! each retailer is due, period by period up to the longest lead time; and the periods until the next order day and
//! the next shipping day, which are zero on the day itself.

use crate::model::{Clock, Stock, System};

/// Beyond what any episode can reach, yet finite, as Gymnasium's checker likes a bound to be.
const UNBOUNDED: f64 = 1e30;

fn longest_retailer_lead_time(system: &System) -> u32 {
    system.longest_lead_time() - system.order_lead_time()
}

pub fn len(system: &System) -> usize {
    let rows = 1 + longest_retailer_lead_time(system) as usize;
    1 + system.order_lead_time() as usize + rows * system.retailers().len() + 2
}

pub fn range(system: &System) -> [Vec<f64>; 2] {
    let mut least = vec![0.0; len(system)];
    let mut most = vec![UNBOUNDED; len(system) - 2];
    if !system.loses_sales() {
        least[1 + system.order_lead_time() as usize..][..system.retailers().len()].fill(-UNBOUNDED);
    }
    most.extend([system.cycle_length(), system.allocation_interval()].map(f64::from));
    [least, most]
}

/// The last two numbers of each observation.
pub fn periods_until_events(today: Clock) -> [f64; 2] {
    [Clock::is_order_day, Clock::is_shipping_day].map(|is_the_day| {
        let mut clock = today;
        while !is_the_day(&clock) {
            clock.tick();
        }
        (clock.period - today.period) as f64
    })
}

/// The stock that an observation shows.
pub fn read(system: &System, observation: &[f64]) -> Stock {
    let (upstream, downstream) = observation.split_at(1 + system.order_lead_time() as usize);
    let count = system.retailers().len();
    let mut stock = Stock::empty(system);
    stock.add_to_warehouse(upstream[0]);
    (0..).zip(&upstream[1..]).for_each(|(periods, &units)| stock.add_order(periods, units));
    for (index, retailer) in system.retailers().iter().enumerate() {
        stock.add_on_hand(index, downstream[index]);
        let due = downstream[index..].iter().step_by(count).skip(1);
        (0..retailer.lead_time()).zip(due).for_each(|(periods, &units)| stock.add_due(index, periods, units));
    }
    stock
}

/// Writes the observations of one period.
pub struct ObservationWriter {
    longest_retailer_lead_time: u32,
    periods_until_events: [f64; 2],
}

impl ObservationWriter {
    pub fn new(system: &System, today: Clock) -> Self {
        Self {
            longest_retailer_lead_time: longest_retailer_lead_time(system),
            periods_until_events: periods_until_events(today),
        }
    }

    #[inline]
    pub fn write(&self, stock: &Stock, observations: &mut Vec<f64>) {
        observations.push(stock.warehouse());
        stock.orders().iter().for_each(|&order| observations.push(order));
        observations.extend_from_slice(stock.on_hand());
        (0..self.longest_retailer_lead_time).for_each(|periods| observations.extend_from_slice(stock.due(periods)));
        observations.extend(self.periods_until_events);
    }
}
