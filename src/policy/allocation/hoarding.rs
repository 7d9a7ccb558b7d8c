//! Detects when a myopic policy, which looks one cycle ahead, would pile up stock at one retailer.
//!
//! Equal marginal costs send every surplus to the retailers that hold most cheaply, however slowly they sell. A surplus
//! comes when demand falls short while an order is on its way.

use crate::model::{Accounting, CostCurve, System};
use crate::numeric::normal;

/// A retailer has stock to spare this many standard deviations above the demand that it must cover.
const AMPLE_DEVIATIONS: f64 = 3.0;
/// A surplus is a hoard when it averages this share of what its retailers sell.
const SHARE_OF_SALES: f64 = 0.05;
/// A position is already a hoard when it is this many cycles' sales above an ample one.
const EXCESS_CYCLES: f64 = 2.0;

/// The slowest seller among the retailers that would hoard, in the long run or with the `positions` after a split.
pub fn hoarder(system: &System, accounting: Accounting, positions: &[f64]) -> Option<usize> {
    let retailers = system.retailers();
    let holding = |retailer: usize| retailers[retailer].costs().holding();
    let least = (0..retailers.len()).map(holding).fold(f64::INFINITY, f64::min);
    let (cheapest, others): (Vec<usize>, Vec<usize>) = (0..retailers.len()).partition(|&index| holding(index) == least);
    if others.is_empty() {
        return None;
    }
    let curves = CostCurve::at_allocation(system, accounting);
    let ample = |&retailer: &usize| curves[retailer].centre() + AMPLE_DEVIATIONS * curves[retailer].scale();
    let marginal = curves[cheapest[0]].greatest_marginal();
    let full = |&retailer: &usize| curves[retailer].position_at(marginal, f64::NEG_INFINITY, f64::INFINITY);
    let capacity = cheapest.iter().map(ample).sum::<f64>() + others.iter().map(full).sum::<f64>();

    let usual: f64 = curves.iter().map(CostCurve::base_stock).sum();
    let transit_sd = (f64::from(system.order_lead_time()) * system.total_variance()).sqrt();
    let surplus = if capacity.is_finite() { normal::expected_shortfall(capacity, usual, transit_sd) } else { 0.0 };
    let mean = |retailer: usize| retailers[retailer].demand_mean();
    let sales = |retailer: usize| mean(retailer) * f64::from(system.cycle_length());
    let will_hoard = surplus > SHARE_OF_SALES * cheapest.iter().copied().map(sales).sum::<f64>();
    let hoards =
        |&retailer: &usize| will_hoard || positions[retailer] > ample(&retailer) + EXCESS_CYCLES * sales(retailer);
    cheapest.iter().copied().filter(hoards).min_by(|&a, &b| mean(a).total_cmp(&mean(b)))
}
