//! `compare` with a results file and a reference.

use crate::folder::{Folder, Row, SYSTEM_5, assert_mentions, committed};

/// Made up, so that each verdict can be worked out by hand. Every cost has a standard error of 1.
const OURS: &str = "\
system,retailers,demand_cv,policy,retailers_file,base_stock,lower_bound,cost,cost_ci,periods
1,5,0.5,hybrid,,40.0000,96.12600,100.0000,1.96,9000
2,5,0.5,optimal,,,96.12600,90.00000,1.96,9000
3,10,0.5,hybrid,,70.0000,196.0400,200.0000,1.96,9000
4,10,0.5,hybrid,,80.0000,196.0400,210.0000,1.96,9000
5,3,,optimal,'=a.csv,,,50.00000,1.96,9000
";

fn compared(reference: &str, status: i32) -> Vec<Row> {
    let folder = Folder::with(&[("ours.csv", OURS), ("typed.csv", reference)]);
    folder.expect(status, "compare ours.csv typed.csv");
    assert_mentions(
        &folder.read("results/ours_vs_typed.md"),
        &[if status == 0 { "agrees with" } else { "differs from" }],
    );
    folder.rows("results/ours_vs_typed.csv")
}

fn column(cells: &[Row], name: &str) -> String {
    cells.iter().map(|cell| cell.text(name)).collect::<Vec<_>>().join(" ")
}

#[test]
fn z_combines_the_errors_that_are_known() {
    let cells = compared("N,cost,cost_ci,periods\n5,103.90,,\n5,104.10,,\n5,105.00,1.96,\n5,106.00,,3000\n", 1);
    assert_eq!(column(&cells, "z"), "-3.90 -4.10 -3.54 -3.00");
    assert_eq!(column(&cells, "verdict"), "agrees differs agrees agrees");
}

#[test]
fn an_exact_value_agrees_to_its_printed_digits() {
    for (printed, status) in
        [("96.13", 0), ("96.12", 1), ("96.1", 0), ("96.10", 1), ("96", 0), ("9.613e1", 0), ("97", 1)]
    {
        compared(&format!("N,lower_bound\n5,{printed}\n"), status);
    }
    // A dropped zero is made up from the column, whether that has even decimals or even digits.
    assert_eq!(column(&compared("N,lower_bound\n5,96.13\n5,96.1\n", 1), "verdict"), "agrees differs");
    compared("N,base_stock,lower_bound\n5,,96.13\n10,70,196.0\n", 0);
}

#[test]
fn a_row_may_state_a_tolerance_or_one_side() {
    let rows = [
        ("100.45,0.5,", "agrees"),
        ("100.55,0.5%,", "differs"),
        ("99.55,0.5,at most", "agrees"),
        ("99.45,0.5,<=", "differs"),
        ("150.00,0,At Most", "agrees"),
        ("97.00,,at_most", "agrees"),
        ("95.00,,at most", "differs"),
        ("50.00,,at least", "agrees"),
        ("105.00,,>=", "differs"),
    ];
    let typed: String = rows.iter().map(|(row, _)| format!("5,{row}\n")).collect();
    let cells = compared(&format!("N,cost,tolerance_pct,check\n{typed}"), 1);
    assert_eq!(column(&cells, "verdict"), rows.map(|(_, verdict)| verdict).join(" "));
}

#[test]
fn rows_are_matched_by_factors_then_base_stock_then_defaults() {
    let typed = "From Smith\n\nSystem;n;CV;Policy;Retailers file;Base stock;Cost;Page\n\
                 A;10;0,50;;;80;210;1\nB;5;0,5;OPTIMAL;;;90;1\nC;;;;=a.csv;;50;2\nD;5;;;;;100;2\nE;7;;;;;-;2\nAverage;;;;;;1;\n";
    assert_eq!(column(&compared(typed, 0), "system"), "4 4 2 5 1");
    // Results without a factor's column have its default.
    let cells = compared("N,K,base_stock,cost\n5,0,,100\n5,1,,100\n10,0,75,\n", 1);
    assert_eq!(column(&cells, "verdict"), "agrees differs differs");
    assert_mentions(cells[1].text("note"), &["no row of the results"]);
    assert_eq!(compared("retailers_file,lower_bound\n=a.csv,1\n", 1)[0].text("ours"), "");
}

