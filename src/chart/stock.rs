//! A small chart of one product's sales, forecast and stock.

/// Two panels: the `past` sales with the `forecast` after them, and the `stock` in the periods of the forecast.
pub struct StockChart {
    /// A period is `None` if no store's demand is known.
    pub past: Vec<Option<PastSales>>,
    pub forecast: Vec<f64>,
    pub stock: Vec<ProjectedStock>,
    /// The period of `stock` at whose start today's order arrives, if there is one.
    pub order_arrival: Option<usize>,
    /// The name of the first period of `past`.
    pub first_label: String,
}

/// One period's sales, by whether the shelf ended empty.
#[derive(Clone, Copy, Default)]
pub struct PastSales {
    pub in_stock: f64,
    pub sold_out: f64,
}

/// One coming period. The stock is negative while customers wait.
#[derive(Clone, Copy, Default)]
pub struct ProjectedStock {
    /// After the period's arrivals.
    pub opening: f64,
    pub closing: f64,
    pub lost_sales: f64,
}
