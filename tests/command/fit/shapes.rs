//! Shapes, columns and calendars.

use super::{Fit, date};
use crate::folder::Folder;

#[test]
fn the_same_sales_in_every_shape() {
    for history in [
        "id,item_id,dept_id,store_id,state_id,d_1,d_2,d_3\nx,soap,home,A,CA,1,2,6\ny,rice,food,A,CA,5,5,8\n",
        "Sales by month\nStore,Item,Nov-24,Dec-24,Q4 2024,Jan-25,Feb-25,Total\nA,soap,1,2,3,6,,9\n,rice,5,5,10,8,,18\nA Total,,6,7,13,14,,27\n",
        "Store,SKU,Year,Jan,Feb,Dec\nA,soap,2024,,,1\nA,soap,2025,2,6,\nA,rice,2024,,,5\nA,rice,2025,5,8,\n",
        "Shop,Product_Code,W0,W1,W2,MAX,Normalized 0\nA,soap,1,2,6,6,0\nA,rice,5,5,8,8,0\n",
        "week,product,A\n1,soap,1\n1,rice,5\n2,soap,2\n2,rice,5\n3,soap,6\n3,rice,8\n",
        "year,month,day,site_code,drug,qty_dispensed\n2024,12,31,A,soap,1\n2025,1,1,A,soap,2\n2025,1,2,A,soap,6\n2024,12,31,A,rice,5\n2025,1,1,A,rice,5\n2025,1,2,A,rice,8\n",
        "Store,Dept,FY,Period,Units\nA,soap,FY24,13,1\nA,soap,FY25,1,2\nA,soap,FY25,2,6\nA,rice,FY24,13,5\nA,rice,FY25,1,5\nA,rice,FY25,2,8\n",
    ] {
        let fit = Fit::of(history, "");
        fit.has_demands("soap at A", &[1.0, 2.0, 6.0]).has_demands("rice at A", &[5.0, 5.0, 8.0]);
        assert_eq!(fit.says(&["2 products", "3 periods"]).never_says("gaps").rows.len(), 2, "{history}");
        Fit::of(history, "--sum-products").has_demands("A", &[6.0, 7.0, 14.0]);
        Fit::of(history, "--product RICE --last 2").has_demands("A", &[5.0, 8.0]);
    }
}

#[test]
fn stores_of_a_wide_history_may_be_called_anything() {
    for [first, second] in [
        ["1", "2"],
        ["Store 1", "Store 2"],
        ["North Store", "South Store"],
        ["North units", "South units"],
        ["Target", "City"],
        ["May", "August"],
        ["W1", "W2"],
    ] {
        let history = format!("week,{first},{second}\n1,1,5\n2,2,5\n3,6,8\n");
        Fit::of(history, "").has_demands(first, &[1.0, 2.0, 6.0]).has_demands(second, &[5.0, 5.0, 8.0]);
    }
}

#[test]
fn a_name_is_not_taken_for_what_it_only_resembles() {
    let toothpaste = "store,week,item,units\nA,1,Colgate Total,1\nA,2,Colgate Total,3\nA,2,Total,4\n";
    Fit::of(toothpaste, "").has_demands("Colgate Total at A", &[1.0, 3.0]).says(&["left out: `Total`"]);
    let kinds_of_store = "store,category,week,units\nA,large,1,1\nA,large,2,3\nB,small,1,2\nB,small,2,5\n";
    Fit::of(kinds_of_store, "").has_demands("A", &[1.0, 3.0]);
}

#[test]
fn a_year_and_a_number_are_a_month_unless_the_title_says_weeks() {
    for (title, step) in [("Period", "1 month"), ("t", "1 month"), ("Day", "1 month"), ("Week", "7 days")] {
        Fit::of(format!("{title},A\n2024-01,1\n2024-02,3\n"), "").says(&[&format!("2 periods of {step}")]);
    }
}

