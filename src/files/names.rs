//! Matching the names of columns, stores and products, and recognising the labels of totals.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::diagnostics::listed;

/// Edit distance takes quadratic time, so only this much of a name is compared.
const MAX_CHARACTERS_COMPARED: usize = 64;
/// A name is suggested if its similarity, from 0 to 1, is above this.
const MIN_SIMILARITY: f64 = 0.66;
/// A misspelt column has at most one wrong letter in this many.
const LETTERS_PER_TYPO: usize = 5;
/// A fix lists up to this many choices beside its suggestion.
const MAX_CHOICES_WITH_SUGGESTION: usize = 12;
/// With nothing to suggest, it lists up to this many in full.
const MAX_CHOICES_IN_FULL: usize = 100;

/// Text with each accent joined to its letter (NFC), so that names that look the same are the same.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect::<String>().into() }
}

/// A header reduced to its letters and digits in lower case, without a unit in brackets, so that
/// `Lead Time (days)` is `lead_time`.
pub fn key(header: &str) -> String {
    let without_unit = match header.split_once(['(', '[']) {
        Some((start, _)) if !start.trim().is_empty() => start,
        _ => header,
    };
    let text = composed(without_unit);
    text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Finds a store or a product among some names: as it is written, or else in another letter case, with other spaces
/// between its words, or without a number's leading zeros, which spreadsheets drop.
pub struct NameIndex<'a> {
    exact: HashMap<&'a str, usize>,
    /// `None` where two names have the same normal form.
    normalised: HashMap<String, Option<usize>>,
}

impl<'a> NameIndex<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut exact = HashMap::new();
        let mut normalised = HashMap::new();
        for (position, name) in names.into_iter().enumerate() {
            exact.insert(name, position);
            normalised.entry(normal_form(name)).and_modify(|found| *found = None).or_insert(Some(position));
        }
        Self { exact, normalised }
    }

    /// The position of `name`, unless it matches none of the names or several equally well.
    pub fn find(&self, name: &str) -> Option<usize> {
        let name = composed(name.trim());
        match self.exact.get(&*name) {
            Some(&position) => Some(position),
            None => *self.normalised.get(&normal_form(&name))?,
        }
    }
}

fn normal_form(name: &str) -> String {
    let name = composed(name.trim());
    let digits = name.strip_suffix(".0").unwrap_or(&name);
    let is_number = digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_number {
        return digits.trim_start_matches('0').into();
    }
    let words: Vec<&str> = name.split_whitespace().collect();
    words.join(" ").to_lowercase()
}

/// The valid name that `given` most likely stands for, if any is close.
pub fn nearest<'a>(given: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let comparable =
        |name: &str| -> String { name.chars().take(MAX_CHARACTERS_COMPARED).flat_map(char::to_lowercase).collect() };
    let given = comparable(given);
    let mut best: Option<(f64, &str)> = None;
    for name in valid {
        let candidate = comparable(name);
        let similarity = strsim::normalized_damerau_levenshtein(&given, &candidate);
        let is_close = similarity > MIN_SIMILARITY || is_part_of(&given, &candidate) || is_part_of(&candidate, &given);
        if is_close && best.is_none_or(|(highest, _)| similarity > highest) {
            best = Some((similarity, name));
        }
    }
    best.map(|(_, name)| name)
}

/// True if `whole` begins or ends with `part`, which has at least three letters and a third of its length.
fn is_part_of(part: &str, whole: &str) -> bool {
    let is_long_enough = part.len() >= 3 && 3 * part.len() >= whole.len();
    is_long_enough && (whole.starts_with(part) || whole.ends_with(part))
}

