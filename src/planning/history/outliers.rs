//! Extreme values, and the mistyped entries among them that were later reversed.

use super::cleaned::History;
use super::series::{Series, tally};
use crate::diagnostics::Notes;

/// A value is extreme this many robust standard deviations from the median. A promotion seldom goes so far.
const EXTREME_DEVIATIONS: f64 = 10.0;
/// A reversal comes within this many recorded periods of the entry that it corrects.
const REVERSED_WITHIN: usize = 5;
/// An entry and its reversal cancel if they add up to two ordinary periods, within this many deviations...
const CANCEL_DEVIATIONS: f64 = 5.0;
/// ...or within this share of the entry.
const CANCEL_SHARE: f64 = 0.1;
/// With fewer values than this, an entry and its reversal could move the median absolute deviation.
const MIN_VALUES: usize = 6;
/// Turns a median absolute deviation into the standard deviation of normal demand: 1 / Φ⁻¹(3/4).
const MAD_TO_SD: f64 = 1.4826;

/// The median of a series' recorded values, and a standard deviation that a few extreme ones cannot move.
pub struct RobustSpread {
    median: f64,
    deviation: f64,
}

impl RobustSpread {
    pub fn of(series: &Series) -> Option<Self> {
        let mut values: Vec<f64> = series.known().map(|(_, units)| units).collect();
        if values.len() < MIN_VALUES {
            return None;
        }
        let median = median_of(&mut values);
        for value in &mut values {
            *value = (*value - median).abs();
        }
        // Counts vary at least as much as a Poisson variable does.
        let poisson_deviation = median.max(1.0).sqrt();
        Some(Self { median, deviation: (MAD_TO_SD * median_of(&mut values)).max(poisson_deviation) })
    }

    pub fn is_extreme(&self, units: f64) -> bool {
        (units - self.median).abs() > EXTREME_DEVIATIONS * self.deviation
    }

    fn cancel(&self, entry: f64, reversal: f64) -> bool {
        let left_over = (entry + reversal - 2.0 * self.median).abs();
        left_over < (CANCEL_DEVIATIONS * self.deviation).max(CANCEL_SHARE * entry)
    }
}

fn median_of(values: &mut [f64]) -> f64 {
    *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}

/// The period of an extreme entry, and that of the negative one that cancels it.
struct Reversal {
    entered: usize,
    reversed: usize,
}

fn reversals(series: &Series) -> Vec<Reversal> {
    let mut found: Vec<Reversal> = Vec::new();
    if series.known().all(|(_, units)| units >= 0.0) {
        return found;
    }
    let Some(spread) = RobustSpread::of(series) else { return found };
    let values: Vec<(usize, f64)> = series.known().collect();
    for (index, &(reversed, units)) in values.iter().enumerate() {
        if units >= 0.0 || !spread.is_extreme(units) {
            continue;
        }
        let is_cancelled = |&&(period, entry): &&(usize, f64)| {
            let is_taken = found.iter().rev().take(REVERSED_WITHIN).any(|reversal| reversal.entered == period);
            !is_taken && entry > 0.0 && spread.is_extreme(entry) && spread.cancel(entry, units)
        };
        if let Some(&(entered, _)) = values[..index].iter().rev().take(REVERSED_WITHIN).find(is_cancelled) {
            found.push(Reversal { entered, reversed });
        }
    }
    found
}

/// Makes both periods of each reversal unknown, and says so.
///
/// This corrects the record, so it looks at the whole series. A backtest therefore never sees the mistyped entry,
/// even in the few periods before its reversal, when a planner on the day would have.
pub fn leave_out_reversals(history: &mut History, notes: &mut Notes) {
    let by_series: Vec<Vec<Reversal>> = history.series.iter().map(reversals).collect();
    for (series, found) in history.series.iter_mut().zip(&by_series) {
        for reversal in found {
            series.mark_as_mistyped(reversal.entered);
            series.mark_as_mistyped(reversal.reversed);
        }
    }
    let describe = |found: &Vec<Reversal>| {
        let entered = history.calendar.label(found[0].entered);
        let reversed = history.calendar.label(found[0].reversed);
        let more = if found.len() > 1 { ", among others" } else { "" };
        format!(" in {entered} and {reversed}{more}")
    };
    let corrected = history.series.iter().zip(&by_series).filter(|(_, found)| !found.is_empty());
    if let Some(places) = tally(corrected, describe) {
        let cause = "a huge entry and a later negative one cancel, like a mistake and its reversal";
        notes.warn(&history.path, format_args!("{cause}, so both periods were left out: {places}"));
    }
}
