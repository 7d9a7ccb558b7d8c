//! How each retailer's normal score becomes its demand. With correlated scores this is a Gaussian copula.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::counts::Counts;
use super::sampler::Gamma;
use crate::model::{DemandDistribution, Error, ErrorKind, Parameter, Retailer, System, grouped, limit};
use crate::numeric::counts;
use crate::numeric::gamma::{self, Quantiles};

pub enum Marginals {
    Normal,
    ClippedNormal,
    /// Independent gamma demand is drawn by rejection, which needs no table.
    Gamma(Vec<Gamma>),
    /// Each retailer's mean, and its quantiles unless its demand is certain.
    CorrelatedGamma(Vec<(f64, Option<Arc<Quantiles>>)>),
    Counts(Vec<Arc<Counts>>),
}

impl Marginals {
    pub fn new(system: &System) -> Self {
        let retailers = system.retailers();
        match system.demand_distribution() {
            DemandDistribution::Normal => Self::Normal,
            DemandDistribution::ClippedNormal => Self::ClippedNormal,
            DemandDistribution::Gamma if system.demand_correlation() == 0.0 => {
                Self::Gamma(retailers.iter().map(|store| Gamma::new(store.demand_mean(), store.demand_sd())).collect())
            }
            DemandDistribution::Gamma => {
                let quantiles =
                    |mean: f64, sd: f64| (sd > 0.0).then(|| Arc::new(Quantiles::new(mean / sd * mean / sd)));
                Self::CorrelatedGamma(shared(retailers, |mean, sd| (mean, quantiles(mean, sd))))
            }
            DemandDistribution::Poisson => Self::Counts(shared(retailers, |mean, _| Arc::new(Counts::new(mean, mean)))),
            DemandDistribution::NegativeBinomial => {
                Self::Counts(shared(retailers, |mean, sd| Arc::new(Counts::new(mean, sd * sd))))
            }
        }
    }

    /// Refuses demand whose tables would take too much time and memory.
    pub fn check(system: &System) -> Result<(), Error> {
        let size_of_one: fn(f64, f64) -> u64 = match system.demand_distribution() {
            distribution if distribution.is_discrete() => counts::table_size,
            DemandDistribution::Gamma if system.demand_correlation() != 0.0 => |_, _| gamma::TABLE_SIZE,
            _ => return Ok(()),
        };
        let mut seen = HashSet::new();
        let distinct = system.retailers().iter().filter(|retailer| seen.insert(key(retailer)));
        let sizes = distinct.map(|store| size_of_one(store.demand_mean(), store.demand_sd()));
        let size = sizes.fold(0, u64::saturating_add);
        if size <= limit::DEMAND_TABLES {
            return Ok(());
        }
        let size = grouped(size);
        let limit = grouped(limit::DEMAND_TABLES);
        let cause = format!("this demand needs tables of {size} entries, past the limit of {limit}");
        let fix = "use demand_distribution = \"clipped-normal\", count in larger units, or have fewer retailers";
        Err(Error::new(ErrorKind::TooLarge, Parameter::Distribution, cause, fix))
    }
}

fn key(retailer: &Retailer) -> [u64; 2] {
    [retailer.demand_mean(), retailer.demand_sd()].map(f64::to_bits)
}

/// A table for each retailer, made once for each mean and standard deviation.
fn shared<T: Clone>(retailers: &[Retailer], make: impl Fn(f64, f64) -> T) -> Vec<T> {
    let mut made = HashMap::new();
    let table = |store: &Retailer| {
        made.entry(key(store)).or_insert_with(|| make(store.demand_mean(), store.demand_sd())).clone()
    };
    retailers.iter().map(table).collect()
}
