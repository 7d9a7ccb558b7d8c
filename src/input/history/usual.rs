//! The usual names of a history's columns, the likeliest first.

#[rustfmt::skip]
pub const STORE_NAMES: &[&str] = &[
    "store", "store_name", "store_id", "store_number", "store_no", "store_nbr", "store_code", "retailer",
    "retailer_id", "shop", "shop_id", "outlet", "branch", "location", "location_id", "site", "name", "customer",
    "unique_id", "outlet_no", "outlet_id", "shop_no", "branch_id",
];

#[rustfmt::skip]
pub const PERIOD_NAMES: &[&str] = &[
    "period", "date", "week_start", "week_starting", "week_ending", "week_end", "sales_date", "order_date", "week",
    "week_number", "week_no", "wk", "day", "month", "quarter", "time", "timestamp", "ds", "t",
];

#[rustfmt::skip]
pub const UNITS_NAMES: &[&str] = &[
    "units", "units_sold", "unit_sales", "demand", "quantity", "quantity_sold", "qty", "sold", "sales",
    "weekly_sales", "volume", "value", "y", "qty_sold",
];
