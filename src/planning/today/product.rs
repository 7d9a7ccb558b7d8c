//! One product today: its past, its stock, and what was decided for it.

use crate::model::{Clock, System};
use crate::planning::forecast::{Sales, Timeline};
use crate::planning::replay::chain::Product;
use crate::planning::replay::run::Decisions;
use crate::planning::replay::supply::Supply;
use crate::planning::stock::Holdings;

pub struct DecidedProduct<'a, 'today> {
    pub supply: &'today Supply<'a>,
    pub timeline: &'a Timeline,
    pub today: usize,
    pub clock: Clock,
    /// What the forecast learnt from.
    pub demand: &'today Sales,
    pub holdings: &'today Holdings,
    pub decisions: Decisions,
}

impl<'a> DecidedProduct<'a, '_> {
    pub fn product(&self) -> &'a Product {
        self.supply.product
    }

    pub fn system(&self) -> &System {
        &self.supply.system
    }

    /// The stores that have a forecast, which are the first so many.
    pub fn known_stores(&self) -> usize {
        self.product().known_at(self.today)
    }

    pub fn lead_time(&self, store: usize) -> u32 {
        self.system().retailers()[store].lead_time()
    }

    pub fn min_position(&self, store: usize) -> f64 {
        self.supply.min_positions.get(store).copied().unwrap_or(0.0)
    }

    /// The periods until the order after today's reaches `store`.
    pub fn order_periods(&self, store: usize) -> u32 {
        self.system().order_lead_time() + self.lead_time(store) + self.system().cycle_length()
    }

    /// The periods until the shipment after today's reaches `store`.
    pub fn shipment_periods(&self, store: usize) -> u32 {
        self.lead_time(store) + self.system().allocation_interval()
    }

    /// The mean demand at `store` in so many `periods`, which start `ahead` of today.
    pub fn forecast(&self, store: usize, ahead: u32, periods: u32) -> f64 {
        self.decisions.forecast.mean(store, ahead, periods.into())
    }

    pub fn shipment(&self, store: usize) -> f64 {
        self.decisions.shipments.get(store).copied().unwrap_or(0.0)
    }
}
