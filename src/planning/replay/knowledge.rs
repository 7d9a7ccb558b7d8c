//! What a policy knows of demand at each fitting.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::chain::{Chain, Product};
use crate::planning::forecast::SeasonalSales;

/// Products are summed in groups of this many, whatever the number of threads.
pub const GROUP: usize = 32;

impl Chain {
    /// The seasonal evidence of all products together, for one `fitting`.
    fn pool(&self, fitting: Range<usize>) -> SeasonalSales {
        let known: Vec<&Product> = self.products.iter().filter(|product| product.known_at(fitting.start) > 0).collect();
        let none = SeasonalSales::none(&self.timeline, fitting);
        let of_group = |products: &[&Product]| {
            let mut evidence = none.clone();
            products.iter().for_each(|product| evidence.add_sales(&self.timeline, &product.sales));
            evidence
        };
        let mut pool = none.clone();
        known.par_chunks(GROUP).map(of_group).collect::<Vec<_>>().iter().for_each(|group| pool.add(group));
        pool
    }
}

/// The pooled evidence at each fitting, worked out when it is first needed.
pub struct Pools<'a> {
    pub chain: &'a Chain,
    by_start: BTreeMap<usize, SeasonalSales>,
}

impl<'a> Pools<'a> {
    pub fn new(chain: &'a Chain) -> Self {
        Self { chain, by_start: BTreeMap::new() }
    }

    /// One for each of the fittings that serve `periods`.
    pub fn during(&mut self, periods: Range<usize>) -> Vec<SeasonalSales> {
        let pool = |fitting: Range<usize>| {
            self.by_start.entry(fitting.start).or_insert_with(|| self.chain.pool(fitting)).clone()
        };
        self.chain.timeline.fittings(periods).map(pool).collect()
    }
}
