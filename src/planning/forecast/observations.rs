//! What a product's records say of its demand, sold-out periods included.

use std::ops::Range;

use super::Sales;

/// What one period's record says of a store's demand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Observation {
    Demand(f64),
    /// The shelf ended empty after selling this much, so demand was at least that.
    SoldOut(f64),
    Unknown,
}

impl Observation {
    /// Of a period whose shelf ended empty. With no sales it may have been empty throughout, which says nothing.
    pub fn of_empty_shelf(sales: f64) -> Self {
        if sales > 0.0 { Self::SoldOut(sales) } else { Self::Unknown }
    }
}

/// An [`Observation`] for each store in each period.
#[derive(Clone, Debug)]
pub struct Observations {
    /// A sold-out period has its sales.
    sales: Sales,
    /// Laid out as the sales are, and empty until a period is sold out.
    is_sold_out: Vec<bool>,
}

impl Observations {
    /// With every known value taken for the whole demand.
    pub fn of(sales: Sales) -> Self {
        Self { sales, is_sold_out: Vec::new() }
    }

    pub fn sales(&self) -> &Sales {
        &self.sales
    }

    pub fn set(&mut self, period: usize, store: usize, observation: Observation) {
        let (units, is_sold_out) = match observation {
            Observation::Demand(units) => (Some(units), false),
            Observation::SoldOut(units) => (Some(units), true),
            Observation::Unknown => (None, false),
        };
        self.sales.set(period, store, units);
        if is_sold_out || !self.is_sold_out.is_empty() {
            self.is_sold_out.resize(self.sales.periods() * self.sales.stores(), false);
            self.is_sold_out[period * self.sales.stores() + store] = is_sold_out;
        }
    }

    pub fn get(&self, period: usize, store: usize) -> Observation {
        match self.sales.get(period, store) {
            Some(units) if self.flags(period..period + 1).get(store) == Some(&true) => Observation::SoldOut(units),
            Some(units) => Observation::Demand(units),
            None => Observation::Unknown,
        }
    }

    /// The number of store-periods that sold out.
    pub fn sold_out_in(&self, periods: Range<usize>) -> usize {
        self.flags(periods).iter().filter(|&&is_sold_out| is_sold_out).count()
    }

    fn flags(&self, periods: Range<usize>) -> &[bool] {
        let stores = self.sales.stores();
        self.is_sold_out.get(periods.start * stores..periods.end * stores).unwrap_or_default()
    }
}
