//! The order in which columns are preferred for a role, by their titles and their cells together.

use crate::planning::columns::Match;

/// A column that could have a role. The least is the likeliest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Candidate {
    Suitable(Evidence),
    /// A usual title over cells of the wrong type. It is chosen if nothing else is, so that the error is about those cells.
    Unsuitable(Evidence),
}

/// Why a column could have a role, from the strongest reason to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    Title(Match),
    /// A count that may not be of sales, like `qty_baked`. It comes after a plain `sales`, unless that looks like money.
    OtherCount,
    /// The cells cast doubt on the title: a key has many blanks, or `sales` has the figures of money.
    DoubtedTitle(Match),
    Substitute(Match),
    DoubtedSubstitute(Match),
    /// The title says nothing, but the cells are dates.
    Dates,
    /// A title like `Weeks`, over numbers that run in order.
    Plural,
    /// As the two above, with many blanks.
    IncompleteDates,
    IncompletePlural,
    /// A year, with nothing finer beside it.
    Year,
}

impl Evidence {
    pub fn of(found: Match) -> Self {
        if found.is_substitute() { Self::Substitute(found) } else { Self::Title(found) }
    }

    pub fn doubted(found: Match) -> Self {
        if found.is_substitute() { Self::DoubtedSubstitute(found) } else { Self::DoubtedTitle(found) }
    }
}

impl Candidate {
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Suitable(Evidence::Title(found)) if found.is_exact())
    }

    /// True unless its title names the role itself and its cells are of the right type.
    pub fn is_last_resort(self) -> bool {
        !matches!(self, Self::Suitable(Evidence::Title(_) | Evidence::OtherCount | Evidence::DoubtedTitle(_)))
    }
}
