//! When each series begins, and what a period with no row means.

use std::collections::HashMap;
use std::path::Path;

use super::options::Options;
use super::series::{Availability, Series, tally};
use crate::diagnostics::{Notes, counted};
use crate::planning::calendar::{Calendar, PeriodLength};

/// Rarer than this, a run of periods without sales is not put down to chance.
const CHANCE: f64 = 1e-4;
/// Demand that is mostly below this would be zero now and then.
const SMALL: f64 = 20.0;

fn sales(all_series: &[Series]) -> impl Iterator<Item = f64> {
    all_series.iter().flat_map(|series| series.entries.iter().filter_map(|entry| entry.demand()))
}

/// Whether the file writes down periods without sales, as a list of single sales does not.
pub fn has_many_zeros(all_series: &[Series]) -> bool {
    20 * sales(all_series).filter(|&units| units == 0.0).count() > sales(all_series).count()
}

/// Whether the file seems to leave out its zeros: it has none, though sales are small or rows are often missing.
pub fn seems_to_omit_zeros(all_series: &[Series]) -> bool {
    let span = |series: &Series| Some((series.entries.last()?.period - series.entries.first()?.period) as usize + 1);
    let (rows, spanned) = (
        all_series.iter().map(|series| series.entries.len()).sum::<usize>(),
        all_series.iter().filter_map(span).sum::<usize>(),
    );
    let are_small = 2 * sales(all_series).filter(|&units| units <= SMALL).count() > rows;
    sales(all_series).all(|units| units != 0.0) && rows < spanned && (are_small || 10 * rows < 7 * spanned)
}

/// A series begins with its first row. If missing rows are zeros it begins with its store's first row,
/// unless its own rows start too late for chance, as a new product's do.
pub fn open(all_series: &mut [Series], periods: usize, missing_is_zero: bool) {
    let first_row = |series: &Series| series.entries.first().map_or(periods, |entry| entry.period as usize);
    let mut openings: HashMap<String, usize> = HashMap::new();
    for series in all_series.iter().filter(|_| missing_is_zero) {
        let opening = openings.entry(series.store.clone()).or_insert(periods);
        *opening = first_row(series).min(*opening);
    }
    for series in all_series {
        let first = first_row(series);
        let opening = openings.get(&series.store).copied().unwrap_or(first);
        // The chance that this many rows, scattered over the store's periods, would all fall so late.
        let chance: f64 = (0..series.entries.len())
            .map(|row| (periods - first - row) as f64 / (periods - opening - row) as f64)
            .product();
        let is_new = series.entries.len() > 2 && chance < CHANCE;
        series.periods = if is_new { first } else { opening }..periods;
        series.missing_is_zero = missing_is_zero;
    }
}