#[test]
fn a_few_rows_with_no_period_are_left_out() {
    let history: String = (1..=60).map(|week| format!("{week},A,5\n")).collect();
    let history = format!("week,store,units\n{history}NA,A,70\n");
    Fit::of(&history, "").has("A", [5.0, 0.0]).says(&["warning: 1 row with no period", "line 62"]);
    Folder::with(&[("h.csv", &format!("{history},A,1\n"))]).refuses("fit h.csv --out out", &["line 62", "2 rows"]);
}

#[test]
fn till_lines_are_added_up_and_a_day_with_none_is_zero() {
    let mut history = String::from("InvoiceNo,StockCode,Quantity,InvoiceDate,UnitPrice\n");
    // From a Wednesday to a Tuesday, with two sales on every second day.
    for day in (2..=22).step_by(2) {
        history += &format!("{day}1,mug,1,{0} 09:{day:02},2.55\n{day}2,mug,{day},{0} 17:05,2.55\n", date(day));
    }
    history += &format!("999,mug,4,{} 12:00,2.55\n", date(3));
    let mut days: Vec<f64> = (0..=22).map(|day| if day % 2 == 0 { day as f64 + 1.0 } else { 0.0 }).collect();
    days[3] = 4.0;
    Fit::of(&history, "").has_demands("mug at store", &days[2..]).says(&["counted as zero demand"]);
    let weeks = [days[7..14].iter().sum(), days[14..21].iter().sum()];
    Fit::of(&history, "--period week").has_demands("mug at store", &weeks);
    let sold: Vec<f64> = days[2..].iter().copied().filter(|&units| units > 0.0).collect();
    Fit::of(&history, "--missing-as-unknown").has_demands("mug at store", &sold);

    let single_units =
        "Date,Transaction,Item\n2025-01-06,1,Bread\n2025-01-06,2,Bread\n2025-01-07,3,Tea\n2025-01-08,4,Bread\n";
    Fit::of(single_units, "").has_demands("Bread at store", &[2.0, 0.0, 1.0]).says(&["one unit sold"]);
}

#[test]
fn days_and_weeks_add_up_to_whole_months() {
    let history = |step: usize| (0..100).step_by(step).map(|day| format!("{},{step}\n", date(day))).collect::<String>();
    for step in [1, 7] {
        Fit::of(format!("date,A\n{}", history(step)), "--period month").has_demands("A", &[28.0, 31.0]);
    }
    let weekly = Folder::with(&[("h.csv", &format!("date,A\n{}", history(7)))]);
    weekly.refuses("fit h.csv --out out --period day", &["7 days", "do without --period day"]);
}

#[test]
fn a_calendar_year_beside_an_iso_week() {
    for (weeks, span) in [
        (["2024,51", "2024,52", "2024,1", "2025,1", "2025,2"], "2024-W51 to 2025-W02"),
        (["2020,51", "2020,52", "2020,53", "2021,53", "2021,1"], "2020-W51 to 2021-W01"),
    ] {
        let mut rows: Vec<String> =
            weeks.iter().zip([7, 7, 2, 5, 9]).map(|(week, units)| format!("{week},{units}\n")).collect();
        for _ in 0..2 {
            Fit::of(format!("year,week,A\n{}", rows.concat()), "")
                .has_demands("A", &[7.0, 7.0, 7.0, 9.0])
                .says(&[span]);
            rows.reverse();
        }
    }
    let sorted = Folder::with(&[("h.csv", "year,week,A\n2024,1,7\n2024,1,2\n2024,2,7\n2024,52,7\n")]);
    sorted.refuses("fit h.csv --out out", &["turn of a year", "ISO year"]);
}

#[test]
fn two_digit_years_are_read_in_the_order_that_makes_a_calendar() {
    for (order, step) in [[0, 1, 2], [2, 1, 0], [1, 2, 0]].into_iter().flat_map(|order| [(order, 1), (order, 7)]) {
        let row = |row: usize| {
            let date = date(row * step);
            let parts: Vec<&str> = date[2..].split('-').collect();
            format!("{},{row}\n", order.map(|part| parts[part]).join("/"))
        };
        let history = format!("date,A\n{}", (0..15).map(row).collect::<String>());
        Fit::of(history, "--missing-as-zero").says(&["15 periods", &format!("2025-01-06 to {}", date(14 * step))]);
    }
}
