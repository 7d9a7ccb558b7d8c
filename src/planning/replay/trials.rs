//! The replays on which the candidates for one fitting's settings are judged.

use std::ops::Range;

use rayon::prelude::*;

use super::chain::Chain;
use super::knowledge::{DemandModel, Knowledge};
use super::run::{Run, horizon};
use super::sample::{Sampled, TRIAL_SIZE};
use super::settings::Settings;
use super::supply::Supply;
use crate::diagnostics::Problem;
use crate::model::System;
use crate::planning::forecast::{Pattern, Pooled, Sales, Timeline};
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
    /// The models that a candidate may use, the fullest first.
    models: Vec<DemandModel>,
    products: Vec<TrialProduct<'a>>,
    /// The candidates that have been tried. A search returns to many of them.
    tried: Vec<(Settings, Score)>,
    /// Their systems, of the stores that were known by the end.
    pub systems: Vec<System>,
    periods: Range<usize>,
    scored_from: usize,
    progress: Progress<'a>,
    unreported: f64,
}

struct TrialProduct<'a> {
    supply: Supply<'a>,
    demand: &'a Sales,
    /// For each model, the pattern that the product had at each fitting.
    patterns: Vec<Vec<Pattern>>,
    /// How many products it stands for.
    weight: f64,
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
    /// Of a `sample` over the periods just before `end`, unless there are too few. They have reported all of their
    /// `progress` by the time they are dropped.
    pub fn before<'c: 'a>(
        end: usize,
        sample: &'a [Sampled],
        supplies: &'a [Supply<'a>],
        knowledge: &'a mut Knowledge<'c>,
        progress: Progress<'a>,
    ) -> Result<Option<Self>, Problem> {
        let chain = knowledge.chain;
        let timeline = &chain.timeline;
        let supplies: Vec<Supply> = sample.iter().map(|sampled| sampled.supply(supplies)).collect::<Result<_, _>>()?;
        let systems: Vec<System> = supplies.iter().map(|supply| supply.system_at(end)).collect::<Result<_, _>>()?;
        let first_delivery = systems.iter().map(|system| system.longest_lead_time() + system.cycle_length()).max();
        let warm_up = first_delivery.unwrap_or(0) as usize + WARM_UP_PERIODS;
        let periods = end.saturating_sub(timeline.trial_periods() + warm_up)..end;
        let scored_from = periods.start + warm_up;
        if sample.is_empty() || scored_from + MIN_SCORED_PERIODS > end {
            progress(1.0);
            return Ok(None);
        }
        let mut models = vec![knowledge.model];
        if knowledge.model == DemandModel::SeasonsAndCovariates {
            models.push(DemandModel::Seasons);
        }
        let mut pooled: Vec<Vec<Pooled>> = Vec::new();
        for &model in &models {
            let fittings = timeline.fittings(periods.clone());
            pooled.push(fittings.map(|fitting| knowledge.pooled(fitting.start, model)).collect());
        }
        let demands = &knowledge.demands;
        let prepare = |(sampled, supply): (&'a Sampled, Supply<'a>)| {
            let demand = sampled.demand(demands);
            let of_model = |(model, pooled): (&DemandModel, &Vec<Pooled>)| {
                let pattern = |pooled| model.pattern(timeline, pooled, supply.product, demand, horizon(&supply));
                pooled.iter().map(pattern).collect()
            };
            let patterns = models.iter().zip(&pooled).map(of_model).collect();
            TrialProduct { supply, demand, patterns, weight: sampled.weight }
        };
        let products = sample.par_iter().zip(supplies).map(prepare).collect();
        let tried = Vec::new();
        Ok(Some(Self { chain, models, products, tried, systems, periods, scored_from, progress, unreported: 1.0 }))
    }

    pub fn models(&self) -> impl Iterator<Item = DemandModel> {
        self.models.iter().copied()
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
        let mut new: Vec<Settings> = Vec::new();
        for candidate in candidates {
            if self.known_score(candidate).is_none() && !new.contains(candidate) {
                new.push(*candidate);
            }
        }
        let share = (candidates.len() as f64 / TRIALS).min(self.unreported);
        self.unreported -= share;
        (self.progress)(if new.is_empty() { share } else { 0.0 });
        let count = self.products.len();
        let runs = new.len() * count;
        let score = |run: usize| {
            (self.progress)(share / runs as f64);
            self.score(&self.products[run % count], &new[run / count])
        };
        let scores: Vec<Score> = (0..runs).into_par_iter().map(score).collect::<Result<_, _>>()?;
        for (candidate, scores) in new.into_iter().zip(scores.chunks(count)) {
            let mut sum = Score::default();
            for (score, product) in scores.iter().zip(&self.products) {
                sum.cost += product.weight * score.cost;
                sum.demand += product.weight * score.demand;
                sum.unmet += product.weight * score.unmet;
            }
            self.tried.push((candidate, sum));
        }
        // A candidate with a NaN in it equals none.
        let failed = Score { cost: f64::INFINITY, ..Score::default() };
        Ok(candidates.iter().map(|candidate| self.known_score(candidate).unwrap_or(failed)).collect())
    }

    fn known_score(&self, candidate: &Settings) -> Option<Score> {
        self.tried.iter().find(|(tried, _)| tried == candidate).map(|&(_, score)| score)
    }

    fn score(&self, product: &TrialProduct, settings: &Settings) -> Result<Score, Problem> {
        let TrialProduct { supply, demand, patterns, .. } = product;
        let no_stock = Holdings::default();
        let mut run = Run::new(supply, &self.chain.timeline, &no_stock, self.periods.start)?;
        let mut score = Score::default();
        let model = self.models.iter().position(|&model| model == settings.model).unwrap_or(0);
        for pattern in &patterns[model] {
            let mut forecaster = run.forecaster(pattern, settings);
            for period in pattern.periods().filter(|period| self.periods.contains(period)) {
                let totals = run.step(period, &mut forecaster, settings, demand, demand)?.totals;
                if period >= self.scored_from {
                    let shortage = settings.spec.shortage_cost.unwrap_or(0.0) * totals.retailers.short;
                    score.cost += totals.cost(&supply.system) + shortage;
                    score.demand += totals.retailers.demand;
                    score.unmet += totals.retailers.unmet;
                }
            }
        }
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
