//! What is known in advance and moves sales: a promotion, a price, a holiday.

/// How a covariate's values enter the forecast.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CovariateKind {
    /// Zero or one, as it is.
    Flag,
    /// Always positive, as a price is: the logarithm of its ratio to the series' median.
    Ratio,
    /// Any other number: its distance from the series' median, in this unit.
    Difference { unit: f64 },
}

/// One covariate's values at each of one product's stores, past and future.
#[derive(Clone, Debug)]
pub struct Covariate {
    pub kind: CovariateKind,
    /// One if all stores share each value.
    columns: usize,
    /// A row for each period, with NaN for what is missing.
    values: Vec<f32>,
}

impl CovariateKind {
    /// The kind that suits all of a covariate's known `values`.
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        if values.clone().all(|value| value == 0.0 || value == 1.0) {
            return Self::Flag;
        } else if values.clone().all(|value| value > 0.0) {
            return Self::Ratio;
        }
        let (count, sum) = values.clone().fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
        let squares: f64 = values.map(|value| (value - sum / count) * (value - sum / count)).sum();
        // Two standard deviations, like the two levels of a flag. A power of two does not move as rows are added.
        let range = 2.0 * (squares / count).sqrt();
        Self::Difference { unit: if range > 0.0 { libm::exp2(libm::log2(range).round()) } else { 1.0 } }
    }
}

impl Covariate {
    /// With no value yet. It has a column for each store, or a single one that serves them all.
    pub fn missing(kind: CovariateKind, periods: usize, columns: usize) -> Self {
        Self { kind, columns, values: vec![f32::NAN; periods * columns] }
    }

    pub fn set(&mut self, period: usize, column: usize, value: f64) {
        self.values[period * self.columns + column] = value as f32;
    }

    pub fn set_all(&mut self, period: usize, value: f64) {
        self.values[period * self.columns..][..self.columns].fill(value as f32);
    }

    /// Its values at these `stores` alone.
    pub fn at_stores(&self, stores: &[usize]) -> Self {
        if self.columns == 1 {
            return self.clone();
        }
        let values = self.values.chunks(self.columns).flat_map(|row| stores.iter().map(|&store| row[store]));
        Self { kind: self.kind, columns: stores.len(), values: values.collect() }
    }

    pub fn known(&self) -> impl Iterator<Item = f64> + Clone {
        self.values.iter().filter(|value| !value.is_nan()).map(|&value| value.into())
    }

    /// The period after the last that has a value.
    pub fn end(&self) -> usize {
        self.values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last / self.columns + 1)
    }

    /// Any period may be asked about.
    #[inline]
    pub fn get(&self, period: usize, store: usize) -> Option<f64> {
        let value = *self.values.get(period * self.columns + store.min(self.columns - 1))?;
        (!value.is_nan()).then_some(value.into())
    }
}
