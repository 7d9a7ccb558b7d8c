//! What one location has of one product, and when the rest arrives.
//!
//! An order that is overdue, or due after the lead time, is taken to arrive as late as the lead time allows, so that it
//! is not ordered again. The warehouse never gets it today, so that it is not shipped before it comes. One that is due
//! only when the next order could arrive, or later, does nothing for the periods that today's order covers, and is not
//! counted.

use std::path::Path;

use super::advice::Reader;
use super::entry::{Entry, Place};
use super::file::StockFile;
use crate::diagnostics::{Examples, Notes, Problem};
use crate::model::{Clock, Rounded, System};

#[derive(Clone, Debug, Default)]
pub struct Holding {
    pub on_hand: f64,
    /// Arrivals, each with the periods until it comes. Only a late order can come as late as today's will.
    pub due: Vec<(u32, f64)>,
    /// Whether the stock file has a row for it.
    pub is_listed: bool,
    /// Whether a store is known to have had nothing to sell before today's arrivals.
    pub is_empty: bool,
    /// Units that should have come before today.
    pub overdue: f64,
    /// Units that are expected later than the lead time allows.
    pub delayed: f64,
}

impl Holding {
    /// Whether an order on its way here is overdue, or due after the lead time.
    pub fn has_late_order(&self) -> bool {
        self.overdue > 0.0 || self.delayed > 0.0
    }

    pub fn total_due(&self) -> f64 {
        self.due.iter().fold(0.0, |sum, (_, units)| sum + units)
    }
}

/// How a location is supplied.
struct SupplyTerms {
    lead_time: u32,
    /// What messages call the lead time.
    lead_time_name: &'static str,
    /// The periods from one order or shipment to the next.
    interval: u32,
    /// The periods until stock with no date is taken to arrive.
    undated_arrival: u32,
    /// The same for a late order. With no lead time the warehouse can buy what it needs today, and counts none.
    late_arrival: Option<u32>,
    allows_backorders: bool,
}

impl SupplyTerms {
    fn of(place: Place, system: &System, periods_since_order: u32) -> Self {
        if let Place::Store(store) = place {
            let lead_time = system.retailers()[store].lead_time();
            return Self {
                lead_time,
                lead_time_name: "lead time",
                interval: system.allocation_interval(),
                undated_arrival: 0,
                late_arrival: Some(lead_time.saturating_sub(1)),
                allows_backorders: !system.loses_sales(),
            };
        }
        let lead_time = system.order_lead_time();
        // Stock with no date is taken for the latest order, so that nothing is shipped that may not be there.
        let since_order = Clock::at(system, periods_since_order.into()).since_order;
        let order_age = if since_order == 0 { system.cycle_length() } else { since_order };
        Self {
            lead_time,
            lead_time_name: "order_lead_time",
            interval: system.cycle_length(),
            undated_arrival: lead_time.checked_sub(order_age).unwrap_or(lead_time.saturating_sub(1)),
            late_arrival: lead_time.checked_sub(1).map(|last| last.max(1)),
            allows_backorders: false,
        }
    }
}

/// What was assumed about the arrivals in one file.
#[derive(Default)]
struct AssumedArrivals {
    has_undated: bool,
    overdue: Examples,
    delayed: Examples,
    uncounted: Examples,
}

/// Turns entries into holdings, and remembers what it assumed.
pub struct HoldingReader<'a> {
    file: &'a StockFile,
    periods_since_order: u32,
    negative_stocks: Examples,
    in_stock_file: AssumedArrivals,
    in_open_orders: AssumedArrivals,
}

impl<'a> HoldingReader<'a> {
    pub fn new(file: &'a StockFile, periods_since_order: u32) -> Self {
        let (negative_stocks, in_stock_file, in_open_orders) = Default::default();
        Self { file, periods_since_order, negative_stocks, in_stock_file, in_open_orders }
    }

