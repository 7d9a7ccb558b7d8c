//! What each period multiplies a store's level by.

use std::ops::Range;

/// A row for each of some periods, with a column for each store or a single one that they share.
#[derive(Clone, Debug)]
pub struct Indexes {
    periods: Range<usize>,
    columns: usize,
    values: Vec<f64>,
}

impl Indexes {
    pub fn ones(periods: Range<usize>, columns: usize) -> Self {
        Self { values: vec![1.0; periods.len() * columns], periods, columns }
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub fn get(&self, period: usize, store: usize) -> f64 {
        self.values[(period - self.periods.start) * self.columns + store.min(self.columns - 1)]
    }

    pub fn row_mut(&mut self, period: usize) -> &mut [f64] {
        &mut self.values[(period - self.periods.start) * self.columns..][..self.columns]
    }

    /// All values from `period` on, row by row.
    pub fn rows_from(&self, period: usize) -> &[f64] {
        &self.values[(period - self.periods.start) * self.columns..]
    }

    #[inline]
    pub fn multiply(&mut self, period: usize, factors: &[f64]) {
        for (index, factor) in self.row_mut(period).iter_mut().zip(factors) {
            *index *= factor;
        }
    }

    pub fn drop_before(&mut self, period: usize) {
        self.values = self.rows_from(period).to_vec();
        self.periods.start = period;
    }

    /// The product with `other`, which has a column for each store, wherever that has a row.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::ones(self.periods.clone(), other.columns);
        for period in self.periods.clone() {
            for (store, index) in product.row_mut(period).iter_mut().enumerate() {
                *index = self.get(period, store);
            }
            if other.periods.contains(&period) {
                product.multiply(period, other.rows_from(period));
            }
        }
        product
    }
}
