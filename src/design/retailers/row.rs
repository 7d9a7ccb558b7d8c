//! What a retailers file says about one store.

#[derive(Clone, Debug, PartialEq)]
pub struct RetailerRow {
    pub name: String,
    pub product: Option<String>,
    pub line: u64,
    /// The mean and the standard deviation are zero if demand comes [from a history](DemandSource::FromHistory).
    pub demand_mean: f64,
    pub demand_sd: f64,
    pub lead_time: u32,
    pub position: Option<f64>,
    pub holding_cost: Option<f64>,
    pub shortage_cost: Option<f64>,
    /// Whatever uses this or the next two must first call the file's `check_shipping_rules`.
    pub pack_size: Option<f64>,
    pub max_position: Option<f64>,
    /// Above zero, if there is one.
    pub min_position: Option<f64>,
}

/// Where the stores' demand is described.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DemandSource {
    InFile,
    /// The file needs no demand columns, and any that it has are ignored.
    FromHistory,
}
