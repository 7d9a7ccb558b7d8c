//! Numbers as spreadsheets write them.

use crate::model::Choice;

pub const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// Spaces and apostrophes, which may group thousands under either decimal mark.
const OTHER_SEPARATORS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What separates a number's whole part from its fraction. The other mark may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl Choice for DecimalMark {
    const NAMES: &[&str] = &["point", "comma"];
    const ALL: &[Self] = &[Self::Point, Self::Comma];
}

/// What a cell says, before it is known which mark its file uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParsedNumber {
    NotANumber,
    /// The same under either mark.
    Plain(f64),
    /// A number under one mark only, and so evidence for that mark.
    Only(DecimalMark, f64),
    /// Like 1,234: a different number under each.
    Ambiguous {
        point: f64,
        comma: f64,
    },
}

impl ParsedNumber {
    pub fn of(cell: &str) -> Self {
        if let Ok(whole) = cell.parse::<i32>() {
            return Self::Plain(whole.into());
        }
        // The commonest decimals, read without the cost of the general case.
        let is_digits = |text: &str| (1..20).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
        if let Some((whole, fraction)) = cell.split_once('.')
            && is_digits(whole)
            && is_digits(fraction)
            && fraction.len() != 3
            && let Ok(value) = cell.parse()
        {
            return Self::Only(DecimalMark::Point, value);
        }
        match (parse(cell, DecimalMark::Point), parse(cell, DecimalMark::Comma)) {
            (None, None) => Self::NotANumber,
            (Some(value), None) => Self::Only(DecimalMark::Point, value),
            (None, Some(value)) => Self::Only(DecimalMark::Comma, value),
            (Some(point), Some(comma)) if point == comma => Self::Plain(point),
            (Some(point), Some(comma)) => Self::Ambiguous { point, comma },
        }
    }
}

/// A number written with a decimal point, and with a zero added if three decimals could be taken for thousands.
pub fn unambiguous(text: String) -> String {
    if matches!(ParsedNumber::of(&text), ParsedNumber::Ambiguous { .. }) { text + "0" } else { text }
}

/// True if a cell is one of the usual ways to say that there is no value.
pub fn is_missing(cell: &str) -> bool {
    ["", "na", "n/a", "#n/a", "null", "none", "-", "–", "—"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// A finite number, with any sign, currency symbol, grouping and exponent.
pub fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, grouping) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let (is_negative, body) = split_sign(cell.strip_prefix('\'').unwrap_or(cell));
    let (mantissa, exponent) = body.split_once(['e', 'E']).unwrap_or((body, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let groups: Vec<&str> =
        whole.split(|character| character == grouping || OTHER_SEPARATORS.contains(&character)).collect();
    let has_exponent = mantissa != body;
    let is_well_grouped = groups.len() == 1 || (are_thousands_groups(&groups) && !has_exponent);
    let digits = groups.concat();
    if !(is_well_grouped && is_digits(&digits) && is_digits(fraction)) {
        return None;
    }
    let value = format!("{digits}.{fraction}e{exponent}").parse::<f64>().ok().filter(|value| value.is_finite())?;
    // Subtracting from zero never gives −0.
    Some(if is_negative { 0.0 - value } else { value })
}

/// True for groups like those of 1,234,567, or of 12,34,567 as it is written in India.
fn are_thousands_groups(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return false };
    let middle_has_length = |length: usize| middle.iter().all(|group| group.len() == length);
    let is_regular = middle_has_length(3) || (middle_has_length(2) && first.len() <= 2);
    (1..=3).contains(&first.len()) && !first.starts_with('0') && is_regular && last.len() == 3
}

/// Whether a number is negative, and the rest of it. Takes −5, 5- and the accountant's (5), with a currency symbol on either side of the sign.
fn split_sign(cell: &str) -> (bool, &str) {
    fn bare(text: &str) -> &str {
        text.trim_matches(|character: char| character.is_whitespace() || CURRENCIES.contains(&character))
    }
    let cell = bare(cell);
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let after_minus = cell.strip_prefix(['-', '−', '–']);
    let before_minus = cell.strip_suffix('-');
    match bracketed.or(after_minus).or(before_minus) {
        Some(body) => (true, bare(body)),
        None => (false, bare(cell.strip_prefix('+').unwrap_or(cell))),
    }
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn reads_the_forms_that_spreadsheets_write() {
        for (cell, reading) in [
            ("-12", ParsedNumber::Plain(-12.0)),
            ("1 234", ParsedNumber::Plain(1234.0)),
            ("(5)", ParsedNumber::Plain(-5.0)),
            ("1e3", ParsedNumber::Plain(1000.0)),
            ("5.0", ParsedNumber::Only(Point, 5.0)),
            (".5", ParsedNumber::Only(Point, 0.5)),
            ("0,125", ParsedNumber::Only(Comma, 0.125)),
            ("1,234.5", ParsedNumber::Only(Point, 1234.5)),
            ("1.234.567", ParsedNumber::Only(Comma, 1_234_567.0)),
            ("12,34,567", ParsedNumber::Only(Point, 1_234_567.0)),
            ("1’234.50", ParsedNumber::Only(Point, 1234.5)),
            ("−1\u{a0}234,5 €", ParsedNumber::Only(Comma, -1234.5)),
            ("1.234E+03", ParsedNumber::Only(Point, 1234.0)),
            ("1,234", ParsedNumber::Ambiguous { point: 1234.0, comma: 1.234 }),
            ("12.500", ParsedNumber::Ambiguous { point: 12.5, comma: 12500.0 }),
        ] {
            assert_eq!(ParsedNumber::of(cell), reading, "{cell}");
        }
    }

    #[test]
    fn refuses_the_rest() {
        for cell in
            ["", ".", "-", "NaN", "inf", "1e999", "1e", "e5", "1,23,4", "1 2", "12%", "--1", "1.2.3", "0x10", "١٢"]
        {
            assert_eq!(ParsedNumber::of(cell), ParsedNumber::NotANumber, "{cell}");
        }
    }
}
