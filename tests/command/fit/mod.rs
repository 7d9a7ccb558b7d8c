//! `fit`.

mod cases;
mod columns;
mod covariates;
mod exports;
mod meaning;
mod messages;
mod packing;
mod reversals;
mod shapes;
mod sold_out;

use crate::folder::{Folder, Row, assert_mentions, rows};

/// North has mean 20 and deviation 10. South lacks week 2, and has mean 6 and deviation 2.
const LONG: &str = "store,week,units\nNorth,1,10\nSouth,1,4\nNorth,2,20\nNorth,3,30\nSouth,3,6\nSouth,4,8\n";

/// Each store's mean and deviation, and the notes.
fn fitted(history: &str, options: &str) -> (Vec<[f64; 2]>, String) {
    let folder = Folder::with(&[("h.csv", history)]);
    let notes = folder.succeeds(&format!("fit h.csv --out out {options}")).err;
    folder.succeeds("run out/experiment.toml --periods 100");
    (
        folder
            .rows("out/retailers.csv")
            .iter()
            .map(|row| [row.number("demand_mean"), row.number("demand_sd")])
            .collect(),
        notes,
    )
}

/// What `fit` made of `h.csv` in a folder.
struct Fit {
    /// Each row's product, if it has one, and store, with its mean and deviation.
    rows: Vec<(String, [f64; 2])>,
    notes: String,
}

impl Fit {
    #[track_caller]
    fn of(history: impl AsRef<[u8]>, options: &str) -> Self {
        let folder = Folder::with(&[]);
        folder.write("h.csv", history);
        Self::in_folder(&folder, options)
    }

    #[track_caller]
    fn in_folder(folder: &Folder, options: &str) -> Self {
        let notes = folder.succeeds(&format!("fit h.csv --out out {options}")).err;
        let row = |row: &Row| {
            let product = row.0.get("product").map(|product| format!("{product} at ")).unwrap_or_default();
            (product + row.text("name"), [row.number("demand_mean"), row.number("demand_sd")])
        };
        let rows = folder.rows("out/retailers.csv").iter().map(row).collect();
        std::fs::remove_dir_all(folder.path("out")).unwrap();
        Self { rows, notes }
    }

    /// Asserts the mean and the deviation of a row, to four decimals.
    #[track_caller]
    fn has(&self, name: &str, expected: [f64; 2]) -> &Self {
        let is_close = |found: &[f64; 2]| (0..2).all(|index| (found[index] - expected[index]).abs() < 6e-5);
        let is_there = self.rows.iter().any(|(row, found)| row == name && is_close(found));
        assert!(is_there, "{name} {expected:?} is not in {:?}\n{}", self.rows, self.notes);
        self
    }

    /// Asserts that a row has the mean and the deviation of these demands.
    #[track_caller]
    fn has_demands(&self, name: &str, demands: &[f64]) -> &Self {
        let mean = demands.iter().sum::<f64>() / demands.len() as f64;
        let squares: f64 = demands.iter().map(|units| (units - mean) * (units - mean)).sum();
        self.has(name, [mean, (squares / (demands.len() - 1) as f64).sqrt()])
    }

    #[track_caller]
    fn says(&self, phrases: &[&str]) -> &Self {
        assert_mentions(&self.notes, phrases);
        self
    }

    #[track_caller]
    fn never_says(&self, phrase: &str) -> &Self {
        assert!(!self.notes.contains(phrase), "{}", self.notes);
        self
    }
}

/// The date this many days after Monday 6 January 2025, up to the end of April.
fn date(days: usize) -> String {
    let (month, before) =
        [(4, 90), (3, 59), (2, 31), (1, 0)].into_iter().find(|(_, before)| days + 5 >= *before).unwrap();
    format!("2025-{month:02}-{:02}", days + 6 - before)
}

#[test]
fn long_and_wide_histories_give_the_same_stores() {
    for (history, options) in [
        (LONG, ""),
        (&LONG.replace("North,3", "\u{feff}store,week,units\nNorth,3"), ""),
        ("Week,North,South,Average\n1,10,4,14\n2,20,,20\n3,30,6,36\n4,n/a,8,8\nTotal,60,18,78", ""),
        ("Date;North;South\n07.01.2024;10;4\n14.01.2024;20,0;\n21.01.2024;30;6\n28.01.2024;;8", ""),
        (
            &LONG.replace("store,week,units", "Filiale,KW,Menge"),
            "--store-column filiale --period-column KW --units-column Menge",
        ),
    ] {
        let (stores, notes) = fitted(history, options);
        assert_eq!(stores, [[20.0, 10.0], [6.0, 2.0]], "{history}");
        assert_mentions(&notes, &["2 store-periods missing", "too little data"]);
    }
}

#[test]
fn a_gap_is_zero_only_if_a_flag_says_so() {
    let (stores, _) = fitted(LONG, "--missing-as-zero");
    assert_eq!(stores[0][0], 15.0);
    assert!((stores[0][1] - (500.0f64 / 3.0).sqrt()).abs() < 1e-8);
}

#[test]
fn the_correlation_is_the_mean_of_pearsons() {
    // The three pairs have correlations of 0.8, −1 and −0.8.
    let folder = Folder::with(&[("h.csv", "week,a,b,c\n1,11,11,14\n2,12,13,13\n3,13,12,12\n4,14,14,11")]);
    folder.succeeds("fit h.csv --out out");
    assert_mentions(&folder.read("out/experiment.toml"), &["demand_correlation = -0.3333 "]);
}

