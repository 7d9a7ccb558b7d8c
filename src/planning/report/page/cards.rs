//! Each product's chart, beside the arithmetic of its order.

use std::collections::BTreeMap;

use super::arithmetic;
use super::html::Text;
use super::wording::Wording;
use crate::planning::today::{Line, Outlook, Replenishment};

/// The cards take at most half of the 10 MB that a mail server can be trusted to pass on.
const MAX_BYTES: usize = 5_000_000;

/// By the places of their products among the orders.
pub struct Cards(BTreeMap<usize, String>);

impl Cards {
    /// For the most important products, as far as there is room.
    pub fn of(decided: &Replenishment, wording: Wording) -> Self {
        let (mut cards, mut bytes) = (BTreeMap::new(), 0);
        for (&number, outlook) in decided.by_importance.iter().zip(&decided.outlooks) {
            let card = card(number, &decided.orders[number], outlook, wording);
            bytes += card.len();
            if bytes > MAX_BYTES {
                break;
            }
            cards.insert(number, card);
        }
        Self(cards)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, number: usize) -> Option<&str> {
        self.0.get(&number).map(String::as_str)
    }

    /// The `name` of the product of this `number`, as a link to its card if it has one.
    pub fn link(&self, number: usize, name: Option<&str>) -> String {
        let name = Text::product(name);
        if self.0.contains_key(&number) {
            format!("<a href=\"#product-{number}\">{name}</a>")
        } else {
            name.to_string()
        }
    }
}

fn card(number: usize, order: &Line, outlook: &Outlook, wording: Wording) -> String {
    let chart = &outlook.chart;
    let key = |(label, colour): (&str, String)| format!("<span><i style=\"background:{colour}\"></i>{label}</span>");
    format!(
        "<article id=\"product-{number}\">\n<h4>{}</h4>\n{}<figure>\n{}<figcaption>{}</figcaption>\n</figure>\n{}</article>\n",
        Text::product(order.product),
        wording.reasons(&order.review),
        chart.svg(&format!("in {}", wording.periods(chart.forecast.len()))),
        chart.legend().into_iter().map(key).collect::<String>(),
        arithmetic::table(order, outlook, wording)
    )
}
