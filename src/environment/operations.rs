//! Copies of a system, each stepped through the one period loop.

use super::action::Action;
use super::{Step, observation};
use crate::model::{Clock, Error, Stock, System};
use crate::policy::Forecast;
use crate::simulation::{Operation, Totals};

#[derive(Clone)]
pub struct Operations {
    forecast: Forecast,
    copies: Vec<Operation>,
}

impl Operations {
    pub fn opening(system: &System, copies: usize) -> Self {
        Self { forecast: Forecast::of(system), copies: vec![Operation::new(system, Stock::opening(system), 0); copies] }
    }

    pub fn clock(&self) -> Clock {
        self.copies[0].clock
    }

    pub fn observations(&self, system: &System) -> Vec<f64> {
        let mut observations = Vec::with_capacity(self.copies.len() * observation::len(system));
        let writer = observation::ObservationWriter::new(system, self.clock());
        for operation in self.copies.iter() {
            writer.write(&operation.stock, &mut observations);
        }
        observations
    }

    pub fn step(&mut self, system: &System, actions: &[f64], demands: &[f64]) -> Result<Step, Error> {
        let mut totals = vec![Totals::default(); self.copies.len()];
        self.advance(system, actions, demands, &mut totals)?;
        Ok(Step {
            observations: self.observations(system),
            rewards: totals.iter().map(|totals| 0.0 - totals.cost(system)).collect(),
            demands: demands.to_vec(),
            unmet: totals.iter().map(|totals| totals.retailers.unmet).collect(),
        })
    }

    /// Adds one period to each copy's `totals`.
    pub fn advance(
        &mut self,
        system: &System,
        actions: &[f64],
        demands: &[f64],
        totals: &mut [Totals],
    ) -> Result<(), Error> {
        let count = system.retailers().len();
        let rows = actions.chunks_exact(1 + count).zip(demands.chunks_exact(count));
        for ((operation, totals), (action, demands)) in self.copies.iter_mut().zip(totals).zip(rows) {
            operation.decide(system, &self.forecast, &mut Action(action))?;
            operation.sell(system, demands.iter().copied().map(Some), totals);
        }
        Ok(())
    }
}
