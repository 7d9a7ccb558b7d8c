//! What the log of empty shelves does to the forecast.

use super::shop::{LAST, LINES, backtest, history, replenish, shipments, shop};
use crate::folder::{Folder, assert_mentions};

const LOG: &str = "[stock]\nlog = \"log.csv\"";
const LOST: &str = "unmet_demand = \"lost\"";
const WARNING: &str = "nothing says which shelves ran empty";

/// From period 45 on, the shelves had half of what was wanted.
fn cut_short(period: usize, usual: f64) -> f64 {
    (usual + (period * 37 % 11) as f64) * if period < 45 { 1.0 } else { 0.5 }
}

fn with_stock(folder: &Folder, on_hand: u32) {
    let rows = LINES.map(|(product, store, _)| format!("{product},{store},{on_hand}\n"));
    folder.write("stock.csv", format!("product,store,on_hand\n{}", rows.concat()));
}

fn logged(periods: impl Iterator<Item = usize>) -> Folder {
    let folder = shop(LOG, LOST);
    folder.write("sales.csv", history("units", |period, usual| cut_short(period, usual).to_string()));
    let rows = periods.flat_map(|period| LINES.map(|(product, store, _)| format!("{period},{product},{store}\n")));
    folder.write("log.csv", "period,product,store\n".to_owned() + &rows.collect::<String>());
    folder
}

fn forecasts(folder: &Folder, on_hand: u32) -> Vec<f64> {
    with_stock(folder, on_hand);
    replenish(folder);
    shipments(folder, "forecast")
}

#[test]
fn the_log_and_todays_stock_say_what_a_column_of_closing_stock_would() {
    let by_column = shop("", LOST);
    let cells = |period, usual| format!("{},{}", cut_short(period, usual), u8::from(period < 45));
    by_column.write("sales.csv", history("units,on_hand", cells));
    let expected = forecasts(&by_column, 0);
    assert_eq!(forecasts(&logged(45..LAST), 0), expected);
    assert!(forecasts(&logged(0..0), 5)[0] < 0.8 * expected[0]);

    let from_log = backtest(&logged(45..=LAST), "--from 40");
    assert_eq!(from_log, backtest(&by_column, "--from 40"));
    assert_eq!(from_log[12].number("demand"), LINES.iter().map(|&(.., usual)| cut_short(LAST, usual)).sum::<f64>());
}

#[test]
fn todays_stock_replaces_the_logs_record_of_the_last_period() {
    assert_eq!(forecasts(&logged(45..=LAST), 5), forecasts(&logged(45..LAST), 5));
    assert_ne!(forecasts(&logged(45..=LAST), 5), forecasts(&logged(45..=LAST), 0));
}

#[test]
fn lost_sales_with_no_word_of_empty_shelves_get_one_warning() {
    let folder = shop("", LOST);
    for notes in [replenish(&folder).err, folder.succeeds("backtest e.toml").err] {
        assert_eq!(notes.matches(WARNING).count(), 1);
        assert_mentions(&notes, &["`on_hand`", "`in_stock`", "`log`"]);
    }
    assert!(!folder.succeeds("backtest e.toml --censored").err.contains(WARNING));
    folder.write("sales.csv", history("units,on_hand", |_, usual| format!("{usual},9")));
    for folder in [folder, shop("", ""), shop(LOG, LOST)] {
        assert!(!replenish(&folder).err.contains(WARNING));
    }
}
