//! A calendar year beside an ISO week. The last days of 2024 are then "2024, 1", and the first of 2021 "2021, 53".

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::interner::Interner;
use super::options::Options;
use super::series::Series;
use crate::diagnostics::{Problem, quoted};
use crate::planning::calendar::{DateOrder, ParsedLabel, TimeUnit, iso_weeks};

/// A year, and a week of it.
type Week = (i64, i64);

/// The last week of the first half of a year.
const MID_YEAR: i64 = 26;
/// Numbers like 202413, from 1900 to 2199.
const COMPACT_WEEKS: Range<i64> = 190_000..220_000;

/// Each label as a week, unless they are something else, or could all be months.
fn weeks(labels: &Interner) -> Option<Vec<Week>> {
    let week = |label: &String| match ParsedLabel::of(label, DateOrder::Dmy)? {
        ParsedLabel::InYear(year, week, Some(TimeUnit::Week) | None) => Some((year, week)),
        ParsedLabel::Number(packed, _) if COMPACT_WEEKS.contains(&packed) => Some((packed / 100, packed % 100)),
        _ => None,
    };
    let weeks: Vec<Week> = labels.texts.iter().map(week).collect::<Option<_>>()?;
    weeks.iter().any(|&(_, week)| week > 12).then_some(weeks)
}

/// The ISO week that a label means if it came from the other end of its calendar year.
fn at_other_end((year, week): Week) -> Option<Week> {
    match week {
        1 => Some((year + 1, 1)),
        52.. if week == iso_weeks(year - 1) => Some((year - 1, week)),
        _ => None,
    }
}

/// Moves such rows to their ISO years, if every series' rows are then in order. Gives the first label that moved.
pub fn move_to_iso_years(all_series: &mut [Series], labels: &mut Interner) -> Option<String> {
    let weeks = weeks(labels)?;
    let meant = |mut written: Vec<Week>| {
        if written.iter().rev().is_sorted() {
            return Some(written);
        }
        in_order(&written).or_else(|| {
            written.reverse();
            Some(in_order(&written)?.into_iter().rev().collect())
        })
    };
    let written = |series: &Series| series.entries.iter().map(|entry| weeks[entry.period as usize]).collect();
    if !all_series.iter().all(|series| meant(written(series)).is_some()) {
        return None;
    }
    let mut moved = BTreeMap::new();
    let mut is_kept = vec![false; weeks.len()];
    let mut move_rows = |rows: Vec<&mut u32>| {
        let written: Vec<Week> = rows.iter().map(|label| weeks[**label as usize]).collect();
        for (week, row) in meant(written.clone()).unwrap_or(written).into_iter().zip(rows) {
            let label = *row as usize;
            if week == weeks[label] {
                is_kept[label] = true;
            } else {
                let is_packed = labels.texts[label].bytes().all(|byte| byte.is_ascii_digit());
                let text = format!("{}{}{:02}", week.0, if is_packed { "" } else { " W" }, week.1);
                *row = labels.number(&text, labels.lines[label]);
                moved.insert(label, text);
            }
        }
    };
    for series in all_series {
        move_rows(series.entries.iter_mut().map(|entry| &mut entry.period).collect());
        for track in series.tracks() {
            move_rows(track.values.iter_mut().map(|(label, _)| label).collect());
        }
    }
    let example = labels.texts[*moved.keys().next()?].clone();
    // A label that no row has any more must not stretch the calendar.
    for (label, text) in moved {
        if !is_kept[label] {
            labels.texts[label] = text;
        }
    }
    Some(example)
}

/// The weeks that were meant, if moving some to the other end of their year leaves all in order.
fn in_order(written: &[Week]) -> Option<Vec<Week>> {
    let runs: Vec<&[Week]> = written.chunk_by(|week, next| week == next).collect();
    let mut meant: Vec<Week> = Vec::with_capacity(written.len());
    for (index, run) in runs.iter().enumerate() {
        let week = run[0];
        let next = runs.get(index + 1).map(|next| next[0]);
        let is_misplaced = match week {
            (year, 1) => meant.last().is_some_and(|&last| last.0 == year && last.1 > MID_YEAR),
            (year, _) => next
                .is_some_and(|next| next.0 == year && (1..=MID_YEAR).contains(&next.1) && !is_december(&runs, index)),
        };
        let week = if is_misplaced { at_other_end(week).unwrap_or(week) } else { week };
        meant.extend(std::iter::repeat_n(week, run.len()));
    }
    meant.is_sorted().then_some(meant)
}

/// Whether a late week follows the autumn of its own year, so that it is the week after it that is misplaced.
fn is_december(runs: &[&[Week]], index: usize) -> bool {
    let starts_file = index == 0 && runs.get(2).is_none_or(|after| after[0].0 > runs[0][0].0);
    starts_file || (index > 0 && runs[index - 1][0].0 == runs[index][0].0)
}

/// Refuses rows that repeat only at the turn of a year, where their order does not tell which year is meant.
/// The entries are in order of period.
pub fn check(all_series: &[Series], labels: &Interner, periods: &[u32], options: &Options) -> Result<(), Problem> {
    let Some(weeks) = weeks(labels).filter(|_| options.repeats.is_none()) else { return Ok(()) };
    let at_turn: HashMap<u32, usize> = (0..weeks.len())
        .filter(|&label| at_other_end(weeks[label]).is_some())
        .map(|label| (periods[label], label))
        .collect();
    let pairs = all_series.iter().flat_map(|series| series.entries.windows(2));
    let repeats = pairs.filter(|pair| pair[0].period == pair[1].period && pair[0] != pair[1]);
    let repeated: Option<Vec<usize>> = repeats.map(|pair| at_turn.get(&pair[0].period).copied()).collect();
    let Some(&label) = repeated.as_deref().and_then(<[usize]>::first) else { return Ok(()) };
    let cause = format!(
        "only weeks at the turn of a year, like {}, have repeated rows, so the year seems to be the calendar's and the week ISO's",
        quoted(&labels.texts[label])
    );
    let fix = format!(
        "give the ISO year or a date; or, if these rows are one week, use {}",
        options.wording.set("repeats", "sum")
    );
    Err(Problem::new(cause, fix).on_line(labels.lines[label]))
}
