//! Units and money, zeros and unknowns.

use super::{Fit, date};
use crate::folder::Folder;

#[test]
fn units_are_preferred_and_money_is_warned_of() {
    for titles in
        ["Sales,Cases", "Revenue,Sales", "Sales ($),Sales (units)", "Sale (Dollars),Bottles Sold", "sales,volume"]
    {
        let history = format!("store,week,{titles}\nA,1,3.57,1\nA,2,10.71,3\n");
        Fit::of(history, "").has_demands("A", &[1.0, 3.0]).never_says("money");
    }
    for (title, first) in [("Weekly_Sales", "249.53"), ("Revenue", "250"), ("Sales (EUR)", "250"), ("Sales", "5263")] {
        Fit::of(format!("store,week,{title}\nA,1,{first}\nA,2,{first}\n"), "").says(&["warning: ", "money"]);
    }
    Fit::of("store,week,quantity\nA,1,1.25\nA,2,2.75\n", "").never_says("money");
}

#[test]
fn every_way_to_mark_a_period_unknown() {
    for (title, usual, marked) in [
        ("in_stock", "TRUE", "FALSE"),
        ("Out of stock", "", "yes"),
        ("stock_status", "In stock", "Out of stock"),
        ("is_open", "1", "0"),
        ("Closed", "N", "Y"),
        ("on_hand", "12", "0"),
        ("stock_on_hand_qty", "12", "0"),
        ("closing_stock", "12", "0"),
        ("OOS_ind", "0", "1"),
        ("had_stockout", "0", "1"),
        ("Store Status", "Open", "Closed"),
        ("status", "ok", "stockout"),
    ] {
        let history =
            format!("store,week,units,{title}\nA,1,4,{usual}\nA,2,0,{marked}\nA,3,0,{usual}\nA,4,5,{usual}\n");
        Fit::of(&history, "--missing-as-zero").has_demands("A", &[4.0, 0.0, 5.0]).says(&["`A` first in 2"]);
    }
    Fit::of("week,A\n1,4\n2,closed\n3,OOS\n4,5\n", "--missing-as-zero").has_demands("A", &[4.0, 5.0]);
}

#[test]
fn days_that_sold_out_count_as_the_weeks_other_days() {
    // Sundays are closed. Week 2 sells out early on two days of six, and week 3 on four.
    let row = |day: usize| match day {
        _ if day % 7 == 6 => format!("{},0,1,0\n", date(day)),
        7 | 8 | 14..18 => format!("{},1,0,1\n", date(day)),
        _ => format!("{},{},1,1\n", date(day), 30 + day / 7),
    };
    let history = format!("date,units,in_stock,open\n{}", (0..28).map(row).collect::<String>());
    Fit::of(history, "--period week").has_demands("units", &[180.0, 186.0, 192.0, 198.0]);
}

#[test]
fn a_fast_sellers_lost_day_is_made_up_but_its_weekly_closing_is_not() {
    let days = (0..27).filter(|day| day % 7 != 6 && *day != 9);
    let history: String = days.map(|day| format!("{},{}\n", date(day), 100 + day / 7)).collect();
    Fit::of(format!("date,A\n{history}"), "--period week").has_demands("A", &[600.0, 606.0, 612.0, 618.0]);
}

#[test]
fn an_in_stock_file_is_matched_by_name_and_period() {
    let folder = Folder::with(&[("h.csv", "store,item,2025-01-06,2025-01-13,2025-01-20\nCafé,x,4,0,6\nB,x,1,2,0\n")]);
    for in_stock in [
        "store,item,2025-01-06,2025-01-13,2025-01-20,2025-01-27\nB,x,True,True,True,False\nCafe\u{301},x,True,False,True,True\n",
        "date,store,item,flag\n20250113,Café,x,0\n20250106,B,x,1\n",
        "week,Café,B\n2025-01-13,no,yes\n",
    ] {
        folder.write("s.csv", in_stock);
        let fit = Fit::in_folder(&folder, "--in-stock s.csv");
        fit.has_demands("x at Café", &[4.0, 6.0]).has_demands("x at B", &[1.0, 2.0, 0.0]);
    }
    for (in_stock, phrase) in [
        ("week,C\n2025-01-13,no\n", "none of the history's series"),
        ("week,B\n2025-01-14,no\n", "not one of the history's"),
        ("week,B\n2024-01-15,no\n", "none of the history's periods"),
        ("week,B\n2025-01-06,no\n2025-01-13,maybe\n", "neither true nor false"),
    ] {
        folder.write("s.csv", in_stock);
        folder.refuses("fit h.csv --out out --in-stock s.csv", &["s.csv", phrase]);
    }
}

