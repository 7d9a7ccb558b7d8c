//! The user's own forecast for one product, which takes the place of ours wherever it has a row.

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
