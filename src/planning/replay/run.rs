//! One product through the period loop, with a forecast in place of μ and σ and its sales for the demand.

use std::ops::Range;

use super::settings::Settings;
use super::supply::{Supply, normal_system};
use crate::diagnostics::Problem;
use crate::model::{Policy, Retailer, Stock, System};
use crate::planning::forecast::{Forecaster, Method, Season, SeasonalSales, Timeline};
use crate::planning::stock::Holdings;
use crate::policy::allocation::shipping;
use crate::policy::{Forecast, Packed, Rule, Spec, TargetLevels, View, economic_cycles};
use crate::simulation::{Operation, Totals};

/// What one period did.
pub struct PeriodResult {
    pub index: usize,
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
}

/// The rule of the latest period, and what it was built for. Revising a rule is quicker than building one.
struct LatestRule {
    rule: Box<dyn Rule + Send>,
    spec: Spec,
    whole_units: bool,
}

/// The season that `policy` goes by.
pub fn season(supply: &Supply, timeline: &Timeline, pool: &SeasonalSales, policy: Policy) -> Season {
    if policy.traits().uses_moving_average {
        pool.shared_season()
    } else {
        pool.season_of(timeline, &supply.product.sales)
    }
}

impl<'a> Run<'a> {
    /// From the `opening` stock at the `start` of that period, which is so many periods after an order day.
    pub fn new(
        supply: &'a Supply<'a>,
        timeline: &'a Timeline,
        opening: &'a Holdings,
        start: usize,
        since_order: u32,
    ) -> Result<Self, Problem> {
        let system = supply.system_at(start)?;
        let operation = Operation::new(&system, opening.stock(&system), since_order.into());
        Ok(Self { supply, timeline, opening, start, system, operation, latest: None })
    }

    /// Goes on through those of `periods` that `season` was fitted for.
    pub fn replay(
        &mut self,
        periods: &Range<usize>,
        season: &Season,
        settings: &Settings,
        record: &mut dyn FnMut(PeriodResult),
    ) -> Result<(), Problem> {
        let product = self.supply.product;
        let mut forecaster = self.forecaster(season, settings);
        for index in periods.start.max(season.periods().start)..periods.end.min(season.periods().end) {
            self.decide(index, forecaster.at(index, self.system.retailers().len()), settings, None)?;
            let ordered = self.operation.order;
            let shipped = self.operation.shipments.iter().sum();
            if product.known_at(index + 1) > self.system.retailers().len() {
                self.open_stores(index)?;
            }
            let mut totals = Totals::default();
            self.operation.sell(&self.system, product.sales.in_period(index), &mut totals);
            record(PeriodResult { index, totals, ordered, shipped });
        }
        Ok(())
    }

    /// Decides for the first period alone.
    pub fn first_decision(mut self, season: &Season, settings: &Settings) -> Result<Decisions, Problem> {
        let forecast = self.forecaster(season, settings).at(self.start, self.system.retailers().len()).clone();
        let mut targets = TargetLevels::default();
        self.decide(self.start, &forecast, settings, Some(&mut targets))?;
        Ok(Decisions { order: self.operation.order, shipments: self.operation.shipments, forecast, targets })
    }

    fn forecaster(&self, season: &Season, settings: &Settings) -> Forecaster<'a> {
        let (system, spec) = (&self.supply.system, &settings.spec);
        let method = if spec.policy.traits().uses_moving_average {
            Method::MovingAverage
        } else {
            Method::Smoothed(settings.smoothing)
        };
        let usual = system.longest_lead_time() + system.cycle_length().max(system.allocation_interval());
        let horizon = match system.order_cost() > 0.0 {
            true => Timeline::LONGEST_HORIZON,
            false => spec.levels.cover_periods.unwrap_or(0.0).max(usual.into()).ceil() as usize,
        };
        Forecaster::new(&self.supply.product.sales, self.timeline, season, method, horizon)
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
        let whole_units = self.supply.product.is_whole_at(period) && shipping::allows_whole_units(rules);
        operation.whole_units = whole_units;
        operation.may_keep_stock = has_rules || system.keeps_stock();

        let mut spec = settings.spec;
        if spec.policy == Policy::Tuned && system.order_cost() > 0.0 {
            spec.parameters.cycles = economic_cycles(system, forecast).round().max(1.0);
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
        if let Some(targets) = targets {
            *targets = rule.target_levels(&View { system, forecast, stock: &operation.stock, clock: &operation.clock });
        }
        operation.decide(system, forecast, &mut *rule).map_err(|error| self.supply.case.blame(error))?;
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
