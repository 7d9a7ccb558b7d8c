//! Seasonal indexes, by the ratio of sales to their centred moving average.
//!
//! One store's sales are usually too noisy for a season of their own. So the ratios of all series are pooled, a product
//! departs from the pool only as far as its own sales bear out, and a store from its product as far as tuning allows.

use std::ops::Range;

use super::indexes::Indexes;
use super::timeline::{CycleKind, DAYS_IN_WEEK};
use super::{Cycle, Sales, Smoothing, Timeline};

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

/// One product's index of each place in each cycle.
#[derive(Clone, Debug)]
pub struct Season {
    periods: Range<usize>,
    cycles: Vec<Vec<Index>>,
    /// For each cycle, each store's own ratios. There are none in a spreadsheet's season.
    stores: Vec<Vec<Ratios>>,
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
        Self { periods, cycles: timeline.cycles.iter().map(Ratios::none).collect() }
    }

    /// Adds a product's sales before the fitting.
    pub fn add_sales(&mut self, timeline: &Timeline, sales: &Sales) {
        for (ratios, cycle) in self.cycles.iter_mut().zip(&timeline.cycles) {
            let Some(past) = remembered(cycle, self.periods.start) else { continue };
            let seen = (0..sales.stores()).map(|store| ratios.add_series(cycle, sales, store, past.clone())).max();
            ratios.cycles_seen += seen.unwrap_or(0) as f64 / cycle.length as f64;
        }
    }

    pub fn add(&mut self, other: &Self) {
        for (ours, theirs) in self.cycles.iter_mut().zip(&other.cycles) {
            ours.add_places(theirs);
            ours.cycles_seen += theirs.cycles_seen;
        }
    }

    /// The pooled ratios as they are, which is a spreadsheet's season.
    pub fn shared_season(&self) -> Season {
        let indexes = |pool: &Ratios| {
            let index = |place| pool.unless_closed(place, pool.index(place), pool.index(place));
            (0..pool.sold.len()).map(index).collect()
        };
        Season { periods: self.periods.clone(), cycles: self.cycles.iter().map(indexes).collect(), stores: Vec::new() }
    }

    /// The season of one of the pool's products.
    pub fn season_of(&self, timeline: &Timeline, sales: &Sales) -> Season {
        let mut season = Season { periods: self.periods.clone(), cycles: Vec::new(), stores: Vec::new() };
        for (pool, cycle) in self.cycles.iter().zip(&timeline.cycles) {
            let mut product = Ratios::none(cycle);
            let mut stores = Vec::new();
            if let Some(past) = remembered(cycle, self.periods.start) {
                for store in 0..sales.stores() {
                    let mut own = Ratios::none(cycle);
                    let seen = own.add_series(cycle, sales, store, past.clone());
                    product.add_places(&own);
                    product.cycles_seen = product.cycles_seen.max(seen as f64 / cycle.length as f64);
                    stores.push(own);
                }
            }
            season.cycles.push(pool.indexes_of(&product, cycle));
            season.stores.push(stores);
        }
        season
    }
}

/// The periods before `end` that the indexes of `cycle` are taken from, unless they are less than one whole cycle.
fn remembered(cycle: &Cycle, end: usize) -> Option<Range<usize>> {
    (cycle.length <= end).then(|| end.saturating_sub(cycle.memory * cycle.length)..end)
}

impl Ratios {
    fn none(cycle: &Cycle) -> Self {
        Self { sold: vec![0.0; cycle.places], expected: vec![0.0; cycle.places], cycles_seen: 0.0 }
    }

    fn add_places(&mut self, other: &Self) {
        for place in 0..self.sold.len() {
            self.sold[place] += other.sold[place];
            self.expected[place] += other.expected[place];
        }
    }

    /// The indexes of a `product` of this pool.
    fn indexes_of(&self, product: &Self, cycle: &Cycle) -> Vec<Index> {
        let raw: Vec<f64> = (0..cycle.places).map(|place| self.index(place)).collect();
        let shrunk: Vec<f64> = raw.iter().map(|&index| self.shrunk(index)).collect();
        let index = |place: usize| {
            let own_raw = raw[place] * product.departure(cycle, &raw, place);
            let own_shrunk = shrunk[place] * product.shrunk(product.departure(cycle, &shrunk, place));
            self.unless_closed(place, own_raw, own_shrunk)
        };
        (0..cycle.places).map(index).collect()
    }

