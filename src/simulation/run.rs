//! What is kept of one run.

use crate::numeric::statistics::Spread;

/// All that is kept of a run. Each `Spread` has the run's mean and its batches' scatter.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub base_stock: Option<f64>,
    pub cost: Spread,
    pub p_aa: Spread,
    pub on_hand: Spread,
    pub backorders: Spread,
    pub ready_rate: Spread,
    /// Kept whole so that two policies can be compared batch by batch.
    pub batch_costs: Vec<f64>,
}
