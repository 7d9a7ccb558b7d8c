//! The environment: copies of a system, their demands, and the path that steps them.

use super::operations::Operations;
use super::vectors::Vectors;
use super::{Step, action, observation};
use crate::model::{Clock, Error, Parameter, System};
use crate::simulation::Simulation;
use crate::simulation::demand::block_periods;
use crate::simulation::demand::streams::Streams;

/// The numbers that all copies together may keep, which take 8 bytes each.
const MAX_NUMBERS: u64 = 250_000_000;

/// Copy i meets the demands of replication i. Every array has one row for each copy.
#[derive(Clone)]
pub struct Environment {
    pub(super) system: System,
    simulation: Simulation,
    stocks: Stocks,
    demands: Streams,
    /// The resets so far.
    pub(super) episode: u64,
}

#[derive(Clone)]
enum Stocks {
    Operations(Operations),
    Vectors(Vectors),
}

impl Environment {
    /// So many `copies` of a system that has passed [`Simulation::check_measurement`].
    pub(crate) fn new(system: System, simulation: Simulation, copies: u64) -> Result<Self, Error> {
        check_size(&system, copies)?;
        let demands = streams(&system, simulation, copies as usize);
        Ok(Self { stocks: Stocks::opening(&system, demands.count()), system, simulation, demands, episode: 0 })
    }

    /// The number of copies.
    pub fn copies(&self) -> usize {
        self.demands.count()
    }

    /// Puts every copy back to the opening stock in period 0. Without a `seed`, their demands go on from where they
    /// were.
    pub fn reset(&mut self, seed: Option<u64>) {
        if let Some(seed) = seed {
            self.demands = streams(&self.system, self.simulation.seed(seed), self.copies());
        }
        self.stocks = Stocks::opening(&self.system, self.copies());
        self.episode += 1;
    }

    /// What each copy's policy may know now.
    pub fn observations(&self) -> Vec<f64> {
        match &self.stocks {
            Stocks::Operations(operations) => operations.observations(&self.system),
            Stocks::Vectors(vectors) => vectors.observations(&self.system),
        }
    }

    /// The least and the most of each part of an observation.
    pub fn observation_range(&self) -> [Vec<f64>; 2] {
        observation::range(&self.system)
    }

    /// More than a sensible policy would order, and ship to each retailer.
    pub fn ample_action(&self) -> Vec<f64> {
        action::ample(&self.system)
    }

    /// One period. Each row of `actions` has the order and then each retailer's shipment.
    ///
    /// # Errors
    /// Unless there is a whole row of finite numbers for each copy. Nothing has then changed.
    pub fn step(&mut self, actions: &[f64]) -> Result<Step, Error> {
        action::check(actions, self.copies(), self.system.retailers().len())?;
        let demands = self.demands.next_period();
        match &mut self.stocks {
            Stocks::Operations(operations) => operations.step(&self.system, actions, demands),
            Stocks::Vectors(vectors) => Ok(vectors.step(&self.system, actions, demands)),
        }
    }

    pub(super) fn clock(&self) -> Clock {
        match &self.stocks {
            Stocks::Operations(operations) => operations.clock(),
            Stocks::Vectors(vectors) => vectors.clock,
        }
    }
}

impl Stocks {
    fn opening(system: &System, copies: usize) -> Self {
        if Vectors::covers(system) {
            Self::Vectors(Vectors::opening(system, copies))
        } else {
            Self::Operations(Operations::opening(system, copies))
        }
    }
}

pub(super) fn check_size(system: &System, copies: u64) -> Result<(), Error> {
    Parameter::Replications.check_as("the number of copies", copies as f64)?;
    let retailers = system.retailers().len();
    let each = 2 * block_periods(retailers) * retailers + 4 * observation::len(system);
    Parameter::Replications.check_size("copies × the numbers that each keeps", copies * each as u64, MAX_NUMBERS)
}

pub(super) fn streams(system: &System, simulation: Simulation, copies: usize) -> Streams {
    let key = simulation.key(system).demands;
    Streams::new(simulation.demand(system, 0), (0..copies as u32).map(|copy| simulation.run_seed(key, copy)))
}
