//! A history with the statistics of each series.

use super::correlation::Correlation;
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
    pub fn new(history: &'a History) -> Self {
        let all = history.series.iter().map(|series| (series, Statistics::of(series)));
        let (stores, left_out) = all.partition(|(_, statistics)| statistics.is_usable());
        let mut fit = Self { history, stores, left_out, correlation: Correlation::default() };
        fit.correlation = Correlation::of(fit.by_product());
        fit
    }

    pub fn by_product(&self) -> impl Iterator<Item = &[(&'a Series, Statistics)]> {
        self.stores.chunk_by(|(series, _), (next, _)| series.product == next.product)
    }
}
