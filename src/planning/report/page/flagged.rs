//! The lines to look at.

use std::collections::{BTreeMap, HashMap};

use super::html::{self, Text};
use super::wording::Wording;
use crate::model::grouped;
use crate::planning::today::{Line, Replenishment};
use crate::table::Content;

/// So many orders are listed, and so many shipments. Nobody reads more, and the CSV files can be filtered.
const MAX_LISTED: usize = 250;
const COLUMNS: [(&str, Content); 4] =
    [("Product", Content::Text), ("Line", Content::Text), ("Units", Content::Numbers), ("Why", Content::Text)];

pub fn section(decided: &Replenishment, wording: Wording) -> String {
    let count = decided.flagged().count();
    if count == 0 {
        return "<section id=\"flagged\">\n<h2>Lines to look at</h2>\n<p>No line is flagged.</p>\n</section>\n".into();
    }
    let charted: HashMap<Option<&str>, usize> =
        decided.outlooks.keys().map(|&product| (decided.orders[product].product, product)).collect();
    let row = |line: &&Line| {
        let name = Text::product(line.product);
        let product = match charted.get(&line.product) {
            Some(number) => format!("<a href=\"#product-{number}\">{name}</a>"),
            None => name.to_string(),
        };
        let what = line.store.map_or("<b>Order</b>".into(), |store| format!("To {}", Text::name(store)));
        let (units, reasons) = (html::quantity(line.quantity), wording.reasons(&line.review));
        format!("<tr><td>{product}</td><td>{what}</td><td>{units}</td><td>{reasons}</td></tr>\n")
    };
    let listed = [largest_flagged(&decided.orders), largest_flagged(&decided.shipments)].concat();
    let omission = if listed.len() < count {
        let (listed, count) = (grouped(listed.len() as u64), grouped(count as u64));
        let rest = "The <code>review</code> column of orders.csv and shipments.csv has them all";
        html::omission(&format!("These are the largest {listed} of {count} flagged lines. {rest}."))
    } else {
        String::new()
    };
    let table = html::table("flagged", &COLUMNS, &listed.iter().map(row).collect::<String>());
    format!("<section id=\"flagged\">\n<h2>Lines to look at</h2>\n{}{omission}{table}</section>\n", counts(decided))
}

/// By their quantity, or by the demand that they are for if that is more.
fn largest_flagged<'l, 'a>(lines: &'l [Line<'a>]) -> Vec<&'l Line<'a>> {
    let size = |line: &Line| line.quantity.max(line.demand_to_cover.unwrap_or(0.0));
    let mut flagged: Vec<&Line> = lines.iter().filter(|line| !line.review.is_empty()).collect();
    flagged.sort_by(|a, b| size(b).total_cmp(&size(a)));
    flagged.truncate(MAX_LISTED);
    flagged
}

/// How many lines have each reason, from the commonest.
fn counts(decided: &Replenishment) -> String {
    let mut counts: BTreeMap<&str, u64> = BTreeMap::new();
    for reason in decided.flagged().flat_map(|line| &line.review) {
        *counts.entry(reason.label()).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let counts: Vec<String> = counts.iter().map(|&(label, count)| format!("{label}: {}", grouped(count))).collect();
    format!("<p class=\"aside\">{}</p>\n", counts.join(" · "))
}
