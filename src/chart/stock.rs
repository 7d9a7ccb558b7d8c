//! A small chart of one product's sales, forecast and stock.

/// Its periods are those of `past`, and then those of `forecast`.
pub struct StockChart {
    pub past: Vec<PastSales>,
    pub forecast: Vec<f64>,
    /// Today, and at the end of each period of the forecast.
    pub stock: Vec<f64>,
    /// The names of the first period of `past`, and of the first of `forecast`.
    pub first_label: String,
    pub today_label: String,
}

/// One period's sales, by whether the shelf ended empty.
#[derive(Clone, Copy, Default)]
pub struct PastSales {
    pub in_stock: f64,
    pub sold_out: f64,
}
