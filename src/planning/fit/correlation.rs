//! How stores move together: Pearson's correlation in the periods that two stores both have, averaged over the pairs.

use std::collections::BTreeMap;

use super::statistics::Statistics;
use crate::planning::history::Series;

/// Past this many stores with differing gaps, each is paired with only some others, which keeps the time linear.
const MAX_FOR_ALL_PAIRS: usize = 100;
/// How many others. A sample of 1,600 pairs or more gives their mean to about two decimals.
const PARTNERS: usize = 16;
/// A variance below this share of the sum of squares is what rounding leaves of a constant's.
const ROUNDING: f64 = 1e-10;

type FittedSeries<'a> = (&'a Series, Statistics);

/// Sums over pairs of stores that sell the same product.
#[derive(Clone, Copy, Default)]
pub struct Correlation {
    pairs: f64,
    correlations: f64,
    shared_periods: f64,
}

impl Correlation {
    pub fn of<'a, 'b: 'a>(products: impl Iterator<Item = &'a [FittedSeries<'b>]>) -> Self {
        let mut all = Self::default();
        for stores in products {
            let varying: Vec<FittedSeries> =
                stores.iter().copied().filter(|(_, statistics)| statistics.squares > 0.0).collect();
            if varying.len() > 1 && varying.iter().all(|store| have_same_periods(store.0, varying[0].0)) {
                all.add_complete(&varying);
            } else {
                all.add_pairs(&varying);
            }
        }
        all
    }

    /// Absent unless two stores vary in the same periods.
    pub fn mean(&self) -> Option<f64> {
        (self.pairs > 0.0).then(|| self.correlations / self.pairs)
    }

    /// The periods that a pair has in common, on average.
    pub fn overlap(&self) -> Option<f64> {
        (self.pairs > 0.0).then(|| self.shared_periods / self.pairs)
    }

    fn add(&mut self, pairs: f64, correlation: f64, periods: usize) {
        self.pairs += pairs;
        self.correlations += pairs * correlation;
        self.shared_periods += pairs * periods as f64;
    }

    /// For stores that all have the same periods. Standardise each store's demand, add the stores up in each period,
    /// and square: the cross terms are every pair's correlation, in linear time.
    fn add_complete(&mut self, stores: &[FittedSeries]) {
        let mut by_period = BTreeMap::new();
        let mut at_zero = 0.0;
        for (series, statistics) in stores {
            // When missing periods are zeros, every period starts with all stores at zero, and each value replaces one.
            let centre = if series.missing_is_zero() { 0.0 } else { statistics.mean };
            let scale = statistics.squares.sqrt();
            at_zero += (centre - statistics.mean) / scale;
            for (period, units) in series.known() {
                *by_period.entry(period).or_insert(0.0) += (units - centre) / scale;
            }
        }
        let count = stores.len() as f64;
        let periods = stores[0].1.periods;
        let squares = by_period.values().map(|sum: &f64| (sum + at_zero) * (sum + at_zero)).sum::<f64>()
            + (periods - by_period.len()) as f64 * at_zero * at_zero;
        self.add(count * (count - 1.0) / 2.0, (squares - count) / (count * (count - 1.0)), periods);
    }

    fn add_pairs(&mut self, stores: &[FittedSeries]) {
        let count = stores.len();
        for (index, store) in stores.iter().enumerate() {
            let (partners, weight): (Vec<usize>, f64) = if count <= MAX_FOR_ALL_PAIRS {
                ((index + 1..count).collect(), 1.0)
            } else {
                let spread = (0..PARTNERS)
                    .map(|partner| (index + 1 + (index + partner * count) / PARTNERS % (count - 1)) % count);
                (spread.collect(), (count - 1) as f64 / (2 * PARTNERS) as f64)
            };
            for (correlation, periods) in partners.into_iter().filter_map(|partner| pearson(store, &stores[partner])) {
                self.add(weight, correlation, periods);
            }
        }
    }
}

fn have_same_periods(a: &Series, b: &Series) -> bool {
    // Where missing periods are zeros it is the unknown ones that are listed, and otherwise the known ones.
    fn listed(series: &Series) -> impl Iterator<Item = usize> {
        series.recorded().filter(|(_, demand)| demand.is_none() == series.missing_is_zero()).map(|(period, _)| period)
    }
    (!a.missing_is_zero() || a.periods() == b.periods()) && listed(a).eq(listed(b))
}

