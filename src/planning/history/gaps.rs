//! When each series begins, and the notes on the periods whose demand the file does not give.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use super::missing_rows::{self, MissingRows, UnknownBecause, ZeroBecause};
use super::options::Options;
use super::series::{Availability, SalesEntry, Series, tally};
use crate::diagnostics::{Notes, Severity, counted};
use crate::planning::calendar::{Calendar, PeriodLength};
use crate::planning::forecast::Observation;

/// A product is new if a start as late as its own is less likely than this by chance. It is strict because it
/// changes figures, and a file has thousands of series.
const NEW_PRODUCT_P_VALUE: f64 = 1e-4;
/// A run of zeros that is less likely than this gets a warning. It changes no figure, so it is less strict.
const ZERO_RUN_P_VALUE: f64 = 2e-3;
/// A shorter run of zeros is never remarked on.
const MIN_ZERO_RUN: usize = 4;
/// Fewer sales than this say too little about how often a series sells, for either test.
const MIN_SALES: usize = 3;

/// Gives each series its periods. It begins with its first row. If missing rows are zeros it begins with its
/// store's first row, unless its own rows start too late for chance, as a new product's do.
pub fn set_periods(all_series: &mut [Series], periods: usize, missing_rows: MissingRows) {
    let first_row = |series: &Series| series.entries.first().map_or(periods, |entry| entry.period as usize);
    let mut openings: HashMap<String, usize> = HashMap::new();
    if missing_rows.are_zeros() {
        for series in all_series.iter() {
            let opening = openings.entry(series.store.clone()).or_insert(periods);
            *opening = first_row(series).min(*opening);
        }
    }
    for series in all_series {
        let first = first_row(series);
        let opening = openings.get(&series.store).copied().unwrap_or(first);
        let rows = series.entries.len();
        // The chance that this many rows, scattered over the store's periods, would all fall so late.
        let chance: f64 =
            (0..rows).map(|row| (periods - first - row) as f64 / (periods - opening - row) as f64).product();
        let is_new = rows >= MIN_SALES && chance < NEW_PRODUCT_P_VALUE;
        let start = if is_new { first } else { opening };
        series.periods = start..periods;
        series.missing_is_zero = missing_rows.are_zeros();
    }
}

/// Says what became of the periods that have no row, come before a series' start, or were out of stock or closed.
pub fn note(
    all_series: &[Series],
    missing_rows: MissingRows,
    calendar: &Calendar,
    path: &Path,
    options: &Options,
    notes: &mut Notes,
) {
    let adds_up = options.period.is_some_and(|period| period != PeriodLength::Day && !calendar.is_in(period));
    if let Some((series, period)) = all_series.iter().find_map(|series| Some((series, first_gap(series)?))) {
        let (severity, treatment) = describe_treatment(all_series, missing_rows, adds_up, options);
        let missing: usize = all_series.iter().map(|series| series.periods.len() - series.entries.len()).sum();
        let missing = counted(missing, "store-period");
        let first = format!("{} in {}", series.name(), calendar.label(period));
        notes.push(path, severity, format_args!("gaps: {missing} missing, {treatment}. The first is {first}"));
    }

    let late = all_series.iter().filter(|series| (1..series.periods.end).contains(&series.periods.start));
    let starts = late.map(|series| (series, series.periods.start));
    if let Some(late) = tally(starts, |period| format!(" from {}", calendar.label(period))) {
        let text = format!("not yet open or on sale at the start, and counted only from their first rows: {late}");
        notes.add(path, text);
    }

    for (state, what, if_added_up) in [
        (Availability::OutOfStock, "out of stock", "made up from the other days"),
        (Availability::Closed, "closed", "adding nothing"),
    ] {
        let firsts = all_series.iter().filter_map(|series| Some((series, periods_in_state(series, state).next()?)));
        if let Some(places) = tally(firsts, |period| format!(" first in {}", calendar.label(period))) {
            let count = all_series.iter().flat_map(|series| periods_in_state(series, state)).count();
            let treatment = if adds_up { if_added_up } else { "treated as unknown demand" };
            notes.add(path, format_args!("{what}: {}, {treatment}, at {places}", counted(count, "store-period")));
        }
    }
}

