//! A history once it has been read. Every command works from this.

use std::collections::HashSet;
use std::path::PathBuf;

use super::series::Series;
use crate::planning::calendar::Calendar;

#[derive(Clone, Debug, PartialEq)]
pub struct History {
    /// The file, or the name of the text, for messages.
    pub path: PathBuf,
    /// It has at least one period.
    pub calendar: Calendar,
    /// At least one. Each product's are together, and products and their stores are in order of first appearance.
    pub series: Vec<Series>,
    /// Those of the options' covariates that the file has as columns, as the user wrote them.
    pub covariates: Vec<String>,
    /// Whether a column, a word in place of the units or an in-stock file says which shelves ran empty.
    pub shows_empty_shelves: bool,
}

impl History {
    /// The series of each product. A history with no products has one such slice.
    pub fn by_product(&self) -> impl Iterator<Item = &[Series]> {
        self.series.chunk_by(|series, next| series.product == next.product)
    }

    /// How many stores there are, over all products.
    pub fn stores(&self) -> usize {
        self.series.iter().map(|series| &series.store).collect::<HashSet<_>>().len()
    }
}
