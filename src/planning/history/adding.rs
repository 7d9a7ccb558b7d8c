//! Adding days up to weeks or months.

use std::ops::Range;
use std::path::Path;

use super::options::Options;
use super::series::{Availability, SalesEntry, Series};
use crate::diagnostics::{Notes, Problem, counted};
use crate::model::Choice;
use crate::planning::calendar::{Calendar, Grouping, PeriodLength};
use crate::planning::forecast::Observation;

/// The days of the week on which there is ever a sale, by their distance from the calendar's first day.
struct TradingDays([bool; 7]);

impl TradingDays {
    const ALL: Self = Self([true; 7]);

    fn of(all_series: &[Series]) -> Self {
        let mut sales = [0; 7];
        for entry in
            all_series.iter().flat_map(|series| &series.entries).filter(|entry| entry.state != Availability::Closed)
        {
            sales[entry.period as usize % 7] += 1;
        }
        // If some weekday has just one row, there are so few rows that another can lack any by chance.
        let is_clear = sales.iter().all(|&rows| rows != 1);
        Self(sales.map(|rows| rows > 0 || !is_clear))
    }

    fn includes(&self, day: i64) -> bool {
        self.0[day.rem_euclid(7) as usize]
    }

    fn count(&self, days: Range<i64>) -> usize {
        days.filter(|&day| self.includes(day)).count()
    }
}

/// Gives the calendar of whole weeks or months, and puts every series on it. A partial period at either end is dropped.
pub fn days(
    all_series: &mut [Series],
    calendar: Calendar,
    period: PeriodLength,
    path: &Path,
    options: &Options,
    notes: &mut Notes,
) -> Result<Calendar, Problem> {
    if calendar.is_in(period) {
        return Ok(calendar);
    }
    let days = calendar.days_of_weeks().filter(|_| period == PeriodLength::Month);
    let is_weekly = days.is_some();
    if is_weekly {
        notes.add(path, "each week was taken to begin on its date, and shared between its months by their days");
    }
    let calendar = days.unwrap_or(calendar);
    let setting = options.wording.set("period", period.name());
    let Some(grouping) = calendar.grouped(period) else {
        let cause = format!(
            "periods of {}, like {}, cannot be added up to a {}",
            calendar.step(),
            calendar.label(0),
            period.name()
        );
        return Err(Problem::new(cause, format!("give a history of dated days or weeks, or do without {setting}"))
            .in_file(path));
    };
    let trading = if is_weekly { TradingDays::ALL } else { TradingDays::of(all_series) };
    let groups = grouping.groups.periods();
    let lacks_start = trading.count(grouping.days_of(0).start..0) > 0;
    let lacks_end = trading.count(calendar.periods() as i64..grouping.days_of(groups - 1).end) > 0;
    let whole = usize::from(lacks_start)..groups - usize::from(lacks_end);
    if whole.is_empty() {
        let cause = format!("the history's {} hold no whole {}", counted(calendar.periods(), "day"), period.name());
        return Err(Problem::new(cause, format!("give a longer history, or do without {setting}")).in_file(path));
    }
    for (is_partial, group) in [(lacks_start, 0), (lacks_end, groups - 1)] {
        if is_partial {
            let period = period.name();
            let label = grouping.groups.label(group);
            notes.add(path, format_args!("the {period} of {label} is only partly in the history, and was left out"));
        }
    }
    for series in all_series {
        let first_fraction = series.first_fraction().map(|period| if is_weekly { 7 * period } else { period });
        if is_weekly {
            spread_over_days(series);
        }
        add_days(series, &grouping);
        series.round_totals(first_fraction.map(|day| grouping.group_of(day)));
        series.keep(whole.clone());
    }
    Ok(grouping.groups.part(whole))
}

fn spread_over_days(series: &mut Series) {
    let days = |week: &SalesEntry| {
        let SalesEntry { units, period, state, .. } = *week;
        let observation = match series.observation_of(week) {
            Observation::Demand(units) => Observation::Demand(units / 7.0),
            Observation::SoldOut(units) => Observation::SoldOut(units / 7.0),
            Observation::Unknown => Observation::Unknown,
        };
        (0..7).map(move |day| (SalesEntry::new(7 * period as usize + day, units / 7.0, state), observation))
    };
    series.set_totals(series.entries.iter().flat_map(days).collect());
    for track in &mut series.covariates {
        let days = |&(week, value): &(u32, f32)| (0..7).map(move |day| (7 * week + day, value));
        track.values = track.values.iter().flat_map(days).collect();
    }
    series.periods = 7 * series.periods.start..7 * series.periods.end;
}

