//! The named options of a study.

/// An option that files and messages refer to by name.
pub trait Choice: Copy + PartialEq + 'static {
    /// The name of each option, the default first.
    const NAMES: &[&str];
    /// The options, in the order of `NAMES`.
    const ALL: &[Self];

    fn name(self) -> &'static str {
        let index = Self::ALL.iter().position(|&option| option == self);
        index.map_or("", |index| Self::NAMES[index])
    }

    fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|known| *known == name).map(|index| Self::ALL[index])
    }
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
    /// the relaxed system on the same demands. Far more precise; needs the paper's model.
    Conditional,
}

impl Choice for Estimator {
    const NAMES: &[&str] = &["sampled", "conditional"];
    const ALL: &[Self] = &[Self::Sampled, Self::Conditional];
}

/// The distribution of one period's demand. The paper's policies assume the normal in every case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DemandDistribution {
    /// Normal and not truncated: a negative demand returns stock.
    #[default]
    Normal,
    /// Gamma with the same mean and standard deviation, so never negative.
    Gamma,
    /// Poisson with the same mean, in whole units. It sets its own standard deviation, the root of the mean.
    Poisson,
    /// Negative binomial with the same mean and standard deviation, in whole units. The variance must be at least the
    /// mean.
    NegativeBinomial,
    /// Normal, with a draw below zero taken as zero. The mean and standard deviation are those before clipping.
    ClippedNormal,
}

impl DemandDistribution {
    /// Whether demand, and so orders and shipments, come in whole units.
    pub(crate) fn is_discrete(self) -> bool {
        match self {
            Self::Poisson | Self::NegativeBinomial => true,
            Self::Normal | Self::Gamma | Self::ClippedNormal => false,
        }
    }

    /// The standard deviation that it has at this `mean`, if a user cannot choose one.
    pub(crate) fn implied_sd(self, mean: f64) -> Option<f64> {
        match self {
            Self::Poisson => Some(mean.sqrt()),
            Self::Normal | Self::Gamma | Self::NegativeBinomial | Self::ClippedNormal => None,
        }
    }

    /// Whether the mean fixes the standard deviation.
    pub(crate) fn implies_sd(self) -> bool {
        self.implied_sd(1.0).is_some()
    }
}

impl Choice for DemandDistribution {
    const NAMES: &[&str] = &["normal", "gamma", "poisson", "negative-binomial", "clipped-normal"];
    const ALL: &[Self] = &[Self::Normal, Self::Gamma, Self::Poisson, Self::NegativeBinomial, Self::ClippedNormal];
}

/// What becomes of demand that a retailer cannot meet from its shelf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnmetDemand {
    /// It waits for stock, and pays the shortage cost in each period that it waits.
    #[default]
    Backordered,
    /// It goes elsewhere, and pays the shortage cost once.
    Lost,
}

impl Choice for UnmetDemand {
    const NAMES: &[&str] = &["backordered", "lost"];
    const ALL: &[Self] = &[Self::Backordered, Self::Lost];
}
