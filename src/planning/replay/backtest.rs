//! Replaying a history under each system of a design.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::caveats::{self, Unstocked};
use super::effects::note_effects;
use super::knowledge::{DemandModel, Knowledge};
use super::product_replay::{Fitted, ProductReplay};
use super::supply::Supply;
use super::{Study, Tally, Tuning, Window, fill_rate, tuning};
use crate::design::{Case, Factor};
use crate::diagnostics::{Notes, Problem};
use crate::model::Parameter;
use crate::planning::calendar::Calendar;
use crate::planning::forecast::Sales;
use crate::planning::stock::Holdings;
use crate::pool::Progress;

/// Systems × the periods and products, each of which has a row in the results.
const MAX_ROWS: u64 = 5_000_000;
/// Products are replayed so many at a time, which bounds the memory of their tallies.
const PRODUCTS_AT_ONCE: usize = 4096;

pub struct Backtest<'a> {
    pub calendar: &'a Calendar,
    pub products: Vec<Option<&'a str>>,
    pub from: usize,
    pub scored: Range<usize>,
    pub is_censored: bool,
    pub systems: Vec<Replayed<'a>>,
}

/// One system's scored periods.
pub struct Replayed<'a> {
    pub case: Case<'a>,
    pub by_period: Vec<Tally>,
    pub by_product: Vec<Tally>,
    pub tunings: Vec<Tuning>,
    /// The store-periods that sold out: in the history, or in the replay if that is censored.
    pub sold_out: usize,
    unstocked: Unstocked,
}

/// Replays the history from the `window` on, on the current pool.
pub fn backtest<'a>(
    study: &'a Study,
    window: Window,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Backtest<'a>, Problem> {
    let chain = &study.chain;
    let rows = study.cases().len() as u64 * (chain.calendar.periods() + chain.products.len()) as u64;
    let too_many = Parameter::Retailers.check_size("systems × (periods + products)", rows, MAX_ROWS);
    too_many.map_err(|error| study.locate(error.into()))?;
    // With an opening stock, the first period does not depend on the pipeline.
    let read_stock = |source| study.read_stock(source, window.periods(study, 0, notes)?.0.start, notes);
    let stock = window.stock.clone().map(read_stock).transpose()?;
    let prepare = |case: Case<'a>, notes: &mut Notes| {
        let supplies = Supply::all(study, case, notes)?;
        let holdings = match &stock {
            Some(file) => Supply::holdings(study, &supplies, file, 0, notes)?,
            None => vec![Holdings::default(); supplies.len()],
        };
        Ok::<_, Problem>((supplies, holdings))
    };
    // Every system is checked before the first is replayed.
    let mut pipeline = 0;
    for case in study.cases() {
        pipeline =
            prepare(case, notes)?.0.iter().map(|supply| supply.system.longest_lead_time()).fold(pipeline, u32::max);
    }
    let (periods, scored) = window.periods(study, pipeline as usize, notes)?;

    caveats::note_assumptions(study, &scored, window.is_censored, notes);

    let fittings = chain.timeline.fittings(periods.clone()).count();
    let work = |case: Case| (chain.series() * periods.len()) as f64 + fittings as f64 * tuning::work(chain, case);
    let all_work: f64 = study.cases().map(work).sum();
    // A censored replay learns the periods from its start on for itself.
    let known_until = if window.is_censored { periods.start } else { periods.end };
    let mut by_model = BTreeMap::new();
    let mut systems = Vec::new();
    for case in study.cases() {
        let (supplies, holdings) = prepare(case, notes)?;
        let model = DemandModel::of(chain, case.choice(Factor::Policy));
        let shared = by_model.entry(model).or_insert_with(|| Knowledge::before(known_until, chain, model));
        let mut private = window.is_censored.then(|| shared.clone());
        let knowledge = private.as_mut().unwrap_or(shared);
        let replay = Replay {
            supplies: &supplies,
            holdings: &holdings,
            periods: &periods,
            scored: &scored,
            is_censored: window.is_censored,
        };
        let replayed = replay.run(case, knowledge, &|work| progress(work / all_work));
        let replayed = replayed.map_err(|problem| study.locate(problem))?;
        let system = format!("system {} ({})", case.number, case.cell(Factor::Policy));
        replayed.unstocked.note(study, &system, replayed.total().demand, notes);
        if let Some(shortfall) = fill_rate::shortfall(replayed.total().fill_rate(), &supplies[0].system) {
            let caution = "shortages are not charged under a target, so that lowers its cost";
            notes.warn(&study.path, format_args!("{system} reached {shortfall}; {caution}"));
        }
        let is_first_of_model =
            systems.iter().all(|it: &Replayed| DemandModel::of(chain, it.case.choice(Factor::Policy)) != model);
        if let Some(last) = replayed.tunings.last().filter(|_| is_first_of_model) {
            note_effects(knowledge, last, &study.path, notes);
        }
        systems.push(replayed);
    }
    let products = chain.products.iter().map(|product| product.name.as_deref()).collect();
    let is_censored = window.is_censored;
    Ok(Backtest { calendar: &chain.calendar, products, from: periods.start, scored, is_censored, systems })
}

