//! A second file, shaped like the history, that says when each product was on the shelf.

use std::collections::HashMap;

use super::interner::Interner;
use super::layout::{HistoryLayout, ValueKind};
use super::opening::open;
use super::options::Options;
use super::scan::Scan;
use super::series::{Availability, SalesEntry, Series, tally};
use super::{new_year, values};
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::source::Source;
use crate::planning::calendar::{PeriodLength, Placed};

/// With this many labels, all a week or a month apart, the file cannot be one of days.
const MIN_EVENLY_SPACED: usize = 4;

/// The history's own labels, with their periods.
pub struct HistoryLabels<'a> {
    pub texts: &'a Interner,
    pub placed: &'a Placed,
}

/// Marks the periods in which the file says that the shelf was empty.
pub fn apply(
    source: Source,
    all_series: &mut [Series],
    labels: HistoryLabels,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let options = Options { sheet: None, ..options.clone() };
    let sheet = open(source, &options, notes)?;
    let layout = HistoryLayout::find(&sheet, ValueKind::InStock, &options, &mut Notes::default())?;
    let mut scan = Scan::new(&sheet, &layout, &options)?;
    let mut shelves = values::gather(&mut scan, ValueKind::InStock, &options, notes)?;
    new_year::move_to_iso_years(&mut shelves, &mut scan.labels);
    let periods = periods(&scan.labels, &labels).map_err(|problem| problem.in_file(sheet.path()))?;

    if shelves.iter().flat_map(|shelf| &shelf.entries).all(|flag| flag.state == Availability::Sold) {
        notes.warn(sheet.path(), "no cell says that a shelf was empty, so this file changed nothing");
    }

    // A file with no stores, or no products, speaks for all of them.
    let has_stores = layout.has_stores();
    let key = |series: &Series, has_products: bool| {
        (series.product.clone().filter(|_| has_products), has_stores.then(|| series.store.clone()))
    };
    let has_products = shelves[0].product.is_some();
    let by_name: HashMap<_, &Series> = shelves.iter().map(|shelf| (key(shelf, true), shelf)).collect();
    let mut unmatched = Vec::new();
    for (index, series) in all_series.iter_mut().enumerate() {
        match by_name.get(&key(series, has_products)) {
            Some(shelf) => mark(series, shelf, &periods),
            None => unmatched.push(index),
        }
    }
    if unmatched.len() == all_series.len() {
        let cause = format!(
            "it names none of the history's series: it begins with {}, and the history with {}",
            shelves[0].name(),
            all_series[0].name()
        );
        return Err(Problem::new(cause, "give it the same stores and products, in columns of the same names")
            .in_file(sheet.path()));
    }
    if let Some(unmatched) = tally(unmatched.iter().map(|&index| (&all_series[index], ())), |()| String::new()) {
        notes.warn(sheet.path(), format_args!("not in this file, and so taken to be always in stock: {unmatched}"));
    }
    Ok(())
}

/// The history's period for each of the file's labels, if the history has it.
fn periods(own: &Interner, history: &HistoryLabels) -> Result<Vec<Option<usize>>, Problem> {
    let calendar = &history.placed.calendar;
    if own.texts == history.texts.texts {
        return Ok(history.placed.periods.iter().map(|&period| Some(period as usize)).collect());
    }
    let fix = format!(
        "give it the history's periods, which are {} apart and begin with {}",
        calendar.step(),
        calendar.label(0)
    );
    let period = |(label, &line): (&String, &u64)| {
        let known = history.texts.find(label).map(|known| history.placed.periods[known as usize].into());
        let unknown =
            || Problem::new(format!("the period {} is not one of the history's", quoted(label)), &fix).on_line(line);
        let period = known.or_else(|| calendar.find_exactly(label)).ok_or_else(unknown)?;
        Ok(usize::try_from(period).ok().filter(|&period| period < calendar.periods()))
    };
    let periods: Vec<Option<usize>> = own.texts.iter().zip(&own.lines).map(period).collect::<Result<_, Problem>>()?;
    let mut shared: Vec<usize> = periods.iter().flatten().copied().collect();
    shared.sort_unstable();
    let gaps = || shared.windows(2).map(|pair| pair[1] - pair[0]);
    if shared.is_empty() {
        Err(Problem::new("it has none of the history's periods", fix))
    } else if shared.len() >= MIN_EVENLY_SPACED
        && gaps().all(|gap| matches!(gap, 7 | 28..=31))
        && calendar.is_in(PeriodLength::Day)
    {
        Err(Problem::new("its periods are longer than the history's", fix))
    } else {
        Ok(periods)
    }
}

/// Marks the periods in which `shelf` was empty or closed, adding an entry where the history has no row.
fn mark(series: &mut Series, shelf: &Series, periods: &[Option<usize>]) {
    let recorded = series.entries.len();
    for flag in shelf.entries.iter().filter(|flag| flag.state != Availability::Sold) {
        let Some(period) = periods[flag.period as usize].filter(|period| series.periods.contains(period)) else {
            continue;
        };
        match series.entries[..recorded].binary_search_by_key(&period, |entry| entry.period as usize) {
            Ok(index) if series.entries[index].demand().is_some() => series.entries[index].state = flag.state,
            Ok(_) => {}
            Err(_) => series.entries.push(SalesEntry::new(period, 0.0, flag.state)),
        }
    }
    series.entries.sort_by_key(|entry| entry.period);
    series.entries.dedup_by_key(|entry| entry.period);
}
