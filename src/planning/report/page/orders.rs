//! The orders by supplier: a list to sign, and then each product's chart and arithmetic.

use std::collections::BTreeMap;

use super::cards::Cards;
use super::html::{self, Text};
use super::wording::{Wording, flag};
use crate::diagnostics::counted;
use crate::model::grouped;
use crate::planning::today::Replenishment;
use crate::table::Content;

/// So many products are listed, from so many suppliers.
const MAX_PRODUCTS: usize = 3000;
const MAX_SUPPLIERS: usize = 500;
const SIGNATURE: &str = "<p class=\"signature\"><span>Approved by</span><span>Date</span></p>\n";
const LEGEND: &str = "<p class=\"aside\">Projected stock is what the stores will hold if sales are as forecast and nothing \
    is ordered after today. It counts the warehouse's stock from when that could reach them, and shows shortages below \
    zero. The margin allows for uncertain demand, and for keeping orders steady.</p>\n";

/// One supplier's products, by their places among the orders.
#[derive(Default)]
struct Supplier {
    all: Vec<usize>,
    listed: Vec<usize>,
}

pub fn section(decided: &Replenishment, cards: &Cards, wording: Wording) -> String {
    let suppliers = suppliers(decided);
    let has_suppliers = decided.orders.iter().any(|order| order.supplier.is_some());
    let mut html = format!(
        "<section id=\"orders\">\n<h2>{}</h2>\n{LEGEND}{}",
        if has_suppliers { "Orders by supplier" } else { "Orders" },
        omission(decided, &suppliers, cards.count())
    );
    for (name, supplier) in suppliers.iter().filter(|(_, supplier)| !supplier.listed.is_empty()) {
        html += "<section class=\"supplier\">\n";
        if has_suppliers {
            html += &format!("<h3>{}</h3>\n", Text::name(name.unwrap_or("No supplier given")));
        }
        html += &list(decided, supplier, cards, wording);
        html.extend(supplier.listed.iter().filter_map(|&number| cards.get(number)));
        html += "</section>\n";
    }
    html + "</section>\n"
}

/// In the order of their names, and with no name last.
fn suppliers<'a>(decided: &Replenishment<'a>) -> Vec<(Option<&'a str>, Supplier)> {
    let mut suppliers: BTreeMap<Option<&str>, Supplier> = BTreeMap::new();
    let (mut listed_products, mut listed_suppliers) = (0, 0);
    for &product in &decided.by_importance {
        let supplier = suppliers.entry(decided.orders[product].supplier).or_default();
        supplier.all.push(product);
        let is_new = supplier.listed.is_empty();
        if listed_products < MAX_PRODUCTS && (!is_new || listed_suppliers < MAX_SUPPLIERS) {
            supplier.listed.push(product);
            listed_products += 1;
            listed_suppliers += usize::from(is_new);
        }
    }
    suppliers.values_mut().for_each(|supplier| supplier.listed.sort_unstable());
    let mut suppliers = Vec::from_iter(suppliers);
    suppliers.sort_by_key(|(name, _)| name.is_none());
    suppliers
}

fn omission(decided: &Replenishment, suppliers: &[(Option<&str>, Supplier)], charted: usize) -> String {
    let products = decided.orders.len();
    if charted == products {
        return String::new();
    }
    let listed: usize = suppliers.iter().map(|(_, supplier)| supplier.listed.len()).sum();
    let unlisted_suppliers = suppliers.iter().filter(|(_, supplier)| supplier.listed.is_empty()).count();
    let [products, charted, listed_count] = [products, charted, listed].map(|count| grouped(count as u64));
    let mut sentence = format!("Of {products} products, the {charted} that are flagged or largest have a chart.");
    if listed < decided.orders.len() {
        sentence += &format!(" The lists have {listed_count}, chosen in the same way, and orders.csv has them all.");
    }
    if unlisted_suppliers > 0 {
        sentence += &format!(" That leaves out {}.", counted(unlisted_suppliers, "supplier"));
    }
    html::omission(&sentence)
}

fn list(decided: &Replenishment, supplier: &Supplier, cards: &Cards, wording: Wording) -> String {
    let row = |&number: &usize| {
        let order = &decided.orders[number];
        let product = cards.link(number, order.product);
        let flags: Vec<String> = order.review.iter().copied().map(flag).collect();
        let forecast = order.forecast.map(html::estimate).unwrap_or_default();
        let [on_hand, due, units] = [order.on_hand, order.due, order.quantity].map(html::quantity);
        format!("<tr><td>{}</td></tr>\n", [product, flags.join(" "), forecast, on_hand, due, units].join("</td><td>"))
    };
    let units = |products: &[usize]| products.iter().map(|&product| decided.orders[product].quantity).sum::<f64>();
    let summary = |class: &str, words: &str, units: f64| {
        format!("<tr class=\"{class}\"><td colspan=\"5\">{words}</td><td>{}</td></tr>\n", html::quantity(units))
    };
    let mut rows: String = supplier.listed.iter().map(row).collect();
    let total = units(&supplier.all);
    if supplier.listed.len() < supplier.all.len() {
        let others = counted(supplier.all.len() - supplier.listed.len(), "other product");
        rows += &summary("others", &format!("{others}, in orders.csv"), total - units(&supplier.listed));
    }
    rows += &summary("sum", "Total units", total);
    let forecast = format!("Forecast, next {}", wording.period);
    let figures = [&*forecast, "On hand", "On its way", "Order"].map(|title| (title, Content::Numbers));
    let columns = [&[("Product", Content::Text), ("Flags", Content::Text)], &figures[..]].concat();
    html::table("orders", &columns, &rows) + if total > 0.0 { SIGNATURE } else { "" }
}
