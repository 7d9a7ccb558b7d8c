//! Why a line is flagged.

/// A reason to look at an order or a shipment. Times are in periods, and quantities in units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Discontinued,
    /// It has had no sales and no stock for half a year, so it is no longer supplied.
    Delisted,
    /// It has no stock and has stopped selling, but is still supplied.
    SeemsDelisted {
        periods_without_sales: usize,
    },
    NoForecast,
    NoStockRow,
    LateOrder {
        overdue: f64,
        delayed: f64,
    },
    OldSales {
        periods_unknown: usize,
    },
    /// Both are for one period.
    FarFromRecent {
        forecast: f64,
        recent: f64,
    },
    /// The `demand` of the `periods` before any more can arrive exceeds the stock by `shortage`.
    RunsOut {
        shortage: f64,
        demand: f64,
        periods: u32,
    },
    /// The stock lasts this long with the quantity added. It is infinite if no demand is forecast.
    LongCover {
        periods: f64,
    },
    WaitsForMinimum {
        wanted: f64,
        minimum: f64,
    },
}

impl Reason {
    /// Its words in the `review` column. Users filter by them, so they must not change.
    pub fn label(self) -> &'static str {
        match self {
            Self::Discontinued => "discontinued",
            Self::Delisted => "delisted",
            Self::SeemsDelisted { .. } => "seems delisted",
            Self::NoForecast => "no forecast",
            Self::NoStockRow => "no stock row",
            Self::LateOrder { .. } => "late order",
            Self::OldSales { .. } => "old sales",
            Self::FarFromRecent { forecast, recent } if forecast > recent => "forecast above recent sales",
            Self::FarFromRecent { .. } => "forecast below recent sales",
            Self::RunsOut { .. } => "will run out",
            Self::LongCover { .. } => "long cover",
            Self::WaitsForMinimum { .. } => "waits for minimum",
        }
    }
}