/// A closed day adds nothing, and an unknown day is made up from the known ones unless those are fewer.
fn add_days(series: &mut Series, grouping: &Grouping) {
    let missing_is_zero = series.missing_is_zero;
    let trading = if missing_is_zero { TradingDays::ALL } else { TradingDays::of(std::slice::from_ref(series)) };
    let (first_day, end) = (series.periods.start as i64, series.periods.end as i64);
    let group_of = |entry: &SalesEntry| grouping.group_of(entry.period as usize);
    let total = |entries: &[SalesEntry]| {
        let group = group_of(&entries[0]);
        let days = grouping.days_of(group);
        let before_opening = trading.count(days.start.max(0)..days.end.min(first_day));
        let expected = trading.count(days.start.max(first_day)..days.end.min(end));
        let missing = expected - entries.iter().filter(|entry| trading.includes(entry.period.into())).count();

        let (zeros, unknown) = if missing_is_zero { (missing, before_opening) } else { (0, missing + before_opening) };
        let open: Vec<&SalesEntry> = entries.iter().filter(|entry| entry.state != Availability::Closed).collect();
        let entry = total_entry(group, &open, zeros, unknown);
        let observations: Vec<Observation> = open.iter().map(|entry| series.observation_of(entry)).collect();
        let last_day = i64::from(entries[entries.len() - 1].period);
        let has_last_day = trading.count(last_day + 1..days.end.min(end)) == 0;
        let ends_empty = has_last_day && matches!(observations.last(), Some(Observation::SoldOut(_)));
        let was_empty = open.iter().any(|entry| entry.state != Availability::Sold);
        (entry, total_observation(&observations, zeros, unknown, ends_empty, was_empty))
    };
    series.set_totals(series.entries.chunk_by(|entry, next| group_of(entry) == group_of(next)).map(total).collect());
    for track in &mut series.covariates {
        track.move_to(|day| grouping.group_of(day as usize) as u32);
        track.average();
    }
    let groups = grouping.groups.periods();
    let start = if series.periods.is_empty() { groups } else { grouping.group_of(series.periods.start) };
    series.periods = start..groups;
}

/// What a backtest takes for the demand of these `open` days, and of others that have no entry.
fn total_entry(group: usize, open: &[&SalesEntry], zeros: usize, unknown: usize) -> SalesEntry {
    let demands = || open.iter().filter_map(|entry| entry.demand());
    let known = demands().count() + zeros;
    let unknown = open.len() - demands().count() + unknown;
    let units: f64 = demands().sum();
    if known + unknown == 0 {
        SalesEntry::new(group, 0.0, Availability::Closed)
    } else if unknown > known {
        SalesEntry::new(group, 0.0, Availability::OutOfStock)
    } else {
        SalesEntry::new(group, units + units * unknown as f64 / known as f64, Availability::Sold)
    }
}

/// An unknown day counts as the mean of the others, and a sold-out day as no less than the mean of the ordinary ones.
/// The total is only a lower bound if its last day sold out, or if an empty shelf left most days unknown.
fn total_observation(
    days: &[Observation],
    zeros: usize,
    unknown: usize,
    ends_empty: bool,
    was_empty: bool,
) -> Observation {
    let (mut ordinary, mut sold_out, mut unknown) = (vec![0.0; zeros], Vec::new(), unknown);
    for day in days {
        match *day {
            Observation::Demand(units) => ordinary.push(units),
            Observation::SoldOut(units) => sold_out.push(units),
            Observation::Unknown => unknown += 1,
        }
    }
    let known = ordinary.len() + sold_out.len();
    let ordinary_sales: f64 = ordinary.iter().sum();
    if known == 0 || unknown > known {
        let sales = ordinary_sales + sold_out.iter().sum::<f64>();
        return if was_empty { Observation::of_empty_shelf(sales) } else { Observation::Unknown };
    }
    let least = if ends_empty { 0.0 } else { ordinary_sales / ordinary.len().max(1) as f64 };
    let units = ordinary_sales + sold_out.iter().map(|sales| sales.max(least)).sum::<f64>();
    let total = units + units * unknown as f64 / known as f64;
    if ends_empty { Observation::of_empty_shelf(total) } else { Observation::Demand(total) }
}
