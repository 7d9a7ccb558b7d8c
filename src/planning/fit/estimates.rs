//! A history with the statistics of each series.

use super::correlation::Correlation;
use super::sold_out::{self, SoldOut};
use super::statistics::Statistics;
use crate::planning::history::{History, Series};

pub struct Fit<'a> {
    pub history: &'a History,
    /// The series that can be modelled, and those that cannot.
    pub stores: Vec<(&'a Series, Statistics)>,
    pub left_out: Vec<(&'a Series, Statistics)>,
    pub correlation: Correlation,
}

impl<'a> Fit<'a> {
    /// This replaces the history's demands by their estimates.
    pub fn new(history: &'a mut History) -> Self {
        let sold_out: Vec<SoldOut> = history.series.iter_mut().map(sold_out::estimate_demands).collect();
        let history = &*history;
        let all =
            history.series.iter().zip(sold_out).map(|(series, sold_out)| (series, Statistics::of(series, sold_out)));
        let (stores, left_out) = all.partition(|(_, statistics)| statistics.is_usable());
        let mut fit = Self { history, stores, left_out, correlation: Correlation::default() };
        fit.correlation = Correlation::of(fit.by_product());
        fit
    }

    pub fn by_product(&self) -> impl Iterator<Item = &[(&'a Series, Statistics)]> {
        self.stores.chunk_by(|(series, _), (next, _)| series.product == next.product)
    }
}
