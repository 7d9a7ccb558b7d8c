//! The result of one step of an environment.

/// One period's results, with a row for each copy.
pub struct Step {
    /// The stock as the next period begins.
    pub observations: Vec<f64>,
    /// The period's cost under the full accounting, negated.
    pub rewards: Vec<f64>,
    /// Each retailer's demand.
    pub demands: Vec<f64>,
    /// The demand that the shelves did not meet in this period.
    pub unmet: Vec<f64>,
}
