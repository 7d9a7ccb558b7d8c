//! Which periods are order days, delivery days and shipping days.

use super::System;

/// A period's place in the warehouse's timetable. Period 0 is an order day.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub period: u64,
    pub since_order: u32,
    since_delivery: u32,
    since_shipment: u32,
    cycle_length: u32,
    allocation_interval: u32,
}

impl Clock {
    pub fn at(system: &System, period: u64) -> Self {
        let cycle_length = system.cycle_length();
        let allocation_interval = system.allocation_interval();
        let since_first_delivery = period as i64 - i64::from(system.order_lead_time());
        let since_delivery = since_first_delivery.rem_euclid(cycle_length.into());
        let counted = if system.ships_on_delivery() { since_delivery } else { since_first_delivery };
        Self {
            period,
            since_order: (period % u64::from(cycle_length)) as u32,
            since_delivery: since_delivery as u32,
            since_shipment: counted.rem_euclid(allocation_interval.into()) as u32,
            cycle_length,
            allocation_interval,
        }
    }

    /// With the latest shipping day so many `periods` ago, for a warehouse whose deliveries do not set those days.
    pub fn with_periods_since_shipment(self, periods: u32) -> Self {
        Self { since_shipment: periods % self.allocation_interval, ..self }
    }

    pub fn is_order_day(&self) -> bool {
        self.since_order == 0
    }

    pub fn is_delivery_day(&self) -> bool {
        self.since_delivery == 0
    }

    pub fn is_shipping_day(&self) -> bool {
        self.since_shipment == 0
    }

    /// The periods until the next delivery day after today.
    pub fn until_delivery(&self) -> u32 {
        self.cycle_length - self.since_delivery
    }

    /// Moves to the next period.
    #[inline]
    pub fn tick(&mut self) {
        let next = |count: u32, interval: u32| if count + 1 == interval { 0 } else { count + 1 };
        self.period += 1;
        self.since_order = next(self.since_order, self.cycle_length);
        self.since_delivery = next(self.since_delivery, self.cycle_length);
        let restarts = self.is_delivery_day() && self.allocation_interval <= self.cycle_length;
        self.since_shipment = if restarts { 0 } else { next(self.since_shipment, self.allocation_interval) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Retailer, UnitCosts};

    #[test]
    fn shipping_days_are_counted_from_a_delivery() {
        let store = Retailer::new(1.0, 1.0, 0, UnitCosts::new(1.0, 9.0).unwrap()).unwrap();
        for (interval, expected) in [(2, vec![0, 1, 3, 4, 6, 7, 9]), (3, vec![1, 4, 7]), (5, vec![4, 9])] {
            let builder = System::builder([store]).order_lead_time(4).cycle_length(3).warehouse_holding_cost(0.5);
            let system = builder.allocation_interval(interval).build().unwrap();
            let mut clock = Clock::at(&system, 0);
            for period in 0..10 {
                assert_eq!(clock.is_shipping_day(), expected.contains(&period), "{interval} at {period}");
                assert_eq!(Clock::at(&system, period).is_shipping_day(), expected.contains(&period));
                clock.tick();
            }
        }
    }
}
