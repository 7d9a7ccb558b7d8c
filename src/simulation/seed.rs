//! Seeds and identities, hashed from everything that they should depend on and nothing else.

use std::fmt;

use rand_pcg::Pcg64Dxsm;
use sha2::{Digest as _, Sha256};

use crate::model::{Choice, Retailer, System};

/// A SHA-256 digest, which no release of any library will change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Digest([u8; 32]);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self(Sha256::digest(bytes).into())
    }

    /// Reads a digest as it is displayed.
    pub fn from_hex(text: &str) -> Option<Self> {
        let (high, low) = text.split_at_checked(32).filter(|_| text.len() == 64)?;
        let halves = [u128::from_str_radix(high, 16).ok()?, u128::from_str_radix(low, 16).ok()?];
        halves.map(u128::to_be_bytes).as_flattened().try_into().ok().map(Self)
    }

    /// Of all that describes the demand.
    fn of_demand(system: &System) -> Self {
        let moments = system.retailers().iter().flat_map(|retailer| [retailer.demand_mean(), retailer.demand_sd()]);
        let bytes: Vec<u8> = moments.chain([system.demand_correlation()]).flat_map(f64::to_le_bytes).collect();
        Self::of(&bytes).with(system.demand_distribution().name())
    }

    /// Of every parameter that the paper's model has. Retailers' names and positions are not among them.
    fn of_paper_parameters(system: &System) -> Self {
        let mut hasher = Sha256::new();
        hasher.update(system.demand_distribution().name());
        let mut add = |values: &[f64]| values.iter().for_each(|value| hasher.update(value.to_le_bytes()));
        add(&[
            system.order_lead_time().into(),
            system.cycle_length().into(),
            system.order_cost(),
            system.demand_correlation(),
        ]);
        for retailer in system.retailers() {
            // No field is left out, so that the compiler asks where a new one belongs.
            let Retailer { demand_mean, demand_sd, lead_time, costs } = *retailer;
            add(&[demand_mean, demand_sd, lead_time.into(), costs.holding(), costs.shortage()]);
        }
        Self(hasher.finalize().into())
    }

    /// Of this digest followed by `bytes`.
    pub fn with(self, bytes: impl AsRef<[u8]>) -> Self {
        Self(Sha256::new().chain_update(self.0).chain_update(bytes).finalize().into())
    }

    /// Both the state and the stream are hashed: streams that differ only in number can be correlated.
    pub fn generator(self) -> Pcg64Dxsm {
        let halves = self.0.as_chunks::<16>().0;
        Pcg64Dxsm::new(u128::from_le_bytes(halves[0]), u128::from_le_bytes(halves[1]))
    }
}

/// What a system adds to the seeds and the identities of its runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SystemKey {
    /// Systems that share this meet the same demands.
    pub demands: Digest,
    /// Of everything about the system. In the paper's model, and without common demands, it is the same digest.
    pub identity: Digest,
}

impl SystemKey {
    pub fn new(system: &System, common_demands: bool) -> Self {
        let paper = Digest::of_paper_parameters(system);
        let mut identity = if common_demands { paper.with("common_demands") } else { paper };
        system.each_extension(|parameter, value| identity = identity.with(parameter.name()).with(value.to_le_bytes()));
        Self { demands: if common_demands { Digest::of_demand(system) } else { paper }, identity }
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.as_chunks().0.iter().try_for_each(|&half| write!(out, "{:032x}", u128::from_be_bytes(half)))
    }
}
