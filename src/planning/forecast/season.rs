//! Seasonal indexes, by the ratio of sales to their centred moving average.
//!
//! One store's sales are too few and too noisy for a season of their own. So the ratios of all series are pooled, and a
//! product departs from the pool only as far as its own sales bear out.

use std::ops::Range;

use super::timeline::DAYS_IN_WEEK;
use super::{Cycle, Sales, Timeline};

/// One sale counts for at most this many times its series' average, so that a slip of the hand makes no season.
const LARGEST_RATIO: f64 = 8.0;
/// A pattern that has been seen this many times keeps half of its departure from one.
const CYCLES_FOR_HALF: f64 = 3.0;
/// Added to both sides of a product's own ratio, which steadies that of a slow seller.
const PRIOR_WEIGHT: f64 = 3.0;

/// What some products sold at each place of each cycle, before one fitting.
#[derive(Clone, Debug)]
pub struct SeasonalSales {
    periods: Range<usize>,
    cycles: Vec<Ratios>,
}

#[derive(Clone, Debug)]
struct Ratios {
    /// Sales and their moving averages, summed for each place. Each is divided by one more than the average, so that
    /// fast sellers count alike whatever their unit, and slow ones count for less.
    sold: Vec<f64>,
    expected: Vec<f64>,
    /// The cycles that were seen, summed over the products.
    cycles_seen: f64,
}

/// The index of each place in each cycle.
#[derive(Clone, Debug)]
pub struct Season {
    periods: Range<usize>,
    cycles: Vec<Vec<Index>>,
}

#[derive(Clone, Copy, Debug)]
enum Index {
    /// A day of the week on which nothing has ever been on sale.
    Closed,
    /// As the sales show it, and drawn toward one for want of evidence.
    Open { raw: f64, shrunk: f64 },
}

impl SeasonalSales {
    /// Of no product, for the `periods` of one fitting.
    pub fn none(timeline: &Timeline, periods: Range<usize>) -> Self {
        let empty = |cycle: &Cycle| Ratios {
            sold: vec![0.0; cycle.places],
            expected: vec![0.0; cycle.places],
            cycles_seen: 0.0,
        };
        Self { periods, cycles: timeline.cycles.iter().map(empty).collect() }
    }

    /// Adds a product's sales before the fitting.
    pub fn add_sales(&mut self, timeline: &Timeline, sales: &Sales) {
        let end = self.periods.start;
        for (ratios, cycle) in self.cycles.iter_mut().zip(&timeline.cycles).filter(|(_, cycle)| cycle.length <= end) {
            let past = end.saturating_sub(cycle.memory * cycle.length)..end;
            let seen = (0..sales.stores()).map(|store| ratios.add_series(cycle, sales, store, past.clone())).max();
            ratios.cycles_seen += seen.unwrap_or(0) as f64 / cycle.length as f64;
        }
    }

    pub fn add(&mut self, other: &Self) {
        for (ours, theirs) in self.cycles.iter_mut().zip(&other.cycles) {
            ours.sold.iter_mut().zip(&theirs.sold).for_each(|(sum, more)| *sum += more);
            ours.expected.iter_mut().zip(&theirs.expected).for_each(|(sum, more)| *sum += more);
            ours.cycles_seen += theirs.cycles_seen;
        }
    }

    /// The pooled ratios as they are, which is a spreadsheet's season.
    pub fn shared_season(&self) -> Season {
        let indexes = |pool: &Ratios| {
            let index = |place| pool.unless_closed(place, pool.index(place), pool.index(place));
            (0..pool.sold.len()).map(index).collect()
        };
        Season { periods: self.periods.clone(), cycles: self.cycles.iter().map(indexes).collect() }
    }

    /// The season of one of the pool's products.
    pub fn season_of(&self, timeline: &Timeline, sales: &Sales) -> Season {
        let mut own = Self::none(timeline, self.periods.clone());
        own.add_sales(timeline, sales);
        let indexes = |((pool, own), cycle): ((&Ratios, &Ratios), &Cycle)| {
            let raw: Vec<f64> = (0..cycle.places).map(|place| pool.index(place)).collect();
            let shrunk: Vec<f64> = raw.iter().map(|&index| pool.shrunk(index)).collect();
            let index = |place: usize| {
                let raw = raw[place] * own.departure(cycle, &raw, place);
                pool.unless_closed(place, raw, shrunk[place] * own.shrunk(own.departure(cycle, &shrunk, place)))
            };
            (0..cycle.places).map(index).collect()
        };
        let cycles = self.cycles.iter().zip(&own.cycles).zip(&timeline.cycles).map(indexes).collect();
        Season { periods: self.periods.clone(), cycles }
    }
}

