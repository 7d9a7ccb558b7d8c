//! What forecasting needs to know of the calendar.

use std::ops::Range;

const WEEKS_IN_YEAR: usize = 52;
pub const DAYS_IN_WEEK: usize = 7;
/// A day has too few sales for a yearly index of its own, so periods as short as this share their week's.
const MAX_YEARLY_PLACES: usize = 60;

/// How many of the latest years give the yearly indexes, and how many weeks give those of the weekdays.
const YEARS_REMEMBERED: usize = 5;
const WEEKS_REMEMBERED: usize = 26;
/// A yearly index is smoothed over this part of the year on either side, which is two weeks.
const NEIGHBOURS_IN_YEAR: usize = 26;

/// A history's periods. Those of unknown length are treated as weeks with no season.
#[derive(Clone, Debug)]
pub struct Timeline {
    periods_in_year: usize,
    pub cycles: Vec<Cycle>,
}

/// The year or the week, with a seasonal index for each of its places.
#[derive(Clone, Debug)]
pub struct Cycle {
    /// In periods.
    pub length: usize,
    pub kind: CycleKind,
    pub places: usize,
    /// How many of the latest cycles its indexes are taken from.
    pub memory: usize,
    /// How many places on either side are near enough in time to have a like index.
    pub neighbours: usize,
    place_of_period: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CycleKind {
    Year,
    Week,
}

impl Timeline {
    /// A forecast has no season further ahead than this.
    pub const LONGEST_HORIZON: usize = 366;

    /// The two functions give a period's place, if the calendar has such a cycle, and are also asked about the future.
    pub fn new(
        periods: usize,
        periods_in_year: Option<usize>,
        place_in_year: &dyn Fn(usize) -> Option<usize>,
        place_in_week: &dyn Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut timeline = Self { periods_in_year: periods_in_year.unwrap_or(WEEKS_IN_YEAR), cycles: Vec::new() };
        let all = 0..periods + timeline.between_fittings() + Self::LONGEST_HORIZON;
        if let Some(length) = periods_in_year {
            let places = if length > MAX_YEARLY_PLACES { WEEKS_IN_YEAR } else { length };
            let place = |period| (place_in_year(period).unwrap_or(0) * places / length) as u8;
            let place_of_period = all.clone().map(place).collect();
            let neighbours = places / NEIGHBOURS_IN_YEAR;
            timeline.cycles.push(Cycle {
                length,
                kind: CycleKind::Year,
                places,
                memory: YEARS_REMEMBERED,
                neighbours,
                place_of_period,
            });
        }
        if let Some(place_of_period) = all.map(|period| place_in_week(period).map(|day| day as u8)).collect() {
            let (length, places) = (DAYS_IN_WEEK, DAYS_IN_WEEK);
            timeline.cycles.push(Cycle {
                length,
                kind: CycleKind::Week,
                places,
                memory: WEEKS_REMEMBERED,
                neighbours: 0,
                place_of_period,
            });
        }
        timeline
    }

    /// The periods from the latest fitting of seasons and settings, which may be at `period` itself, until the next.
    /// Fittings are counted from the history's start, so that a decision needs no memory of earlier ones.
    pub fn fitting(&self, period: usize) -> Range<usize> {
        let start = period - period % self.between_fittings();
        start..start + self.between_fittings()
    }

    /// The fittings that serve some `periods`.
    pub fn fittings(&self, periods: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.fitting(periods.start).start;
        (first..periods.end).step_by(self.between_fittings()).map(|start| self.fitting(start))
    }

    /// A quarter of a year, or four weeks of days.
    fn between_fittings(&self) -> usize {
        (self.periods_in_year / 4).clamp(1, 4 * DAYS_IN_WEEK)
    }

    /// The periods that settings are tried on: a year of weeks, but more of months and less of days.
    pub fn trial_periods(&self) -> usize {
        self.periods_in_year.clamp(24, 26 * DAYS_IN_WEEK)
    }

    /// The periods before a fitting that levels are smoothed over.
    pub fn memory(&self) -> usize {
        2 * self.trial_periods()
    }

    /// The periods within which a series is taken to keep its level while the effects of covariates are fitted:
    /// 28 days, 13 weeks or 12 months.
    pub fn effect_block(&self) -> usize {
        self.between_fittings().max(12)
    }

    /// The periods before a fitting that those effects are fitted on: two years of days, three of weeks, five of months.
    pub fn effect_memory(&self) -> usize {
        (3 * self.periods_in_year).clamp(60, 730)
    }

    pub fn weeks_in_period(&self) -> f64 {
        WEEKS_IN_YEAR as f64 / self.periods_in_year as f64
    }
}

impl Cycle {
    #[inline]
    pub fn place(&self, period: usize) -> usize {
        self.place_of_period[period].into()
    }
}
