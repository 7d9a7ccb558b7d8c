//! Matching what users call things.

/// A header reduced to its letters and digits in lower case, without a unit in brackets, so that
/// `Lead Time (days)` is `lead_time`.
pub fn key(header: &str) -> String {
    let before_unit = header.split(['(', '[']).next().filter(|start| !start.trim().is_empty()).unwrap_or(header);
    before_unit.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The valid name that is most like `given`.
pub fn nearest<'a>(given: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let given: String = given.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::normalized_damerau_levenshtein(&given, &name) + 0.5 * strsim::jaro_winkler(&given, &name)
    };
    valid
        .into_iter()
        .map(|name| (likeness(name), name))
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|best| best.1)
}

/// The fix for a name that is not among the `valid` ones.
pub fn suggestion(given: &str, valid: &[&str]) -> String {
    let best = nearest(given, valid.iter().copied()).unwrap_or_default();
    if valid.len() > 12 {
        format!("did you mean `{best}`?")
    } else {
        format!("did you mean `{best}`? The choices are {}", valid.join(", "))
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
