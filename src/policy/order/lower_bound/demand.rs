//! Demand over several periods, at one retailer and at all of them together.

use std::collections::BTreeMap;

use super::cells::Extent;
use super::table::Table;
use crate::model::{DemandDistribution, Retailer, System};
use crate::numeric::counts;

/// Adding two tables takes about as long for this many pairs of points as one entry of a table does.
const PAIRS_PER_ENTRY: u64 = 50;
/// An entry of the total demand's table is read at each step of the search for a level, and so counts as this many.
const SEARCH_WEIGHT: u64 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Normal,
    Gamma,
    Counts,
}

/// A member of a family that is closed under sums, so long as the ratio of variance to mean is the same.
#[derive(Clone, Copy)]
pub struct Demand {
    family: Family,
    mean: f64,
    variance: f64,
}

impl Demand {
    /// One period's demand at `retailer`, as a simulation draws it.
    pub fn at(system: &System, retailer: &Retailer) -> Self {
        let mean = retailer.demand_mean();
        let variance = retailer.demand_sd() * retailer.demand_sd();
        let (family, variance) = match system.demand_distribution() {
            DemandDistribution::Normal => (Family::Normal, variance),
            DemandDistribution::Gamma => (Family::Gamma, variance),
            DemandDistribution::Poisson => (Family::Counts, mean),
            DemandDistribution::NegativeBinomial => (Family::Counts, variance.max(mean)),
            DemandDistribution::ClippedNormal => unreachable!("clipped normal demand has no bound"),
        };
        Self { family, mean, variance }
    }

    pub fn over(self, periods: u32) -> Self {
        Self { mean: f64::from(periods) * self.mean, variance: f64::from(periods) * self.variance, ..self }
    }

    fn extent(self) -> Extent {
        let Self { family, mean, variance } = self;
        match family {
            Family::Normal => Extent { variance, ..Extent::STANDARD_NORMAL },
            _ => Extent { mean, variance, dispersion: if mean > 0.0 { variance / mean } else { 0.0 } },
        }
    }

    pub fn table(self) -> Table {
        match self.family {
            _ if self.variance == 0.0 => Table::certain(self.extent()),
            Family::Normal => Table::normal(self.variance),
            Family::Gamma => Table::gamma(self.extent()),
            Family::Counts => Table::counts(self.extent()),
        }
    }

    /// About how many entries its table is made from.
    pub fn entries(self) -> u64 {
        match self.family {
            Family::Counts => counts::table_size(self.mean, self.variance.sqrt()),
            _ => self.extent().cells(),
        }
    }
}

/// The demand at all retailers together.
pub struct TotalDemand {
    /// Independent parts of one period's demand, as few as closed forms allow.
    parts: Vec<Demand>,
    /// If there are several parts, the tables made so far, by their number of periods.
    tables: BTreeMap<u32, Table>,
}

impl TotalDemand {
    pub fn new(system: &System) -> Self {
        let mut by_dispersion: BTreeMap<u64, Demand> = BTreeMap::new();
        for demand in system.retailers().iter().map(|retailer| Demand::at(system, retailer)) {
            let nothing = demand.over(0);
            let part = by_dispersion.entry(demand.extent().dispersion.to_bits()).or_insert(nothing);
            part.mean += demand.mean;
            part.variance += demand.variance;
        }
        let mut parts: Vec<Demand> = by_dispersion.into_values().collect();
        if let [only @ Demand { family: Family::Normal, .. }] = &mut parts[..] {
            // Only normal demand may be correlated, and its sum is still normal.
            only.variance = system.total_variance();
        }
        Self { parts, tables: BTreeMap::new() }
    }

    pub fn over(&mut self, periods: u32) -> Table {
        if self.parts.len() == 1 || periods == 0 {
            return self.parts[0].over(periods).table();
        }
        if !self.tables.contains_key(&periods) {
            // Each sum loses a little variance, and halving keeps the chain of sums short.
            let table = match periods {
                1 => sum_of(&self.parts),
                _ => self.over(periods / 2).plus(&self.over(periods - periods / 2)),
            };
            self.tables.insert(periods, table);
        }
        self.tables[&periods].clone()
    }

    /// About how many entries it takes to make `count` tables of up to this many `periods`.
    pub fn entries(&self, count: u64, periods: u32) -> u64 {
        if let [only] = self.parts[..] {
            return (SEARCH_WEIGHT * count).saturating_mul(only.over(periods).entries());
        }
        let of_sum = |cells: u64| cells * cells / PAIRS_PER_ENTRY;
        let of_part = |part: &Demand| part.entries().saturating_add(of_sum(part.entries().min(part.extent().cells())));
        let total = self.parts.iter().map(|part| part.extent()).reduce(Extent::plus).map_or(0, Extent::cells);
        // Each halving of the periods takes up to two sums.
        let sums = count + 2 * u64::from(periods.ilog2());
        self.parts.iter().map(of_part).fold(count * SEARCH_WEIGHT * total + sums * of_sum(total), u64::saturating_add)
    }
}

fn sum_of(parts: &[Demand]) -> Table {
    if let [only] = parts {
        return only.table();
    }
    let (first, second) = parts.split_at(parts.len() / 2);
    sum_of(first).plus(&sum_of(second))
}
