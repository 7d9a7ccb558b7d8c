//! Ordering on the supplier's terms.

/// What the supplier asks of one product's orders.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Terms {
    pub min_order: Option<f64>,
    pub order_multiple: Option<f64>,
    pub is_discontinued: bool,
}
