//! One product's forecast, period after period.

use super::indexes::Indexes;
use super::level::{Smoother, Weights};
use super::own::OwnErrors;
use super::{OwnForecast, Pattern, Sales, Smoothing, Timeline};
use crate::policy::{Forecast, Profile};

/// The periods that a planner's spreadsheet averages.
const SPREADSHEET_PERIODS: usize = 13;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Smoothed(Smoothing),
    /// The spreadsheet's mean of recent periods, which has no standard deviation.
    MovingAverage,
}

/// Forecasts one product's demand in each period from one fitting to the next.
pub struct Forecaster<'a> {
    method: Method,
    smoothing: Smoothing,
    weights: Weights,
    own: &'a OwnForecast,
    /// From the `first` period that levels remember, to the `horizon` of the last forecast.
    indexes: Indexes,
    first: usize,
    fitting: usize,
    horizon: usize,
    /// For each store. They have seen the periods before `next`.
    levels: Vec<Smoother>,
    own_errors: Vec<OwnErrors>,
    next: usize,
    forecast: Forecast,
}

impl<'a> Forecaster<'a> {
    /// For the periods that `pattern` was fitted for, at so many `stores`. Forecasts follow it for `horizon` periods.
    pub fn new(
        timeline: &Timeline,
        pattern: &Pattern,
        own: &'a OwnForecast,
        stores: usize,
        method: Method,
        horizon: usize,
    ) -> Self {
        let fitting = pattern.periods();
        let first = fitting.start.saturating_sub(timeline.memory());
        let horizon = horizon.min(Timeline::LONGEST_HORIZON);
        let smoothing = match method {
            Method::Smoothed(smoothing) => smoothing,
            Method::MovingAverage => Smoothing::DEFAULT,
        };
        let weights = smoothing.weights(timeline);
        let indexes = pattern.indexes(timeline, first..fitting.end + horizon, stores, &smoothing);
        let coming = indexes.rows_from(fitting.start).iter().map(|&index| [index, index * weights.noise(index)]);
        let profile = Profile::new(indexes.columns(), coming, smoothing.level_error);
        Self {
            method,
            smoothing,
            weights,
            own,
            indexes,
            first,
            fitting: fitting.start,
            horizon,
            levels: vec![Smoother::default(); stores],
            own_errors: vec![OwnErrors::default(); if own.is_empty() { 0 } else { stores }],
            next: first,
            forecast: Forecast { profile: Some(profile), ..Forecast::default() },
        }
    }

    /// The forecast from `period` on, for the first so many `stores`, from their `demand` before it. Periods must be
    /// asked for in order.
    pub fn at(&mut self, demand: &Sales, period: usize, stores: usize) -> &mut Forecast {
        self.forecast.means.clear();
        self.forecast.sds.clear();
        if self.method == Method::MovingAverage {
            self.forecast.means = (0..stores).map(|store| self.moving_average(demand, store, period)).collect();
            self.forecast.sds.resize(stores, 0.0);
        } else {
            self.smooth_until(demand, period);
            for level in &self.levels[..stores] {
                let (mean, variance) = level.moments(&self.weights);
                self.forecast.means.push(mean);
                self.forecast.sds.push(variance.sqrt());
            }
        }
        if !self.own.is_empty() {
            self.apply_own_forecast(period);
        } else if let Some(profile) = &mut self.forecast.profile {
            profile.move_to(period - self.fitting);
        }
        &mut self.forecast
    }

    fn smooth_until(&mut self, demand: &Sales, period: usize) {
        for past in self.next..period {
            for (store, (level, units)) in self.levels.iter_mut().zip(demand.in_period(past)).enumerate() {
                level.update(units, self.indexes.get(past, store), &self.weights);
            }
            for (store, (errors, units)) in self.own_errors.iter_mut().zip(demand.in_period(past)).enumerate() {
                if let (Some(units), Some(row)) = (units, self.own.get(store, past, past)) {
                    errors.add(units.max(0.0), row.mean, self.weights.dispersion_decay);
                }
            }
        }
        self.next = period;
    }

    /// If none of the latest periods is known, it is the average that the last known one gave.
    fn moving_average(&self, demand: &Sales, store: usize, period: usize) -> f64 {
        let adjusted = |past: usize| {
            let index = self.indexes.get(past, store);
            demand.get(past, store).filter(|_| index > 0.0).map(|units| units / index)
        };
        let Some(last_known) = (self.first..period).rfind(|&past| adjusted(past).is_some()) else { return 0.0 };
        let end = if period - last_known > SPREADSHEET_PERIODS { last_known + 1 } else { period };
        let start = end.saturating_sub(SPREADSHEET_PERIODS).max(self.first);
        let known = (start..end).filter_map(adjusted);
        (known.clone().sum::<f64>() / known.count() as f64).max(0.0)
    }

    /// Makes the forecast again, with the user's mean and variance in the periods that have them.
    fn apply_own_forecast(&mut self, today: usize) {
        let stores = self.forecast.means.len();
        let mut indexes = vec![[0.0; 2]; self.horizon * stores];
        for store in 0..stores {
            let moments = self.coming_moments(store, today);
            // The level stands for the whole horizon, as a new product's has nothing else to go by.
            let level = moments.iter().map(|[mean, _]| mean).sum::<f64>() / self.horizon as f64;
            let variance = moments.iter().map(|[_, variance]| variance).sum::<f64>() / self.horizon as f64;
            self.forecast.means[store] = level;
            self.forecast.sds[store] = variance.sqrt();
            let ratio = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 0.0 };
            for (ahead, moments) in moments.into_iter().enumerate() {
                indexes[ahead * stores + store] = [ratio(moments[0], level), ratio(moments[1], variance)];
            }
        }
        self.forecast.profile = Some(Profile::new(stores, indexes.into_iter(), 0.0));
    }

    /// The mean and variance of each period within the horizon, each with its part of the level's lasting error.
    fn coming_moments(&self, store: usize, today: usize) -> Vec<[f64; 2]> {
        let level = self.forecast.means[store];
        let variance = self.forecast.sds[store] * self.forecast.sds[store];
        let dispersion = (level > 0.0).then(|| variance / level);
        let level_error = self.smoothing.level_error;
        let mut indexes_so_far = 0.0;
        let mut moments = Vec::with_capacity(self.horizon);
        for ahead in 0..self.horizon {
            let index = self.indexes.get(today + ahead, store);
            moments.push(match self.own.get(store, today + ahead, today) {
                Some(row) if self.method == Method::MovingAverage => [row.mean, 0.0],
                Some(row) => {
                    let lasting = 1.0 + level_error * (2 * ahead + 1) as f64;
                    let supplied = self.own_errors[store].variance(row.mean, dispersion) * lasting;
                    [row.mean, row.sd.map_or(supplied, |sd| sd * sd)]
                }
                None => {
                    let lasting = level_error * (2.0 * indexes_so_far + index);
                    [level * index, variance * index * (self.weights.noise(index) + lasting)]
                }
            });
            indexes_so_far += index;
        }
        moments
    }
}