impl Ratios {
    /// Returns the number of periods that it could add.
    fn add_series(&mut self, cycle: &Cycle, sales: &Sales, store: usize, past: Range<usize>) -> usize {
        // The sum and the count of what is known before each period.
        let mut running = Vec::with_capacity(past.len() + 1);
        let (mut sum, mut count, mut added) = (0.0, 0, 0);
        running.push((sum, count));
        for demand in past.clone().map(|period| sales.get(period, store)) {
            // Zeros before the first sale may only mean that the product was not sold yet.
            if let Some(units) = demand.filter(|&units| units > 0.0 || count > 0) {
                (sum, count) = (sum + units.max(0.0), count + 1);
            }
            running.push((sum, count));
        }
        for (offset, period) in past.clone().enumerate() {
            let first = offset.saturating_sub(cycle.length / 2).min(past.len() - cycle.length);
            let (start, end) = (running[first], running[first + cycle.length]);
            let (sum, count) = (end.0 - start.0, end.1 - start.1);
            if running[offset + 1].1 > running[offset].1 && sum > 0.0 && 2 * count >= cycle.length {
                let (units, average) = (running[offset + 1].0 - running[offset].0, sum / count as f64);
                let (place, weight) = (cycle.place(period), 1.0 / (average + 1.0));
                self.sold[place] += weight * units.min(LARGEST_RATIO * (average + 1.0));
                self.expected[place] += weight * average;
                added += 1;
            }
        }
        added
    }

    fn index(&self, place: usize) -> f64 {
        if self.expected[place] > 0.0 { self.sold[place] / self.expected[place] } else { 1.0 }
    }

    fn unless_closed(&self, place: usize, raw: f64, shrunk: f64) -> Index {
        let is_closed = self.expected.len() == DAYS_IN_WEEK && self.expected[place] == 0.0 && self.cycles_seen >= 2.0;
        if is_closed { Index::Closed } else { Index::Open { raw, shrunk } }
    }

    /// The ratio of sales around `place` to what the `shared` indexes would give.
    fn departure(&self, cycle: &Cycle, shared: &[f64], place: usize) -> f64 {
        let (mut sold, mut expected) = (PRIOR_WEIGHT, PRIOR_WEIGHT);
        for step in 0..=2 * cycle.neighbours {
            let near = (place + cycle.places + step - cycle.neighbours) % cycle.places;
            let weight = 1.0 - step.abs_diff(cycle.neighbours) as f64 / (cycle.neighbours + 1) as f64;
            sold += weight * self.sold[near];
            expected += weight * self.expected[near] * shared[near];
        }
        sold / expected
    }

    /// `index`, drawn toward one if it rests on few cycles.
    fn shrunk(&self, index: f64) -> f64 {
        1.0 + (index - 1.0) * self.cycles_seen / (self.cycles_seen + CYCLES_FOR_HALF)
    }
}

impl Season {
    /// The periods of its fitting.
    pub fn periods(&self) -> Range<usize> {
        self.periods.clone()
    }

    /// The index of each of `periods`, at a `strength` of 0 for no season, 1 for the shrunk index, and 2 for the raw one.
    pub(super) fn indexes(&self, timeline: &Timeline, periods: Range<usize>, strength: f64) -> Vec<f64> {
        let mut indexes = vec![1.0; periods.len()];
        for (of_places, cycle) in self.cycles.iter().zip(&timeline.cycles) {
            for (index, period) in indexes.iter_mut().zip(periods.clone()) {
                *index *= match of_places[cycle.place(period)] {
                    Index::Closed => 0.0,
                    Index::Open { shrunk, .. } if strength <= 1.0 => 1.0 + strength * (shrunk - 1.0),
                    Index::Open { raw, shrunk } => shrunk + (strength - 1.0) * (raw - shrunk),
                };
            }
        }
        indexes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const YEAR: [f64; 4] = [0.5, 1.0, 2.0, 0.5];

    fn quarters() -> Timeline {
        Timeline::new(20, Some(4), &|period| Some(period % 4), &|_| None)
    }

    fn sales(demand: impl Fn(usize) -> f64) -> Sales {
        let mut sales = Sales::unknown(20, 1);
        (0..20).for_each(|period| sales.set(period, 0, Some(demand(period))));
        sales
    }

    fn pooled(sales: &Sales, fitting: usize) -> SeasonalSales {
        let mut pool = SeasonalSales::none(&quarters(), fitting..fitting + 1);
        pool.add_sales(&quarters(), sales);
        pool
    }

    #[track_caller]
    fn assert_indexes(season: &Season, strength: f64, expected: [f64; 4]) {
        let found = season.indexes(&quarters(), 12..16, strength);
        assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-12), "{found:?}");
    }

    #[test]
    fn an_exact_season_is_found_and_later_sales_are_not_seen() {
        let sales = sales(|period| if period < 12 { 100.0 * YEAR[period % 4] } else { 7.0 });
        let pool = pooled(&sales, 12);
        assert_indexes(&pool.shared_season(), 1.0, YEAR);
        assert_indexes(&pool.season_of(&quarters(), &sales), 2.0, YEAR);
        assert_indexes(&pool.season_of(&quarters(), &sales), 0.0, [1.0; 4]);
    }

    #[test]
    fn a_new_product_gets_half_of_a_season_that_was_seen_three_times() {
        let pool = pooled(&sales(|period| 100.0 * YEAR[period % 4]), 12);
        assert_indexes(&pool.season_of(&quarters(), &Sales::unknown(20, 1)), 1.0, [0.75, 1.0, 1.5, 0.75]);
    }

    #[test]
    fn less_than_one_cycle_gives_no_season() {
        let sales = sales(|period| 100.0 * YEAR[period % 4]);
        assert_indexes(&pooled(&sales, 3).season_of(&quarters(), &sales), 2.0, [1.0; 4]);
    }
}
