//! Today's orders and shipments, for the period after the history's last.

use std::borrow::Cow;

use rayon::prelude::*;

use super::Timetable;
use crate::design::{Case, Factor};
use crate::diagnostics::{Examples, Notes, Problem};
use crate::files::source::Source;
use crate::model::{Policy, System};
use crate::planning::forecast::Sales;
use crate::planning::matching::{name, natural_key};
use crate::planning::replay::effects::note_effects;
use crate::planning::replay::knowledge::{DemandModel, Knowledge};
use crate::planning::replay::run::{self, Decisions, Run};
use crate::planning::replay::supply::Supply;
use crate::planning::replay::{Study, Tuning, fill_rate, tuning};
use crate::planning::stock::{Holding, Holdings};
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
}

/// A quantity, and what explains it. A store with no known demand has no forecast.
#[derive(Clone, Copy, Default)]
pub struct Line<'a> {
    pub product: Option<&'a str>,
    pub store: Option<&'a str>,
    pub quantity: f64,
    /// The mean demand in the coming period.
    pub forecast: Option<f64>,
    /// The mean and deviation of the demand from now until the next such quantity arrives.
    pub demand_to_cover: Option<f64>,
    pub demand_to_cover_sd: Option<f64>,
    pub on_hand: f64,
    pub due: f64,
    /// The position, on hand and due, that the policy targets at.
    pub target: Option<f64>,
}

/// Decides for the study's one system, from today's `stock`, on the current pool.
pub fn replenish<'a>(
    study: &'a Study,
    stock: Source,
    timetable: Timetable,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Replenishment<'a>, Problem> {
    let (chain, today) = (&study.chain, study.chain.calendar.periods());
    let case = Case::only(study.cases().collect()).map_err(|problem| study.locate(problem))?;
    let supplies = Supply::all(study, case, notes)?;
    let holdings =
        Supply::holdings(study, &supplies, &study.read_todays_stock(Some(stock), notes)?, timetable.periods_since_order, notes)?;
    timetable.note(&supplies.iter().map(|supply| &supply.system).collect::<Vec<&System>>(), &study.path, notes);
    Supply::warn_of_missing_covariates(study, &supplies, notes);

    let (search, decisions) = (tuning::work(chain, case), PERIODS_OF_WORK * chain.series() as f64);
    let model = DemandModel::of(chain, case.choice(Factor::Policy));
    let mut knowledge = Knowledge::before(today, chain, model);
    let searched = |share: f64| progress(share * search / (search + decisions));
    let tuning = Tuning::find(chain.timeline.fitting(today), &supplies, &mut knowledge, &searched);
    let tuning = tuning.map_err(|problem| study.locate(problem))?;
    if let Some(shortfall) = fill_rate::shortfall(tuning.trial_fill_rate, &supplies[0].system) {
        notes.warn(&study.path, format_args!("on the latest sales this policy would have reached {shortfall}"));
    }
    note_effects(&mut knowledge, &tuning, &study.path, notes);
    let settings = &tuning.settings;
    let policy = settings.spec.policy;
    let pooled = knowledge.pooled(today, settings.model);
    let decide = |((supply, holdings), known): ((&Supply<'a>, &Holdings), &Cow<Sales>)| {
        let run = Run::new(supply, &chain.timeline, holdings, today)?.heeding_delisting().with_clock(timetable.clock(&supply.system));
        let pattern = settings.model.pattern(&chain.timeline, &pooled, supply.product, known, run::horizon(supply));
        let decision = run.first_decision(&pattern, settings, known)?;
        progress(PERIODS_OF_WORK * supply.product.stores.len() as f64 / (search + decisions));
        Ok(lines(supply, holdings, &decision, today, policy))
    };
    let decided: Result<Vec<_>, Problem> =
        supplies.par_iter().zip(&holdings).zip(&knowledge.demands).map(decide).collect();
    let (orders, shipments): (Vec<Line>, Vec<Vec<Line>>) = decided.map_err(|it| study.locate(it))?.into_iter().unzip();
    let shipments = shipments.concat();

    let mut unknown = Examples::default();
    for Line { product, store, .. } in shipments.iter().filter(|line| line.forecast.is_none()) {
        unknown.add(|| name(*product, store.unwrap_or_default()));
    }
    if let Some(lines) = unknown.describe("line") {
        notes.warn(&chain.path, format_args!("no demand is known, so there is no forecast, for {lines}"));
    }
    Ok(Replenishment { period: chain.calendar.label(today), policy, tuning, orders, shipments })
}

/// One product's order, and its shipments in the order of the stores' names.
fn lines<'a>(
    Supply { product, system, .. }: &Supply<'a>,
    holdings: &Holdings,
    Decisions { order, shipments, forecast, targets, .. }: &Decisions,
    today: usize,
    policy: Policy,
) -> (Line<'a>, Vec<Line<'a>>) {
    let (known, name) = (product.known_at(today), product.name.as_deref());
    let until = |store: usize, periods: u32| forecast.span(0, (system.retailers()[store].lead_time() + periods).into());
    let shipment = |(store, holding): (usize, &Holding)| {
        let (span, is_known) = (until(store, system.allocation_interval()), store < known);
        Line {
            product: name,
            store: Some(&product.stores[store]),
            quantity: shipments.get(store).copied().unwrap_or(0.0),
            forecast: is_known.then(|| forecast.mean(store, 0, 1.0)),
            demand_to_cover: is_known.then(|| span.mean(store)),
            demand_to_cover_sd: (is_known && !policy.traits().uses_moving_average).then(|| span.variance(store).sqrt()),
            on_hand: holding.on_hand,
            due: holding.total_due(),
            target: targets.retailers.get(store).copied().filter(|_| is_known),
        }
    };
    let mut lines: Vec<Line> = holdings.stores.iter().enumerate().map(shipment).collect();
    let sum = |of: &dyn Fn(usize) -> f64| (known > 0).then(|| (0..known).map(of).sum::<f64>());
    let order = Line {
        product: name,
        quantity: *order,
        forecast: sum(&|store| forecast.mean(store, 0, 1.0)),
        demand_to_cover: sum(&|store| until(store, system.order_lead_time() + system.cycle_length()).mean(store)),
        on_hand: holdings.warehouse.on_hand + sum(&|store| lines[store].on_hand).unwrap_or(0.0),
        due: holdings.warehouse.total_due() + sum(&|store| lines[store].due).unwrap_or(0.0),
        target: targets.system.filter(|_| known > 0),
        ..Line::default()
    };
    lines.sort_by_key(|line| line.store.map(natural_key));
    (order, lines)
}
