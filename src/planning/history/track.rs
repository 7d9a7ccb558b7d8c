//! Figures that go with a series' sales, such as its prices.

/// One column's values for one series. Like its entries, they have labels in place of periods until the calendar is known.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Track {
    pub values: Vec<(u32, f32)>,
}

impl Track {
    /// Moves each value to the period that `place` gives for its own, and puts them in order.
    pub fn move_to(&mut self, place: impl Fn(u32) -> u32) {
        for (period, _) in &mut self.values {
            *period = place(*period);
        }
        self.values.sort_by_key(|&(period, _)| period);
    }

    /// Leaves the mean of each period's values.
    pub fn average(&mut self) {
        self.merge(|values| {
            let sum: f64 = values.iter().map(|&(_, value)| f64::from(value)).sum();
            (sum / values.len() as f64) as f32
        });
    }

    pub fn keep_last(&mut self) {
        self.merge(|values| values[values.len() - 1].1);
    }

    fn merge(&mut self, merged: impl Fn(&[(u32, f32)]) -> f32) {
        let by_period = self.values.chunk_by(|value, next| value.0 == next.0);
        self.values = by_period.map(|values| (values[0].0, merged(values))).collect();
        self.values.shrink_to_fit();
    }

    /// Drops the periods before `start`, and numbers the rest from 0 again.
    pub fn start_at(&mut self, start: u32) {
        self.values.retain(|&(period, _)| period >= start);
        self.move_to(|period| period - start);
    }
}