    pub fn read(&mut self, entry: &Entry, place: Place, system: &System) -> Result<Holding, Problem> {
        let terms = SupplyTerms::of(place, system, self.periods_since_order);
        let Entry { row, units, is_in_stock_file, has_orders } = entry;
        let mut holding = Holding {
            on_hand: units.on_hand,
            is_listed: *is_in_stock_file,
            is_empty: *is_in_stock_file && units.on_hand <= 0.0,
            ..Holding::default()
        };
        if units.on_hand < 0.0 && !terms.allows_backorders {
            self.negative_stocks.add(|| row.name());
            holding.on_hand = 0.0;
        }

        let assumed = if *has_orders { &mut self.in_open_orders } else { &mut self.in_stock_file };
        let last_in_time = terms.lead_time.saturating_sub(1);
        for &(periods, quantity) in &units.due {
            if let Some(periods) = u32::try_from(periods).ok().filter(|&periods| periods <= last_in_time) {
                holding.due.push((periods, quantity));
                continue;
            }
            if matches!(self.file.stock.advice.reader, Reader::Plan) {
                return Err(beyond_lead_time(entry, periods + 1, quantity, &terms).at(&self.file.stock.path, row.line));
            }
            let (total, examples) = match periods {
                ..0 => (&mut holding.overdue, &mut assumed.overdue),
                _ => (&mut holding.delayed, &mut assumed.delayed),
            };
            *total += quantity;
            let describe = || format!("{} of {}", Rounded(quantity), row.name());
            match terms.late_arrival.filter(|_| periods < i64::from(terms.lead_time + terms.interval)) {
                Some(arrival) => {
                    examples.add(describe);
                    holding.due.push((arrival, quantity));
                }
                None => assumed.uncounted.add(describe),
            }
        }
        assumed.has_undated |= units.in_transit > 0.0;
        holding.due.push((terms.undated_arrival, units.in_transit));
        if terms.lead_time == 0 {
            holding.on_hand = holding.due.drain(..).fold(holding.on_hand, |sum, (_, units)| sum + units);
        }
        Ok(holding)
    }

    pub fn note_assumptions(&self, notes: &mut Notes) {
        let path = &self.file.stock.path;
        if let Some(rows) = self.negative_stocks.describe("row") {
            notes.add(path, format_args!("a negative stock was taken as zero where nothing is backordered: {rows}"));
        }
        let undated = "so a store's was taken to come at once, and the warehouse's with its latest order";
        if self.in_stock_file.has_undated {
            let better = match self.file.stock.advice.reader {
                Reader::Plan => "`due_1`, `due_2` and so on give",
                _ => "dated [open_orders], or `due_1`, `due_2` and so on, give",
            };
            let cause = "it does not say when the stock in transit arrives";
            notes.add(path, format_args!("{cause}, {undated}; {better} better decisions"));
        }
        self.in_stock_file.warn_of_late_orders(path, notes);
        if let Some(orders) = &self.file.open_orders {
            if self.in_open_orders.has_undated {
                notes.add(&orders.path, format_args!("some orders have no date of arrival, {undated}"));
            }
            self.in_open_orders.warn_of_late_orders(&orders.path, notes);
        }
    }
}

impl AssumedArrivals {
    fn warn_of_late_orders(&self, path: &Path, notes: &mut Notes) {
        let counted = "taken to arrive as late as the lead time allows";
        if let Some(orders) = self.overdue.describe("order") {
            notes.warn(path, format_args!("overdue, and {counted}: {orders}; remove any that will never come"));
        }
        if let Some(orders) = self.delayed.describe("order") {
            notes.warn(path, format_args!("due after the lead time, and {counted}: {orders}"));
        }
        if let Some(orders) = self.uncounted.describe("order") {
            notes.warn(
                path,
                format_args!("too late for the periods that today's order covers, and not counted: {orders}"),
            );
        }
    }
}

/// `plan` and `allocate` decide for one product, and have no column in which to flag it.
fn beyond_lead_time(entry: &Entry, number: i64, quantity: f64, terms: &SupplyTerms) -> Problem {
    let SupplyTerms { lead_time, lead_time_name, .. } = terms;
    let (name, units, last) = (entry.row.name(), Rounded(quantity), lead_time.max(&1));
    let cause = format!("{name} has {units} in `due_{number}`, beyond its {lead_time_name} of {lead_time}");
    Problem::new(cause, format!("correct the {lead_time_name}, or count the units in `due_{last}` or before"))
}
