//! Doubts about the stock: too little to last, or far more than is needed.

use super::Reason;
use crate::planning::forecast::Timeline;
use crate::planning::today::product::DecidedProduct;
use crate::planning::today::projection::Projection;

/// A shortage is flagged if it is this share of the demand before more can arrive,
const SHORT_SHARE: f64 = 0.25;
/// and at least this many units.
const SHORT_UNITS: f64 = 3.0;

/// Cover is long if it is this many times the periods that the quantity is for,
const COVER_RATIO: f64 = 3.0;
/// and at least this long,
const COVER_WEEKS: f64 = 8.0;
/// and leaves at least this many units over. A slow seller's last few units always last long.
pub const SURPLUS_UNITS: f64 = 10.0;

/// The forecast demand that cannot be met before a new shipment arrives.
#[derive(Clone, Copy, Default)]
pub struct Shortage {
    units: f64,
    demand: f64,
    periods: u32,
}

/// A position with today's quantity added, and the demand that it is for.
#[derive(Clone, Copy, Default)]
pub struct Cover {
    pub position: f64,
    pub demand: f64,
    pub periods: u32,
    /// What the user has asked to keep, whatever the demand.
    pub min_position: f64,
}

/// The periods until the first shipping day on which the warehouse can have anything to send.
pub fn first_shipping_day(decided: &DecidedProduct) -> u32 {
    let warehouse = &decided.holdings.warehouse;
    let arrivals = warehouse.due.iter().filter(|(_, units)| *units > 0.0).map(|&(periods, _)| periods);
    let first_arrival = arrivals.fold(decided.system().order_lead_time(), u32::min);
    let stocked_from = if warehouse.on_hand > 0.0 { 0 } else { first_arrival };
    let mut clock = decided.clock;
    let mut periods = 0;
    while periods < stocked_from || !clock.is_shipping_day() {
        clock.tick();
        periods += 1;
    }
    periods
}

impl Shortage {
    /// At `store`, if nothing can be sent to it before the `shipping_day`.
    pub fn of(decided: &DecidedProduct, store: usize, shipping_day: u32) -> Self {
        let holding = &decided.holdings.stores[store];
        let periods = shipping_day + decided.lead_time(store);
        // The shelf is at its lowest just before something arrives.
        let arrivals = holding.due.iter().map(|&(arrival, _)| arrival).filter(|&arrival| arrival < periods);
        let short_before = |end: u32| {
            let arrived: f64 = holding.due.iter().filter(|&&(arrival, _)| arrival < end).map(|(_, units)| units).sum();
            decided.forecast(store, 0, end) - holding.on_hand - arrived
        };
        let demand = decided.forecast(store, 0, periods);
        Self { units: arrivals.chain([periods]).map(short_before).fold(0.0, f64::max).min(demand), demand, periods }
    }

    /// At all the stores until today's order can reach them, with all that the warehouse has and is due.
    pub fn before_order(decided: &DecidedProduct) -> Self {
        let stores = 0..decided.known_stores();
        let until_order = |store: usize| decided.system().order_lead_time() + decided.lead_time(store);
        let periods = stores.clone().map(until_order).fold(0, u32::max);
        let demand = stores.map(|store| decided.forecast(store, 0, until_order(store))).sum();
        Self { units: Projection::of(decided, periods).unmet_before_arrival, demand, periods }
    }

    /// For the stores of both together.
    pub fn plus(self, other: Self) -> Self {
        Self {
            units: self.units + other.units,
            demand: self.demand + other.demand,
            periods: self.periods.max(other.periods),
        }
    }

    pub fn runs_out(self) -> Option<Reason> {
        let Self { units, demand, periods } = self;
        (units >= SHORT_UNITS.max(SHORT_SHARE * demand)).then_some(Reason::RunsOut { shortage: units, demand, periods })
    }
}

impl Cover {
    pub fn long_cover(self, timeline: &Timeline) -> Option<Reason> {
        if self.position - self.demand - self.min_position < SURPLUS_UNITS {
            return None;
        }
        let needed = f64::from(self.periods);
        let periods = needed * self.position / self.demand.abs();
        let long = (COVER_RATIO * needed).max(COVER_WEEKS / timeline.weeks_in_period());
        (periods >= long).then_some(Reason::LongCover { periods })
    }
}