/// The correlation and the number of periods in common, if both stores vary in those.
fn pearson((a, of_a): &FittedSeries, (b, of_b): &FittedSeries) -> Option<(f64, usize)> {
    let shared = a.periods().start.max(b.periods().start)..a.periods().end;
    let if_missing = a.missing_is_zero().then_some(0.0);
    let mut sums = PairSums::default();
    let mut add = |x: Option<f64>, y: Option<f64>, times: f64| {
        if let (Some(x), Some(y)) = (x, y) {
            sums.add(x - of_a.mean, y - of_b.mean, times);
        }
    };
    let [mut xs, mut ys] =
        [a, b].map(|series| series.recorded().skip_while(|(period, _)| *period < shared.start).peekable());
    let mut unrecorded = shared.len();
    while let Some(period) = [xs.peek(), ys.peek()].into_iter().flatten().map(|&(period, _)| period).min() {
        let x = xs.next_if(|&(at, _)| at == period).map_or(if_missing, |(_, demand)| demand);
        let y = ys.next_if(|&(at, _)| at == period).map_or(if_missing, |(_, demand)| demand);
        add(x, y, 1.0);
        unrecorded -= 1;
    }
    add(if_missing, if_missing, unrecorded as f64);
    Some((sums.correlation()?, sums.count as usize))
}

/// The sums of x, y, their squares and their product.
#[derive(Default)]
struct PairSums {
    count: f64,
    x: f64,
    y: f64,
    xx: f64,
    yy: f64,
    xy: f64,
}

impl PairSums {
    fn add(&mut self, x: f64, y: f64, times: f64) {
        self.count += times;
        self.x += times * x;
        self.y += times * y;
        self.xx += times * x * x;
        self.yy += times * y * y;
        self.xy += times * x * y;
    }

    fn correlation(&self) -> Option<f64> {
        let squares_x = self.xx - self.x * self.x / self.count;
        let squares_y = self.yy - self.y * self.y / self.count;
        let products = self.xy - self.x * self.y / self.count;
        let both_vary = squares_x > ROUNDING * self.xx && squares_y > ROUNDING * self.yy;
        both_vary.then(|| products / (squares_x * squares_y).sqrt())
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Dxsm;

    use super::*;
    use crate::diagnostics::Notes;
    use crate::files::source::Source;
    use crate::files::text::Text;
    use crate::planning::fit::sold_out::SoldOut;
    use crate::planning::history::{History, Options};

    const PERIODS: usize = 30;

    fn history(
        random: &mut Pcg64Dxsm,
        stores: usize,
        [missing, out_of_stock]: [f64; 2],
        missing_as_zero: bool,
    ) -> History {
        let mut content = String::from("week,store,units,in_stock\n");
        for week in 0..PERIODS {
            let shared = random.random_range(0..10);
            for store in 0..stores {
                let (units, in_stock) = (shared + random.random_range(0..10), !random.random_bool(out_of_stock));
                if !random.random_bool(missing) {
                    content += &format!("{week},{store},{units},{in_stock}\n");
                }
            }
        }
        let options = Options { missing_as_zero: Some(missing_as_zero), ..Options::default() };
        History::read(Source::Text(Text { path: "h".into(), content }), &options, &mut Notes::default()).unwrap()
    }

    /// The mean over all pairs, with every period written out.
    fn by_definition(all: &[Series]) -> f64 {
        let pair = |(a, b): (&Series, &Series)| {
            let both: Vec<(f64, f64)> =
                (0..PERIODS).filter_map(|period| a.demand(period).zip(b.demand(period))).collect();
            let mean =
                |term: &dyn Fn(f64, f64) -> f64| both.iter().map(|&(x, y)| term(x, y)).sum::<f64>() / both.len() as f64;
            let (mean_x, mean_y) = (mean(&|x, _| x), mean(&|_, y| y));
            let variances = (mean(&|x, _| x * x) - mean_x * mean_x) * (mean(&|_, y| y * y) - mean_y * mean_y);
            (mean(&|x, y| x * y) - mean_x * mean_y) / variances.sqrt()
        };
        let pairs = || (0..all.len()).flat_map(|a| (0..a).map(move |b| (&all[a], &all[b])));
        pairs().map(pair).sum::<f64>() / pairs().count() as f64
    }

    fn error(history: &History) -> f64 {
        let stores: Vec<FittedSeries> =
            history.series.iter().map(|series| (series, Statistics::of(series, SoldOut::default()))).collect();
        (Correlation::of([&stores[..]].into_iter()).mean().unwrap() - by_definition(&history.series)).abs()
    }

    #[test]
    fn it_is_the_definition_whatever_the_gaps() {
        let random = &mut Pcg64Dxsm::seed_from_u64(1);
        for round in 0..120 {
            let gaps = [[0.0, 0.0], [0.2, 0.0], [0.2, 0.1]][round % 3];
            assert!(error(&history(random, 2 + round % 5, gaps, round % 2 == 0)) < 1e-10, "{round}");
        }
    }

    #[test]
    fn some_partners_stand_for_all_among_many_stores() {
        // One pair's correlation varies by about 0.15, so the mean of 2,400 by about 0.003.
        assert!(error(&history(&mut Pcg64Dxsm::seed_from_u64(1), 150, [0.2, 0.0], false)) < 0.012);
    }
}
