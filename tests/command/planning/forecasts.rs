//! The forecast, on series whose future is plain.

use super::chain::{HISTORY, month};
use crate::folder::Folder;

type Series<'a> = &'a dyn Fn(usize) -> Option<f64>;

fn day(period: usize) -> String {
    format!("2024-{:02}-{:02}", 7 + period / 31, period % 31 + 1)
}

/// The forecast for the period after so many `periods` of each of the `products`.
fn forecasts(policy: &str, label: fn(usize) -> String, periods: usize, products: &[Series]) -> Vec<f64> {
    let mut sales = "product,store,date,units\n".to_owned();
    for (product, series) in products.iter().enumerate() {
        sales.extend(
            (0..periods).filter_map(|period| Some(format!("{product},a,{},{}\n", label(period), series(period)?))),
        );
    }
    let factors = format!("T = 0\nm = 1\nshortage_ratio = 9\nunmet_demand = \"lost\"\npolicy = \"{policy}\"");
    let folder = Folder::with(&[
        ("e.toml", &format!("{HISTORY}{factors}")),
        ("sales.csv", &sales),
        ("s.csv", "store,on_hand\n"),
    ]);
    folder.succeeds("replenish e.toml --stock s.csv --out out");
    folder.rows("out/shipments.csv").iter().map(|row| row.number("forecast")).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

/// The hybrid policy tunes nothing, so these are the usual settings.
#[test]
fn awkward_series_get_a_sensible_level() {
    let cases: [(Series, f64, f64); 8] = [
        (&|_| Some(20.0), 20.0, 0.0),
        (&|_| Some(0.0), 0.0, 0.0),
        (&|period| (!(30..48).contains(&period)).then_some(20.0), 20.0, 0.0),
        (&|period| (period > 46).then_some(20.0), 20.0, 0.0),
        (&|period| Some(if period < 44 { 0.0 } else { 20.0 }), 20.0, 2.5),
        (&|period| Some(if period < 25 { 20.0 } else { 0.0 }), 0.0, 0.1),
        (&|period| Some(if period == 47 { 2000.0 } else { 20.0 }), 20.0, 1.5),
        (&|period| Some(if period == 47 { -2000.0 } else { 20.0 }), 20.0, 1.5),
    ];
    let found = forecasts("hybrid", |period| (period + 1).to_string(), 50, &cases.map(|(series, ..)| series));
    found.into_iter().zip(cases).for_each(|(found, (_, expected, tolerance))| assert_near(found, expected, tolerance));
}

#[test]
fn a_new_product_borrows_the_others_season() {
    let december = |period: usize| Some(if period % 12 == 11 { 300.0 } else { 100.0 });
    let new = |period: usize| (period > 40).then_some(50.0);
    let products: [Series; 7] = [&december, &december, &december, &december, &december, &december, &new];
    let spreadsheet = forecasts("cover", month, 47, &products[..6]);
    assert_near(spreadsheet[0], 300.0, 0.01);
    let tuned = forecasts("tuned", month, 47, &products);
    assert_near(tuned[0], 300.0, 30.0);
    assert_near(tuned[6], 150.0, 25.0);
}

/// The first of July 2024 was a Monday.
#[test]
fn days_have_a_weekly_season_and_closed_days_no_demand() {
    let shop = |period: usize| [10.0, 10.0, 10.0, 10.0, 10.0, 40.0].get(period % 7).copied();
    let products: [Series; 3] = [&shop, &shop, &shop];
    for (periods, expected) in [(58, 10.0), (61, 40.0), (62, 0.0)] {
        assert_near(forecasts("cover", day, periods, &products)[0], expected, 0.01);
        assert_near(forecasts("tuned", day, periods, &products)[0], expected, 2.0);
    }
}

/// One store peaks on the Saturday on which the other is nearly closed, so the product as a whole has no pattern.
#[test]
fn each_store_has_its_own_week() {
    let mut sales = "store,date,units\n".to_owned();
    for period in 0..61 {
        let [mall, offices] = if period % 7 == 5 { [95, 5] } else { [50, 50] };
        sales += &format!("mall,{0},{mall}\noffices,{0},{offices}\n", day(period));
    }
    let factors = "T = 0\nm = 1\nfirst_lead_time = 0\nshortage_ratio = 9\npolicy = \"tuned\"";
    let settings = format!("{HISTORY}{factors}");
    let folder = Folder::with(&[("e.toml", &settings), ("sales.csv", &sales), ("s.csv", "store,on_hand\n")]);
    folder.succeeds("replenish e.toml --stock s.csv --out out");
    let rows = folder.rows("out/shipments.csv");
    assert_near(rows[0].number("forecast"), 95.0, 20.0);
    assert_near(rows[1].number("forecast"), 5.0, 20.0);
}
