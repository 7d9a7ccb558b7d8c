//! What a policy is: a rule that sees the stock, and orders and ships.

use super::Forecast;
use crate::model::{Clock, Stock, System};

/// A way to run the warehouse. Each of our policies is one, and yours can be simulated beside them with
/// [`Simulation::compare`](crate::Simulation::compare).
///
/// Where demand is in whole units, the order and the shipments are rounded to whole units for you.
///
/// ```
/// use crossdock::{DecisionRule, Policy, Retailer, Simulation, System, UnitCosts, View};
///
/// /// Orders up to a level, and gives each retailer an equal share.
/// #[derive(Clone)]
/// struct EqualShares(f64);
///
/// impl DecisionRule for EqualShares {
///     fn order(&mut self, view: &View) -> f64 {
///         (self.0 - view.system_position()).max(0.0)
///     }
///
///     fn ship(&mut self, view: &View, shipments: &mut [f64]) {
///         shipments.fill(view.warehouse() / shipments.len() as f64);
///     }
/// }
///
/// let store = Retailer::new(10.0, 3.0, 2, UnitCosts::new(1.0, 20.0)?)?;
/// let system = System::builder([store; 5]).order_lead_time(2).cycle_length(2).build()?;
/// let compared = Simulation::new().policy(Policy::Hybrid).periods(5000).compare(&system, &EqualShares(341.0))?;
///
/// // Equal shares never correct an imbalance, and cost far more.
/// assert!(compared.cost_difference.mean > compared.baseline.cost.mean);
/// # Ok::<(), crossdock::Error>(())
/// ```
pub trait DecisionRule {
    /// The quantity to order, which is not negative. It is asked on each order day, before that day's delivery.
    fn order(&mut self, view: &View) -> f64;

    /// Writes what to send to each retailer into `shipments`, which start at zero. It is asked on each shipping day,
    /// after that day's order and delivery.
    ///
    /// The shipments add up to at most [`View::warehouse`], and to all of it if the warehouse may not keep stock.
    fn ship(&mut self, view: &View, shipments: &mut [f64]);
}

/// What our own rules also tell the simulation.
pub trait Rule: DecisionRule {
    /// The level that the system's position is ordered up to, if there is one.
    fn base_stock(&self) -> Option<f64> {
        None
    }

    /// The parameters that a search found, by name, so that a person can read the rule.
    fn parameters(&self) -> Vec<(&'static str, Vec<f64>)> {
        Vec::new()
    }

    /// Takes a new `forecast` for the `system` that it was made for, if it can. If not, it must be made again.
    fn revise(&mut self, _system: &System, _forecast: &Forecast) -> bool {
        false
    }

    /// The positions that it targets from the stock in `view`, which explain its decisions.
    fn target_levels(&mut self, _view: &View) -> TargetLevels {
        TargetLevels { system: self.base_stock(), retailers: Vec::new() }
    }

    /// Whether the last delivery brought every retailer to the same level.
    fn assumption_held(&self) -> bool {
        false
    }

    /// Whether it may order and ship negative amounts.
    fn is_relaxed(&self) -> bool {
        false
    }
}

/// Inventory positions to order and ship up to, as far as a rule has them.
#[derive(Clone, Debug, Default)]
pub struct TargetLevels {
    pub system: Option<f64>,
    /// Each retailer's own, which it is brought to if the warehouse has just enough.
    pub retailers: Vec<f64>,
}

/// A rule from outside the library, which reports nothing beyond its decisions.
pub struct UserRule<R>(pub R);

impl<R: DecisionRule> DecisionRule for UserRule<R> {
    fn order(&mut self, view: &View) -> f64 {
        self.0.order(view)
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        self.0.ship(view, shipments);
    }
}

impl<R: DecisionRule> Rule for UserRule<R> {}

/// What a [`DecisionRule`] may know: the system, its stock, and the demand to expect.
///
/// Each slice has one value for each retailer.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    pub(crate) system: &'a System,
    pub(crate) forecast: &'a Forecast,
    pub(crate) stock: &'a Stock,
    pub(crate) clock: &'a Clock,
}

impl<'a> View<'a> {
    /// The lead times and costs.
    pub fn system(&self) -> &'a System {
        self.system
    }

    /// The current period, counted from zero at the start of the warm-up.
    pub fn period(&self) -> u64 {
        self.clock.period
    }

    /// The stock in the warehouse.
    pub fn warehouse(&self) -> f64 {
        self.stock.warehouse()
    }

    /// The orders of the last T periods that have not arrived, earliest first, with zero for a period without one.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = f64> + use<'a> {
        self.stock.orders().iter().copied()
    }

    /// Stock on the shelf, less backorders, before this period's arrivals.
    pub fn on_hand(&self) -> &'a [f64] {
        self.stock.on_hand()
    }

    /// What will reach `retailer` in each of the λᵢ periods from this one on.
    pub fn due(&self, retailer: usize) -> impl ExactSizeIterator<Item = f64> + use<'a> {
        let stock = self.stock;
        (0..self.system.retailers()[retailer].lead_time()).map(move |periods| stock.due(periods)[retailer])
    }

    /// Inventory positions: what is on hand and all that is due.
    pub fn positions(&self) -> &'a [f64] {
        self.stock.positions()
    }

    /// The retailers' positions, the warehouse's stock and all that is on order, together.
    pub fn system_position(&self) -> f64 {
        self.positions().iter().sum::<f64>() + self.upstream()
    }

    /// The mean and standard deviation of the demand at `retailer` over so many `periods` from this one on.
    pub fn expected_demand(&self, retailer: usize, periods: u32) -> (f64, f64) {
        let periods = f64::from(periods);
        (self.forecast.mean(retailer, 0, periods), self.forecast.variance(retailer, 0, periods).sqrt())
    }

    /// What has been ordered but not yet shipped.
    pub(crate) fn upstream(&self) -> f64 {
        self.stock.warehouse() + self.stock.on_order()
    }
}
