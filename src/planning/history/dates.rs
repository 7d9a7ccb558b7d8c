//! Putting a history's values on a calendar, even if its dates could be read in more than one order.

use std::collections::{HashMap, HashSet};

use super::layout::Shape;
use super::missing_rows::{self, Clues};
use super::new_year;
use super::options::Options;
use super::scan::Scan;
use super::series::Series;
use super::wording::Wording;
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::model::Choice;
use crate::planning::calendar::{self, DateOrder, LabelHints, Placed, Unplaced};

/// A calendar is regular if it has this many labels, and they fill this share of its periods.
const MIN_REGULAR_LABELS: usize = 5;
const MIN_REGULAR_PERCENT: usize = 80;
/// Beside a regular calendar, a date order that needs this many times its periods is ruled out.
const IMPLAUSIBLE_STRETCH: usize = 2;

/// Gives each entry its period in place of its label, and puts the entries in order.
pub fn place(
    all_series: &mut [Series],
    scan: &mut Scan,
    clues: Clues,
    options: &Options,
    notes: &mut Notes,
) -> Result<Placed, Problem> {
    let path = scan.sheet.path();
    let moved = new_year::move_to_iso_years(all_series, &mut scan.labels);
    let mut placed = place_labels(scan, clues, options, notes)?;
    check_columns_differ(scan, &placed, options)?;
    for series in all_series.iter_mut() {
        for entry in &mut series.entries {
            entry.period = placed.periods[entry.period as usize];
        }
        series.entries.sort_by_key(|entry| entry.period);
        for track in series.tracks() {
            track.move_to(|label| placed.periods[label as usize]);
        }
    }
    // A planning sheet has its columns ready for the periods to come.
    let end = all_series.iter().filter_map(|series| series.entries.last()).map(|entry| entry.period as usize + 1).max();
    let is_across = matches!(scan.layout.shape, Shape::Across { .. });
    let drops_empty_end = is_across || options.missing_as_zero != Some(true);
    let first_future = end.and_then(|end| first_covariate_from(all_series, end));
    if let Some(end) = if drops_empty_end { end } else { first_future }
        && end < placed.calendar.periods()
    {
        let label = placed.calendar.label(end);
        let treatment = match first_future {
            Some(_) => "no sales, and were taken as the covariates' future values",
            None => "no values, and were left out",
        };
        notes.add(path, format_args!("the periods from {label} on have {treatment}"));
        placed.calendar = placed.calendar.part(0..end);
    }
    if let Some(label) = moved {
        let text = format!(
            "the year is the calendar's and the week is ISO's, so rows like {} at the turn of a year were moved to \
             the week that their order shows",
            quoted(&label)
        );
        notes.add(path, text);
    } else {
        new_year::check(all_series, &scan.labels, &placed.periods, options).map_err(|problem| problem.in_file(path))?;
    }
    if placed.calendar.has_spreadsheet_weeks() {
        let text = "weeks are not numbered as in ISO 8601; each number was taken as a whole week, though a spreadsheet \
                    cuts short the first and last of a year";
        notes.add(path, text);
    }
    Ok(placed)
}

/// The first period from `start` on in which a covariate has a value.
fn first_covariate_from(all_series: &[Series], start: usize) -> Option<usize> {
    let values = all_series.iter().flat_map(|series| &series.covariates).flat_map(|track| &track.values);
    values.map(|&(period, _)| period as usize).filter(|&period| period >= start).min()
}

/// Two columns across the top for one period are more likely units and money than two parts of a sum.
fn check_columns_differ(scan: &Scan, placed: &Placed, options: &Options) -> Result<(), Problem> {
    let Shape::Across { year: None, periods: columns } = &scan.layout.shape else { return Ok(()) };
    let mut seen = HashMap::new();
    let twice =
        columns.iter().zip(&placed.periods).find_map(|(&column, period)| Some([seen.insert(period, column)?, column]));
    let Some(twice) = twice.filter(|_| options.repeats.is_none()) else { return Ok(()) };
    let cause = format!("the columns {} are for one period", listed(twice.map(|column| &scan.sheet.header()[column])));
    let fix = format!(
        "keep one column for each period; or, to add them up, {}",
        options.wording.retry(&[("repeats", "sum")])
    );
    Err(scan.sheet.problem_in_header(cause, fix))
}

