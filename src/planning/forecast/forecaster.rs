//! One product's forecast, period after period.

use std::ops::Range;

use super::level::{Smoother, Weights};
use super::{Sales, Season, Smoothing, Timeline};
use crate::policy::Forecast;

/// The periods that a planner's spreadsheet averages.
const SPREADSHEET_PERIODS: usize = 13;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Smoothed(Smoothing),
    /// The spreadsheet's mean of recent periods, which has no deviation.
    MovingAverage,
}

/// Forecasts one product's demand in each period from one fitting to the next.
pub struct Forecaster<'a> {
    sales: &'a Sales,
    method: Method,
    weights: Weights,
    /// The seasonal index of each period from `first` on.
    indexes: Vec<f64>,
    first: usize,
    horizon: usize,
    /// Each store's level, which has seen the periods before `next`.
    levels: Vec<Smoother>,
    next: usize,
    forecast: Forecast,
}

impl<'a> Forecaster<'a> {
    /// For the periods that `season` was fitted for. Each forecast has a season for `horizon` periods.
    pub fn new(sales: &'a Sales, timeline: &Timeline, season: &Season, method: Method, horizon: usize) -> Self {
        let Range { start: fitted, end } = season.periods();
        let first = fitted.saturating_sub(timeline.memory());
        let horizon = horizon.min(Timeline::LONGEST_HORIZON);
        let smoothing = match method {
            Method::Smoothed(smoothing) => smoothing,
            Method::MovingAverage => Smoothing::DEFAULT,
        };
        Self {
            sales,
            method,
            weights: smoothing.weights(timeline),
            indexes: season.indexes(timeline, first..end + horizon, smoothing.season_strength),
            first,
            horizon,
            levels: vec![Smoother::default(); sales.stores()],
            next: first,
            forecast: Forecast { level_error: smoothing.level_error, ..Forecast::default() },
        }
    }

    /// The forecast from `period` on, for the first so many `stores`. Periods must be asked for in order.
    pub fn at(&mut self, period: usize, stores: usize) -> &Forecast {
        self.forecast.means.clear();
        self.forecast.sds.clear();
        if self.method == Method::MovingAverage {
            self.forecast.means = (0..stores).map(|store| self.moving_average(store, period)).collect();
            self.forecast.sds.resize(stores, 0.0);
        } else {
            self.smooth_until(period);
            for level in &self.levels[..stores] {
                let (mean, variance) = level.moments(&self.weights);
                self.forecast.means.push(mean);
                self.forecast.sds.push(variance.sqrt());
            }
        }
        let season = &mut self.forecast.season;
        let mut sum = 0.0;
        season.clear();
        season.push(sum);
        for index in &self.indexes[period - self.first..][..self.horizon] {
            sum += index;
            season.push(sum);
        }
        &self.forecast
    }

    fn smooth_until(&mut self, period: usize) {
        for past in self.next..period {
            let index = self.indexes[past - self.first];
            for (level, demand) in self.levels.iter_mut().zip(self.sales.in_period(past)) {
                level.update(demand, index, &self.weights);
            }
        }
        self.next = period;
    }

    /// If none of the latest periods is known, it is the average that the last known one gave.
    fn moving_average(&self, store: usize, period: usize) -> f64 {
        let adjusted = |past: usize| {
            let index = self.indexes[past - self.first];
            self.sales.get(past, store).filter(|_| index > 0.0).map(|units| units / index)
        };
        let before = |end: usize| (end.saturating_sub(SPREADSHEET_PERIODS).max(self.first)..end).filter_map(adjusted);
        let Some(last_known) = (self.first..period).rfind(|&past| adjusted(past).is_some()) else { return 0.0 };
        let end = if period - last_known > SPREADSHEET_PERIODS { last_known + 1 } else { period };
        let (sum, count) = before(end).fold((0.0, 0.0), |(sum, count), units| (sum + units, count + 1.0));
        (sum / count).max(0.0)
    }
}
