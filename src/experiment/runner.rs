//! An experiment's runs: which are wanted, which are known already, and computing the rest on the pool.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::journal::short_hash;
use super::shard::Share;
use super::{Case, Experiment, Journal, Results, Shard};
use crate::input::{Notes, Problem};
use crate::simulation::{Digest, Run};

/// One replication of one case.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    case: Case<'a>,
    replication: u32,
    identity: Digest,
    /// Its time, in rough units.
    pub work: u64,
}

pub struct Sweep<'a> {
    pub experiment: &'a Experiment,
    /// The part of the sweep that this process does, unless it does all.
    pub share: Option<Share>,
    /// The digest of each case's system.
    systems: Vec<Digest>,
    /// The runs that are still to be computed, longest first.
    pub pending: Vec<Job<'a>>,
    finished: HashMap<Digest, Run>,
    journal: Option<Journal>,
    /// The runs that the journal has, if they are to be computed again. One that comes out the same is not recorded twice.
    recorded: HashMap<Digest, Run>,
}

impl<'a> Sweep<'a> {
    /// Lists the runs of an experiment that has passed [`Experiment::check_runs`].
    pub fn new(experiment: &'a Experiment, shard: Option<Shard>) -> Result<Self, Problem> {
        let cases: Vec<Case> = experiment.cases().collect();
        let measure = |&case: &Case| {
            experiment
                .system(case)
                .map(|system| (Digest::of_system(&system), experiment.simulation(case).work(&system)))
        };
        let (systems, works): (Vec<Digest>, Vec<u64>) = cases.par_iter().map(measure).collect::<Result<_, _>>()?;
        let mut jobs = Vec::new();
        for ((&case, &system), work) in cases.iter().zip(&systems).zip(works) {
            let simulation = experiment.simulation(case);
            let job =
                |replication| Job { case, replication, identity: simulation.run_identity(system, replication), work };
            jobs.extend((0..simulation.replications).map(job));
        }
        let mut seen = HashSet::new();
        jobs.retain(|job| seen.insert(job.identity));
        jobs.sort_by_key(|job| Reverse(job.work));
        let all_runs = || jobs.iter().fold(Digest::of(b""), |digest, job| digest.with(job.identity.to_string()));
        let share = shard.map(|shard| Share { shard, sweep: short_hash(all_runs()) });
        // Dealing the sorted runs out in turn evens the shares, whatever has been finished.
        let Shard { index, count } = shard.unwrap_or(Shard { index: 0, count: 1 });
        let pending = jobs.into_iter().skip(index).step_by(count).collect();
        Ok(Self {
            experiment,
            share,
            systems,
            pending,
            finished: HashMap::new(),
            journal: None,
            recorded: HashMap::new(),
        })
    }

    /// Records runs in `journal` from now on, and takes the finished ones from it. Returns the
    /// number of shards that had any.
    pub fn resume(&mut self, journal: Journal, notes: &mut Notes) -> Result<usize, Problem> {
        let wanted: HashSet<Digest> = self.pending.iter().map(|job| job.identity).collect();
        let recovered = journal.recover(|identity| wanted.contains(identity), notes)?;
        if let Err(problem) = journal.tidy() {
            notes.add(&self.experiment.path, format_args!("its journal's files were not merged: {}", problem.cause));
        }
        self.pending.retain(|job| !recovered.runs.contains_key(&job.identity));
        (self.finished, self.journal) = (recovered.runs, Some(journal));
        Ok(recovered.shards.len())
    }

    /// Records runs in `journal` from now on, but computes them all.
    pub fn start_afresh(&mut self, journal: Journal) -> Result<(), Problem> {
        let pending = self.pending.clone();
        self.resume(journal, &mut Notes::default())?;
        (self.pending, self.recorded) = (pending, std::mem::take(&mut self.finished));
        Ok(())
    }

    pub fn finished(&self) -> usize {
        self.finished.len()
    }

    /// Computes every pending run on the current pool, telling `advance` of each further amount of
    /// [`Job::work`] that is done, and calling `finish_one` after each run.
    pub fn compute(
        sweeps: &mut [Self],
        advance: impl Fn(f64) + Sync,
        finish_one: impl Fn() + Sync,
    ) -> Result<(), Problem> {
        let take = |(owner, sweep): (usize, &mut Self)| {
            std::mem::take(&mut sweep.pending).into_iter().map(move |job| (owner, job))
        };
        let mut queue: Vec<(usize, Job)> = sweeps.iter_mut().enumerate().flat_map(take).collect();
        queue.sort_by_key(|(_, job)| Reverse(job.work));
        // A bridge hands out one job at a time in order, so no thread is left with a long run at the end.
        let done = queue.into_iter().par_bridge().map(|(owner, job)| {
            let run = sweeps[owner].run(&job, &|share| advance(share * job.work as f64))?;
            finish_one();
            Ok((owner, job.identity, run))
        });
        for (owner, identity, run) in done.collect::<Result<Vec<_>, Problem>>()? {
            sweeps[owner].finished.insert(identity, run);
        }
        sweeps.iter_mut().filter_map(|sweep| sweep.journal.take()).try_for_each(Journal::close)
    }

    fn run(&self, job: &Job, progress: &dyn Fn(f64)) -> Result<Run, Problem> {
        let run = self.experiment.simulation(job.case).run_once(
            &self.experiment.system(job.case)?,
            job.replication,
            progress,
        );
        if let Some(journal) = self.journal.as_ref().filter(|_| self.recorded.get(&job.identity) != Some(&run)) {
            journal.record(job.identity, &run)?;
        }
        Ok(run)
    }

    /// The results of a whole sweep that has been computed.
    pub fn results(self) -> Result<Results<'a>, Problem> {
        Results::new(self.experiment, &self.systems, &self.finished)
    }
}