/// Says what became of the periods whose demand the file does not give.
pub fn note(all_series: &[Series], calendar: &Calendar, path: &Path, options: &Options, notes: &mut Notes) {
    let (wording, is_zero) = (&options.wording, all_series.iter().any(|series| series.missing_is_zero));
    let from = |period: usize| format!(" from {}", calendar.label(period));
    let adds_up = options.period.is_some_and(|period| period != PeriodLength::Day && !calendar.is_in(period));
    let missing: usize = all_series.iter().map(|series| series.periods.len() - series.entries.len()).sum();
    let first_gap = |series: &'_ Series| {
        let recorded =
            series.periods().zip(&series.entries).take_while(|(period, entry)| *period == entry.period as usize);
        Some(series.periods.start + recorded.count()).filter(|&period| period < series.periods.end)
    };
    if let Some((series, period)) = all_series.iter().find_map(|series| Some((series, first_gap(series)?))) {
        let as_zero = wording.switch("missing_as_zero");
        let (warning, treatment) = match (is_zero, options.missing_as_zero) {
            (true, Some(_)) => ("", "counted as zero demand".into()),
            (true, None) => (
                "",
                format!(
                    "counted as zero demand, because the rows seem to be sales as they happened; {} changes that",
                    wording.missing_as_unknown()
                ),
            ),
            (false, None) if seems_to_omit_zeros(all_series) => (
                "warning: ",
                format!(
                    "treated as unknown, but the file has no zeros, so they may be periods with no sale; {as_zero} counts them as zero demand"
                ),
            ),
            (false, _) if adds_up => (
                "",
                format!("treated as unknown, and made up from the other days; {as_zero} counts them as zero demand"),
            ),
            (false, _) => ("", format!("treated as unknown; {as_zero} counts them as zero demand")),
        };
        let (missing, name, label) = (counted(missing, "store-period"), series.name(), calendar.label(period));
        notes.add(path, format_args!("{warning}gaps: {missing} missing, {treatment}. The first is {name} in {label}"));
    }
    let late = all_series.iter().filter(|series| (1..series.periods.end).contains(&series.periods.start));
    if let Some(late) = tally(late.map(|series| (series, series.periods.start)), from) {
        notes.add(
            path,
            format_args!("not yet open or on sale at the start, and counted only from their first rows: {late}"),
        );
    }
    for (state, what, if_added) in [
        (Availability::OutOfStock, "out of stock", "made up from the other days"),
        (Availability::Closed, "closed", "adding nothing"),
    ] {
        let periods = |series: &'_ Series| {
            series
                .entries
                .iter()
                .filter(|entry| entry.state == state)
                .map(|entry| entry.period as usize)
                .collect::<Vec<_>>()
        };
        let count: usize = all_series.iter().map(|series| periods(series).len()).sum();
        let firsts = all_series.iter().filter_map(|series| Some((series, *periods(series).first()?)));
        if let Some(places) = tally(firsts, |period| format!(" first in {}", calendar.label(period))) {
            let treatment = if adds_up { if_added } else { "treated as unknown demand" };
            notes.add(path, format_args!("{what}: {}, {treatment}, at {places}", counted(count, "store-period")));
        }
    }
}

/// Warns of long runs of zeros at either end, which may be a time when the product was not on sale.
pub fn warn_of_zeros_at_ends(all_series: &[Series], calendar: &Calendar, path: &Path, notes: &mut Notes) {
    let runs: Vec<(&Series, [Option<usize>; 2])> =
        all_series.iter().map(|series| (series, sales_beside_long_zero_runs(series))).collect();
    for (end, which, word) in [
        (0, "at the start, counted as no demand though it may be before the first delivery", "until"),
        (1, "at the end, counted as no demand though sales may have stopped for good", "after"),
    ] {
        let idle = runs.iter().filter_map(|(series, ends)| Some((*series, ends[end]?)));
        if let Some(places) = tally(idle, |period| format!(" {word} {}", calendar.label(period))) {
            notes.warn(path, format_args!("a long run of zeros {which}: {places}"));
        }
    }
}

/// The first and the last sale, each if the zeros beyond it are too many for those between.
fn sales_beside_long_zero_runs(series: &Series) -> [Option<usize>; 2] {
    let mut sales =
        series.recorded().filter(|(_, demand)| demand.is_some_and(|units| units != 0.0)).map(|(period, _)| period);
    let count = sales.clone().count();
    let Some((first, last)) = sales.clone().next().zip(sales.next_back()) else { return [None; 2] };
    let known = |periods: std::ops::Range<usize>| {
        let within = || series.recorded().filter(|(period, _)| periods.contains(period));
        let unknown = within().filter(|(_, demand)| demand.is_none()).count();
        if series.missing_is_zero { periods.len() - unknown } else { within().count() - unknown }
    };
    let between = known(first..last + 1);
    let share_of_zeros = (between - count + 1) as f64 / (between + 2) as f64;
    let is_long = |zeros: usize| zeros >= 4 && count > 2 && libm::pow(share_of_zeros, zeros as f64) < 20.0 * CHANCE;
    [
        is_long(known(series.periods.start..first)).then_some(first),
        is_long(known(last + 1..series.periods.end)).then_some(last),
    ]
}
