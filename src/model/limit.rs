//! Sizes past which a request is refused. `docs/reference/limits.md` lists them for users.

pub const RETAILERS: u64 = 100_000;
/// Any one lead time, and the cycle length.
pub const DURATION: u64 = 100_000;
/// Retailers × the longest time from order to shelf: a simulation keeps one number for each.
pub const PIPELINE: u64 = 125_000_000;
/// Retailers × cycle length under the full accounting, whose cost has a term for each.
pub const FULL_COST_TERMS: u64 = 1_000_000;
/// Retailers × orders in transit under the optimal policy, which samples demand for each.
pub const LOOKAHEAD: u64 = 100_000;
pub const PERIODS: u64 = 10_000_000_000;
pub const REPLICATIONS: u64 = 100_000;
/// Retailers × periods in one run, warm-up included.
pub const RUN_SIZE: u64 = 10_000_000_000_000;
/// Retailers × periods in each of a search's hundred or so trial runs, warm-up included.
pub const SEARCH_SIZE: u64 = 200_000_000;
/// Entries in the tables that turn normal draws into whole units, or into correlated gamma demand.
pub const DEMAND_TABLES: u64 = 20_000_000;
/// Entries in the tables of demand behind a lower bound outside the paper's model: a few seconds of work.
pub const BOUND_TABLES: u64 = 20_000_000;
