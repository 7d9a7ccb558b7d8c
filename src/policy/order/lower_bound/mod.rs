//! A lower bound beyond the paper's model: for a warehouse that keeps stock, and for gamma or whole-unit demand.
//!
//! It is the relaxation of Federgruen and Zipkin (1984), with the warehouse as one more place to put stock.
//! `docs/method/model.md` has the proof. Each approximation here replaces a convex function by one below it, so
//! numerical error can only weaken the bound.

mod cells;
mod curve;
mod demand;
mod pooled;
mod table;

use std::collections::BTreeMap;

use self::curve::{Curve, Tangent};
use self::demand::TotalDemand;
use self::pooled::Retailers;
use self::table::Point;
use super::bounds;
use crate::model::{Accounting, Choice, DemandDistribution, Error, ErrorKind, Parameter, System, limit};

/// The share that is taken off the bound, to cover rounding and the error of integrating a density over a cell.
const MARGIN: f64 = 1e-7;

/// A cost per cycle that no policy can go below in the long run. It is the `lower_bound` of an experiment's results.
///
/// In the paper's model it is that of [`bounds`], which charges K in every cycle and so holds only for policies that
/// skip no order. With backorders and no order cost there is also one for a warehouse that keeps stock, and for gamma,
/// Poisson or negative binomial demand that is independent between retailers. It is the least expected cost if stock
/// could be moved freely on each shipping day, and its numerical error is downward.
///
/// ```
/// use crossdock::{Accounting, DemandDistribution, Retailer, System, UnitCosts};
///
/// let store = Retailer::new(2.0, 0.0, 1, UnitCosts::new(1.0, 9.0)?)?;
/// let system = System::builder([store; 2])
///     .demand_distribution(DemandDistribution::Poisson)
///     .order_lead_time(1)
///     .warehouse_holding_cost(0.5)
///     .build()?;
///
/// // The optimal policy costs 8.445.
/// assert_eq!(format!("{:.3}", crossdock::lower_bound(&system, Accounting::Full)?), "8.427");
/// # Ok::<(), crossdock::Error>(())
/// ```
///
/// # Errors
/// [`Unsupported`](ErrorKind::Unsupported) for any other system, and for the paper's accounting with kept stock.
/// [`TooLarge`](ErrorKind::TooLarge) past the limit in `docs/reference/limits.md`.
pub fn lower_bound(system: &System, accounting: Accounting) -> Result<f64, Error> {
    if system.fits_paper_model() {
        return bounds(system, accounting).map(|bounds| bounds.lower);
    }
    check_proof_holds(system, accounting)?;

    let orders = shipping_days_by_order(system);
    let days = || orders.iter().flatten();
    let mut spans: Vec<u32> = days().map(|day| day.span).collect();
    spans.dedup();
    let retailers = Retailers::new(system, accounting);
    let mut total_demand = TotalDemand::new(system);

    let longest_wait = system.order_lead_time() + system.cycle_length();
    let of_retailers = spans.iter().map(|&span| retailers.entries(span)).fold(0, u64::saturating_add);
    let of_total = total_demand.entries(days().count() as u64, longest_wait);
    let what = "for a lower bound, the number of entries in the tables for each retailer and period of a cycle";
    Parameter::Retailers.check_size(what, of_retailers.saturating_add(of_total), limit::BOUND_TABLES)?;

    let curves: BTreeMap<u32, Curve> = spans.iter().map(|&span| (span, retailers.pooled_cost(span))).collect();
    let mut cost = 0.0;
    for days in &orders {
        let mut outlook = |day: &ShippingDay| {
            let curve = &curves[&day.span];
            // Levels are measured from the mean demand up to the delivery, which is the same for all of these days.
            let ideal_level = curve.minimiser + f64::from(day.since_delivery) * system.total_mean();
            let mut levels = total_demand.over(system.order_lead_time() + day.since_delivery).points;
            levels.iter_mut().for_each(|point| point.value += ideal_level);
            Outlook { curve, levels }
        };
        cost += least_expected_cost(&days.iter().map(&mut outlook).collect::<Vec<_>>());
    }
    let periods: f64 = days().map(|day| f64::from(day.span)).sum();
    Ok((1.0 - MARGIN) * cost * f64::from(system.cycle_length()) / periods)
}

