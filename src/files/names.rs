//! Matching what users call things.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::diagnostics::listed;

/// Text with each accent joined to its letter (NFC), so that names that look the same are the same.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect::<String>().into() }
}

/// A header reduced to its letters and digits in lower case, without a unit in brackets, so that
/// `Lead Time (days)` is `lead_time`.
pub fn key(header: &str) -> String {
    let before_unit = header.split(['(', '[']).next().filter(|start| !start.trim().is_empty()).unwrap_or(header);
    composed(before_unit).chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The valid name that `given` is most likely a slip for, if any is close.
pub fn nearest<'a>(given: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let given: String = given.chars().take(64).flat_map(char::to_lowercase).collect();
    let mut best: Option<(f64, &str)> = None;
    for name in valid {
        let lower: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
        let likeness = strsim::normalized_damerau_levenshtein(&given, &lower);
        let is_close = likeness > 0.66 || is_part_of(&given, &lower) || is_part_of(&lower, &given);
        if is_close && best.is_none_or(|(most, _)| likeness > most) {
            best = Some((likeness, name));
        }
    }
    best.map(|(_, name)| name)
}

/// Whether `part` is how `whole` begins or ends, and enough of it to mean the same.
fn is_part_of(part: &str, whole: &str) -> bool {
    part.len() >= 3 && 3 * part.len() >= whole.len() && (whole.starts_with(part) || whole.ends_with(part))
}

/// The fix for a name that is not among the `valid` ones.
pub fn suggestion(given: &str, valid: &[&str]) -> String {
    let choices = if valid.len() > 100 { listed(valid) } else { valid.join(", ") };
    match nearest(given, valid.iter().copied()) {
        Some(best) if valid.len() > 12 => format!("did you mean `{best}`?"),
        Some(best) => format!("did you mean `{best}`? The choices are {choices}"),
        None => format!("the choices are {choices}"),
    }
}

/// Whether a row or column with this label is a spreadsheet's sum of the others. A pivot table
/// puts the word last, as in "North Total"; a store may have it first.
pub fn is_total(label: &str) -> bool {
    let is_any = |text: &str, words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    is_any(label, &["sum", "all", "all stores"])
        || is_any(label.rsplit(' ').next().unwrap_or(label), &["total", "totals", "subtotal"])
}

/// Whether it is their sum or their average, and so no store or period.
pub fn is_summary(label: &str) -> bool {
    is_total(label) || label.eq_ignore_ascii_case("average")
}

/// Whether a spreadsheet would take `text` for a formula, or would once its leading apostrophes were gone.
pub fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A name without the apostrophe that guards it in the CSV files we write.
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}
