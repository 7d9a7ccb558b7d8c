//! One product through the period loop, with a forecast in place of μ and σ and its sales for the demand.

use super::delisting::delisted;
use super::floors::StoreLimits;
use super::settings::Settings;
use super::supply::{Supply, normal_system};
use super::terms::OnTerms;
use crate::diagnostics::Problem;
use crate::model::{Clock, Policy, Retailer, Stock, System};
use crate::planning::forecast::{Forecaster, Method, Pattern, Sales, Timeline};
use crate::planning::stock::Holdings;
use crate::policy::allocation::shipping;
use crate::policy::{Forecast, Packed, Rule, Spec, TargetLevels, View, economic_cycles};
use crate::simulation::{Operation, Totals};

/// What one period did.
pub struct PeriodResult {
    pub totals: Totals,
    pub ordered: f64,
    pub shipped: f64,
}

/// One period's decisions, and what they were made from. It covers the stores that were known by then.
pub struct Decisions {
    pub order: f64,
    pub shipments: Vec<f64>,
    pub forecast: Forecast,
    pub targets: TargetLevels,
    /// What the policy asked for before the supplier's terms were weighed.
    pub wanted_order: f64,
    /// The stores that are taken to have stopped selling the product, in order. They have a forecast of zero.
    pub delisted: Vec<usize>,
}

pub struct Run<'a> {
    supply: &'a Supply<'a>,
    timeline: &'a Timeline,
    opening: &'a Holdings,
    start: usize,
    /// Of the stores that are known so far.
    system: System,
    operation: Operation,
    latest: Option<LatestRule>,
    /// Whether the stock is what the stores really have, so that a long-empty shelf may be taken as delisted.
    heeds_delisting: bool,
    delisted: Vec<usize>,
    wanted_order: f64,
}

/// The rule of the latest period, and what it was built for. Revising a rule is quicker than building one.
struct LatestRule {
    rule: Box<dyn Rule + Send>,
    spec: Spec,
    whole_units: bool,
}

/// The furthest ahead that a policy looks for this product, unless it is given more periods of cover.
pub fn horizon(Supply { system, .. }: &Supply) -> usize {
    if system.order_cost() > 0.0 {
        return Timeline::LONGEST_HORIZON;
    }
    Timeline::LONGEST_HORIZON.min((system.longest_lead_time() + system.longest_interval()) as usize)
}

impl<'a> Run<'a> {
    /// From the `opening` stock at the `start` of that period, which is an order day.
    pub fn new(
        supply: &'a Supply<'a>,
        timeline: &'a Timeline,
        opening: &'a Holdings,
        start: usize,
    ) -> Result<Self, Problem> {
        let system = supply.system_at(start)?;
        let operation = Operation::new(&system, opening.stock(&system), 0);
        Ok(Self {
            supply,
            timeline,
            opening,
            start,
            system,
            operation,
            latest: None,
            heeds_delisting: false,
            delisted: Vec::new(),
            wanted_order: 0.0,
        })
    }

    /// For a run whose stock is real, or stands for it.
    pub fn heeding_delisting(self) -> Self {
        Self { heeds_delisting: true, ..self }
    }

    /// For a run that starts at another place in the timetable.
    pub fn with_clock(mut self, clock: Clock) -> Self {
        self.operation.clock = clock;
        self
    }

