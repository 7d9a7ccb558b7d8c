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
/// A reversal is judged by this many recorded periods that end with it, so that later sales have no say...
const JUDGED_BY: usize = 104;
/// ...but by at least this many from the series' start.
const MIN_JUDGED_BY: usize = 13;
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
        Self::of_values(series.known().map(|(_, units)| units).collect())
    }

    fn of_values(mut values: Vec<f64>) -> Option<Self> {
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

    /// What the periods of an entry and its reversal each sold, if together they sold `net`. Whole units stay whole.
    /// A net that is itself a mistake gives way to the median.
    fn share_out(&self, net: f64) -> [f64; 2] {
        let half = net / 2.0;
        if net < 0.0 || self.is_extreme(half) {
            [self.median; 2]
        } else if net.fract() == 0.0 {
            [half.ceil(), half.floor()]
        } else {
            [half; 2]
        }
    }
}

fn median_of(values: &mut [f64]) -> f64 {
    *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}

/// The period of an extreme entry, and that of the negative one that cancels it.
struct Reversal {
    entered: usize,
    reversed: usize,
    /// What the two periods are taken to have sold.
    sales: [f64; 2],
}

fn reversals(series: &Series) -> Vec<Reversal> {
    let mut found: Vec<Reversal> = Vec::new();
    if series.known().all(|(_, units)| units >= 0.0) {
        return found;
    }
    let values: Vec<(usize, f64)> = series.known().collect();
    for (index, &(reversed, units)) in values.iter().enumerate() {
        if units >= 0.0 {
            continue;
        }
        let end = (index + 1).max(MIN_JUDGED_BY).min(values.len());
        let recent = values[end.saturating_sub(JUDGED_BY)..end].iter().map(|&(_, units)| units).collect();
        let Some(spread) = RobustSpread::of_values(recent).filter(|spread| spread.is_extreme(units)) else { continue };
        let is_cancelled = |&&(period, entry): &&(usize, f64)| {
            let is_taken = found.iter().rev().take(REVERSED_WITHIN).any(|reversal| reversal.entered == period);
            !is_taken && entry > 0.0 && spread.is_extreme(entry) && spread.cancel(entry, units)
        };
        if let Some(&(entered, entry)) = values[..index].iter().rev().take(REVERSED_WITHIN).find(is_cancelled) {
            found.push(Reversal { entered, reversed, sales: spread.share_out(entry + units) });
        }
    }
    found
}

/// Hides both periods of each reversal from `fit` and the forecast, and says so. Customers came in them all the same,
/// so a backtest meets the pair's net sales.
///
/// This corrects the record. A backtest therefore never sees the mistyped entry, even in the few periods before its
/// reversal, when a planner on the day would have.
pub fn leave_out_reversals(history: &mut History, notes: &mut Notes) {
    let by_series: Vec<Vec<Reversal>> = history.series.iter().map(reversals).collect();
    for (series, found) in history.series.iter_mut().zip(&by_series) {
        for reversal in found {
            series.correct(reversal.entered, reversal.sales[0]);
            series.correct(reversal.reversed, reversal.sales[1]);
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
        let treatment = "both periods were left out of the estimates, and a backtest shares their net between them";
        notes.warn(&history.path, format_args!("{cause}, so {treatment}: {places}"));
    }
}
