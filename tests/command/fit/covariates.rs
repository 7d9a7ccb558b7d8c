//! Covariates in the history's own columns.

use super::Fit;
use crate::folder::{Folder, assert_mentions};

/// Two stores over 60 weeks, whose sales double in every fifth, with more columns from the store, week and units.
fn history(titles: &str, cells: impl Fn(usize, usize, usize) -> String) -> String {
    let row = |row: usize| {
        let (store, week) = (row / 60, row % 60);
        let units = (20 + 10 * store + week % 3) * if week % 5 == 0 { 2 } else { 1 };
        format!("{week},S{store},{units},{}\n", cells(store, week, units))
    };
    format!("week,store,units,{titles}\n{}", (0..120).map(row).collect::<String>())
}

#[test]
fn likely_columns_are_pointed_out_and_used_only_when_asked() {
    let titles = "leaflet,Unit Price,is_mall,list_price,event,Price (line),footfall,is_weekend";
    let history = history(titles, |store, week, units| {
        let (leaflet, price) = (["yes", "no"][usize::from(week % 5 > 0)], 2.0 + (week % 4) as f64 / 10.0);
        let event = if store == 1 && week == 59 { "fair" } else { "0" };
        format!("{leaflet},{price},{store},3,{event},{},{},{}", 3 * units, 100 + week, week % 2)
    });
    let folder = Folder::with(&[("h.csv", &history)]);
    let unasked = folder.succeeds("fit h.csv --out plain").err;
    assert_mentions(
        &unasked,
        &["were not used: `leaflet`, `Unit Price`. ", "--covariate leaflet --covariate 'Unit Price'"],
    );
    assert!(!folder.read("plain/replenish.toml").contains("covariates"));

    let asked = folder.succeeds("fit h.csv --out asked --covariate leaflet --covariate unit_price").err;
    assert!(!asked.contains("look like covariates"), "{asked}");
    assert_mentions(
        &folder.read("asked/replenish.toml"),
        &["[forecast]\ncovariates = [\"leaflet\", \"unit_price\"]\n"],
    );
    assert_eq!(folder.read("asked/retailers.csv"), folder.read("plain/retailers.csv"));
    let cost = |name: &str| {
        let notes = folder.succeeds(&format!("backtest {name}/replenish.toml --results {name}")).err;
        assert!(!notes.contains("look like covariates"), "{notes}");
        folder.rows(&format!("{name}/replenish.csv"))[0].number("total_cost")
    };
    assert!(cost("asked") < 0.5 * cost("plain"));
}

#[test]
fn a_covariate_that_is_constant_or_missing_in_places_is_warned_of() {
    let constant = history("price", |store, _, _| (2 + store).to_string());
    Fit::of(constant, "--covariate price").says(&["warning: the covariate `price` is constant"]);
    let patchy = history("price", |_, week, _| if week == 7 { String::new() } else { (2 + week % 2).to_string() });
    Fit::of(patchy, "--covariate price")
        .says(&["warning: the covariate `price` is missing in 2 store-periods", "in 7"]);
}

#[test]
fn a_covariate_that_cannot_be_one_is_refused() {
    let history = history("season,takings,promo", |_, week, units| format!("spring,{},{}", 3 * units, week % 2));
    let folder = Folder::with(&[("h.csv", &history)]);
    for (names, phrases) in [
        ("season", &["h.csv, line 2", "`spring` in the covariate `season` is text"][..]),
        ("units", &["h.csv, line 1", "the sales themselves"]),
        ("takings", &["h.csv: ", "a multiple of them"]),
        ("store", &["names the stores"]),
        ("prmo", &["no column for the covariate `prmo`", "did you mean `promo`"]),
        ("promo --covariate Promo", &["`Promo` is listed twice"]),
    ] {
        folder.refuses(&format!("fit h.csv --out out --covariate {names}"), phrases);
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn rows_with_no_units_give_the_future_values() {
    let mut history = history("promo", |_, week, _| u8::from(week % 5 == 0).to_string());
    let forecast = |history: &str| {
        let folder = Folder::with(&[("h.csv", history), ("stock.csv", "store,on_hand\nS0,0\nS1,0\n")]);
        assert_mentions(
            &folder.succeeds("fit h.csv --out out --covariate promo").err,
            &["60 periods", "future values"],
        );
        let notes = folder.succeeds("replenish out/replenish.toml --stock stock.csv --out today").err;
        assert!(!notes.contains("has no value"), "{notes}");
        folder.rows("today/shipments.csv")[0].number("forecast")
    };
    history.extend((60..66).map(|week| format!("{week},S0,,0\n{week},S1,,0\n")));
    let (usual, promoted) = (forecast(&history), forecast(&history.replace(",,0", ",,1")));
    assert!((usual - 21.0).abs() < 2.0 && (promoted / usual - 2.0).abs() < 0.25, "{usual} {promoted}");
}
