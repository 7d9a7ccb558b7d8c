//! The policies, and the one table of what each can do.
//!
//! To add a policy, write its rule in a file under `policy/rules/` and give it a row here. The compiler then asks for
//! the line in `Spec::rule` that builds it. Other code asks about a policy's [`Traits`], and not about its name.

use super::{Accounting, Choice, Parameter};

/// What the rest of the crate needs to know about a policy. No field has a default, so each row answers every question.
#[derive(Clone, Copy)]
pub struct Traits {
    /// Its name in files and messages.
    pub name: &'static str,
    /// Which of the paper's rules it follows, if any. The block engine runs only these.
    pub paper_rule: Option<PaperRule>,
    /// The accounting that its decisions always follow. With none, they follow the accounting that is charged.
    pub fixed_accounting: Option<Accounting>,
    /// The levels that a user may give in place of its own.
    pub user_levels: &'static [Parameter],
    /// Whether its parameters are found by a search.
    pub is_searched: bool,
    /// Whether it sets its stock from the holding and shortage costs.
    pub uses_costs: bool,
    /// Whether it forecasts real sales by a moving average, and not by exponential smoothing.
    pub uses_moving_average: bool,
    /// The time of its decisions relative to the hybrid's, for scheduling runs and reporting progress.
    pub relative_time: u64,
}

/// The paper's ways to order and allocate. Each ships every delivery whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaperRule {
    /// Orders up to a base stock, and allocates by the non-ranking algorithm.
    BaseStock,
    /// Samples future demand to find each order, and allocates in the same way. It is slow, and its rule is large.
    Optimal,
    /// Each retailer orders for itself, so there is nothing to allocate.
    Decentralized,
    /// Orders and shipments may be negative.
    Relaxed,
}

/// Makes the enum, its names and its traits from one table, so that none of them can miss a policy.
macro_rules! policies {
    ($($(#[$attribute:meta])* $policy:ident => $traits:expr,)*) => {
        /// How the warehouse orders and allocates.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Policy {
            $($(#[$attribute])* $policy,)*
        }

        impl Policy {
            pub(crate) const fn traits(self) -> Traits {
                match self {
                    $(Self::$policy => $traits,)*
                }
            }
        }

        impl Choice for Policy {
            const NAMES: &[&str] = &[$(Self::$policy.traits().name),*];
            const ALL: &[Self] = &[$(Self::$policy),*];
        }
    };
}

policies! {
    /// Section 6: order up to the base stock (11), and allocate by the non-ranking algorithm.
    /// Its decisions follow the paper's accounting, whichever accounting is charged.
    #[default]
    Hybrid => Traits {
        name: "hybrid",
        paper_rule: Some(PaperRule::BaseStock),
        fixed_accounting: Some(Accounting::Paper),
        user_levels: &[Parameter::BaseStock, Parameter::ReorderPoint],
        is_searched: false,
        uses_costs: true,
        uses_moving_average: false,
        relative_time: 1,
    },
    /// Section 3: each cycle, order what minimises that cycle's expected cost.
    Optimal => Traits {
        name: "optimal",
        paper_rule: Some(PaperRule::Optimal),
        fixed_accounting: None,
        user_levels: &[],
        is_searched: false,
        uses_costs: true,
        uses_moving_average: false,
        relative_time: 300,
    },
    /// Section 4: each retailer orders for itself, with lead time T + λᵢ.
    Decentralized => Traits {
        name: "decentralized",
        paper_rule: Some(PaperRule::Decentralized),
        fixed_accounting: None,
        user_levels: &[],
        is_searched: false,
        uses_costs: true,
        uses_moving_average: false,
        relative_time: 1,
    },
    /// Negative orders and allocations are allowed, so the cost is the lower bound.
    Relaxed => Traits {
        name: "relaxed",
        paper_rule: Some(PaperRule::Relaxed),
        fixed_accounting: None,
        user_levels: &[],
        is_searched: false,
        uses_costs: true,
        uses_moving_average: false,
        relative_time: 1,
    },
    /// The hybrid rebuilt on the full accounting, whichever accounting is charged.
    FullHybrid => Traits {
        name: "full-hybrid",
        paper_rule: Some(PaperRule::BaseStock),
        fixed_accounting: Some(Accounting::Full),
        user_levels: &[Parameter::BaseStock, Parameter::ReorderPoint],
        is_searched: false,
        uses_costs: true,
        uses_moving_average: false,
        relative_time: 2,
    },
    /// The system orders up to one level, each retailer is shipped up to its own, and a shortage is shared by
    /// marginal cost. The levels are the best that a search finds.
    Echelon => Traits {
        name: "echelon",
        paper_rule: None,
        fixed_accounting: None,
        user_levels: &[],
        is_searched: true,
        uses_costs: true,
        uses_moving_average: false,
        relative_time: 1,
    },
    /// The best that we can do: a rule with a few parameters found by search, or whichever other policy beats it.
    Tuned => Traits {
        name: "tuned",
        paper_rule: None,
        fixed_accounting: None,
        user_levels: &[],
        is_searched: true,
        uses_costs: true,
        uses_moving_average: false,
        relative_time: 1,
    },
    /// A planner's spreadsheet: order up to so many periods of expected demand, and share a shortage in proportion.
    Cover => Traits {
        name: "cover",
        paper_rule: None,
        fixed_accounting: None,
        user_levels: &[Parameter::CoverPeriods],
        is_searched: false,
        uses_costs: false,
        uses_moving_average: true,
        relative_time: 1,
    },
}

impl Policy {
    /// The accounting whose costs the policy's decisions minimise, when `charged` is what is paid.
    pub(crate) fn follows(self, charged: Accounting) -> Accounting {
        self.traits().fixed_accounting.unwrap_or(charged)
    }

    /// Whether it is one of the paper's, which decide as if the system were within the paper's model.
    pub(crate) fn is_from_paper(self) -> bool {
        self.traits().paper_rule.is_some()
    }

    /// Whether a `level` that the user gives has an effect on it.
    pub(crate) fn accepts(self, level: Parameter) -> bool {
        self.traits().user_levels.contains(&level)
    }

    /// Whether it may order and ship negative amounts, which no real warehouse can.
    pub(crate) fn takes_stock_back(self) -> bool {
        self.traits().paper_rule == Some(PaperRule::Relaxed)
    }

    /// Whether each order is earmarked for its retailers from the moment that it is placed.
    pub(crate) fn earmarks_orders(self) -> bool {
        self.traits().paper_rule == Some(PaperRule::Decentralized)
    }

    /// Whether each order is found from a sample of future demand, which takes much time and memory.
    pub(crate) fn samples_demand(self) -> bool {
        self.traits().paper_rule == Some(PaperRule::Optimal)
    }
}
