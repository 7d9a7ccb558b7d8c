//! An order, with its expected cost.

/// One policy's order and what it leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decision {
    /// The quantity to order now.
    pub order: f64,
    /// The expected cost of the cycle that the order covers, with K if anything is ordered.
    pub cost: f64,
    /// P_A: the probability that the delivery will bring every retailer to the same level.
    /// The decentralized policy has no allocation, and so none.
    pub p_aa: Option<f64>,
}