#[test]
fn it_reports_what_strains_the_data_and_the_model() {
    let (stores, notes) = fitted(&format!("{LONG}North,3,3\nSouth,2,-2\nLonely,1,5\nNORTH.,4,9\n"), "");
    assert_eq!((stores.len(), stores[0][0], stores[1][0]), (2, 21.0, 4.0));
    assert_mentions(
        &notes,
        &["repeated rows: 1", "returns: 1", "`Lonely`", "kept apart: 1 store (`North`)", "high σ/μ"],
    );
    assert_eq!(fitted(&format!("{LONG}North,3,3\n"), "--repeats last").0[0][0], 11.0);
    let trend: String = (1..40).map(|week| format!("{week},{}\n", 100 + week)).collect();
    assert_mentions(&fitted(&format!("week,a\n{trend}"), "").1, &["strong autocorrelation"]);
}

#[test]
fn what_a_history_cannot_tell_is_a_flag_or_a_marked_default() {
    let folder = Folder::with(&[("h.csv", LONG)]);
    folder.succeeds("fit h.csv --out out --lead-time 3 --cycle-length 4");
    let experiment = folder.read("out/experiment.toml");
    let line = |key: &str| experiment.lines().find(|line| line.starts_with(key)).unwrap();
    assert!(line("order_lead_time").contains("DEFAULT") && !line("cycle_length = 4").contains("DEFAULT"));
    assert_eq!(folder.rows("out/retailers.csv")[1].number("lead_time"), 3.0);
    folder.refuses("fit h.csv --out other --cycle-length 4 --shortage-ratio 2", &["p > h(m−1)"]);
    folder.refuses("fit h.csv --out out", &["will not overwrite"]);
    assert_eq!(folder.read("out/experiment.toml"), experiment);
}

#[test]
fn ambiguity_that_matters_names_its_setting() {
    let dates = "date,a\n01/04/2024,5\n02/04/2024,6\n04/04/2024,7\n01/05/2024,7";
    let folder =
        Folder::with(&[("dates.csv", dates), ("numbers.csv", "week;a\n1;1,234\n2;2,000"), ("odd.csv", "a,b,c\n1,2,3")]);
    folder.refuses("fit dates.csv --out out --missing-as-zero", &["`01/04/2024`", "--date-order"]);
    folder.refuses("fit numbers.csv --out out", &["line 2", "`1,234`", "--decimal-mark"]);
    folder.refuses("fit odd.csv --out out", &["--period-column"]);
    assert!((fitted(dates, "--missing-as-zero --date-order dmy").0[0][0] - 25.0 / 31.0).abs() < 1e-9);
    assert_eq!(fitted(&folder.read("numbers.csv"), "--decimal-mark point").0[0][0], 1617.0);
}

#[test]
fn a_store_named_like_a_formula_stays_text_and_reads_back() {
    let folder = Folder::with(&[("h.csv", "week,=SUM(A1),<b>,a|b\n1,1,2,3\n2,2,4,5")]);
    folder.succeeds("fit h.csv --out out");
    let written = folder.read("out/retailers.csv");
    folder.write("out/retailers.csv", written.replace('\n', ",0\n").replacen(",0\n", ",position\n", 1));
    for csv in [written, folder.succeeds("allocate out/experiment.toml --quantity 9").out] {
        assert!(rows(&csv).iter().map(|row| row.text("name")).eq(["'=SUM(A1)", "<b>", "a|b"]));
    }
}

#[test]
fn a_year_column_keeps_the_years_apart() {
    for history in [
        "store,year,week,units\nA,2023,51,10\nA,2023,52,20\nA,2024,51,30\nA,2024,52,40\n",
        "Year,Month,A\n2023,1,10\n2023,Feb,20\n2024,1,30\n2024,Feb,40\n",
        "store,year,week,units\nA,2023,2023-12-18,10\nA,2023,2023-12-25,20\nA,2024,2024-01-01,30\nA,2024,2024-01-08,40\n",
    ] {
        assert_eq!(fitted(history, "").0[0][0], 25.0, "{history}");
    }
}

#[test]
fn equal_sales_are_added_up_unless_the_rows_are_copies() {
    let mean =
        |second: &str| fitted(&format!("store,day,receipt,qty\nA,1,R1,2\nA,1,{second},2\nA,2,R3,2\n"), "").0[0][0];
    assert_eq!((mean("R2"), mean("R1")), (3.0, 2.0));
}

#[test]
fn what_could_be_a_misreading_is_pointed_out() {
    for (history, phrase) in [
        (
            "date,A\n2024-01-01,9\n2024-01-08,8\n2024-01-16,9\n2024-01-22,7\n",
            "a period is 1 day, but a store's values are usually 7",
        ),
        ("store,week,sales\nA,1,$3.50\nA,2,$7.00\n", "`sales` looks like money"),
        ("store,week,flavour,units\nA,1,x,1\nA,1,y,2\nA,2,x,2\n", "differ in `flavour`"),
        ("week,A,B,Region\n1,1,2,3\n2,4,3,7\n", "may be a total to remove: 1 store (`Region`)"),
        ("store,week,units\nA,1,1\nA,2,2\nA Total,,3\n", "totals were left out: `A Total`"),
        ("week,A\n1,250\n2,25", "no line end"),
    ] {
        assert_mentions(&fitted(history, "").1, &[phrase]);
    }
}