#[test]
fn what_cannot_be_compared_is_refused() {
    for (typed, phrases) in [
        ("N,cost\n10,200\n", ["line 2", "fits 2 rows", "`base_stock`"]),
        ("N,costs\n5,100\n", ["typed.csv", "no column of results", "`costs`"]),
        ("N,on_hand\n5,100\n", ["ours.csv", "no column", "`on_hand`"]),
        ("N,cost\n5,\n", ["typed.csv", "no value", "fill in"]),
        ("N,cost\n", ["typed.csv", "no rows", "cut short"]),
        ("N,retailers,cost\n5,5,100\n", ["line 1", "more than one column", "`retailers`"]),
        ("N,cost\n5,1OO\n", ["line 2", "`1OO`", "not a finite number"]),
        ("N,cost,check\n5,100,about\n", ["line 2", "`about`", "at most"]),
        ("N,cost,tolerance_pct\n5,100,-1\n", ["line 2", "tolerance_pct", "0 or more"]),
    ] {
        Folder::with(&[("ours.csv", OURS), ("typed.csv", typed)]).refuses("compare ours.csv typed.csv", &phrases);
    }
    // The default of b would pick N = 5.
    let linked =
        Folder::with(&[("ours.csv", "N,b,cv,cost\n5,0,1,100\n10,1,1,200\n"), ("typed.csv", "cv,cost\n1,100\n")]);
    linked.refuses("compare ours.csv typed.csv", &["fits 2 rows", "`retailers`"]);
    Folder::with(&[("ours.csv", OURS)]).refuses("compare ours.csv", &["REFERENCE"]);
}

#[test]
fn another_seed_and_an_added_level_agree_with_an_earlier_run_and_another_model_does_not() {
    let folder = Folder::with(&[("e.toml", &format!("{SYSTEM_5}b = [1, 2]\npolicy = [\"hybrid\", \"relaxed\"]"))]);
    folder.succeeds("run e.toml --periods 40000 --results old");
    folder.edit("e.toml", "[1, 2]", "[0, 2, 1]");
    folder.succeeds("run e.toml --periods 40000 --seed 2");
    assert_mentions(&folder.succeeds("compare results/e.csv old/e.csv").out, &["in 4 rows", "0 differ"]);
    assert_mentions(&folder.read("results/e_vs_e.md"), &["2 rows that the reference does not"]);
    assert_mentions(&folder.expect(1, "compare old/e.csv results/e.csv").out, &["stop_lead_time = 0", "no row"]);

    folder.write(
        "other.toml",
        folder.read("e.toml").replace("\"hybrid\", \"relaxed\"]", "\"hybrid\"]\nreorder_point = 400\nbase_stock = 440"),
    );
    folder.succeeds("run other.toml");
    folder.expect(1, "compare results/other.csv old/e.csv");
    assert_eq!(column(&folder.rows("results/other_vs_e.csv"), "ours").trim(), "");

    folder.edit("e.toml", "ratio = 20", "ratio = 25");
    folder.succeeds("run e.toml --periods 40000");
    folder.write("results/e.csv", folder.read("results/e.csv").replace(",25,", ",20,"));
    assert_mentions(&folder.expect(1, "compare results/e.csv old/e.csv").out, &["lower_bound", "z = "]);
}

#[test]
fn the_papers_table_as_printed_differs_in_its_misprinted_row_and_five_last_digits() {
    let table = committed("experiments/published/table2.csv");
    let typed: String = table
        .lines()
        .zip(["periods"].into_iter().chain(["200000"; 60]))
        .map(|(line, periods)| format!("{line},{periods}\n"))
        .collect();
    let folder = Folder::with(&[("ours.csv", &committed("results/sensitivity.csv")), ("typed.csv", &typed)]);
    assert_mentions(&folder.expect(1, "compare ours.csv typed.csv").err, &["leaves out `estimator`"]);
    let cells = folder.rows("results/ours_vs_typed.csv");
    let differing: Vec<Row> = cells.iter().filter(|cell| cell.text("verdict") == "differs").cloned().collect();
    // System 40 is on line 41, and its p/h is misprinted.
    assert_eq!((cells.len(), column(&differing, "line")), (300, "7 9 11 25 31 41 41 41 41 41".into()));
    assert!(differing[..5].iter().all(|cell| (cell.number("ours") - cell.number("reference")).abs() < 0.01));
}