/// All products under one system.
struct Replay<'a> {
    supplies: &'a [Supply<'a>],
    holdings: &'a [Holdings],
    periods: &'a Range<usize>,
    scored: &'a Range<usize>,
    is_censored: bool,
}

impl Replay<'_> {
    /// Tunes and replays each fitting in turn, and tells `progress` of the series-periods that are done.
    fn run<'c>(&self, case: Case<'c>, knowledge: &mut Knowledge, progress: Progress) -> Result<Replayed<'c>, Problem> {
        let chain = knowledge.chain;
        let start = |(supply, holdings)| {
            ProductReplay::new(supply, &chain.timeline, holdings, self.periods.start, self.is_censored)
        };
        let mut products: Vec<ProductReplay> =
            self.supplies.iter().zip(self.holdings).map(start).collect::<Result<_, _>>()?;
        let mut replayed = Replayed {
            case,
            by_period: vec![Tally::default(); self.scored.len()],
            by_product: vec![Tally::default(); products.len()],
            tunings: Vec::new(),
            sold_out: 0,
            unstocked: Unstocked::default(),
        };
        for fitting in chain.timeline.fittings(self.periods.clone()) {
            let tuned = |share: f64| progress(share * tuning::work(chain, case));
            let tuning = Tuning::find(fitting.clone(), self.supplies, knowledge, &tuned)?;
            let fitted = Fitted {
                periods: fitting.start.max(self.periods.start)..fitting.end.min(self.periods.end),
                settings: &tuning.settings,
                pooled: knowledge.pooled(fitting.start, tuning.settings.model),
                fullest: (knowledge.model, knowledge.pooled(fitting.start, knowledge.model)),
            };
            for first in (0..products.len()).step_by(PRODUCTS_AT_ONCE) {
                let some = first..products.len().min(first + PRODUCTS_AT_ONCE);
                let replays = products[some.clone()].par_iter_mut().zip(&mut knowledge.demands[some.clone()]);
                let replay = |(product, known): (&mut ProductReplay, &mut Cow<Sales>)| {
                    progress((known.stores() * fitted.periods.len()) as f64);
                    product.replay(&fitted, known)
                };
                let tallies: Vec<Vec<Tally>> = replays.map(replay).collect::<Result<_, _>>()?;
                for (product, tallies) in some.zip(tallies) {
                    for (period, tally) in fitted.periods.clone().zip(&tallies) {
                        if self.scored.contains(&period) {
                            replayed.by_period[period - self.scored.start].add(tally);
                            replayed.by_product[product].add(tally);
                        }
                    }
                }
            }
            replayed.tunings.push(tuning);
        }
        for product in &products {
            replayed.sold_out += product.sold_out_in(self.scored.clone());
            product.list_unstocked(self.scored, &mut replayed.unstocked);
        }
        Ok(replayed)
    }
}

impl Replayed<'_> {
    pub fn total(&self) -> Tally {
        let mut total = Tally::default();
        self.by_period.iter().for_each(|tally| total.add(tally));
        total
    }
}
