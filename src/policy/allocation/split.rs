//! Splitting one delivery: the allocation problem (1)–(3).

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::tabulation;
use crate::model::{Accounting, CostCurve, Error, Parameter, System};
use crate::numeric::lanes;

/// Splits `quantity` among retailers at these inventory `positions`, with no negative share, so
/// that the expected cost of the coming cycle is least.
///
/// # Errors
/// Unless there is one finite position for each retailer, the quantity is from 0 to 1e15, and
/// the system is within the paper's model.
pub fn allocate(system: &System, accounting: Accounting, positions: &[f64], quantity: f64) -> Result<Vec<f64>, Error> {
    system.require_paper_model("allocating a delivery")?;
    system.check_cost_terms(accounting)?;
    system.check_positions(positions)?;
    Ok(cheapest_split(&CostCurve::at_allocation(system, accounting), positions, Parameter::Quantity.check(quantity)?))
}

/// The shares of `quantity` with the least cost on these `curves`.
pub(crate) fn cheapest_split(curves: &[CostCurve], positions: &[f64], quantity: f64) -> Vec<f64> {
    if quantity == 0.0 {
        return vec![0.0; positions.len()];
    }
    let path = tabulation::path_near(curves, positions, quantity);
    let total = positions.iter().sum::<f64>() + quantity;
    let mut row = lanes::pack(positions.iter().copied());
    let mut shipments = row.clone();
    path.ship_scalar(path.split_scalar(&row, quantity, total).level, 0.0, &mut row, &mut shipments);
    let mut shares = shipments.as_flattened()[..positions.len()].to_vec();
    // The shares carry the rounding error of the positions, which may dwarf the quantity.
    let shipped: f64 = shares.iter().sum();
    if shipped > 0.0 {
        for share in shares.iter_mut() {
            *share = *share / shipped * quantity + 0.0;
        }
    } else {
        let needs = path.positions(path.level_of(total)).zip(positions).map(|(ideal, now)| ideal - now);
        let neediest = needs.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        shares[neediest] = quantity;
    }
    shares
}

/// As [`allocate`], in whole units that add up to `quantity`. This is the best whole-unit split,
/// which is not always a rounding of the best fractional one.
///
/// # Errors
/// As [`allocate`].
pub fn allocate_whole_units(
    system: &System,
    accounting: Accounting,
    positions: &[f64],
    quantity: u64,
) -> Result<Vec<u64>, Error> {
    let shares = allocate(system, accounting, positions, quantity as f64)?;
    let mut split = WholeSplit::new(CostCurve::at_allocation(system, accounting), positions, &shares, quantity);
    for _ in split.units.iter().sum()..quantity {
        if let Some(cheapest) = split.best(Change::Add) {
            split.apply(Change::Add, cheapest.retailer);
        }
    }
    // With convex costs, a split that no move of one unit improves is optimal. It lies within
    // N moves of the fractional optimum (Hochbaum and Shanthikumar, 1990).
    for _ in 0..2 * positions.len() {
        let (Some(give), Some(take)) = (split.best(Change::Remove), split.best(Change::Add)) else { break };
        if give.retailer == take.retailer || give.saving + take.saving <= 1e-9 * give.saving.abs() {
            break;
        }
        split.apply(Change::Remove, give.retailer);
        split.apply(Change::Add, take.retailer);
    }
    Ok(split.units)
}

#[derive(Clone, Copy)]
enum Change {
    Add,
    Remove,
}

/// What changing one retailer's share by a unit would save, for as long as it has `units`.
#[derive(Clone, Copy, PartialEq)]
struct Offer {
    saving: f64,
    retailer: usize,
    units: u64,
}

impl Ord for Offer {
    /// A tie goes to the retailer with fewer units, and then to the earlier one.
    fn cmp(&self, other: &Self) -> Ordering {
        self.saving.total_cmp(&other.saving).then((other.units, other.retailer).cmp(&(self.units, self.retailer)))
    }
}

impl PartialOrd for Offer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Offer {}

struct WholeSplit<'a> {
    curves: Vec<CostCurve>,
    positions: &'a [f64],
    units: Vec<u64>,
    /// One heap for each [`Change`].
    offers: [BinaryHeap<Offer>; 2],
}

impl<'a> WholeSplit<'a> {
    /// Starts from the shares rounded down.
    fn new(curves: Vec<CostCurve>, positions: &'a [f64], shares: &[f64], quantity: u64) -> Self {
        let mut left = quantity;
        let round_down = |share: &f64| {
            let units = (*share as u64).min(left);
            left -= units;
            units
        };
        let mut split =
            Self { curves, positions, units: shares.iter().map(round_down).collect(), offers: Default::default() };
        for retailer in 0..positions.len() {
            split.offer(retailer);
        }
        split
    }

    fn offer(&mut self, retailer: usize) {
        let units = self.units[retailer];
        let cost = |units: u64| self.curves[retailer].cost(self.positions[retailer] + units as f64);
        self.offers[Change::Add as usize].push(Offer { saving: cost(units) - cost(units + 1), retailer, units });
        if units > 0 {
            self.offers[Change::Remove as usize].push(Offer { saving: cost(units) - cost(units - 1), retailer, units });
        }
    }

    fn best(&mut self, change: Change) -> Option<Offer> {
        let offers = &mut self.offers[change as usize];
        while offers.peek().is_some_and(|offer| offer.units != self.units[offer.retailer]) {
            offers.pop();
        }
        offers.peek().copied()
    }

    fn apply(&mut self, change: Change, retailer: usize) {
        match change {
            Change::Add => self.units[retailer] += 1,
            Change::Remove => self.units[retailer] -= 1,
        }
        self.offer(retailer);
    }
}
