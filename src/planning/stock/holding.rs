//! What one location has of one product, and when the rest arrives.

use std::path::Path;

use super::row::StockRow;
use crate::diagnostics::{Examples, Notes, Problem};
use crate::model::{Clock, Rounded, System};

#[derive(Clone, Debug, Default)]
pub struct Holding {
    pub on_hand: f64,
    /// Arrivals, each with the periods until it comes.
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
    /// The periods until stock with no date is taken to arrive.
    undated_arrival: u32,
    allows_backorders: bool,
}

/// Turns rows into holdings, and remembers what it assumed.
#[derive(Default)]
pub struct HoldingReader {
    negative_stocks: Examples,
    has_undated_stock: bool,
}

impl HoldingReader {
    pub fn warehouse(&mut self, row: &StockRow, system: &System, periods_since_order: u32) -> Result<Holding, Problem> {
        let lead_time = system.order_lead_time();
        // Stock with no date is taken for the latest order, so that nothing is shipped that may not be there.
        let since_order = Clock::at(system, periods_since_order.into()).since_order;
        let order_age = if since_order == 0 { system.cycle_length() } else { since_order };
        let undated_arrival = lead_time.checked_sub(order_age).unwrap_or(lead_time.saturating_sub(1));
        let terms =
            SupplyTerms { lead_time, lead_time_name: "order_lead_time", undated_arrival, allows_backorders: false };
        self.read(row, terms)
    }

    pub fn store(&mut self, row: &StockRow, system: &System, store: usize) -> Result<Holding, Problem> {
        let terms = SupplyTerms {
            lead_time: system.retailers()[store].lead_time(),
            lead_time_name: "lead time",
            undated_arrival: 0,
            allows_backorders: !system.loses_sales(),
        };
        self.read(row, terms)
    }

    fn read(&mut self, row: &StockRow, terms: SupplyTerms) -> Result<Holding, Problem> {
        let SupplyTerms { lead_time, lead_time_name, undated_arrival, allows_backorders } = terms;
        let mut holding =
            Holding { on_hand: row.on_hand, is_listed: true, is_empty: row.on_hand <= 0.0, ..Holding::default() };
        if row.on_hand < 0.0 && !allows_backorders {
            self.negative_stocks.add(|| row.name());
            holding.on_hand = 0.0;
        }
        let last_period = lead_time.max(1);
        for &(period, units) in &row.due {
            if period > last_period {
                let (name, units) = (row.name(), Rounded(units));
                let cause = format!("{name} has {units} in `due_{period}`, beyond its {lead_time_name} of {lead_time}");
                let fix = format!("correct the {lead_time_name}, or count the units in `due_{last_period}` or before");
                return Err(Problem::new(cause, fix));
            }
            holding.due.push((period - 1, units));
        }
        self.has_undated_stock |= row.in_transit > 0.0;
        holding.due.push((undated_arrival, row.in_transit));
        if lead_time == 0 {
            holding.on_hand += holding.total_due();
            holding.due.clear();
        }
        Ok(holding)
    }

    pub fn note_assumptions(&self, path: &Path, notes: &mut Notes) {
        if let Some(rows) = self.negative_stocks.describe("row") {
            notes.add(path, format_args!("a negative stock was taken as zero where nothing is backordered: {rows}"));
        }
        if self.has_undated_stock {
            let text = "`in_transit` does not say when stock arrives, so a store's was taken to come at once, and the \
                        warehouse's with its latest order; `due_1`, `due_2` and so on give better decisions";
            notes.add(path, text);
        }
    }
}
