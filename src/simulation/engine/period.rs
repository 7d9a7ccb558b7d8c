//! One period, in the order of `docs/method/model.md`. Simulations, searches, traces and replays are all loops over it.

use crate::model::{Clock, Error, ErrorKind, Parameter, RetailerTotals, Rounded, Stock, System};
use crate::policy::allocation::whole_units;
use crate::policy::{Forecast, Rule, View};

/// Far above any real quantity, and far enough below the largest `f64` that costs cannot overflow.
const MAX_QUANTITY: f64 = 1e30;
/// Shipments may miss the warehouse's stock by this share of the stock involved, which is rounding error.
const TOLERANCE: f64 = 1e-9;

/// A system in operation.
#[derive(Clone, Debug)]
pub struct Operation {
    pub stock: Stock,
    pub clock: Clock,
    /// Whether orders and shipments are rounded to whole units.
    pub whole_units: bool,
    /// Whether stock may stay in the warehouse. Packs and caps can leave some even in one that is meant to keep none.
    pub may_keep_stock: bool,
    /// The latest decisions.
    pub order: f64,
    pub shipments: Vec<f64>,
    ranking: Vec<(f64, usize)>,
}

/// What some periods cost and left, summed over them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub retailers: RetailerTotals,
    pub warehouse_stock: f64,
    pub orders_placed: u64,
}

impl Totals {
    /// Under the full accounting. A target fill rate takes the place of the shortage costs.
    pub fn cost(&self, system: &System) -> f64 {
        let shortage = if system.charges_shortages() { self.retailers.shortage_cost } else { 0.0 };
        let warehouse = system.warehouse_holding_cost().unwrap_or(0.0) * self.warehouse_stock;
        self.retailers.holding_cost + shortage + warehouse + system.order_cost() * self.orders_placed as f64
    }
}

impl Operation {
    /// From this `stock` at the start of `period`.
    pub fn new(system: &System, stock: Stock, period: u64) -> Self {
        Self {
            stock,
            clock: Clock::at(system, period),
            whole_units: system.demand_distribution().is_discrete(),
            may_keep_stock: system.keeps_stock(),
            order: 0.0,
            shipments: vec![0.0; system.retailers().len()],
            ranking: Vec::new(),
        }
    }

    /// The first half of a period: the warehouse orders, receives and ships, as `rule` decides.
    ///
    /// # Errors
    /// If the rule asks for what cannot be done.
    #[inline]
    pub fn decide(&mut self, system: &System, forecast: &Forecast, rule: &mut dyn Rule) -> Result<(), Error> {
        self.order = 0.0;
        if self.clock.is_order_day() {
            let order = rule.order(&View { system, forecast, stock: &self.stock, clock: &self.clock });
            if !is_allowed(order, rule) {
                return Err(
                    self.refusal(format!("ordered {}", Rounded(order)), "order a finite quantity of zero or more")
                );
            }
            self.order = if self.whole_units { (order + 0.5).floor() } else { order };
        }
        self.stock.order_and_receive(self.order);
        self.shipments.fill(0.0);
        if self.clock.is_shipping_day() {
            rule.ship(&View { system, forecast, stock: &self.stock, clock: &self.clock }, &mut self.shipments);
            let mut kept = self.left_after_shipping(system, forecast, rule)?;
            if self.whole_units {
                whole_units::round(&mut self.shipments, self.stock.warehouse(), &mut self.ranking);
                kept = self.stock.warehouse() - self.shipments.iter().sum::<f64>();
            }
            self.stock.ship(system, &self.shipments, kept);
        }
        Ok(())
    }

    /// The second half: shipments arrive, `demands` occur, and what is left is added to `totals`.
    #[inline]
    pub fn sell(&mut self, system: &System, demands: impl Iterator<Item = Option<f64>>, totals: &mut Totals) {
        self.stock.sell(system, demands, &mut totals.retailers);
        totals.warehouse_stock += self.stock.warehouse();
        totals.orders_placed += u64::from(self.order > 0.0);
        self.clock.tick();
    }

    /// Checks the shipments, and returns what the warehouse keeps.
    #[inline]
    fn left_after_shipping(&mut self, system: &System, forecast: &Forecast, rule: &dyn Rule) -> Result<f64, Error> {
        if let Some(index) = self.shipments.iter().position(|&units| !is_allowed(units, rule)) {
            let what = format!("shipped {} to retailer {}", Rounded(self.shipments[index]), index + 1);
            return Err(self.refusal(what, "ship each retailer a finite quantity of zero or more"));
        }
        let available = self.stock.warehouse();
        let shipped = self.shipments.iter().sum::<f64>();
        let left = available - shipped;
        // A shipment is a target level less a position, and carries the rounding error of both.
        let is_rounding = |left: f64| {
            left.abs() <= TOLERANCE * available.abs()
                || left.abs() <= TOLERANCE * self.stock.positions().iter().map(|position| position.abs()).sum::<f64>()
        };
        if left > TOLERANCE * available && self.may_keep_stock {
            return Ok(left);
        } else if is_rounding(left) {
            return Ok(0.0);
        } else if left.abs() <= TOLERANCE * target_level_scale(system, forecast) {
            // With next to no stock anywhere the error would be all that a retailer had, so it is not shipped.
            if available == 0.0 && !rule.is_relaxed() {
                self.shipments.fill(0.0);
            }
            return Ok(0.0);
        }
        let what = format!("shipped {} when the warehouse had {}", Rounded(shipped), Rounded(available));
        let fix = if left < 0.0 {
            "ship at most what it has"
        } else {
            "ship all of it, or give the system a warehouse_holding_cost so that it may keep stock"
        };
        Err(self.refusal(what, fix))
    }

    #[cold]
    fn refusal(&self, what: String, fix: &str) -> Error {
        Error::new(
            ErrorKind::Invalid,
            Parameter::Policy,
            format!("in period {} the policy {what}", self.clock.period),
            fix,
        )
    }
}

/// The size of the levels that a rule ships up to: the mean and standard deviation of demand over a lead time and a
/// cycle.
#[cold]
fn target_level_scale(system: &System, forecast: &Forecast) -> f64 {
    let demand = forecast.span(0, (system.longest_lead_time() + system.cycle_length()).into());
    (0..system.retailers().len()).map(|retailer| demand.mean(retailer) + demand.variance(retailer).sqrt()).sum()
}

#[inline]
fn is_allowed(quantity: f64, rule: &dyn Rule) -> bool {
    (0.0..=MAX_QUANTITY).contains(&quantity) || (quantity.abs() <= MAX_QUANTITY && rule.is_relaxed())
}
