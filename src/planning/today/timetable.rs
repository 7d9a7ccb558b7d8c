//! Where today falls among the order days and shipping days.

use std::path::Path;

use crate::diagnostics::Notes;
use crate::model::{Clock, System};

/// What the user says of the latest order day and shipping day. The default makes today both.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timetable {
    pub periods_since_order: u32,
    pub periods_since_shipment: Option<u32>,
}

impl Timetable {
    pub(super) fn clock(self, system: &System) -> Clock {
        let clock = Clock::at(system, self.periods_since_order.into());
        match self.periods_since_shipment {
            _ if system.ships_on_delivery() => clock,
            Some(periods) => clock.with_periods_since_shipment(periods),
            None if self.counts_from_first_order(system) => clock,
            None => clock.with_periods_since_shipment(0),
        }
    }

    /// A count that passes an order day has run since the first one, and so tells the shipping days too.
    fn counts_from_first_order(self, system: &System) -> bool {
        self.periods_since_order >= system.cycle_length()
    }

    /// Says what today is not, for some products' `systems`. They share all but their lead times.
    pub(super) fn note(self, systems: &[&System], path: &Path, notes: &mut Notes) {
        let system = systems[0];
        if !self.clock(system).is_order_day() {
            notes.add(path, "today is not an order day, so nothing is ordered");
        }
        let waiting = systems.iter().filter(|system| !self.clock(system).is_shipping_day()).count();
        if waiting > 0 {
            let what = if waiting == systems.len() { "so nothing is shipped" } else { "for some products" };
            let why = if system.ships_on_delivery() {
                "they are counted from each delivery, and allocation_interval = 1 would make every period one"
            } else {
                "one comes every allocation_interval periods"
            };
            notes.add(path, format_args!("today is not a shipping day, {what}; {why}"));
        }
        match self.periods_since_shipment {
            Some(_) if system.ships_on_delivery() => {
                let why = "allocation_interval is not above cycle_length, so the deliveries set the shipping days";
                notes.add(path, format_args!("--periods-since-shipment has no effect, because {why}"));
            }
            None if !system.ships_on_delivery() && !self.counts_from_first_order(system) => {
                notes.add(path, "today is taken to be a shipping day; if it is not, pass --periods-since-shipment");
            }
            _ => {}
        }
    }
}
