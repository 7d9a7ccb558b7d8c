//! Several rows for one store, product and period.

use super::differences::{self, DifferingColumn};
use super::options::{Options, Repeats};
use super::scan::Scan;
use super::series::{Availability, SalesEntry, Series, is_repeat};
use crate::diagnostics::{Notes, Problem};
use crate::model::grouped;
use crate::planning::calendar::Placed;

/// A file of daily totals has the odd correction. With a repeat in every this many rows, it lists transactions.
const ROWS_PER_REPEAT: usize = 5;

/// Leaves one entry in each period. The entries are in order of period, and then in the file's order.
///
/// True if the rows look like single transactions: at least 20% repeat a store and period, and no column explains it.
pub fn merge(
    all_series: &mut [Series],
    scan: &mut Scan,
    placed: &Placed,
    options: &Options,
    notes: &mut Notes,
) -> Result<bool, Problem> {
    for track in all_series.iter_mut().flat_map(Series::tracks) {
        if options.repeats == Some(Repeats::Last) { track.keep_last() } else { track.average() }
    }
    let pairs = || all_series.iter().flat_map(|series| series.entries.windows(2)).filter(is_repeat);

    let Some((series, period)) =
        all_series.iter().find_map(|series| Some((series, series.entries.windows(2).find(is_repeat)?[0].period)))
    else {
        return Ok(false);
    };
    // Single units cannot differ, so among them a copy is another sale.
    let are_single = all_series.iter().flat_map(|series| &series.entries).all(|entry| entry.units == 1.0);
    let copies = if are_single { 0 } else { pairs().filter(|pair| pair[0] == pair[1]).count() };
    let repeated = pairs().count();
    let differences =
        if copies == repeated { Vec::new() } else { differences::find(all_series, repeated, scan, placed)? };
    differences::report(&differences, scan, options, notes)?;

    let (path, wording) = (scan.sheet.path(), &options.wording);
    let repeats = options.repeats.unwrap_or(if copies == repeated { Repeats::Last } else { Repeats::Sum });
    let treatment = match repeats {
        Repeats::Sum if copies > 0 => format!(
            "added up, though {} are exact copies; {} keeps only the last",
            grouped(copies as u64),
            wording.set("repeats", "last")
        ),
        Repeats::Sum => format!("added up; {} keeps only the last", wording.set("repeats", "last")),
        Repeats::Last => format!("counted once, keeping the last; {} adds them up", wording.set("repeats", "sum")),
    };
    let count = grouped(repeated as u64);
    let name = series.name();
    let label = placed.calendar.label(period as usize);
    notes.add(
        path,
        format_args!(
            "repeated rows: {count} for a store and period already seen (first {name} in {label}), {treatment}"
        ),
    );

    let rows: usize = all_series.iter().map(|series| series.entries.len()).sum();
    for series in all_series {
        series.entries.dedup_by(|later, earlier| {
            let is_repeat = later.period == earlier.period;
            if is_repeat {
                *earlier = if repeats == Repeats::Sum { sum(*earlier, *later) } else { *later };
            }
            is_repeat
        });
        series.entries.shrink_to_fit();
    }
    let is_explained = differences.iter().any(DifferingColumn::is_key);
    Ok(repeats == Repeats::Sum && ROWS_PER_REPEAT * (repeated - copies) >= rows && !is_explained)
}

/// A period is out of stock if any part of it was, and closed only if all of it was.
fn sum(earlier: SalesEntry, later: SalesEntry) -> SalesEntry {
    let state = match (earlier.state, later.state) {
        (Availability::Closed, other) | (other, Availability::Closed) => other,
        (first, second) => first.max(second),
    };
    SalesEntry { units: earlier.units + later.units, state, ..earlier }
}
