//! The two allocation algorithms that Section 3 compares, written plainly and alike.

use super::methods::{Methods, RetailerTerms};
use crate::model::{Error, Parameter};

impl Methods {
    /// The ranking allocation (Luss and Gupta, 1975; Zipkin, 1980): sort the retailers by Rᵢ, and
    /// admit them in turn while the quantity reaches.
    ///
    /// # Errors
    /// Unless the quantity is from 0 to 1e15.
    pub fn ranking_allocation(&self, quantity: f64) -> Result<Vec<f64>, Error> {
        let mut shared = Parameter::Quantity.check(quantity)?;
        let mut ranked: Vec<(f64, f64)> =
            self.retailers.iter().map(|retailer| (retailer.surplus / retailer.scale, retailer.scale)).collect();
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut scales = 0.0;
        for (normalised, scale) in ranked {
            if scales > 0.0 && normalised * scales >= shared {
                break;
            }
            shared += normalised * scale;
            scales += scale;
        }
        Ok(self.lift_to(shared / scales))
    }

    /// The non-ranking allocation (Kumar, 1992): share the quantity by (6), drop whoever would get
    /// a negative amount, and repeat.
    ///
    /// # Errors
    /// Unless the quantity is from 0 to 1e15.
    pub fn non_ranking_allocation(&self, quantity: f64) -> Result<Vec<f64>, Error> {
        Parameter::Quantity.check(quantity)?;
        let mut served: Vec<&RetailerTerms> = self.retailers.iter().collect();
        loop {
            let mut shared = quantity;
            let mut scales = 0.0;
            for retailer in &served {
                shared += retailer.surplus;
                scales += retailer.scale;
            }
            let level = shared / scales;
            let before = served.len();
            served.retain(|retailer| retailer.scale * level >= retailer.surplus);
            // Rounding can drop the last retailer when there is nothing to share.
            if served.len() == before || served.is_empty() {
                return Ok(self.lift_to(level));
            }
        }
    }

    /// Equation (10), whose R_S has the wrong sign on μᵢ in print.
    fn lift_to(&self, level: f64) -> Vec<f64> {
        self.retailers.iter().map(|retailer| (retailer.scale * level - retailer.surplus).max(0.0)).collect()
    }
}
