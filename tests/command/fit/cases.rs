//! The made-up files of `tests/histories`, each a kind of file that is easy to misread.

use super::Fit;
use crate::folder::in_project;

fn case(file: &str, options: &str) -> Fit {
    Fit::of(std::fs::read(in_project("tests/histories").join(file)).unwrap(), options)
}

#[test]
fn each_gives_the_owners_answer() {
    for (file, options, name, figures, phrase) in [
        ("two_products.csv", "", "soap at Alder", [11.0, 1.8257], "2 products (`item`)"),
        ("two_products.csv", "--product rice", "Alder", [100.4, 11.8809], "1 product"),
        ("weeks_across.csv", "", "77 at Alder", [10.0, 3.1972], "periods across the top"),
        ("months_across.csv", "", "K1 at store", [9.5, 3.5668], "1 store, 2 products"),
        ("workbook.xlsx", "", "Alder", [30.5, 5.8926], "10 periods of 7 days"),
        ("long_names.csv", "", "Alder", [30.5, 5.8926], "`bottles_sold`"),
        ("no_period.csv", "", "Alder", [30.5, 5.8926], "one period after another"),
        ("one_store.csv", "", "Sales", [30.5, 5.8926], "1 store"),
        ("wide_with_total.csv", "", "Alder", [30.5, 5.8926], "`Demand` is the sum"),
        ("wide_with_total.csv", "--ignore-column Demand", "Alder", [30.5, 5.8926], "2 stores"),
        ("money_and_units.csv", "", "Alder", [31.6, 6.0590], "`Order Quantity`, not `Sales`"),
        ("till_lines.csv", "--missing-as-zero", "Alder", [1.8387, 2.0016], "31 periods of 1 day"),
        ("till_lines.csv", "--period week", "Alder", [13.0, 1.1547], "2025-02-03 is only partly"),
        ("new_store.csv", "--missing-as-zero", "Newtown", [18.75, 0.9574], "`Newtown` from 9"),
        ("stockouts.csv", "", "Alder", [21.7778, 1.3017], "`Alder` first in 2025-01-27"),
        ("closed_days.csv", "", "Alder", [100.4167, 5.8897], "correlation of 0.0465"),
        ("closed_days.csv", "--period week", "Alder", [602.5, 15.9687], "4 periods of 7 days"),
        ("level_shift.csv", "--last 10", "Alder", [45.0, 4.9441], "2025-05-26 to 2025-07-28"),
        ("reversed_entry.csv", "", "Alder", [20.6667, 1.8150], "`Alder` in 2025-03-17 and 2025-03-24"),
        ("calendar_year_iso_week.csv", "", "A", [100.2167, 2.9977], "2024-W01 to 2025-W08"),
        ("week_53.csv", "", "A", [98.625, 12.4545], "24 periods"),
        ("packed_weeks.csv", "", "A", [102.5, 14.7595], "20 periods"),
        ("windows_1252.csv", "", "CAFÉ’S", [100.25, 12.4325], "Windows-1252"),
    ] {
        case(file, options).has(name, figures).says(&[phrase]);
    }
    case("two_digit_years.csv", "").says(&["28 periods of 1 day", "2024-01-01 to 2024-01-28"]);
    case("little_overlap.csv", "").says(&["correlation of -1.", "warning: too little overlap"]);
    case("till_lines.csv", "").says(&["warning: gaps", "--missing-as-zero"]);
}