    /// Returns the number of periods that it could add.
    fn add_series(&mut self, cycle: &Cycle, sales: &Sales, store: usize, past: Range<usize>) -> usize {
        // The sum and the count of what is known before each period.
        let mut running = Vec::with_capacity(past.len() + 1);
        let mut sum = 0.0;
        let mut count = 0;
        running.push((sum, count));
        for demand in past.clone().map(|period| sales.get(period, store)) {
            // Zeros before the first sale may only mean that the product was not sold yet.
            if let Some(units) = demand.filter(|&units| units > 0.0 || count > 0) {
                sum += units.max(0.0);
                count += 1;
            }
            running.push((sum, count));
        }
        let mut added = 0;
        for (offset, period) in past.clone().enumerate() {
            // The moving average is centred, except near the two ends.
            let first = offset.saturating_sub(cycle.length / 2).min(past.len() - cycle.length);
            let sum = running[first + cycle.length].0 - running[first].0;
            let count = running[first + cycle.length].1 - running[first].1;
            let is_known = running[offset + 1].1 > running[offset].1;
            if is_known && sum > 0.0 && 2 * count >= cycle.length {
                let units = running[offset + 1].0 - running[offset].0;
                let average = sum / count as f64;
                let weight = 1.0 / (average + 1.0);
                self.sold[cycle.place(period)] += weight * units.min(LARGEST_RATIO * (average + 1.0));
                self.expected[cycle.place(period)] += weight * average;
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

    /// The index of each of `periods`, in a column for each of so many `stores`, or in one if they share it.
    pub(super) fn indexes(
        &self,
        timeline: &Timeline,
        periods: Range<usize>,
        stores: usize,
        smoothing: &Smoothing,
    ) -> Indexes {
        let own_share = |number: usize| match timeline.cycles[number].kind {
            _ if self.stores.get(number).is_none_or(Vec::is_empty) => 0.0,
            CycleKind::Year => smoothing.store_year,
            CycleKind::Week => smoothing.store_week,
        };
        let is_shared = (0..self.cycles.len()).all(|number| own_share(number) == 0.0);
        let columns = if is_shared { 1 } else { stores };
        let mut indexes = Indexes::ones(periods.clone(), columns);
        for (number, cycle) in timeline.cycles.iter().enumerate() {
            let by_place = self.by_place(number, columns, smoothing.season_strength, own_share(number));
            for period in periods.clone() {
                indexes.multiply(period, &by_place[cycle.place(period) * columns..][..columns]);
            }
        }
        indexes
    }

    /// A row of indexes for each place of the cycle with this `number`.
    fn by_place(&self, number: usize, columns: usize, strength: f64, own_share: f64) -> Vec<f64> {
        let mut rows = Vec::with_capacity(self.cycles[number].len() * columns);
        for (place, index) in self.cycles[number].iter().enumerate() {
            let shared = index.at_strength(strength);
            if own_share == 0.0 || shared == 0.0 {
                rows.extend(std::iter::repeat_n(shared, columns));
                continue;
            }
            for Ratios { sold, expected, .. } in &self.stores[number][..columns] {
                // The added one is a cycle's worth of evidence that the store is like the others. No share takes a
                // store past its own raw index.
                let weight = (own_share / (expected[place] + 1.0)).min(1.0 / expected[place]);
                rows.push((shared + weight * (sold[place] - shared * expected[place])).max(0.0));
            }
        }
        rows
    }
}

impl Index {
    /// A `strength` of 0 gives no season, 1 the shrunk index, and 2 the raw one.
    fn at_strength(self, strength: f64) -> f64 {
        match self {
            Self::Closed => 0.0,
            Self::Open { shrunk, .. } if strength <= 1.0 => 1.0 + strength * (shrunk - 1.0),
            Self::Open { raw, shrunk } => shrunk + (strength - 1.0) * (raw - shrunk),
        }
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
        let smoothing = Smoothing { season_strength: strength, ..Smoothing::DEFAULT };
        let indexes = season.indexes(&quarters(), 12..16, 1, &smoothing);
        let found = [12, 13, 14, 15].map(|period| indexes.get(period, 0));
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
    fn a_store_follows_its_own_pattern_as_far_as_it_is_allowed() {
        let mut sales = Sales::unknown(20, 2);
        for period in 0..20 {
            sales.set(period, 0, Some([1e9, 3e9][period % 2]));
            sales.set(period, 1, Some([3e9, 1e9][period % 2]));
        }
        let season = pooled(&sales, 12).season_of(&quarters(), &sales);
        // Three years of evidence stand against one for the shared index, which is flat.
        for (store_year, expected) in
            [(0.0, [1.0, 1.0]), (0.5, [0.8125, 1.1875]), (1.0, [0.625, 1.375]), (2.0, [0.5, 1.5])]
        {
            let indexes = season.indexes(&quarters(), 12..13, 2, &Smoothing { store_year, ..Smoothing::DEFAULT });
            assert!((0..2).all(|store| (indexes.get(12, store) - expected[store]).abs() < 1e-6), "{store_year}");
        }
    }

    #[test]
    fn less_than_one_cycle_gives_no_season() {
        let sales = sales(|period| 100.0 * YEAR[period % 4]);
        assert_indexes(&pooled(&sales, 3).season_of(&quarters(), &sales), 2.0, [1.0; 4]);
    }
}
