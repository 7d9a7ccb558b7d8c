//! A mistyped entry, and the negative one that cancels it.

use crate::folder::Folder;

/// Sixty weeks of about 20, apart from the `changes`, fitted and replayed.
fn replayed(changes: impl Fn(usize) -> Option<&'static str>) -> (Folder, [String; 3]) {
    let row = |week: usize| format!("{week},A,{}\n", changes(week).unwrap_or(["18", "20", "22", "19", "21"][week % 5]));
    let history = format!("week,store,units\n{}", (1..=60).map(row).collect::<String>());
    let folder = Folder::with(&[("h.csv", &history), ("stock.csv", "store,on_hand\nwarehouse,0\nA,10\n")]);
    let notes = [
        "fit h.csv --out out",
        "backtest out/replenish.toml --from 15 --score-from 18",
        "replenish out/replenish.toml --stock stock.csv --out today",
    ]
    .map(|command| folder.succeeds(command).err);
    (folder, notes)
}

fn with_pair(entry: &'static str, reversal: &'static str) -> (Folder, [String; 3]) {
    replayed(|week| [(45, entry), (46, reversal)].into_iter().find(|pair| pair.0 == week).map(|pair| pair.1))
}

fn demands_of_pair(folder: &Folder) -> [f64; 2] {
    let periods = folder.rows("results/replenish_periods.csv");
    ["45", "46"].map(|week| periods.iter().find(|row| row.text("period") == week).unwrap().number("demand"))
}

#[test]
fn no_estimate_uses_the_pair() {
    let (folder, notes) = with_pair("5020", "-4980");
    assert!(notes.iter().all(|notes| notes.contains("a mistake and its reversal")), "{notes:?}");
    assert_eq!(folder.read("out/retailers.csv"), with_pair("", "").0.read("out/retailers.csv"));
    let forecast = |folder: &Folder| folder.rows("today/shipments.csv")[0].number("forecast");
    assert!((forecast(&folder) - 20.0).abs() < 0.5);
}

#[test]
fn a_backtest_meets_the_pairs_net_sales_and_costs_what_a_clean_history_does() {
    let cost = |folder: &Folder| folder.rows("results/replenish.csv")[0].number("total_cost");
    let (corrected, clean) = (with_pair("5020", "-4980").0, with_pair("20", "20").0);
    assert_eq!(demands_of_pair(&corrected), [20.0, 20.0]);
    assert!((cost(&corrected) / cost(&clean) - 1.0).abs() < 0.05, "{} {}", cost(&corrected), cost(&clean));
    assert_eq!(demands_of_pair(&with_pair("5020", "-4977").0), [22.0, 21.0]);
    // What is left of these pairs is no sale either.
    assert_eq!(demands_of_pair(&with_pair("5020", "-4600").0), [20.0, 20.0]);
    assert_eq!(demands_of_pair(&with_pair("5020", "-5300").0), [20.0, 20.0]);
}

#[test]
fn sales_after_a_reversal_have_no_say_in_whether_it_is_one() {
    let first_periods = |later: Option<&'static str>| {
        let (folder, _) = replayed(|week| match week {
            20 => Some("220"),
            21 => Some("-180"),
            22.. if week % 3 > 0 => later,
            _ => None,
        });
        folder.rows("results/replenish_periods.csv")[..4].to_vec()
    };
    assert_eq!(first_periods(None), first_periods(Some("220")));
    assert_eq!(first_periods(None), first_periods(Some("90")));
}
