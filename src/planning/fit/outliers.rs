//! Single values that would decide a store's deviation by themselves.

use super::statistics::{Statistics, known};
use crate::planning::history::{History, Series, tally};

/// A value is extreme this many usual deviations from the median.
const EXTREME: f64 = 10.0;
/// A reversal comes within this many recorded periods of the entry that it corrects.
const REVERSED_WITHIN: usize = 5;
const MIN_VALUES: usize = 6;

/// The median of a series' recorded values, and a deviation from it that a few extreme ones cannot move.
struct RobustSpread {
    median: f64,
    deviation: f64,
}

impl RobustSpread {
    fn of(series: &Series) -> Option<Self> {
        let median = |values: &mut [f64]| *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1;
        let mut values: Vec<f64> = known(series).map(|(_, units)| units).collect();
        let centre = (values.len() >= MIN_VALUES).then(|| median(&mut values))?;
        values.iter_mut().for_each(|value| *value = (*value - centre).abs());
        // The factor makes it σ for normal demand. Counts vary at least as a Poisson does.
        Some(Self { median: centre, deviation: (1.4826 * median(&mut values)).max(centre.max(1.0).sqrt()) })
    }

    fn is_extreme(&self, units: f64) -> bool {
        (units - self.median).abs() > EXTREME * self.deviation
    }
}

/// The periods of each extreme entry and of the negative one that cancels it.
fn reversals(series: &Series) -> Vec<[usize; 2]> {
    let has_returns = known(series).any(|(_, units)| units < 0.0);
    let Some(usual) = has_returns.then(|| RobustSpread::of(series)).flatten() else { return Vec::new() };
    let values: Vec<(usize, f64)> = known(series).collect();
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    for (index, &(period, units)) in
        values.iter().enumerate().filter(|(_, value)| value.1 < 0.0 && usual.is_extreme(value.1))
    {
        let cancels = |&&(earlier, entry): &&(usize, f64)| {
            let is_taken = pairs.iter().rev().take(REVERSED_WITHIN).any(|pair| pair[0] == earlier);
            let left_over = (entry + units - 2.0 * usual.median).abs();
            !is_taken && entry > 0.0 && usual.is_extreme(entry) && left_over < (5.0 * usual.deviation).max(0.1 * entry)
        };
        let entry = values[..index].iter().rev().take(REVERSED_WITHIN).find(cancels);
        pairs.extend(entry.map(|&(earlier, _)| [earlier, period]));
    }
    pairs
}

/// Makes both periods of each reversal unknown, and says so.
pub fn leave_out_reversals(history: &mut History) -> Option<String> {
    let found: Vec<Vec<[usize; 2]>> = history.series.iter().map(reversals).collect();
    for (series, pairs) in history.series.iter_mut().zip(&found) {
        pairs.as_flattened().iter().for_each(|&period| series.forget(period));
    }
    let label = |period| history.calendar.label(period);
    let mended = history.series.iter().zip(&found).filter(|(_, pairs)| !pairs.is_empty());
    let places = tally(mended, |pairs| {
        let more = if pairs.len() > 1 { ", among others" } else { "" };
        format!(" in {} and {}{more}", label(pairs[0][0]), label(pairs[0][1]))
    })?;
    Some(format!(
        "warning: a huge entry and a later negative one cancel, like a mistake and its reversal, so both periods were left out: {places}"
    ))
}

/// The period and the units of an extreme value that makes most of the variance.
pub fn dominant(series: &Series, statistics: &Statistics) -> Option<(usize, f64)> {
    let square = |units: f64| (units - statistics.mean) * (units - statistics.mean);
    let (period, units) = known(series).find(|&(_, units)| square(units) > 0.7 * statistics.squares)?;
    RobustSpread::of(series)?.is_extreme(units).then_some((period, units))
}
