//! Today's orders and shipments, for the period after the history's last.

use rayon::prelude::*;

use super::line::{Line, lines};
use super::outlook::{self, Outlook};
use super::product::DecidedProduct;
use super::{Timetable, surplus};
use crate::design::{Case, Factor};
use crate::diagnostics::{Examples, Notes, Problem};
use crate::files::source::Source;
use crate::model::{Policy, System};
use crate::planning::calendar::Calendar;
use crate::planning::matching::name;
use crate::planning::replay::effects::note_effects;
use crate::planning::replay::knowledge::{DemandModel, Knowledge};
use crate::planning::replay::run::{self, Run};
use crate::planning::replay::supply::Supply;
use crate::planning::replay::{Study, Tuning, fill_rate, tuning};
use crate::planning::stock::Holdings;
use crate::planning::stock::log::{self, Shelves, Update};
use crate::pool::Progress;

/// A decision takes about as long as replaying this many periods, most of it for the season.
const PERIODS_OF_WORK: f64 = 30.0;

pub struct Replenishment<'a> {
    /// The label of the period that is about to begin.
    pub period: String,
    pub policy: Policy,
    pub tuning: Tuning,
    /// One for each product. Its stock and its target are those of the whole system.
    pub orders: Vec<Line<'a>>,
    /// One for each product at each store.
    pub shipments: Vec<Line<'a>>,
    /// The places of the `orders`, from the one that most needs a buyer's attention.
    pub by_importance: Vec<usize>,
    /// For the first few of those.
    pub outlooks: Vec<Outlook>,
    /// The covariates' fitted effects, a sentence each.
    pub effects: Vec<String>,
    study: &'a Study,
    holdings: Vec<Holdings>,
}

/// Decides for the study's one system, on the current pool. Today's `stock` is by default the study's own file.
///
/// It writes nothing. The forecast sees today's empty shelves as it will see them in the log, once that has had its
/// [update](Replenishment::log_update), so a second call decides as the first did.
pub fn replenish<'a>(
    study: &'a mut Study,
    stock: Option<Source>,
    timetable: Timetable,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Replenishment<'a>, Problem> {
    let file = study.read_todays_stock(stock, notes)?;
    let holdings = Supply::holdings(study, &supplies(study, notes)?, &file, timetable.periods_since_order, notes)?;
    drop(file);
    study.record_empty_shelves(&holdings);
    decide(study, holdings, timetable, notes, progress)
}

fn supplies<'a>(study: &'a Study, notes: &mut Notes) -> Result<Vec<Supply<'a>>, Problem> {
    let case = Case::only(study.cases().collect()).map_err(|problem| study.locate(problem))?;
    Supply::all(study, case, notes)
}

