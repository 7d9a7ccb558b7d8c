//! How a product's order follows from its forecast and its stock, in steps that add up as they are shown.

use super::html::{self, MAX_DECIMALS};
use super::wording::Wording;
use crate::planning::replay::terms::Terms;
use crate::planning::today::{Line, Outlook};

/// Figures that are all rounded alike. Each step is the difference of two rounded figures, so the sums are exact.
struct Ledger {
    decimals: usize,
    total: f64,
    rows: String,
}

impl Ledger {
    fn rounded(&self, units: f64) -> f64 {
        let scale = f64::from(10_u32.pow(self.decimals as u32));
        (units * scale).round() / scale
    }

    fn add(&mut self, words: &str, units: f64) {
        let units = self.rounded(units);
        self.total = self.rounded(self.total + units);
        let sign = match (self.rows.is_empty() || units == 0.0, units < 0.0) {
            (true, _) => "",
            (_, true) => "− ",
            (_, false) => "+ ",
        };
        let figure = html::number(units.abs(), self.decimals);
        self.rows += &format!("<tr><td>{words}</td><td>{sign}{figure}</td></tr>\n");
    }

    /// Takes the total to `level`, unless it is there. The words may depend on the size of the step.
    fn step_to<'a>(&mut self, level: f64, words: impl FnOnce(f64) -> &'a str) {
        let step = self.rounded(self.rounded(level) - self.total);
        if step != 0.0 {
            self.add(words(step), step);
        }
    }

    fn sum(&mut self, words: &str) {
        let figure = html::number(self.total, self.decimals);
        self.rows += &format!("<tr class=\"sum\"><td>{words}</td><td>{figure}</td></tr>\n");
    }
}

pub fn table(order: &Line, outlook: &Outlook, wording: Wording) -> String {
    let Some(demand) = order.demand_to_cover else {
        return "<p>No demand is known, so there is nothing to work out.</p>\n".into();
    };
    let stock = [order.on_hand, order.due, order.quantity].map(html::quantity_decimals);
    let decimals = stock.into_iter().fold(html::estimate_decimals(demand), usize::max).min(MAX_DECIMALS);
    let mut ledger = Ledger { decimals, total: 0.0, rows: String::new() };

    let periods = match outlook.periods_to_cover {
        (least, most) if least == most => wording.next(most),
        (least, most) => format!("the next {least} to {}", wording.periods(most as usize)),
    };
    ledger.add(&format!("Forecast for {periods}"), demand);
    if let Some(target) = target(order, outlook, demand) {
        ledger.step_to(demand - outlook.lost_before_arrival, |_| "Sales lost before it can arrive");
        ledger.step_to(target, |step| if step > 0.0 { "Safety margin" } else { "Not worth covering yet" });
        ledger.sum("Stock to aim for");
    }
    ledger.add(if order.on_hand < 0.0 { "Owed to customers" } else { "On hand" }, -order.on_hand);
    ledger.add("On its way", -order.due);

    let has_terms = outlook.terms != Terms::default();
    let wanted = if has_terms { outlook.wanted_order } else { order.quantity };
    ledger.step_to(wanted, |step| policy_step(outlook, step));
    ledger.step_to(order.quantity, |_| terms_step(order, outlook.terms));
    ledger.sum("Order");
    format!("<table class=\"arithmetic\">\n{}</table>\n", ledger.rows)
}

/// The position that the policy aims for, unless there is more than enough in any case.
fn target(order: &Line, outlook: &Outlook, demand: f64) -> Option<f64> {
    let position = order.on_hand + order.due;
    if outlook.wanted_order > 0.0 {
        // A policy with no target, such as the optimal one, has in effect the position that it orders up to.
        order.target.or(Some(position + outlook.wanted_order))
    } else {
        order.target.filter(|&target| position < target.max(demand))
    }
}

/// Why the policy asks for more or less than the gap to its target.
fn policy_step(outlook: &Outlook, step: f64) -> &'static str {
    if outlook.wanted_order == 0.0 && step > 0.0 {
        "Stock to spare"
    } else if !outlook.is_order_day {
        "Left for the next order day"
    } else if step.abs() <= 1.0 {
        "Rounding"
    } else if step > 0.0 && outlook.has_packs {
        "To fill packs, and stores that are short"
    } else if step > 0.0 {
        "Stock at stores that do not need it"
    } else if outlook.has_caps {
        "Not needed yet, or over the stores' caps"
    } else {
        "Not yet worth an order"
    }
}

fn terms_step(order: &Line, terms: Terms) -> &'static str {
    if terms.is_discontinued {
        "Not ordered, as it is discontinued"
    } else if order.quantity == 0.0 {
        "Waits for the supplier's minimum"
    } else if terms.min_order.is_some() && order.quantity == terms.least_order() {
        "To the supplier's minimum"
    } else if terms.order_multiple.is_some() {
        "To the supplier's multiple"
    } else {
        "Rounding"
    }
}
