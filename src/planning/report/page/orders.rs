//! The orders by supplier: a list to sign, and then each product's chart and arithmetic.

use std::collections::BTreeMap;

use super::arithmetic;
use super::html::{self, Text};
use super::wording::{Wording, flag};
use crate::chart::StockChart;
use crate::diagnostics::counted;
use crate::model::grouped;
use crate::planning::today::{Line, Outlook, Replenishment};
use crate::table::Content;

/// So many products are listed, from so many suppliers.
const MAX_PRODUCTS: usize = 3000;
const MAX_SUPPLIERS: usize = 500;
const SIGNATURE: &str = "<p class=\"signature\"><span>Approved by</span><span>Date</span></p>\n";

/// One supplier's products, by their places among the orders.
#[derive(Default)]
struct Supplier {
    all: Vec<usize>,
    listed: Vec<usize>,
}

pub fn section(decided: &Replenishment, wording: Wording) -> String {
    let suppliers = suppliers(decided);
    let has_suppliers = decided.orders.iter().any(|order| order.supplier.is_some());
    let mut html = format!(
        "<section id=\"orders\">\n<h2>{}</h2>\n{}",
        if has_suppliers { "Orders by supplier" } else { "Orders" },
        omission(decided, &suppliers)
    );
    for (name, supplier) in suppliers.iter().filter(|(_, supplier)| !supplier.listed.is_empty()) {
        html += "<section class=\"supplier\">\n";
        if has_suppliers {
            html += &format!("<h3>{}</h3>\n", Text::name(name.unwrap_or("No supplier given")));
        }
        html += &list(decided, supplier, wording);
        let card =
            |number: &usize| Some(card(*number, &decided.orders[*number], decided.outlooks.get(number)?, wording));
        html += &supplier.listed.iter().filter_map(card).collect::<String>();
        html += "</section>\n";
    }
    let note = "Projected stock is all that the warehouse and the stores will hold, with what is between them, if sales \
                are as forecast and nothing is ordered after today. The margin allows for uncertain demand, for sales \
                that will be lost before the order arrives, and for keeping orders steady.";
    html + &format!("<p class=\"aside\">{note}</p>\n</section>\n")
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

fn omission(decided: &Replenishment, suppliers: &[(Option<&str>, Supplier)]) -> String {
    let (products, charted) = (decided.orders.len(), decided.outlooks.len());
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

fn list(decided: &Replenishment, supplier: &Supplier, wording: Wording) -> String {
    let row = |&number: &usize| {
        let order = &decided.orders[number];
        let name = Text::product(order.product);
        let is_charted = decided.outlooks.contains_key(&number);
        let product = if is_charted { format!("<a href=\"#product-{number}\">{name}</a>") } else { name.to_string() };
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

fn card(number: usize, order: &Line, outlook: &Outlook, wording: Wording) -> String {
    let key = |(label, colour): (&str, String)| format!("<span><i style=\"color:{colour}\"></i>{label}</span>");
    format!(
        "<article id=\"product-{number}\">\n<h4>{}</h4>\n{}<figure>\n{}<figcaption>{}</figcaption>\n</figure>\n{}</article>\n",
        Text::product(order.product),
        wording.reasons(&order.review),
        outlook.chart.svg(),
        StockChart::legend().map(key).concat(),
        arithmetic::table(order, outlook, wording)
    )
}