fn describe_treatment(
    all_series: &[Series],
    missing_rows: MissingRows,
    adds_up: bool,
    options: &Options,
) -> (Severity, String) {
    let remedy = format!("{} counts them as zero demand", options.wording.switch("missing_as_zero"));
    match missing_rows {
        MissingRows::Zero(ZeroBecause::UserSaidSo) => (Severity::Info, "counted as zero demand".into()),
        MissingRows::Zero(_) => {
            let reason = "the rows seem to be sales as they happened";
            let setting = options.wording.missing_as_unknown();
            (Severity::Info, format!("counted as zero demand, because {reason}; {setting} changes that"))
        }
        MissingRows::Unknown(UnknownBecause::ZerosWritten | UnknownBecause::NoEvidence)
            if missing_rows::seems_to_omit_zeros(all_series) =>
        {
            let doubt = "the file has no zeros, so they may be periods with no sale";
            (Severity::Warning, format!("treated as unknown, but {doubt}; {remedy}"))
        }
        MissingRows::Unknown(_) if adds_up => {
            (Severity::Info, format!("treated as unknown, and made up from the other days; {remedy}"))
        }
        MissingRows::Unknown(_) => (Severity::Info, format!("treated as unknown; {remedy}")),
    }
}

/// The first of a series' periods that has no row.
fn first_gap(series: &Series) -> Option<usize> {
    let mut recorded = series.recorded().map(|(period, _)| period);
    series.periods().find(|&period| recorded.next() != Some(period))
}

/// Those that say nothing of demand.
fn periods_in_state(series: &Series, state: Availability) -> impl Iterator<Item = usize> {
    let is_unknown = |entry: &&SalesEntry| series.observation_of(entry) == Observation::Unknown;
    series
        .entries
        .iter()
        .filter(move |entry| entry.state == state)
        .filter(is_unknown)
        .map(|entry| entry.period as usize)
}

/// Warns of long runs of zeros at either end, which may be a time when the product was not on sale.
pub fn warn_of_zeros_at_ends(all_series: &[Series], calendar: &Calendar, path: &Path, notes: &mut Notes) {
    let runs: Vec<(&Series, ZeroRuns)> = all_series.iter().map(|series| (series, ZeroRuns::of(series))).collect();
    let leading = runs.iter().filter_map(|(series, runs)| Some((*series, runs.until?)));
    if let Some(places) = tally(leading, |period| format!(" until {}", calendar.label(period))) {
        let doubt = "counted as no demand though it may be before the first delivery";
        notes.warn(path, format_args!("a long run of zeros at the start, {doubt}: {places}"));
    }
    let trailing = runs.iter().filter_map(|(series, runs)| Some((*series, runs.after?)));
    if let Some(places) = tally(trailing, |period| format!(" after {}", calendar.label(period))) {
        let doubt = "counted as no demand though sales may have stopped for good";
        notes.warn(path, format_args!("a long run of zeros at the end, {doubt}: {places}"));
    }
}

/// The runs of zeros at the ends of a series that are too long for the share of zeros between its sales.
#[derive(Default)]
struct ZeroRuns {
    /// The first sale, if such a run comes before it.
    until: Option<usize>,
    /// The last sale, if such a run follows it.
    after: Option<usize>,
}

impl ZeroRuns {
    fn of(series: &Series) -> Self {
        let sales = || series.known().filter(|&(_, units)| units != 0.0).map(|(period, _)| period);
        let (Some(first), Some(last)) = (sales().next(), sales().next_back()) else { return Self::default() };
        let count = sales().count();
        let between = known_periods(series, first..last + 1);
        // Laplace's rule of succession, so that a series with no zero so far can still have one.
        let share_of_zeros = (between - count + 1) as f64 / (between + 2) as f64;
        let is_long = |periods: Range<usize>| {
            let zeros = known_periods(series, periods);
            zeros >= MIN_ZERO_RUN && count >= MIN_SALES && libm::pow(share_of_zeros, zeros as f64) < ZERO_RUN_P_VALUE
        };
        Self {
            until: is_long(series.periods.start..first).then_some(first),
            after: is_long(last + 1..series.periods.end).then_some(last),
        }
    }
}

/// How many of these periods have a known demand.
fn known_periods(series: &Series, periods: Range<usize>) -> usize {
    let recorded = || series.recorded().filter(|(period, _)| periods.contains(period));
    let unknown = recorded().filter(|(_, demand)| demand.is_none()).count();
    if series.missing_is_zero { periods.len() - unknown } else { recorded().count() - unknown }
}
