//! The named options of a study.

/// An option that files and messages refer to by name.
pub trait Choice: Copy + PartialEq + 'static {
    /// The name of each option, the default first.
    const NAMES: &[&str];
    /// The options, in the order of `NAMES`.
    const ALL: &[Self];

    fn name(self) -> &'static str {
        let named = Self::ALL.iter().zip(Self::NAMES).find(|(option, _)| **option == self);
        named.map_or("", |(_, name)| name)
    }

    fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|known| *known == name).map(|index| Self::ALL[index])
    }
}

/// How the warehouse orders and allocates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// Section 6: order up to the base stock (11), and allocate by the non-ranking algorithm.
    /// Its decisions follow the paper's accounting, whichever accounting is charged.
    #[default]
    Hybrid,
    /// Section 3: each cycle, order what minimises that cycle's expected cost.
    Optimal,
    /// Section 4: each retailer orders for itself, with lead time T + λᵢ.
    Decentralized,
    /// Negative orders and allocations are allowed, so the cost is the lower bound.
    Relaxed,
    /// The hybrid rebuilt on the full accounting, whichever accounting is charged.
    FullHybrid,
}

impl Policy {
    /// The accounting whose costs the policy's decisions minimise, when `charged` is what is paid.
    pub(crate) fn follows(self, charged: Accounting) -> Accounting {
        match self {
            Self::Hybrid => Accounting::Paper,
            Self::FullHybrid => Accounting::Full,
            Self::Optimal | Self::Decentralized | Self::Relaxed => charged,
        }
    }
}

impl Choice for Policy {
    const NAMES: &[&str] = &["hybrid", "optimal", "decentralized", "relaxed", "full-hybrid"];
    const ALL: &[Self] = &[Self::Hybrid, Self::Optimal, Self::Decentralized, Self::Relaxed, Self::FullHybrid];
}

/// What a retailer is charged on its net inventory x at the end of a period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Accounting {
    /// h x⁺ + p x⁻ in the last period of its cycle. In the others h x, so a backorder earns a credit.
    #[default]
    Paper,
    /// h x⁺ + p x⁻ in every period: what a business pays.
    Full,
}

impl Choice for Accounting {
    const NAMES: &[&str] = &["paper", "full"];
    const ALL: &[Self] = &[Self::Paper, Self::Full];
}

/// How a simulation measures cost. Both have the same expectation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Estimator {
    /// Add up the costs that occur, as the paper does.
    #[default]
    Sampled,
    /// Charge each cycle its expected cost given the allocation, and measure only the excess over
    /// the relaxed system on the same demands. Far more precise; needs normal demand.
    Conditional,
}

impl Choice for Estimator {
    const NAMES: &[&str] = &["sampled", "conditional"];
    const ALL: &[Self] = &[Self::Sampled, Self::Conditional];
}

/// The distribution of one period's demand. Policies assume the normal in either case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DemandDistribution {
    /// Normal and not truncated: a negative demand returns stock.
    #[default]
    Normal,
    /// Gamma with the same mean and deviation, so never negative.
    Gamma,
}

impl Choice for DemandDistribution {
    const NAMES: &[&str] = &["normal", "gamma"];
    const ALL: &[Self] = &[Self::Normal, Self::Gamma];
}
