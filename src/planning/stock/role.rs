//! What a column of a stock file, or of the open orders, can stand for.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Store,
    Product,
    OnHand,
    InTransit,
    Reserved,
    Expiry,
    Lot,
    Quantity,
    Received,
    Date,
}

impl Role {
    /// The key that names its column.
    pub fn key(self) -> &'static str {
        match self {
            Self::Store => "store_column",
            Self::Product => "product_column",
            Self::OnHand => "on_hand_column",
            Self::InTransit => "in_transit_column",
            Self::Reserved => "reserved_column",
            Self::Expiry => "expiry_column",
            Self::Lot => "lot_column",
            Self::Quantity => "quantity_column",
            Self::Received => "received_column",
            Self::Date => "date_column",
        }
    }

    pub fn may_have_several_columns(self) -> bool {
        matches!(self, Self::InTransit | Self::Reserved | Self::Lot)
    }
}

/// One of the two files, and the table of the settings that describes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Stock,
    OpenOrders,
}

impl Table {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stock => "stock",
            Self::OpenOrders => "open_orders",
        }
    }

    pub fn roles(self) -> &'static [Role] {
        use Role::{Date, Expiry, InTransit, Lot, OnHand, Product, Quantity, Received, Reserved, Store};
        match self {
            Self::Stock => &[Store, Product, OnHand, InTransit, Reserved, Expiry, Lot],
            Self::OpenOrders => &[Store, Product, Quantity, Received, Date],
        }
    }
}
