//! Several rows for one store, product and period.

use std::collections::HashMap;

use super::layout::{Shape, title};
use super::options::{Options, Repeats};
use super::sample::as_number;
use super::scan::Scan;
use super::series::{Entry, Series, State};
use super::usual::Title;
use crate::input::calendar::Placed;
use crate::input::{Notes, Problem, listed, quoted};
use crate::model::grouped;

/// The repeated periods whose rows are compared, spread evenly through the file.
const MOST_COMPARED: usize = 5000;

fn is_repeat(pair: &&[Entry]) -> bool {
    pair[0].period == pair[1].period
}

/// Leaves one entry in each period. The entries are in order of period, and then in the file's order.
/// Tells whether so many periods had rows that no column tells apart that the rows must be single sales.
pub fn merge(
    all_series: &mut [Series],
    scan: &mut Scan,
    placed: &Placed,
    options: &Options,
    notes: &mut Notes,
) -> Result<bool, Problem> {
    let pairs = || all_series.iter().flat_map(|series| series.entries.windows(2)).filter(is_repeat);
    let (repeated, copies) = (pairs().count(), pairs().filter(|pair| pair[0] == pair[1]).count());
    let Some((series, period)) =
        all_series.iter().find_map(|series| Some((series, series.entries.windows(2).find(is_repeat)?[0].period)))
    else {
        return Ok(false);
    };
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
    let (count, name, label) = (grouped(repeated as u64), series.name(), placed.calendar.label(period as usize));
    notes.add(
        path,
        format_args!(
            "repeated rows: {count} for a store and period already seen (first {name} in {label}), {treatment}"
        ),
    );

    let differences = if copies == repeated { Vec::new() } else { differences(all_series, repeated, scan, placed)? };
    report(&differences, scan, options, notes)?;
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
    let is_told_apart = differences.iter().any(|difference| difference.is_always);
    Ok(repeats == Repeats::Sum && 5 * (repeated - copies) >= rows && !is_told_apart)
}

/// A period is out of stock if any part of it was, and closed only if all of it was.
fn sum(earlier: Entry, later: Entry) -> Entry {
    let state =
        if earlier.state == State::Closed || later.state == State::OutOfStock { later.state } else { earlier.state };
    Entry { units: earlier.units + later.units, state, ..earlier }
}

/// An unused column in which the rows of one store and period differ.
struct Difference {
    column: usize,
    example: String,
    /// Whether no two rows of one store and period agree in it.
    is_always: bool,
}

fn differences(
    all_series: &[Series],
    repeated: usize,
    scan: &mut Scan,
    placed: &Placed,
) -> Result<Vec<Difference>, Problem> {
    let layout = scan.layout;
    let columns: Vec<usize> = layout.unused.iter().copied().take(100).collect();
    if columns.is_empty() {
        return Ok(Vec::new());
    }
    let periods = all_series.iter().enumerate().flat_map(|(index, series)| {
        series.entries.windows(2).filter(is_repeat).map(move |pair| (index, pair[0].period))
    });
    // The first row of each, once it has been seen.
    let mut first_rows: HashMap<(usize, u32), Option<Vec<String>>> =
        periods.step_by(repeated.div_ceil(MOST_COMPARED)).map(|key| (key, None)).collect();
    let (mut examples, mut ever_agrees) = (vec![None; columns.len()], vec![false; columns.len()]);
    scan.each_value(&mut |row, place| {
        let cells = columns.iter().map(|&column| row.text(column).unwrap_or_default());
        match first_rows.get_mut(&(place.series, placed.periods[place.label as usize])) {
            Some(Some(first)) => {
                for (index, (cell, first)) in cells.zip(first).enumerate() {
                    if cell == first {
                        ever_agrees[index] = true;
                    } else {
                        examples[index].get_or_insert_with(|| first.clone());
                    }
                }
            }
            Some(unseen) => *unseen = Some(cells.map(String::from).collect()),
            None => {}
        }
        Ok(())
    })?;
    let difference = |(index, example): (usize, Option<String>)| {
        Some(Difference { column: columns[index], example: example?, is_always: !ever_agrees[index] })
    };
    Ok(examples.into_iter().enumerate().filter_map(difference).collect())
}

fn report(differences: &[Difference], scan: &Scan, options: &Options, notes: &mut Notes) -> Result<(), Problem> {
    let (sheet, layout, wording) = (scan.sheet, scan.layout, &options.wording);
    let header = sheet.header();
    let is_name = |difference: &&Difference| {
        Some(difference.column) != layout.sign_of_till && !Title::new(&header[difference.column]).is_figure()
    };
    let mut likeliest: Vec<&Difference> = differences.iter().collect();
    likeliest.sort_by_key(|difference| {
        (!is_name(difference), !difference.is_always, as_number(&difference.example).is_some())
    });
    let Some(first) = likeliest.first() else { return Ok(()) };
    let (name, all) = (&header[first.column], listed(likeliest.iter().map(|difference| &header[difference.column])));
    let cause = format!("the rows of one store and period differ in {all}");
    let is_named = is_name(first) && !name.is_empty();
    let lacks_store = layout.store.is_none() && !matches!(layout.shape, Shape::Wide { .. });
    if lacks_store && is_named && first.is_always && layout.sign_of_till.is_none() && options.repeats.is_none() {
        let fix = format!(
            "use {} to add them up, or {} if they are products; if {} names the stores, {}",
            wording.set("repeats", "sum"),
            wording.name("product_column"),
            title(sheet, first.column),
            wording.retry(&[("store_column", name)])
        );
        return Err(sheet.problem_in_header(format!("there is no store column with a usual name, and {cause}"), fix));
    }
    let note = match is_named {
        true => format!(
            "warning: {cause}, and were taken together; if {} names products, use {}, and to keep one kind of row, {}",
            quoted(name),
            wording.set("product_column", name),
            wording.set("where", &format!("{name}={}", first.example))
        ),
        false => format!("{cause}, and were taken together"),
    };
    notes.add(sheet.path(), note);
    Ok(())
}