#[test]
fn a_slow_product_begins_with_its_store_and_a_new_one_with_its_first_sale() {
    let mut history = String::from("week,store,item,units\n");
    (1..=40).for_each(|week| history += &format!("{week},A,old,5\n"));
    (31..=40).for_each(|week| history += &format!("{week},A,new,{}\n", week % 2 + 1));
    history += "11,A,slow,4\n";
    let slow: Vec<f64> = (1..=40).map(|week| if week == 11 { 4.0 } else { 0.0 }).collect();
    let fit = Fit::of(&history, "--missing-as-zero");
    fit.has_demands("slow at A", &slow).has_demands("new at A", &[1.0, 2.0].repeat(5)).says(&["`new` at `A` from 31"]);
    Fit::of(&history, "--missing-as-zero --product slow").has_demands("A", &slow);
}

#[test]
fn written_zeros_and_outliers_are_kept_with_a_warning_that_gives_the_place() {
    let history = |units: &[u32]| {
        (1..).zip(units).fold("week,A\n".into(), |text: String, (week, units)| format!("{text}{week},{units}\n"))
    };
    let late = [0, 0, 0, 0, 0, 0, 9, 8, 9, 7, 9, 8];
    Fit::of(history(&late), "").has_demands("A", &late.map(f64::from)).says(&["zeros at the start", "`A` until 7"]);
    Fit::of(history(&[0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 1]), "").never_says("run of zeros");
    let spike = [9, 8, 9, 7, 900, 8, 9, 9];
    Fit::of(history(&spike), "").has_demands("A", &spike.map(f64::from)).says(&["`A` with 900 in 5"]);
}

#[test]
fn filters_on_one_column_are_alternatives() {
    let history =
        "week,store,channel,units\n1,A,web,1\n1,A,shop,10\n1,A,trade,100\n2,A,web,2\n2,A,shop,20\n2,B,web,7\n";
    Fit::of(history, "").says(&["warning: ", "differ in `channel`", "--where channel=web"]);
    Fit::of(history, "--where channel=web --where Channel=SHOP --where store=A").has_demands("A", &[11.0, 22.0]);
    Folder::with(&[("h.csv", history)])
        .refuses("fit h.csv --out out --where channel=post", &["`web`, `shop`, `trade`"]);
}

#[test]
fn a_chosen_product_is_matched_like_any_other_name() {
    let history = "week,sku,units\n1,007,1\n2,007,3\n1,Tea,10\n2,Tea,30\n1,TEA,5\n2,TEA,7\n";
    Fit::of(history, "--product 7").has_demands("store", &[1.0, 3.0]);
    Fit::of(history, "--product TEA").has_demands("store", &[5.0, 7.0]);
    Folder::with(&[("h.csv", history)]).refuses("fit h.csv --out out --product tea", &["no product `tea`", "Tea, TEA"]);
}

#[test]
fn two_digit_years_run_on_through_the_century_in_every_shape() {
    let across = "sku,year,Jan,Feb\nA,99,1,2\nA,00,30,40\n";
    for (history, name, last) in [
        ("year,month,units\n99,11,1\n99,12,2\n00,1,30\n00,2,40\n", "units", "2000-01 to 2000-02"),
        ("year,week,units\nFY99,51,1\nFY99,52,2\nFY00,1,30\nFY00,2,40\n", "units", "2000-W01 to 2000-W02"),
        ("year,month,day,units\n99,12,30,1\n99,12,31,2\n00,1,1,30\n00,1,2,40\n", "units", "2000-01-01 to 2000-01-02"),
        ("month,units\nNov-99,1\nDec-99,2\nJan-00,30\nFeb-00,40\n", "units", "2000-01 to 2000-02"),
        (across, "A at store", "2000-01 to 2000-02"),
    ] {
        Fit::of(history, "--last 2").has_demands(name, &[30.0, 40.0]).says(&[last]);
    }
}