    /// For the periods that `pattern` was fitted for.
    pub fn forecaster(&self, pattern: &Pattern, settings: &Settings) -> Forecaster<'a> {
        let product = self.supply.product;
        let method = if settings.spec.policy.traits().uses_moving_average {
            Method::MovingAverage
        } else {
            Method::Smoothed(settings.smoothing)
        };
        let cover = settings.spec.levels.cover_periods.unwrap_or(0.0).ceil() as usize;
        let horizon = horizon(self.supply).max(cover);
        Forecaster::new(self.timeline, pattern, &product.own_forecast, product.stores.len(), method, horizon)
    }

    /// Decides for `period` from the demand that is `known` before it, and then meets that period's `actual` demand.
    pub fn step(
        &mut self,
        period: usize,
        forecaster: &mut Forecaster,
        settings: &Settings,
        known: &Sales,
        actual: &Sales,
    ) -> Result<PeriodResult, Problem> {
        self.prepare(period, forecaster, settings, known)?;
        Ok(self.sell(period, actual))
    }

    /// The first half of a [`step`](Self::step).
    pub fn prepare(
        &mut self,
        period: usize,
        forecaster: &mut Forecaster,
        settings: &Settings,
        known: &Sales,
    ) -> Result<(), Problem> {
        let forecast = self.forecast(period, forecaster, known);
        self.decide(period, forecast, settings, None)?;
        if self.supply.product.known_at(period + 1) > self.system.retailers().len() {
            self.open_stores(period)?;
        }
        Ok(())
    }

    /// Between the two halves: what each store will have on its shelf once this period's shipments have arrived.
    pub fn shelves(&self) -> impl Iterator<Item = f64> {
        let stock = &self.operation.stock;
        stock.on_hand().iter().zip(stock.due(0)).map(|(on_hand, arriving)| on_hand + arriving)
    }

    /// The second half.
    pub fn sell(&mut self, period: usize, actual: &Sales) -> PeriodResult {
        let mut totals = Totals::default();
        self.operation.sell(&self.system, actual.in_period(period), &mut totals);
        PeriodResult { totals, ordered: self.operation.order, shipped: self.operation.shipments.iter().sum() }
    }

    /// Decides for the first period alone, from the demand that is `known` before it.
    pub fn first_decision(
        mut self,
        pattern: &Pattern,
        settings: &Settings,
        known: &Sales,
    ) -> Result<Decisions, Problem> {
        let mut forecaster = self.forecaster(pattern, settings);
        let forecast = self.forecast(self.start, &mut forecaster, known).clone();
        let mut targets = TargetLevels::default();
        self.decide(self.start, &forecast, settings, Some(&mut targets))?;
        let Self { operation: Operation { order, shipments, .. }, wanted_order, delisted, .. } = self;
        Ok(Decisions { order, shipments, forecast, targets, wanted_order, delisted })
    }

    fn forecast<'f>(&mut self, period: usize, forecaster: &'f mut Forecaster, known: &Sales) -> &'f Forecast {
        let forecast = forecaster.at(known, period, self.system.retailers().len());
        if self.heeds_delisting {
            self.delisted = delisted(self.supply, self.timeline, known, period, self.operation.stock.positions());
            for &store in &self.delisted {
                forecast.means[store] = 0.0;
                forecast.sds[store] = 0.0;
            }
        }
        forecast
    }

    fn decide(
        &mut self,
        period: usize,
        forecast: &Forecast,
        settings: &Settings,
        targets: Option<&mut TargetLevels>,
    ) -> Result<(), Problem> {
        let (system, operation) = (&self.system, &mut self.operation);
        let rules = &self.supply.shipping[..system.retailers().len()];
        let has_rules = rules.iter().any(|rule| rule.binds());
        let whole_units = self.supply.product.is_whole_at(period)
            && shipping::allows_whole_units(rules)
            && self.supply.terms.allows_whole_units();
        operation.whole_units = whole_units;
        operation.may_keep_stock = has_rules || system.keeps_stock() || !self.delisted.is_empty();

        let mut spec = settings.spec;
        if spec.policy == Policy::Tuned && system.order_cost() > 0.0 {
            spec.parameters.cycles = economic_cycles(system, forecast).round().max(1.0);
            // The settings serve all products, but orders that come in batches are not smoothed.
            spec.parameters.damping = 0.0;
        }
        if spec.policy == Policy::Tuned && system.order_lead_time() == 0 {
            spec.parameters.surplus_discount = 1.0;
        }
        let priced = spec.shortage_cost.map(|cost| system.priced(cost));
        let mut reusable = None;
        if let Some(mut latest) = self.latest.take()
            && (latest.spec, latest.whole_units) == (spec, whole_units)
            && latest.rule.revise(priced.as_ref().unwrap_or(system), forecast)
        {
            reusable = Some(latest.rule);
        }
        let mut rule = match reusable {
            Some(rule) => rule,
            None if has_rules => {
                Box::new(Packed::new(new_rule(self.supply, system, forecast, &spec)?, rules, whole_units))
            }
            None => new_rule(self.supply, system, forecast, &spec)?,
        };
        let min_positions = self.supply.min_positions.get(..rules.len()).unwrap_or_default();
        let mut limited =
            StoreLimits { rule: &mut *rule, min_positions, delisted: &self.delisted, shipping: rules, whole_units };
        if let Some(targets) = targets {
            *targets =
                limited.target_levels(&View { system, forecast, stock: &operation.stock, clock: &operation.clock });
        }
        let costs = priced.as_ref().unwrap_or(system);
        let late = if period == self.start { self.opening.due_with_order(system) } else { 0.0 };
        let mut on_terms = OnTerms { rule: limited, terms: self.supply.terms, costs, late, wanted: 0.0 };
        operation.decide(system, forecast, &mut on_terms).map_err(|error| self.supply.case.blame(error))?;
        if late > 0.0 {
            operation.stock.add_order(system.order_lead_time() - 1, late);
        }
        self.wanted_order = on_terms.wanted;
        self.latest = Some(LatestRule { rule, spec, whole_units });
        Ok(())
    }

    /// Takes in the stores whose first known demand is in `period`, once that period's decisions are made.
    fn open_stores(&mut self, period: usize) -> Result<(), Problem> {
        let system = self.supply.system_at(period + 1)?;
        let old = &self.operation.stock;
        let mut stock = Stock::empty(&system);
        stock.add_to_warehouse(old.warehouse());
        (0..).zip(old.orders()).for_each(|(periods, &units)| stock.add_order(periods, units));
        for (store, retailer) in self.system.retailers().iter().enumerate() {
            stock.add_on_hand(store, old.on_hand()[store]);
            (0..=retailer.lead_time()).for_each(|periods| stock.add_due(store, periods, old.due(periods)[store]));
        }
        for store in self.system.retailers().len()..system.retailers().len() {
            self.opening.add_store(&mut stock, store, (period - self.start) as u32);
        }
        self.operation.stock = stock;
        self.operation.shipments.resize(system.retailers().len(), 0.0);
        self.system = system;
        self.latest = None;
        Ok(())
    }
}

/// The paper's policies know one mean and deviation, so they get the forecast's average until the cycle's end.
fn new_rule(
    supply: &Supply,
    system: &System,
    forecast: &Forecast,
    spec: &Spec,
) -> Result<Box<dyn Rule + Send>, Problem> {
    if !spec.policy.is_from_paper() {
        return Ok(spec.rule(system, forecast));
    }
    let averaged = |(store, retailer): (usize, &Retailer)| {
        let periods = f64::from(system.order_lead_time() + retailer.lead_time() + system.cycle_length());
        let span = forecast.span(0, periods);
        retailer.with_demand(span.mean(store) / periods, (span.variance(store) / periods).sqrt())
    };
    let mut builder = supply.case.builder(system.retailers().iter().enumerate().map(averaged).collect())?;
    let mut spec = *spec;
    // With T = 0, stores that order for themselves order the optimal quantity, K aside (Proposition 3.1). That rule can
    // also split an order that has been rounded.
    if spec.policy.earmarks_orders() {
        spec.policy = Policy::Optimal;
        builder = builder.order_cost(0.0);
    }
    Ok(spec.rule(&normal_system(supply.case, builder)?, forecast))
}
