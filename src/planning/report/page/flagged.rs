//! The lines to look at.

use std::collections::{BTreeMap, HashMap};

use super::cards::Cards;
use super::html::{self, Text};
use super::wording::Wording;
use crate::diagnostics::counted;
use crate::model::grouped;
use crate::planning::today::{Line, Replenishment};
use crate::table::Content;

/// So many orders are listed, and so many shipments. Nobody reads more, and the CSV files can be filtered.
const MAX_LISTED: usize = 250;
const COLUMNS: [(&str, Content); 4] =
    [("Product", Content::Text), ("Line", Content::Text), ("Units", Content::Numbers), ("Why", Content::Text)];

pub fn section(decided: &Replenishment, cards: &Cards, wording: Wording) -> String {
    let content = match decided.flagged().next() {
        Some(_) => counts(decided) + &list(decided, cards, wording),
        None => "<p>No line is flagged.</p>\n".into(),
    };
    format!("<section id=\"flagged\">\n<h2>Lines to look at</h2>\n{content}</section>\n")
}

/// A shipment that only repeats the reasons of its product's order is counted in the order's row.
fn list(decided: &Replenishment, cards: &Cards, wording: Wording) -> String {
    let numbers: HashMap<Option<&str>, usize> = decided.orders.iter().map(|order| order.product).zip(0..).collect();
    let mut repeats = vec![0; decided.orders.len()];
    let mut shipments = Vec::new();
    for shipment in decided.shipments.iter().filter(|line| !line.review.is_empty()) {
        let number = numbers[&shipment.product];
        let of_order = &decided.orders[number].review;
        if shipment.review.iter().all(|reason| of_order.iter().any(|other| other.label() == reason.label())) {
            repeats[number] += 1;
        } else {
            shipments.push(shipment);
        }
    }
    let orders: Vec<&Line> = decided.orders.iter().filter(|line| !line.review.is_empty()).collect();
    let omitted = [&orders, &shipments].iter().map(|lines| lines.len().saturating_sub(MAX_LISTED)).sum();

    let row = |line: &Line| {
        let number = numbers[&line.product];
        let what = match (line.store, repeats[number]) {
            (Some(store), _) => format!("To {}", Text::name(store)),
            (None, 0) => "<b>Order</b>".into(),
            (None, stores) => format!("<b>Order</b> <small>and {}</small>", counted(stores, "store")),
        };
        let cells =
            [cards.link(number, line.product), what, html::quantity(line.quantity), wording.reasons(&line.review)];
        format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))
    };
    let rows: String = [orders, shipments].into_iter().flat_map(largest).map(row).collect();
    let mut html = html::table("flagged", &COLUMNS, &rows);
    if omitted > 0 {
        let rest = "The <code>review</code> column of orders.csv and shipments.csv has them all";
        html += &html::omission(&format!("And {}. {rest}.", counted(omitted, "smaller line")));
    }
    html
}

/// By their quantity, or by the demand that they are for if that is more.
fn largest<'l, 'a>(mut lines: Vec<&'l Line<'a>>) -> Vec<&'l Line<'a>> {
    let size = |line: &Line| line.quantity.max(line.demand_to_cover.unwrap_or(0.0));
    lines.sort_by(|a, b| size(b).total_cmp(&size(a)));
    lines.truncate(MAX_LISTED);
    lines
}

/// How many lines have each reason, from the commonest.
fn counts(decided: &Replenishment) -> String {
    let mut counts: BTreeMap<&str, u64> = BTreeMap::new();
    for reason in decided.flagged().flat_map(|line| &line.review) {
        *counts.entry(reason.label()).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let item = |&(label, count): &(&str, u64)| format!("<span><b>{}</b> {label}</span>", grouped(count));
    format!("<p class=\"counts\">{}</p>\n", counts.iter().map(item).collect::<Vec<_>>().join(" "))
}
