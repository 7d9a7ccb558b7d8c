//! One product's past demand.

/// The demand at each store in each period, where it is known.
#[derive(Clone, Debug)]
pub struct Sales {
    stores: usize,
    /// A row for each period, with NaN for what is unknown.
    units: Vec<f64>,
}

impl Sales {
    /// With nothing known yet, for at least one store.
    pub fn unknown(periods: usize, stores: usize) -> Self {
        Self { stores, units: vec![f64::NAN; periods * stores] }
    }

    pub fn set(&mut self, period: usize, store: usize, demand: Option<f64>) {
        self.units[period * self.stores + store] = demand.unwrap_or(f64::NAN);
    }

    /// The sales of these `stores` alone, of which there is at least one.
    pub fn at_stores(&self, stores: &[usize]) -> Self {
        let rows = self.units.chunks(self.stores);
        Self { stores: stores.len(), units: rows.flat_map(|row| stores.iter().map(|&store| row[store])).collect() }
    }

    pub fn periods(&self) -> usize {
        self.units.len() / self.stores
    }

    pub fn stores(&self) -> usize {
        self.stores
    }

    #[inline]
    pub fn get(&self, period: usize, store: usize) -> Option<f64> {
        known(self.units[period * self.stores + store])
    }

    #[inline]
    pub fn in_period(&self, period: usize) -> impl Iterator<Item = Option<f64>> {
        self.units[period * self.stores..][..self.stores].iter().copied().map(known)
    }
}

#[inline]
fn known(units: f64) -> Option<f64> {
    (!units.is_nan()).then_some(units)
}
