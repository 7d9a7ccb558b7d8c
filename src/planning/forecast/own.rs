//! The user's own forecast for one product, which takes the place of ours wherever it has a row.

use super::level::first_dispersion;

/// Our own spread counts for as much as the errors of this many periods of the user's forecast.
const PRIOR_PERIODS: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OwnRow {
    pub period: usize,
    /// The last period that the forecast saw, which may be before the history. Without one it serves every decision.
    pub cutoff: Option<i64>,
    pub mean: f64,
    pub sd: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct OwnForecast {
    /// Each store's rows, by period and then by cutoff.
    stores: Vec<Vec<OwnRow>>,
}

impl OwnForecast {
    /// From each store's rows, in any order.
    pub fn new(mut stores: Vec<Vec<OwnRow>>) -> Self {
        for rows in &mut stores {
            rows.sort_by_key(|row| (row.period, row.cutoff));
        }
        let has_rows = stores.iter().any(|rows| !rows.is_empty());
        Self { stores: if has_rows { stores } else { Vec::new() } }
    }

    /// Its rows for these `stores` alone.
    pub fn at_stores(&self, stores: &[usize]) -> Self {
        Self::new(stores.iter().filter_map(|&store| self.stores.get(store).cloned()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.stores.is_empty()
    }

    /// The latest forecast of `period` that had been made by the start of `today`.
    pub fn get(&self, store: usize, period: usize, today: usize) -> Option<&OwnRow> {
        let rows = self.stores.get(store)?;
        let made_by_today = rows.partition_point(|row| (row.period, row.cutoff) < (period, Some(today as i64)));
        rows[..made_by_today].last().filter(|row| row.period == period)
    }

    /// Whether a forecast that had been made by `today` has a row for today or later.
    pub fn looks_ahead(&self, store: usize, today: usize) -> bool {
        let rows = self.stores.get(store).map_or(&[][..], Vec::as_slice);
        let coming = &rows[rows.partition_point(|row| row.period < today)..];
        coming.iter().any(|row| row.cutoff < Some(today as i64))
    }
}

/// How far one store's sales have been from the user's forecast, which gives a spread to rows that have none.
#[derive(Clone, Copy, Default)]
pub struct OwnErrors {
    squares: f64,
    means: f64,
}

impl OwnErrors {
    /// Takes in a period's `demand` and the `mean` that was forecast for it. Earlier errors keep the share `decay`.
    pub fn add(&mut self, demand: f64, mean: f64, decay: f64) {
        self.squares = decay * self.squares + (demand - mean) * (demand - mean);
        self.means = decay * self.means + mean;
    }

    /// The variance around this `mean`, given the ratio of variance to mean in `ours` if we have a forecast.
    pub fn variance(&self, mean: f64, ours: Option<f64>) -> f64 {
        let prior_weight = PRIOR_PERIODS * mean.max(1.0);
        let prior = ours.unwrap_or_else(|| first_dispersion(mean));
        mean * (self.squares + prior * prior_weight) / (self.means + prior_weight)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decision_gets_the_latest_forecast_that_did_not_see_its_period() {
        let row = |period, cutoff, mean| OwnRow { period, cutoff, mean, sd: None };
        let own = OwnForecast::new(vec![vec![
            row(9, Some(7), 3.0),
            row(9, None, 1.0),
            row(9, Some(5), 2.0),
            row(4, Some(4), 8.0),
        ]]);
        assert_eq!([5, 6, 7, 8].map(|today| own.get(0, 9, today).map(|row| row.mean)), [1.0, 2.0, 2.0, 3.0].map(Some));
        assert_eq!([own.get(0, 4, 4), own.get(0, 8, 8), own.get(1, 9, 8)], [None; 3]);
    }
}
