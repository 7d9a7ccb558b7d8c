//! What is known before a stock file is opened.

use std::collections::BTreeSet;

use super::advice::Reader;
use crate::files::names::NameIndex;
use crate::planning::calendar::Calendar;

/// A product that a stock file may list, and the stores that sell it.
#[derive(Clone, Copy)]
pub struct Assortment<'a> {
    pub product: Option<&'a str>,
    pub stores: &'a [String],
}

/// The period at whose start the stock was counted. Every date is judged from it.
#[derive(Clone, Copy)]
pub struct Today<'a> {
    pub calendar: &'a Calendar,
    pub period: usize,
}

pub struct Context<'a> {
    pub reader: Reader,
    pub today: Option<Today<'a>>,
    /// Whether the products have names.
    pub has_products: bool,
    pub products: NameIndex<'a>,
    pub stores: NameIndex<'a>,
}

impl<'a> Context<'a> {
    pub fn new(reader: Reader, today: Option<Today<'a>>, assortments: &[Assortment<'a>]) -> Self {
        let stores: BTreeSet<&str> = assortments.iter().flat_map(|it| it.stores).map(String::as_str).collect();
        let products = NameIndex::new(assortments.iter().filter_map(|it| it.product));
        let has_products = assortments.iter().any(|it| it.product.is_some());
        Self { reader, today, has_products, products, stores: NameIndex::new(stores) }
    }

    pub fn is_fitting(&self) -> bool {
        matches!(self.reader, Reader::Fit(_))
    }
}
