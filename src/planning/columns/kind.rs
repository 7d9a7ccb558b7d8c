//! The ways in which a title can match a role.

/// How a title suggests a role, from the strongest evidence to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    /// The whole title is a usual one: `store`, `item_id`, `date`, `units`.
    Title(Preference),
    /// A usual title for units, but its brackets suggest something other than sales: `Units (forecast)`.
    QualifiedTitle(Preference),
    /// One word names the role: `sales_store_id`, `InvoiceDate`, `bottles_sold`.
    Word(Preference),
    /// A weight or volume that was sold: `kg_sold`.
    MeasureSold,
    /// A count that does not say that it was sold: `order_qty`, `qty_baked`.
    Count,
    /// A weight or volume that does not say that it was sold: `qty_kg`.
    Measure,
    /// The whole title is a usual one that has other meanings too: `time`, `sales`.
    VagueTitle(Preference),
    /// It ends in such a word: `fiscal week`, `net sales`.
    VagueWord,
    /// It will do if nothing better is there: a region for a store, a category for a product, a shipping date for
    /// the period, or money for units.
    Substitute(Preference),
}

impl Match {
    /// True if the whole title names the role, and can mean nothing else.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Title(_) | Self::QualifiedTitle(_))
    }

    /// True if the title is vague or a substitute. A column of units with such a title may hold money.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::VagueTitle(_) | Self::VagueWord | Self::Substitute(_))
    }

    pub fn is_substitute(self) -> bool {
        matches!(self, Self::Substitute(_))
    }
}

/// Orders the matches of one kind, field by field: `shop`, then `shop_id`, then `shop_name`, then `main_shop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Preference {
    pub(super) extent: Extent,
    pub(super) suffix: Suffix,
    /// Where the word stands in its list.
    pub(super) position: usize,
}

impl Preference {
    /// For a match that no other of its kind comes before.
    pub const FIRST: Self = Self::at(0);

    pub(super) const fn at(position: usize) -> Self {
        Self { extent: Extent::WholeTitle, suffix: Suffix::None, position }
    }
}

/// How much of the title the noun is, apart from any suffix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    WholeTitle,
    LastWord,
}

/// What follows the noun. A code comes before a name, because two stores or products may share a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Suffix {
    None,
    Code,
    Name,
}