/// Tries each order of day, month and year. If several remain and would give different results, it refuses.
fn place_labels(scan: &Scan, clues: Clues, options: &Options, notes: &mut Notes) -> Result<Placed, Problem> {
    let (labels, path, wording) = (&scan.labels, scan.sheet.path(), &options.wording);
    let refuse = |unplaced: Unplaced| {
        let fix = format!(
            "write every period alike: a whole number, a date with its year like 2024-03-31, or a week like 2024-W13; \
             or check {} and {}, and {} {} if weeks do not start again each year",
            wording.name("period_column"),
            wording.name("date_order"),
            wording.verb(),
            wording.set("ignore_column", "year")
        );
        Problem::new(unplaced.cause, fix).at(path, labels.lines[unplaced.label])
    };
    let unit = scan.layout.periods().and_then(|periods| periods.unit);
    let are_days = clues.are_transactions() && options.period.is_some();
    let hints = LabelHints { unit, are_days, has_utc_midnights: scan.times.are_utc_midnights() };
    let read = |order| calendar::place(&labels.texts, order, hints);
    if let Some(order) = options.date_order {
        return read(order).map_err(refuse);
    }
    let mut readings: Vec<(DateOrder, Placed)> = Vec::new();
    let mut failures = Vec::new();
    for &order in DateOrder::ALL {
        let is_same = |placed: &Placed, other: &Placed| placed.periods == other.periods && span(placed) == span(other);
        match read(order) {
            Ok(placed) if readings.iter().any(|(_, other)| is_same(&placed, other)) => {}
            Ok(placed) => readings.push((order, placed)),
            Err(unplaced) => failures.push(unplaced),
        }
    }
    drop_implausible(&mut readings);
    if readings.is_empty() {
        // The order that got furthest is the likeliest to be the file's.
        let furthest = failures.into_iter().rev().max_by_key(|unplaced| unplaced.label).expect("every order failed");
        return Err(refuse(furthest));
    } else if readings.len() == 1 {
        return Ok(readings.remove(0).1);
    }

    let settings: Vec<String> = readings.iter().map(|(order, _)| wording.set("date_order", order.name())).collect();
    let fix = format!("{} {}", wording.verb(), settings.join(" or "));
    let cause =
        format!("dates like {} are ambiguous: their parts could be in more than one order", quoted(&labels.texts[0]));
    // Means, deviations and correlation do not depend on when the periods fall. All else does.
    let gaps_are_zeros = missing_rows::decide(clues, options).are_zeros();
    let timing_matters = gaps_are_zeros || options.last.is_some() || *wording == Wording::Keys;
    let distinct = |placed: &Placed| placed.periods.iter().collect::<HashSet<_>>().len();
    let (order, best) = readings.remove(0);
    let matters =
        |other: &Placed| distinct(other) != distinct(&best) || (timing_matters && other.periods != best.periods);
    if options.period.is_some() || readings.iter().any(|(_, other)| matters(other)) {
        return Err(Problem::new(cause, fix).at(path, labels.lines[0]));
    }
    let order = order.name();
    notes.add(
        path,
        format_args!(
            "{cause}. The fitted figures are the same either way, and they were read as {order}. To settle it, {fix}"
        ),
    );
    Ok(best)
}

fn span(placed: &Placed) -> [String; 2] {
    [0, placed.calendar.periods()].map(|period| placed.calendar.label(period))
}

/// Puts the shortest calendar first, and drops the readings that no history would have.
fn drop_implausible(readings: &mut Vec<(DateOrder, Placed)>) {
    let length = |(_, placed): &(DateOrder, Placed)| placed.calendar.periods();
    // Read in the wrong order, 28 days are 28 years.
    let is_yearly = |(_, placed): &(DateOrder, Placed)| placed.calendar.periods_in_year().is_none();
    if !readings.iter().all(is_yearly) {
        readings.retain(|reading| !is_yearly(reading));
    }
    readings.sort_by_key(length);
    let Some(best) = readings.first() else { return };
    let order = best.0;
    let shortest = length(best);
    let labels = best.1.periods.len();
    let is_regular = labels >= MIN_REGULAR_LABELS && 100 * labels >= MIN_REGULAR_PERCENT * shortest;
    readings.retain(|reading| match reading.0 {
        other if other == order => true,
        // Few files put a year of two digits first, so that needs the evidence on its side.
        DateOrder::Ymd => false,
        _ => !(is_regular && length(reading) >= IMPLAUSIBLE_STRETCH * shortest),
    });
}
