//! Cells in which a spreadsheet shows an error, or has saved no value.

/// The error of a lookup that found nothing. It is the only one that may stand for an empty cell.
pub const NOT_AVAILABLE: &str = "#N/A";

/// What we put in place of a formula whose result the workbook does not hold.
pub const UNCALCULATED: &str = "#UNCALCULATED!";
pub const UNCALCULATED_FIX: &str =
    "open the workbook in a spreadsheet, recalculate it and save it, or write values in place of the formulas";

const ERRORS: [&str; 11] = [
    NOT_AVAILABLE,
    UNCALCULATED,
    "#CALC!",
    "#DIV/0!",
    "#ERROR!",
    "#NAME?",
    "#NULL!",
    "#NUM!",
    "#REF!",
    "#SPILL!",
    "#VALUE!",
];

pub fn is_error(cell: &str) -> bool {
    cell.starts_with('#') && ERRORS.iter().any(|error| cell.eq_ignore_ascii_case(error))
}

/// A cell's name in a spreadsheet, such as `C2`. Lines count from 1, and columns from 0.
pub fn address(line: u64, column: usize) -> String {
    format!("{}{line}", column_letters(column))
}

/// `A` for column 0, and `AA` for column 26.
pub fn column_letters(column: usize) -> String {
    let mut letters = String::new();
    let mut rest = column + 1;
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    letters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_named_as_in_a_spreadsheet() {
        let names = [0, 25, 26, 701, 702, 16_383].map(|column| address(7, column));
        assert_eq!(names, ["A7", "Z7", "AA7", "ZZ7", "AAA7", "XFD7"]);
    }
}