fn check_proof_holds(system: &System, accounting: Accounting) -> Result<(), Error> {
    // No field is left out, so that the compiler asks whether the proof covers a new one.
    let System {
        retailers: _,
        order_lead_time: _,
        cycle_length: _,
        order_cost,
        demand_correlation,
        demand_distribution,
        unmet_demand: _,
        warehouse_holding_cost,
        allocation_interval: _,
        target_fill_rate,
    } = *system;
    let distribution = format!("demand_distribution = \"{}\"", demand_distribution.name());
    let (parameter, setting, fix) = if system.loses_sales() {
        (Parameter::UnmetDemand, "unmet_demand = \"lost\"".into(), "remove unmet_demand")
    } else if target_fill_rate.is_some() {
        (Parameter::TargetFillRate, "a target_fill_rate".into(), "remove target_fill_rate")
    } else if demand_distribution == DemandDistribution::ClippedNormal {
        (Parameter::Distribution, distribution, "use \"normal\" or \"gamma\"")
    } else if demand_distribution != DemandDistribution::Normal && demand_correlation != 0.0 {
        (Parameter::Correlation, format!("a demand_correlation and {distribution}"), "remove demand_correlation")
    } else if order_cost > 0.0 {
        (Parameter::OrderCost, "an order_cost outside the paper's model".into(), "remove order_cost")
    } else if accounting == Accounting::Paper && warehouse_holding_cost.is_some() {
        let setting = "accounting = \"paper\" and a warehouse_holding_cost";
        (Parameter::Accounting, setting.into(), "use accounting = \"full\"")
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Unsupported, parameter, format!("there is no lower bound with {setting}"), fix))
}

struct ShippingDay {
    since_delivery: u32,
    /// The periods until the next shipping day.
    span: u32,
}

/// The shipping days until the timetable repeats, grouped by the latest order that has arrived.
fn shipping_days_by_order(system: &System) -> Vec<Vec<ShippingDay>> {
    let cycle = system.cycle_length();
    // A cross-dock has nothing left to ship after the delivery day.
    let interval = if system.keeps_stock() { system.allocation_interval() } else { cycle };
    if interval <= cycle {
        let day = |since_delivery| ShippingDay { since_delivery, span: interval.min(cycle - since_delivery) };
        return vec![(0..cycle).step_by(interval as usize).map(day).collect()];
    }
    let next = |since_delivery: &u32| Some((since_delivery + interval) % cycle).filter(|&next| next > 0);
    let days = std::iter::successors(Some(0), next);
    days.map(|since_delivery| vec![ShippingDay { since_delivery, span: interval }]).collect()
}

/// A shipping day as it looks when the order is placed.
struct Outlook<'a> {
    curve: &'a Curve,
    /// For each demand until that day, the order-up-to level that would leave the ideal stock.
    levels: Vec<Point>,
}

/// The expected cost of the shipping days that one order serves, at the best order-up-to level.
fn least_expected_cost(days: &[Outlook]) -> f64 {
    let tangent = |level: f64| {
        let mut sum = Tangent { at: level, value: 0.0, slope: 0.0 };
        for Outlook { curve, levels } in days {
            for ideal in levels {
                let (cost, slope) = curve.beyond_minimiser(level - ideal.value);
                sum.value += ideal.probability * cost;
                sum.slope += ideal.probability * slope;
            }
        }
        sum
    };
    let levels = || days.iter().flat_map(|day| &day.levels).map(|ideal| ideal.value);
    curve::minimum_from_below(tangent, levels().fold(f64::INFINITY, f64::min), levels().fold(f64::MIN, f64::max))
}
