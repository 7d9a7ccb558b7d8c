//! What moved in one period.

/// One period of a trace.
pub struct Traced {
    pub warehouse: Flows,
    pub retailers: Vec<Flows>,
}

/// What happened at one place in one period, and what the place ended with.
#[derive(Clone, Copy)]
pub struct Flows {
    /// The warehouse's order, or the shipment that left for a retailer.
    pub ordered: f64,
    pub received: f64,
    /// All the warehouse's shipments, or a retailer's demand.
    pub outflow: f64,
    pub on_hand: f64,
    /// Backorders, or lost sales.
    pub short: f64,
    pub due: f64,
}
