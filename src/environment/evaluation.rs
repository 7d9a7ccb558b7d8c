//! A policy from outside, measured as a simulation measures ours, with the replications side by side.

use super::action;
use super::copies::{check_size, streams};
use super::operations::Operations;
use crate::model::{Error, System};
use crate::simulation::demand::streams::Streams;
use crate::simulation::schedule::Schedule;
use crate::simulation::{Batch, Comparison, Run, Simulation, Totals};

/// One copy of a system for each replication, and the record of its periods.
pub struct Evaluation {
    system: System,
    simulation: Simulation,
    operations: Operations,
    demands: Streams,
    /// The cycles of the warm-up and then of each batch.
    stages: Vec<u64>,
    stage: usize,
    periods_in_stage: u64,
    totals: Vec<Totals>,
    batches: Vec<Vec<Batch>>,
}

impl Evaluation {
    pub fn new(system: System, simulation: Simulation) -> Result<Self, Error> {
        check_size(&system, simulation.replications.into())?;
        let demands = streams(&system, simulation, simulation.replications as usize);
        let schedule = Schedule::new(&system, simulation.periods);
        let copies = demands.count();
        Ok(Self {
            operations: Operations::opening(&system, copies),
            system,
            simulation,
            demands,
            stages: [schedule.warm_up_cycles].into_iter().chain(schedule.batch_cycles()).collect(),
            stage: 0,
            periods_in_stage: 0,
            totals: vec![Totals::default(); copies],
            batches: (0..copies).map(|_| Vec::new()).collect(),
        })
    }

    pub fn copies(&self) -> usize {
        self.demands.count()
    }

    /// As an environment's, until the runs are over.
    pub fn observations(&self) -> Option<Vec<f64>> {
        (self.stage < self.stages.len()).then(|| self.operations.observations(&self.system))
    }

    pub fn step(&mut self, actions: &[f64]) -> Result<(), Error> {
        let Some(&cycles) = self.stages.get(self.stage) else { return Ok(()) };
        let system = &self.system;
        action::check(actions, self.copies(), system.retailers().len())?;
        self.operations.advance(system, actions, self.demands.next_period(), &mut self.totals)?;
        self.periods_in_stage += 1;
        if self.periods_in_stage == cycles * u64::from(system.cycle_length()) {
            for (totals, batches) in self.totals.iter_mut().map(std::mem::take).zip(&mut self.batches) {
                let is_warm_up = self.stage == 0;
                if !is_warm_up {
                    batches.push(Batch::of(system, &totals, cycles as f64));
                }
            }
            self.stage += 1;
            self.periods_in_stage = 0;
        }
        Ok(())
    }

    /// Against the `baseline` runs of the simulation's own policy, once the runs are over.
    pub fn comparison(&self, baseline: &[Run]) -> Option<Comparison> {
        (self.stage == self.stages.len()).then(|| {
            let runs: Vec<Run> = self.batches.iter().map(|batches| Run::of(&self.system, batches, None)).collect();
            Comparison::new(&self.system, &self.simulation, &runs, baseline)
        })
    }
}
