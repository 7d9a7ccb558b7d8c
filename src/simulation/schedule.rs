//! How long a run warms up, and how its cycles are cut into batches for an interval.

use crate::model::{Retailer, System};

const MAX_BATCHES: u64 = 50;
/// With fewer batches than this a run gives no interval of its own.
const MIN_BATCHES: u64 = 5;
/// A batch spans this many times the system's memory, so that neighbours are nearly independent.
const MEMORIES_PER_BATCH: f64 = 10.0;
/// Caps the part of the warm-up that is owed to demand's variability, which is infinite at a zero mean.
const MAX_TRANSIENT: f64 = 50_000.0;
/// The warm-up is the sum of this many lead times, cycles and lives of a surplus (see [`own_surplus_life`]).
const WARM_UP_LEAD_TIMES: f64 = 2.0;
const WARM_UP_CYCLES: f64 = 20.0;
const WARM_UP_LIVES: f64 = 50.0;
/// A warm-up that the cap leaves shorter than this many lives does not reach a steady state.
const MIN_WARM_UP_LIVES: f64 = 5.0;
/// The system's memory is a lead time, a cycle and this many lives.
const MEMORY_LIVES: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Schedule {
    pub warm_up_cycles: u64,
    pub cycles: u64,
    /// One, if the run is too short to be cut up.
    pub batches: u64,
    /// Whether the warm-up, or else the run itself, is long enough to forget the start.
    pub reaches_steady_state: bool,
}

impl Schedule {
    pub fn new(system: &System, periods: u64) -> Self {
        Self::with_surplus_life(system, periods, own_surplus_life(system) + hoard_life(system))
    }

    /// For a rule that spreads the system's surplus over all retailers, whatever their holding costs.
    pub fn without_hoarding(system: &System, periods: u64) -> Self {
        Self::with_surplus_life(system, periods, own_surplus_life(system))
    }

    fn with_surplus_life(system: &System, periods: u64, surplus_life: f64) -> Self {
        let cycle = f64::from(system.cycle_length());
        let longest_wait = if system.ships_on_delivery() { 0 } else { system.allocation_interval() };
        let lead_time = f64::from(system.longest_lead_time() + longest_wait);
        let warm_up =
            WARM_UP_LEAD_TIMES * lead_time + WARM_UP_CYCLES * cycle + (WARM_UP_LIVES * surplus_life).min(MAX_TRANSIENT);
        let memory = lead_time + cycle + MEMORY_LIVES * surplus_life;
        let cycles = periods.div_ceil(system.cycle_length().into());
        let batches = (cycles as f64 * cycle / (MEMORIES_PER_BATCH * memory)) as u64;
        Self {
            warm_up_cycles: (warm_up / cycle).ceil() as u64,
            cycles,
            batches: if batches < MIN_BATCHES { 1 } else { batches.min(MAX_BATCHES) },
            reaches_steady_state: warm_up >= MIN_WARM_UP_LIVES * surplus_life || batches >= MIN_BATCHES,
        }
    }

    /// The size of a run, warm-up included.
    pub fn retailer_periods(self, system: &System) -> u64 {
        let periods = (self.warm_up_cycles + self.cycles) * u64::from(system.cycle_length());
        periods * system.retailers().len() as u64
    }

    /// The cycles in each batch, as nearly equal as they can be.
    pub fn batch_cycles(self) -> impl Iterator<Item = u64> {
        (0..self.batches)
            .map(move |batch| (batch + 1) * self.cycles / self.batches - batch * self.cycles / self.batches)
    }
}

fn time_to_sell(surplus: f64, mean: f64) -> f64 {
    if surplus > 0.0 { surplus / mean } else { 0.0 }
}

/// Roughly how many periods a retailer takes to sell off a chance surplus.
fn own_surplus_life(system: &System) -> f64 {
    let moments = system.retailers().iter().map(|retailer| system.demand_moments(retailer));
    let own = moments.map(|(mean, sd)| time_to_sell(sd, mean)).fold(0.0, f64::max);
    own * own
}

/// Where holding costs differ, the whole system's surplus may be sent to wherever it is cheapest to hold. This is how
/// long it then lasts.
fn hoard_life(system: &System) -> f64 {
    let retailers = || system.retailers().iter();
    let holding = |retailer: &Retailer| retailer.costs().holding();
    let least = retailers().map(holding).fold(f64::INFINITY, f64::min);
    if retailers().all(|retailer| holding(retailer) == least) {
        return 0.0;
    }
    let cheapest = retailers().filter(|retailer| holding(retailer) == least);
    let cheapest_demand = cheapest.map(|retailer| system.demand_moments(retailer).0).sum();
    time_to_sell((f64::from(system.order_lead_time()) * system.total_variance()).sqrt(), cheapest_demand)
}
