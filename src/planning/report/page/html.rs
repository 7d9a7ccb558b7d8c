//! Text, numbers and tables as HTML.

use std::fmt;

use crate::files::escape;
use crate::model::{Rounded, grouped};
use crate::table::{Content, decimals_in, fixed};

const MAX_NAME_CHARACTERS: usize = 80;
const MAX_SENTENCE_CHARACTERS: usize = 1000;
/// A quantity has at most this many. The CSV files have it in full.
pub const MAX_DECIMALS: usize = 2;
/// From here on a number has an exponent.
const MAX_PLAIN: f64 = 1e15;

/// A user's text, which is escaped, and cut short if it is long. It is for an element's content, not an attribute.
pub struct Text<'a> {
    text: &'a str,
    max_characters: usize,
}

impl<'a> Text<'a> {
    pub fn name(text: &'a str) -> Self {
        Self { text, max_characters: MAX_NAME_CHARACTERS }
    }

    pub fn sentence(text: &'a str) -> Self {
        Self { text, max_characters: MAX_SENTENCE_CHARACTERS }
    }

    /// A history need not name its one product.
    pub fn product(name: Option<&'a str>) -> Self {
        Self::name(name.unwrap_or("The product"))
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let characters: Vec<char> = self.text.chars().collect();
        let half = self.max_characters / 2;
        // Names tend to differ at their ends.
        let shown: String = if characters.len() > self.max_characters {
            characters[..half].iter().chain(&['…']).chain(&characters[characters.len() - half..]).collect()
        } else {
            characters.into_iter().collect()
        };
        out.write_str(&escape::html(&shown))
    }
}

/// With its thousands grouped, and so many `decimals`.
pub fn number(value: f64, decimals: usize) -> String {
    if value.abs() >= MAX_PLAIN {
        return Rounded(value).to_string();
    }
    let digits = fixed(value, decimals);
    let (sign, digits) = digits.strip_prefix('-').map_or(("", &*digits), |digits| ("−", digits));
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    format!("{sign}{}{fraction}", grouped(whole.parse().unwrap_or(0)))
}

/// The decimals that a quantity of stock is shown with.
pub fn quantity_decimals(units: f64) -> usize {
    decimals_in(fixed(units, MAX_DECIMALS).parse().unwrap_or(0.0))
}

pub fn quantity(units: f64) -> String {
    number(units, quantity_decimals(units))
}

/// The decimals that give a forecast about two significant digits.
pub fn estimate_decimals(units: f64) -> usize {
    match units.abs() {
        0.0 | 10.0.. => 0,
        1.0.. => 1,
        _ => MAX_DECIMALS,
    }
}

pub fn estimate(units: f64) -> String {
    number(units, estimate_decimals(units))
}

/// A table of a `class`, whose `rows` are HTML. The style sheet aligns the numbers of each class.
pub fn table(class: &str, columns: &[(&str, Content)], rows: &str) -> String {
    let heading = |(title, content): &(&str, Content)| match content {
        Content::Text => format!("<th>{title}</th>"),
        Content::Numbers => format!("<th class=\"number\">{title}</th>"),
    };
    let headings: String = columns.iter().map(heading).collect();
    format!("<table class=\"{class}\">\n<thead><tr>{headings}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n")
}

/// A sentence on what a list leaves out.
pub fn omission(sentence: &str) -> String {
    format!("<p class=\"omission\">{sentence}</p>\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_no_longer_than_they_need_be() {
        assert_eq!([1234567.0, -1234.5, 0.126, -0.001].map(quantity), ["1,234,567", "−1,234.5", "0.13", "0"]);
        assert_eq!([1234.5678, 2.54, 0.031, 0.0].map(estimate), ["1,235", "2.5", "0.03", "0"]);
    }

    #[test]
    fn a_long_name_keeps_both_its_ends() {
        let shown = Text::name(&format!("<a{}z>", "é".repeat(500))).to_string();
        assert!(shown.starts_with("&lt;aé") && shown.ends_with("éz&gt;") && shown.chars().count() < 90, "{shown}");
    }
}