fn decide<'a>(
    study: &'a Study,
    holdings: Vec<Holdings>,
    timetable: Timetable,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Replenishment<'a>, Problem> {
    let (chain, today) = (&study.chain, study.chain.calendar.periods());
    let supplies = supplies(study, notes)?;
    let (case, system) = (supplies[0].case, &supplies[0].system);
    timetable.note(&supplies.iter().map(|supply| &supply.system).collect::<Vec<&System>>(), &study.path, notes);
    Supply::warn_of_missing_covariates(study, &supplies, notes);
    Supply::warn_of_short_own_forecasts(study, &supplies, notes);
    study.warn_of_unseen_stockouts(notes);
    if study.stock.log.is_some() && !system.loses_sales() {
        let why = "with backorders an empty shelf hides no demand";
        notes.add(&study.path, format_args!("the log of empty shelves is not used or updated, because {why}"));
    }

    let (search, decisions) = (tuning::work(chain, case), PERIODS_OF_WORK * chain.series() as f64);
    let mut knowledge = Knowledge::before(today, chain, DemandModel::of(chain, case.choice(Factor::Policy)));
    let searched = |share: f64| progress(share * search / (search + decisions));
    let tuning = Tuning::find(chain.timeline.fitting(today), &supplies, &mut knowledge, &searched);
    let tuning = tuning.map_err(|problem| study.locate(problem))?;
    if let Some(shortfall) = fill_rate::shortfall(tuning.trial_fill_rate, system) {
        notes.warn(&study.path, format_args!("on the latest sales this policy would have reached {shortfall}"));
    }
    let effects = note_effects(&mut knowledge, &tuning, &study.path, notes);

    let settings = &tuning.settings;
    let policy = settings.spec.policy;
    let pooled = knowledge.pooled(today, settings.model);
    let decide_for = |product: usize| -> Result<DecidedProduct, Problem> {
        let (supply, holdings, demand) = (&supplies[product], &holdings[product], &*knowledge.demands[product]);
        let (timeline, clock) = (&chain.timeline, timetable.clock(&supply.system));
        let run = Run::new(supply, timeline, holdings, today)?.heeding_delisting().with_clock(clock);
        let pattern = settings.model.pattern(timeline, &pooled, supply.product, demand, run::horizon(supply));
        let decisions = run.first_decision(&pattern, settings, demand).map_err(|problem| study.locate(problem))?;
        Ok(DecidedProduct { supply, timeline, today, clock, demand, holdings, decisions })
    };
    let lines_of = |product: usize| {
        let lines = decide_for(product).map(|decided| lines(&decided, policy));
        progress(PERIODS_OF_WORK * chain.products[product].stores.len() as f64 / (search + decisions));
        lines
    };
    let all_lines: Vec<Result<_, Problem>> = (0..supplies.len()).into_par_iter().map(lines_of).collect();
    let (orders, shipments): (Vec<Line>, Vec<Vec<Line>>) = all_lines.into_iter().collect::<Result<_, _>>()?;

    // Deciding again for these few takes less than keeping every product's forecast.
    let by_importance = outlook::by_importance(&orders, &shipments);
    let outlook_of = |&product: &usize| Ok(Outlook::of(&decide_for(product)?, &chain.calendar, policy));
    let outlooks = outlook::charted(&by_importance).par_iter().map(outlook_of).collect::<Result<_, Problem>>()?;

    surplus::warn(&supplies, &holdings, &shipments, &study.path, notes);
    let shipments: Vec<Line> = shipments.into_iter().flatten().collect();
    let unknown = shipments.iter().filter(|line| line.forecast.is_none());
    if let Some(lines) =
        Examples::of(unknown, |line| name(line.product, line.store.unwrap_or_default())).describe("line")
    {
        notes.warn(&chain.path, format_args!("no demand is known, so there is no forecast, for {lines}"));
    }
    let period = chain.calendar.label(today);
    Ok(Replenishment { period, policy, tuning, orders, shipments, by_importance, outlooks, effects, study, holdings })
}

impl<'a> Replenishment<'a> {
    pub fn calendar(&self) -> &'a Calendar {
        &self.study.chain.calendar
    }

    /// The orders, and then the shipments, that have a reason for review.
    pub fn flagged(&self) -> impl Iterator<Item = &Line<'a>> {
        self.orders.iter().chain(&self.shipments).filter(|line| !line.review.is_empty())
    }

    /// The log with today's empty shelves, if the study has one and sales are lost. Other runs wait for the log until
    /// this is dropped, so ask for it just before writing it.
    pub fn log_update(&self, notes: &mut Notes) -> Result<Option<Update>, Problem> {
        let Some(path) = self.study.log_to_update() else { return Ok(None) };
        let products = self.study.chain.products.iter().zip(&self.holdings);
        let shelves: Vec<Shelves> = products
            .map(|(product, holdings)| Shelves { product: product.name.as_deref(), stores: &product.stores, holdings })
            .collect();
        log::updated(path, self.calendar(), &shelves, notes).map(Some)
    }
}
