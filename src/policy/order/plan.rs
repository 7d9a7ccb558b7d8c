//! What to order now, by each of the paper's three policies.

use std::sync::Arc;

use super::evaluator::OrderEvaluator;
use super::{Decision, Relaxation};
use crate::model::{Accounting, CostCurve, Error, Stock, System, total_cost};
use crate::policy::Forecast;
use crate::policy::allocation::shipping::{self, ShippingRule};
use crate::policy::allocation::{cheapest_split, tabulation};

/// The three orders for one set of inventory positions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Orders up to the system's base stock, which is the full-hybrid's under the full accounting.
    pub hybrid: Decision,
    /// The order with the least expected cost. With K > 0 that may be nothing.
    pub optimal: Decision,
    /// Each retailer orders up to its own base stock.
    pub decentralized: Decision,
    /// The optimal decision's cost under the full accounting, to 0.1%.
    pub optimal_full_cost: f64,
    /// Whether every figure met its stated accuracy within the work allowed.
    pub precise: bool,
}

/// Decides what to order, given each retailer's inventory position: stock on hand, less backorders,
/// plus all that is already on its way.
///
/// The answer is the same on every call. The optimal order is within 0.1% of σˢ, costs are within
/// 0.02% and probabilities within 0.001, unless [`Plan::precise`] says otherwise.
///
/// ```
/// use crossdock::{Accounting, Retailer, System, UnitCosts};
///
/// let store = Retailer::new(10.0, 10.0, 2, UnitCosts::new(1.0, 20.0)?)?;
/// let system = System::builder([store; 5]).order_lead_time(2).cycle_length(2).build()?;
/// let plan = crossdock::plan(&system, Accounting::Paper, &[126.0, 96.0, 66.0, 46.0, 46.0])?;
///
/// // The hybrid counts stock that is in the wrong stores, and orders too little.
/// assert_eq!((plan.hybrid.order.round(), plan.optimal.order.round()), (57.0, 109.0));
/// # Ok::<(), crossdock::Error>(())
/// ```
///
/// # Errors
/// Unless there is one finite position for each retailer, the system is within the paper's model, and retailers × cycle
/// length is within the limit of the full accounting.
pub fn plan(system: &System, accounting: Accounting, positions: &[f64]) -> Result<Plan, Error> {
    system.check_positions(positions)?;
    let rules = vec![ShippingRule::default(); positions.len()];
    let mut stock = Stock::empty(system);
    for (retailer, &units) in positions.iter().enumerate() {
        stock.add_on_hand(retailer, units);
    }
    Ok(plan_from(system, accounting, &stock, &rules, None)?.0)
}

/// As [`plan`], with what the warehouse has and is due, and with each order held to the retailers' packs and caps.
/// It also weighs an `other` order in the same way.
pub fn plan_from(
    system: &System,
    accounting: Accounting,
    stock: &Stock,
    rules: &[ShippingRule],
    other: Option<f64>,
) -> Result<(Plan, Option<Decision>), Error> {
    system.require_paper_model("planning an order")?;
    system.check_cost_terms(Accounting::Full)?;
    let relaxation = Arc::new(Relaxation::new(system, accounting));
    let mut evaluator = OrderEvaluator::new(system, &relaxation, stock)?;
    let rooms: Vec<f64> = shipping::room_for_order(system, &Forecast::of(system), stock.positions(), rules).collect();
    let room = (rooms.iter().sum::<f64>() - stock.warehouse() - stock.on_order()).max(0.0);
    let feasible = |order: f64| shipping::order_in_packs(order.min(room), rules);

    let hybrid = evaluator.decision(feasible(relaxation.order_up_to(evaluator.total)));
    let best_order = feasible(evaluator.best_order());
    let mut optimal = if best_order == hybrid.order { hybrid } else { evaluator.decision(best_order) };
    if system.fixed_cost_of(best_order) > 0.0 {
        let nothing = evaluator.decision(0.0);
        if nothing.cost <= optimal.cost {
            optimal = nothing;
        }
    }
    let optimal_full_cost = match accounting {
        Accounting::Full => optimal.cost,
        Accounting::Paper => evaluator.full_cost(optimal.order),
    };
    let precise = evaluator.precise && (system.transit_is_certain() || tabulation::is_fine(&relaxation.curves));
    let decentralized = decentralized(system, accounting, stock, rules, &rooms);
    let other = other.map(|order| evaluator.decision(order));
    Ok((Plan { hybrid, optimal, decentralized, optimal_full_cost, precise }, other))
}

/// Proposition 3.1 with T + λᵢ for λᵢ. The last sum in its (14) is a misprint for (8) over the
/// retailers that order nothing. What the warehouse has or is due is taken to be for those who need it most.
fn decentralized(
    system: &System,
    accounting: Accounting,
    stock: &Stock,
    rules: &[ShippingRule],
    rooms: &[f64],
) -> Decision {
    let curves = CostCurve::at_ordering(system, accounting);
    let shares = cheapest_split(&curves, stock.positions(), stock.warehouse() + stock.on_order());
    let mut order = 0.0;
    let mut after = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        let now = stock.positions()[index] + shares[index];
        let wanted = (curve.base_stock() - now).min(rooms[index] - shares[index]).max(0.0);
        let own_order = shipping::order_in_packs(wanted, &rules[index..=index]);
        order += own_order;
        after.push(now + own_order);
    }
    Decision { order, cost: system.fixed_cost_of(order) + total_cost(&curves, after), p_aa: None }
}