/// True if a column's `title` is not the `known` name, but is within a typing error or two of it.
/// This is stricter than [`nearest`], because it decides whether a file is refused.
pub fn is_misspelling(title: &str, known: &str) -> bool {
    let max_typos = known.len() / LETTERS_PER_TYPO;
    let (title, known) = (key(title), key(known));
    // Two letters apart, `min_position` is no slip for `max_position`.
    let is_opposite = title.replace("min", "max") == known.replace("min", "max");
    !is_opposite
        && title.len() <= MAX_CHARACTERS_COMPARED
        && (1..=max_typos).contains(&strsim::damerau_levenshtein(&title, &known))
}

/// The fix for a name that is not among the `valid` ones.
pub fn suggestion(given: &str, valid: &[&str]) -> String {
    let choices = if valid.len() > MAX_CHOICES_IN_FULL { listed(valid) } else { valid.join(", ") };
    match nearest(given, valid.iter().copied()) {
        Some(best) if valid.len() > MAX_CHOICES_WITH_SUGGESTION => format!("did you mean `{best}`?"),
        Some(best) => format!("did you mean `{best}`? The choices are {choices}"),
        None => format!("the choices are {choices}"),
    }
}

/// True if the label reads like a spreadsheet's sum of other rows or columns. A pivot table puts the word last, as in
/// "North Total". A store may have it first, as in "Total Wine".
pub fn is_total(label: &str) -> bool {
    let is_any = |text: &str, words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    let last_word = label.rsplit(' ').next().unwrap_or(label);
    is_any(label, &["sum", "all", "all stores"]) || is_any(last_word, &["total", "totals", "subtotal"])
}

/// True if the label reads like the end of a group in an accounting report: "Total North" or "Total for North".
pub fn closes_group(label: &str) -> bool {
    label.split_once(' ').is_some_and(|(first, _)| first.eq_ignore_ascii_case("total"))
}

/// True if the label of a store or a period marks a total or an average. For products see [`is_product_total`].
pub fn is_summary(label: &str) -> bool {
    is_total(label) || label.eq_ignore_ascii_case("average")
}

/// True if the label in a column of products marks a total. "Colgate Total" is a product, so "Soap Total" is a total
/// only below "Soap". `is_above` says whether a name has been read as a product in an earlier row.
pub fn is_product_total(label: &str, is_above: impl Fn(&str) -> bool) -> bool {
    if !is_total(label) || is_above(label) {
        return false;
    }
    match label.rsplit_once(' ') {
        Some((group, _)) => group.eq_ignore_ascii_case("grand") || is_above(group),
        None => true,
    }
}

/// True if a spreadsheet would take `text` for a formula, or would once its leading apostrophes were gone.
pub fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A name without the apostrophe that guards it in the CSV files we write.
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_match_loosely_unless_that_is_ambiguous() {
        let index = NameIndex::new(["Tea", "TEA", "007", "Café"]);
        let found = ["TEA", "tea", "7", "7.0", " cafe\u{301} ", "Jam"].map(|name| index.find(name));
        assert_eq!(found, [Some(1), None, Some(2), Some(2), Some(3), None]);
        assert_eq!(NameIndex::new(["Old Town"]).find("Old\u{a0} town"), Some(0));
    }

    #[test]
    fn a_product_is_a_total_only_below_its_group() {
        let is_total_below = |label: &str, above: &[&str]| is_product_total(label, |name| above.contains(&name));
        assert!(is_total_below("Total", &[]));
        assert!(is_total_below("Grand Total", &[]));
        assert!(is_total_below("Soap Total", &["Soap"]));
        assert!(!is_total_below("Colgate Total", &["Soap"]));
        assert!(!is_total_below("Colgate Total", &["Colgate Total", "Colgate"]));
    }

    #[test]
    fn a_misspelling_is_close_but_not_equal() {
        assert!(is_misspelling("Pack Sise", "pack_size"));
        assert!(is_misspelling("in_trnasit", "in_transit"));
        assert!(!is_misspelling("Pack Size", "pack_size"));
        assert!(!is_misspelling("pack_type", "pack_size"));
        assert!(!is_misspelling("min_position", "max_position"));
        assert!(!is_misspelling("lag", "leg"));
    }
}
