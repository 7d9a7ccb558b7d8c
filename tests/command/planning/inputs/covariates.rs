//! Covariates, from the history's columns and from a calendar.

use super::shop::{LAST, REPLENISH, assert_within, history, replenish, shipments, shop};
use crate::folder::{Folder, assert_mentions};

const BOTH: &str = "[forecast]\ncovariates = [\"promotion\"]\ncovariates_file = \"calendar.csv\"";

fn is_promoted(period: usize) -> bool {
    period.is_multiple_of(5) || period.is_multiple_of(7)
}

/// A promotion doubles sales, and the history says when there was one.
fn promoted(tables: &str) -> Folder {
    let folder = shop(tables, "");
    let cells =
        |period, usual: f64| if is_promoted(period) { format!("{},yes", 2.0 * usual) } else { format!("{usual},no") };
    folder.write("sales.csv", history("units,promotion", cells));
    folder
}

/// Sales that vary, beside a column that is named as a covariate.
fn beside(title: &str, value: impl Fn(usize, f64) -> String) -> Folder {
    let folder = shop(&format!("[forecast]\ncovariates = [\"{title}\"]"), "");
    let cells = |period: usize, usual: f64| {
        let units = usual + (period * 37 % 11 * 10) as f64;
        format!("{units},{}", value(period, units))
    };
    folder.write("sales.csv", history(&format!("units,{title}"), cells));
    folder
}

#[test]
fn the_most_specific_row_of_a_calendar_wins() {
    let folder = promoted(BOTH);
    for (rows, expected) in [
        ("53,,,1", [100.0, 200.0, 200.0, 400.0]),
        ("53,,South,0\n53,,,1", [100.0, 100.0, 200.0, 200.0]),
        ("53,tea,,1\n53,,South,0\n53,,,1", [100.0, 100.0, 200.0, 400.0]),
        ("53,Tea,North,0\n53,Tea,,1\n53,Jam,South,", [50.0, 100.0, 100.0, 400.0]),
    ] {
        folder.write("calendar.csv", format!("period,product,store,promotion\n{rows}\n"));
        assert!(!replenish(&folder).err.contains("has no value"), "{rows}");
        assert_within(0.05, &shipments(&folder, "forecast"), &expected);
    }
}

#[test]
fn a_calendar_of_the_promoted_periods_alone_gives_what_the_historys_column_does() {
    let folder = promoted(BOTH);
    folder.write("calendar.csv", "period,promotion\n53,1\n");
    replenish(&folder);
    let from_column = folder.read("out/shipments.csv");
    folder.edit("sales.csv", "promotion", "remark");
    let periods = (1..=LAST).filter(|&period| is_promoted(period)).chain([53]);
    folder.write(
        "calendar.csv",
        periods.fold("period,name,promotion\n".to_owned(), |csv, it| format!("{csv}{it},Fair,1\n")),
    );
    assert_mentions(&replenish(&folder).err, &["`promotion` is missing in 144 store-periods", "taken as 0"]);
    assert_eq!(folder.read("out/shipments.csv"), from_column);
}

#[test]
fn replenish_warns_of_the_periods_to_cover_that_have_no_value() {
    let folder = promoted(BOTH);
    folder.edit("e.toml", "order_lead_time = 0", "order_lead_time = 3");
    folder.write("calendar.csv", "period,promotion\n54,1\n");
    assert_mentions(&replenish(&folder).err, &["warning: the covariate `promotion` has no value from 55 to 56"]);
    assert_within(0.05, &shipments(&folder, "forecast"), &[50.0, 100.0, 100.0, 200.0]);

    let folder = beside("price", |period, _| format!("{}", 2 + period % 2));
    folder.edit("e.toml", "[factors]", "covariates_file = \"calendar.csv\"\n[factors]");
    folder.write("calendar.csv", "period,product,price\n53,Tea,2\n");
    let lines = "has no value in 53 for 2 lines (`Jam` at `North`, `Jam` at `South`)";
    assert_mentions(&replenish(&folder).err, &[lines, "recent median"]);
}

#[test]
fn a_covariate_that_cannot_serve_is_named() {
    assert_mentions(
        &replenish(&beside("price", |_, _| "2.5".into())).err,
        &["warning: the covariate `price` is constant"],
    );
    let gaps = beside("price", |period, _| if period == 9 { String::new() } else { format!("{}", 2 + period % 2) });
    assert_mentions(&replenish(&gaps).err, &["`price` is missing in 4 store-periods", "`Jam` at `North` in 9"]);
    beside("event", |_, _| "Easter".into()).refuses(REPLENISH, &["sales.csv, line 2", "`Easter`", "is text"]);

    let folder = promoted(&BOTH.replace("promotion", "holliday"));
    folder.write("calendar.csv", "period,holiday\n53,Easter\n");
    folder.refuses(REPLENISH, &["e.toml, line 4", "`holliday` is not a column", "did you mean `holiday`?"]);
    folder.edit("e.toml", "holliday", "holiday");
    folder.refuses(REPLENISH, &["calendar.csv, line 2", "`Easter`", "is text"]);
}

#[test]
fn the_sales_are_no_covariate_under_any_name() {
    let leak = ["is the sales themselves"];
    beside("x", |_, units| units.to_string()).refuses(REPLENISH, &leak);
    beside("x", |_, units| format!("{:.2}", units * 1.99)).refuses(REPLENISH, &leak);
    let at_changing_prices = |period: usize, units: f64| (units * (20 + period % 3) as f64).to_string();
    beside("revenue", at_changing_prices).refuses(REPLENISH, &leak);
    assert_mentions(
        &replenish(&beside("x", at_changing_prices)).err,
        &["warning", "nearly in proportion to the sales"],
    );
    shop("[forecast]\ncovariates = \"units\"", "").refuses(REPLENISH, &["`units`", "sales"]);
}

#[test]
fn a_faulty_calendar_is_refused_or_warned_of() {
    let folder = promoted(BOTH);
    for (rows, phrases) in [
        ("53,,1\n53,,0", ["calendar.csv, line 3", "line 2 gives `promotion` another value"]),
        ("soon,,1", ["calendar.csv, line 2", "`soon` is not a period like the history's"]),
        (",North,1", ["calendar.csv, line 2", "no period"]),
    ] {
        folder.write("calendar.csv", format!("period,store,promotion\n{rows}\n"));
        folder.refuses(REPLENISH, &phrases);
    }
    folder.write("calendar.csv", "period,store,promotion\n53,Nroth,1\n53,South,1\n99999999999,South,1\n");
    assert_mentions(&replenish(&folder).err, &["warning", "`Nroth` on line 2"]);
    assert_within(0.05, &shipments(&folder, "forecast"), &[50.0, 200.0, 100.0, 400.0]);

    let names: Vec<String> = (0..21).map(|number| format!("x{number}")).collect();
    shop(&format!("[forecast]\ncovariates = {names:?}"), "").refuses(REPLENISH, &["21 covariates", "limit of 20"]);
    shop("[forecast]\ncovariates_file = \"calendar.csv\"", "").refuses(REPLENISH, &["without `covariates`"]);
}
