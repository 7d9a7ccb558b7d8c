//! What a products file puts in place of a case's factors, for one product.

use std::path::Path;
use std::sync::Arc;

use super::factor::Factor;

#[derive(Clone, Debug)]
pub struct ProductFactors {
    /// The product's name, and the file and the line that give its factors.
    pub product: String,
    pub path: Arc<Path>,
    pub line: u64,
    /// Each has been checked against its factor's limits.
    pub levels: Vec<(Factor, f64)>,
    pub shortage_cost: Option<f64>,
}

impl ProductFactors {
    pub fn level(&self, factor: Factor) -> Option<f64> {
        self.levels.iter().find(|&&(given, _)| given == factor).map(|&(_, level)| level)
    }
}
