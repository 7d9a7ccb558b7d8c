//! An experiment's runs: which are wanted, which are known already, and computing the rest on the pool.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::journal::short_hash;
use super::shard::SweepShard;
use super::{Experiment, Journal, Results, Shard, memory};
use crate::design::Case;
use crate::diagnostics::{Notes, Problem};
use crate::pool::Pool;
use crate::simulation::{Digest, Run, SystemKey};

/// One replication of one case.
#[derive(Clone, Copy)]
pub struct PendingRun<'a> {
    case: Case<'a>,
    replication: u32,
    identity: Digest,
    /// Its time in rough units, and how much of that is its share of the search for the case's policy.
    pub work: u64,
    search_work: u64,
    /// In bytes.
    memory: u64,
}

pub struct Sweep<'a> {
    pub experiment: &'a Experiment,
    /// The part of the sweep that this process does, unless it does all.
    pub share: Option<SweepShard>,
    /// The key of each case's system.
    systems: Vec<SystemKey>,
    /// The runs that are still to be computed, longest first.
    pub pending: Vec<PendingRun<'a>>,
    finished: HashMap<Digest, Run>,
    journal: Option<Journal>,
    /// The runs that the journal has, if they are to be computed again. One that comes out the same is not recorded twice.
    recorded: HashMap<Digest, Run>,
}

