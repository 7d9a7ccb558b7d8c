//! The replays on which the candidates for one fitting's settings are judged.

use std::ops::Range;

use rayon::prelude::*;

use super::chain::Chain;
use super::knowledge::Pools;
use super::run::{self, PeriodResult, Run};
use super::sample::{TRIAL_SIZE, sample};
use super::settings::Settings;
use super::supply::Supply;
use crate::design::Factor;
use crate::diagnostics::Problem;
use crate::model::System;
use crate::planning::forecast::{Season, Timeline};
use crate::planning::stock::Holdings;
use crate::pool::Progress;

/// The periods, after the first delivery, that a trial is given to settle down from empty shelves.
const WARM_UP_PERIODS: usize = 3;
/// Fewer periods than this are too few to judge by.
const MIN_SCORED_PERIODS: usize = 6;
/// About the trials in a search.
const TRIALS: f64 = 100.0;

pub struct Trials<'a> {
    chain: &'a Chain,
    /// Each product, with the season that it had at each fitting.
    products: Vec<(&'a Supply<'a>, Vec<Season>)>,
    /// How many products each stands for.
    weights: Vec<f64>,
    /// Their systems, of the stores that were known by the end.
    pub systems: Vec<System>,
    periods: Range<usize>,
    scored_from: usize,
    progress: Progress<'a>,
    unreported: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub cost: f64,
    pub demand: f64,
    pub unmet: f64,
}

/// About the series-periods that a search replays.
pub fn work(chain: &Chain) -> f64 {
    TRIALS * (chain.series() * chain.timeline.trial_periods()).min(TRIAL_SIZE) as f64
}

impl<'a> Trials<'a> {
    /// Over the periods just before `end`, unless there are too few. They report all of their `progress` by the time they are dropped.
    pub fn before<'c: 'a>(
        end: usize,
        supplies: &'a [Supply<'a>],
        pools: &mut Pools<'c>,
        progress: Progress<'a>,
    ) -> Result<Option<Self>, Problem> {
        let (chain, timeline) = (pools.chain, &pools.chain.timeline);
        let known: Vec<&Supply> = supplies.iter().filter(|supply| supply.product.known_at(end) > 0).collect();
        let (sample, weights) = sample(&known, end.saturating_sub(timeline.trial_periods())..end);
        let systems: Vec<System> = sample.iter().map(|supply| supply.system_at(end)).collect::<Result<_, _>>()?;
        let first_delivery = systems.iter().map(|system| system.longest_lead_time() + system.cycle_length()).max();
        let warm_up = first_delivery.unwrap_or(0) as usize + WARM_UP_PERIODS;
        let periods = end.saturating_sub(timeline.trial_periods() + warm_up)..end;
        let scored_from = periods.start + warm_up;
        if sample.is_empty() || scored_from + MIN_SCORED_PERIODS > end {
            progress(1.0);
            return Ok(None);
        }
        let pools = pools.during(periods.clone());
        let policy = supplies[0].case.choice(Factor::Policy);
        let with_seasons = |supply: &'a Supply<'a>| {
            (supply, pools.iter().map(|pool| run::season(supply, timeline, pool, policy)).collect())
        };
        let products = sample.into_par_iter().map(with_seasons).collect();
        Ok(Some(Self { chain, products, weights, systems, periods, scored_from, progress, unreported: 1.0 }))
    }

    /// The series-periods that a trial is scored on. A product's stores move together, so n of them count as √n.
    pub fn observations(&self) -> f64 {
        let series: f64 = self.systems.iter().map(|system| (system.retailers().len() as f64).sqrt()).sum();
        series * (self.periods.end - self.scored_from) as f64
    }

    pub fn timeline(&self) -> &Timeline {
        &self.chain.timeline
    }

    /// The score of each of `candidates`. With a target fill rate, a shortage costs what the candidate decides by.
    pub fn scores(&mut self, candidates: &[Settings]) -> Result<Vec<Score>, Problem> {
        let share = (candidates.len() as f64 / TRIALS).min(self.unreported);
        self.unreported -= share;
        let count = self.products.len();
        let runs = candidates.len() * count;
        let score = |run: usize| {
            (self.progress)(share / runs as f64);
            self.score(run % count, &candidates[run / count])
        };
        let scores: Vec<Score> = (0..runs).into_par_iter().map(score).collect::<Result<_, _>>()?;
        let add = |sum: Score, (more, weight): (&Score, &f64)| Score {
            cost: sum.cost + weight * more.cost,
            demand: sum.demand + weight * more.demand,
            unmet: sum.unmet + weight * more.unmet,
        };
        Ok(scores.chunks(count).map(|scores| scores.iter().zip(&self.weights).fold(Score::default(), add)).collect())
    }

    fn score(&self, product: usize, settings: &Settings) -> Result<Score, Problem> {
        let (supply, seasons) = &self.products[product];
        let no_stock = Holdings::default();
        let mut score = Score::default();
        let mut run = Run::new(supply, &self.chain.timeline, &no_stock, self.periods.start, 0)?;
        let mut record = |PeriodResult { index, totals, .. }| {
            if index >= self.scored_from {
                let shortage = settings.spec.shortage_cost.unwrap_or(0.0) * totals.retailers.short;
                score.cost += totals.cost(&supply.system) + shortage;
                score.demand += totals.retailers.demand;
                score.unmet += totals.retailers.unmet;
            }
        };
        seasons.iter().try_for_each(|season| run.replay(&self.periods, season, settings, &mut record))?;
        Ok(score)
    }
}

impl Drop for Trials<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            (self.progress)(self.unreported);
        }
    }
}
