//! The demand that a policy expects.

use crate::model::System;
use crate::numeric::statistics;

/// The mean and standard deviation of each retailer's demand in the coming periods.
#[derive(Clone, Debug, Default)]
pub struct Forecast {
    /// For a period whose index is one.
    pub(crate) means: Vec<f64>,
    pub(crate) sds: Vec<f64>,
    /// Without one, every period is alike.
    pub(crate) profile: Option<Profile>,
}

/// What each coming period multiplies a retailer's mean and variance by. After the last, both indexes are one.
#[derive(Clone, Debug)]
pub struct Profile {
    /// One if all retailers share each index.
    columns: usize,
    /// The running sums of the two indexes, with a row for the start of each period.
    sums: Vec<[f64; 2]>,
    /// The start of the last period, and of the current one.
    last: usize,
    now: usize,
    /// The variance of the error in a mean, which lasts, as a share of one period's variance.
    level_error: f64,
}

/// The forecast for some consecutive periods together.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    forecast: &'a Forecast,
    factors: Factors<'a>,
}

/// What a span multiplies one period's mean and variance by.
#[derive(Clone, Copy)]
enum Factors<'a> {
    Shared([f64; 2]),
    ByRetailer { profile: &'a Profile, start: Moment, end: Moment },
}

/// A time, as the start of a row of running sums and the periods since.
#[derive(Clone, Copy)]
struct Moment {
    row: usize,
    since: f64,
}

impl Forecast {
    /// The true moments of a simulated system's demand.
    pub fn of(system: &System) -> Self {
        let (means, sds) = system.retailers().iter().map(|retailer| system.demand_moments(retailer)).unzip();
        Self { means, sds, profile: None }
    }

    /// So many `periods`, which start `ahead` of the current one.
    #[inline(always)]
    pub fn span(&self, ahead: u32, periods: f64) -> Span<'_> {
        let Some(profile) = &self.profile else {
            return Span { forecast: self, factors: Factors::Shared([periods; 2]) };
        };
        let start = profile.moment(ahead.into());
        let end = profile.moment(f64::from(ahead) + periods);
        Span { forecast: self, factors: Factors::ByRetailer { profile, start, end } }
    }

    /// The mean of a retailer's demand over a [`span`](Self::span).
    #[inline(always)]
    pub fn mean(&self, retailer: usize, ahead: u32, periods: f64) -> f64 {
        self.span(ahead, periods).mean(retailer)
    }

    /// The variance of that demand.
    #[inline(always)]
    pub fn variance(&self, retailer: usize, ahead: u32, periods: f64) -> f64 {
        self.span(ahead, periods).variance(retailer)
    }
}

impl Profile {
    /// From the indexes of the mean and of the variance, in a row of so many `columns` for each period.
    pub fn new(columns: usize, indexes: impl Iterator<Item = [f64; 2]>, level_error: f64) -> Self {
        let mut sums = vec![[0.0; 2]; columns];
        sums.reserve(indexes.size_hint().0 + columns);
        for (above, [mean, variance]) in indexes.chain(std::iter::repeat_n([1.0; 2], columns)).enumerate() {
            sums.push([sums[above][0] + mean, sums[above][1] + variance]);
        }
        Self { columns, last: sums.len() / columns - 2, sums, now: 0, level_error }
    }

    /// Makes the period with this number, from 0, the current one.
    pub fn move_to(&mut self, period: usize) {
        self.now = period.min(self.last);
    }

    #[inline(always)]
    fn moment(&self, ahead: f64) -> Moment {
        let whole = (ahead as u32).min((self.last - self.now) as u32);
        Moment { row: (self.now + whole as usize) * self.columns, since: ahead - f64::from(whole) }
    }

    #[inline(always)]
    fn sums_at(&self, Moment { row, since }: Moment, column: usize) -> [f64; 2] {
        let [mean, variance] = self.sums[row + column];
        if since == 0.0 {
            return [mean, variance];
        }
        let [next_mean, next_variance] = self.sums[row + self.columns + column];
        [mean + since * (next_mean - mean), variance + since * (next_variance - variance)]
    }

    /// The lasting error grows with the square of the time from now. Each span has its part of that growth, so that the
    /// variances of consecutive spans add up.
    #[inline(always)]
    fn factors(&self, start: Moment, end: Moment, retailer: usize) -> [f64; 2] {
        let column = retailer.min(self.columns - 1);
        let [mean_now, _] = self.sums[self.now * self.columns + column];
        let [mean_start, variance_start] = self.sums_at(start, column);
        let [mean_end, variance_end] = self.sums_at(end, column);
        let mean = mean_end - mean_start;
        let lasting = self.level_error * mean * ((mean_start - mean_now) + (mean_end - mean_now));
        [mean, variance_end - variance_start + lasting]
    }
}

impl Span<'_> {
    #[inline(always)]
    fn factors(self, retailer: usize) -> [f64; 2] {
        match self.factors {
            Factors::Shared(factors) => factors,
            Factors::ByRetailer { profile, start, end } => profile.factors(start, end, retailer),
        }
    }

    #[inline(always)]
    pub fn mean(self, retailer: usize) -> f64 {
        self.forecast.means[retailer] * self.factors(retailer)[0]
    }

    #[inline(always)]
    pub fn variance(self, retailer: usize) -> f64 {
        self.forecast.sds[retailer] * self.forecast.sds[retailer] * self.factors(retailer)[1]
    }

    /// The variance of all retailers' demand together.
    pub fn total_variance(self, correlation: f64) -> f64 {
        let sds = &self.forecast.sds;
        match self.factors {
            Factors::Shared([_, factor]) => factor * statistics::variance_of_sum(sds.iter().copied(), correlation),
            Factors::ByRetailer { .. } => {
                let sds = (0..sds.len()).map(|retailer| self.variance(retailer).sqrt());
                statistics::variance_of_sum(sds, correlation)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_follow_each_retailers_indexes_and_add_up() {
        let indexes = [9.0, 9.0, 0.5, 3.0, 2.0, 0.0].map(|index| [index; 2]);
        let mut profile = Profile::new(2, indexes.into_iter(), 0.25);
        profile.move_to(1);
        let forecast = Forecast { means: vec![10.0, 1.0], sds: vec![2.0, 1.0], profile: Some(profile) };
        assert_eq!([1.0, 1.5, 2.0, 4.0].map(|periods| forecast.mean(0, 0, periods)), [5.0, 15.0, 25.0, 45.0]);
        assert_eq!([1.0, 2.0, 3.5].map(|periods| forecast.mean(1, 0, periods)), [3.0, 3.0, 4.5]);
        assert_eq!(forecast.variance(0, 0, 4.0), 4.0 * 4.5 + 0.25 * 4.0 * 4.5 * 4.5);
        assert_eq!(forecast.variance(0, 0, 1.0) + forecast.variance(0, 1, 3.0), forecast.variance(0, 0, 4.0));
    }
}