impl<'a> Sweep<'a> {
    /// Lists the runs of an experiment that has passed its design's `check_runs`.
    pub fn new(experiment: &'a Experiment, shard: Option<Shard>) -> Result<Self, Problem> {
        let cases: Vec<Case> = experiment.design.cases().collect();
        let measure = |&case: &Case| {
            let system = experiment.design.system(case)?;
            let simulation = experiment.design.simulation(case);
            let search_work = simulation.search_work(&system).div_ceil(simulation.replications.into());
            let work = simulation.work(&system) + search_work;
            Ok((simulation.key(&system), (work, search_work, memory::of_run(&system))))
        };
        let (systems, works): (Vec<SystemKey>, Vec<(u64, u64, u64)>) =
            cases.par_iter().map(measure).collect::<Result<_, Problem>>()?;
        let mut jobs = Vec::new();
        for ((&case, &system), (work, search_work, memory)) in cases.iter().zip(&systems).zip(works) {
            let simulation = experiment.design.simulation(case);
            for replication in 0..simulation.replications {
                let identity = simulation.run_identity(system, replication);
                jobs.push(PendingRun { case, replication, identity, work, search_work, memory });
            }
        }
        let mut seen = HashSet::new();
        jobs.retain(|job| seen.insert(job.identity));
        jobs.sort_by_key(|job| Reverse(job.work));
        let all_runs = || jobs.iter().fold(Digest::of(b""), |digest, job| digest.with(job.identity.to_string()));
        let share = shard.map(|shard| SweepShard { shard, sweep: short_hash(all_runs()) });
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
            notes.add(
                &self.experiment.design.path,
                format_args!("its journal's files were not merged: {}", problem.cause),
            );
        }
        self.pending.retain(|job| !recovered.runs.contains_key(&job.identity));
        self.finished = recovered.runs;
        self.journal = Some(journal);
        Ok(recovered.shards.len())
    }

    /// Records runs in `journal` from now on, but computes them all.
    pub fn start_afresh(&mut self, journal: Journal) -> Result<(), Problem> {
        let pending = self.pending.clone();
        self.resume(journal, &mut Notes::default())?;
        self.pending = pending;
        self.recorded = std::mem::take(&mut self.finished);
        Ok(())
    }

    pub fn finished(&self) -> usize {
        self.finished.len()
    }

    /// Computes every pending run on the current pool, telling `advance` of each further amount of
    /// [`PendingRun::work`] that is done, and calling `finish_one` after each run.
    pub fn compute(
        sweeps: &mut [Self],
        advance: impl Fn(f64) + Sync,
        finish_one: impl Fn() + Sync,
    ) -> Result<(), Problem> {
        // Each run is queued with the index of the sweep that owns it.
        let mut queue: Vec<(usize, PendingRun)> = Vec::new();
        for (owner, sweep) in sweeps.iter_mut().enumerate() {
            queue.extend(std::mem::take(&mut sweep.pending).into_iter().map(|job| (owner, job)));
        }
        queue.sort_by_key(|(_, job)| Reverse(job.work));
        Self::check_memory(sweeps, &queue)?;
        // The replications of a case stand side by side, and share one search.
        let share_a_search = |(owner, job): &(usize, PendingRun), (next_owner, next): &(usize, PendingRun)| {
            job.search_work > 0 && owner == next_owner && job.case.number == next.case.number
        };
        let finished: Vec<_> = sweeps.iter_mut().map(|sweep| Mutex::new(std::mem::take(&mut sweep.finished))).collect();
        // `par_bridge` hands out one task at a time in order, so no thread is left with a long one at the end.
        queue.chunk_by(share_a_search).par_bridge().try_for_each(|task| {
            let (owner, _) = task[0];
            let jobs: Vec<PendingRun> = task.iter().map(|&(_, job)| job).collect();
            let runs = sweeps[owner].run(&jobs, &advance, &finish_one)?;
            finished[owner].lock().unwrap_or_else(PoisonError::into_inner).extend(runs);
            Ok::<(), Problem>(())
        })?;
        for (sweep, runs) in sweeps.iter_mut().zip(finished) {
            sweep.finished = runs.into_inner().unwrap_or_else(PoisonError::into_inner);
        }
        sweeps.iter_mut().filter_map(|sweep| sweep.journal.take()).try_for_each(Journal::close)
    }

    fn check_memory(sweeps: &[Self], queue: &[(usize, PendingRun)]) -> Result<(), Problem> {
        let mut by_size: Vec<&(usize, PendingRun)> = queue.iter().collect();
        by_size.sort_by_key(|(_, job)| Reverse(job.memory));
        // A search has a trial run on every thread.
        let at_once = |job: &PendingRun| if job.search_work > 0 { rayon::current_num_threads() } else { 1 };
        let runs = by_size.iter().flat_map(|(_, job)| std::iter::repeat_n(job.memory, at_once(job)));
        memory::check(runs).map_err(|problem| problem.in_file(&sweeps[by_size[0].0].experiment.design.path))
    }

    /// Computes `jobs`, which are replications of one case.
    fn run(
        &self,
        jobs: &[PendingRun],
        advance: &(dyn Fn(f64) + Sync),
        finish_one: &(dyn Fn() + Sync),
    ) -> Result<Vec<(Digest, Run)>, Problem> {
        let PendingRun { case, work, search_work, .. } = jobs[0];
        let design = &self.experiment.design;
        let system = design.system(case)?;
        let simulation = design.simulation(case);
        let advance_search = |share: f64| advance(share * search_work as f64 * jobs.len() as f64);
        let advance_run = |share: f64| advance(share * (work - search_work) as f64);
        let spec = simulation.tune(&system, &Pool, &advance_search);
        let run = |job: &PendingRun| {
            let run = simulation.run_once(&system, &spec, job.replication, &advance_run);
            let run = run.map_err(|error| design.blame(case, error))?;
            let is_recorded = self.recorded.get(&job.identity) == Some(&run);
            if let Some(journal) = &self.journal
                && !is_recorded
            {
                journal.record(job.identity, &run)?;
            }
            finish_one();
            Ok((job.identity, run))
        };
        jobs.par_iter().with_max_len(1).map(run).collect()
    }

    /// The results of a whole sweep that has been computed.
    pub fn results(self) -> Result<Results<'a>, Problem> {
        Results::new(self.experiment, &self.systems, &self.finished)
    }
}
