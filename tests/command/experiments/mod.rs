//! `run`: results, tables and figures from a user's own design.

mod figures;
mod outputs;
mod png;
mod trace;

use crate::folder::{FROM_FILE, Folder, LOPSIDED, Row, SYSTEM_5, assert_mentions, rows};

fn results_of(experiment: &str, options: &str) -> Vec<Row> {
    let folder = Folder::with(&[("e.toml", experiment), ("r.csv", LOPSIDED)]);
    folder.succeeds(&format!("run e.toml {options}"));
    folder.rows("results/e.csv")
}

fn without(mut row: Row, columns: &[&str]) -> Row {
    row.0.retain(|column, _| !columns.contains(&column.as_str()));
    row
}

#[test]
fn the_header_is_the_released_one() {
    let folder = Folder::with(&[("e.toml", SYSTEM_5)]);
    assert_eq!(folder.succeeds("run e.toml").out, "");
    assert!(folder.read("results/e.csv").starts_with(
        "system,retailers,order_lead_time,cycle_length,demand_cv,shortage_ratio,stop_lead_time,first_lead_time,demand_mean,\
         holding_cost,order_cost,policy,accounting,estimator,demand_correlation,demand_distribution,retailers_file,\
         base_stock,lower_bound,upper_bound,cost,cost_ci,p_aa,p_aa_ci,gap_pct,gap_pct_ci,on_hand,on_hand_ci,\
         backorders,backorders_ci,ready_rate,ready_rate_ci,cost_diff,cost_diff_ci,cost_diff_pct,cost_diff_pct_ci,\
         baseline_policy,cost_se,p_aa_se,seed,periods,replications"
    ));
}

#[test]
fn a_row_depends_on_its_system_and_not_on_how_the_file_says_it() {
    let alone = results_of(SYSTEM_5, "").remove(0);
    let in_symbols = "periods = 4e3\n[Factors]\n\"σ/μ\" = [0.5, 1]\nN = 5.0\nT = 2\nm = 2\n\"p/h\" = 20\nb = 0\nlambda = 2\nmu = 10\nh = 1\nK = 0\nrho = 0";
    assert_eq!(without(results_of(in_symbols, "").remove(1), &["system"]), without(alone.clone(), &["system"]));
    let replaced = ["retailers_file", "demand_cv", "demand_mean", "first_lead_time", "stop_lead_time"];
    assert_eq!(without(results_of(FROM_FILE, "").remove(0), &replaced), without(alone.clone(), &replaced));
    assert_ne!(results_of(SYSTEM_5, "--seed 18446744073709551615")[0].text("cost"), alone.text("cost"));
}

#[test]
fn threads_and_vectors_change_no_byte() {
    let design = format!(
        "{SYSTEM_5}b = [0, 3]\npolicy = [\"hybrid\", \"full-hybrid\", \"optimal\"]\n[[figure]]\nname = \"f\"\nx = \"b\"\ny = \"cost\""
    );
    let folder = Folder::with(&[("e.toml", &design)]);
    let outputs = ["--threads 1", "--threads 5", "--no-vectors"].map(|option| {
        folder.succeeds(&format!("run e.toml --fresh --replications 3 {option}"));
        ["results/e.csv", "figures/f.svg", "figures/f.png"].map(|name| std::fs::read(folder.path(name)).unwrap())
    });
    assert!(outputs[0] == outputs[1] && outputs[0] == outputs[2]);
}

#[test]
fn each_policy_is_paired_with_the_first_on_the_same_demands() {
    let rows = results_of(&format!("{SYSTEM_5}policy = [\"relaxed\", \"hybrid\"]\nb = [0, 1]"), "--periods 40000");
    for (baseline, row) in rows[..2].iter().zip(&rows[2..]) {
        assert_eq!((baseline.text("cost_diff"), row.text("baseline_policy")), ("", "relaxed"));
        assert!((row.number("cost_diff") - (row.number("cost") - baseline.number("cost"))).abs() < 1e-6);
        assert!((row.number("cost_diff_pct") - 100.0 * row.number("cost_diff") / baseline.number("cost")).abs() < 1e-7);
        assert!(row.number("cost_diff_ci") < 0.3 * row.number("cost_ci"));
    }
}

#[test]
fn what_does_not_apply_is_empty_and_a_short_run_says_so() {
    let gamma =
        results_of(&format!("{SYSTEM_5}demand_distribution = \"gamma\"\npolicy = \"decentralized\""), "").remove(0);
    assert_eq!(["upper_bound", "p_aa"].map(|column| gamma.text(column)), [""; 2]);
    let folder = Folder::with(&[("e.toml", SYSTEM_5)]);
    assert_mentions(&folder.succeeds("run e.toml --periods 20").err, &["too short to give an interval"]);
    assert_eq!(folder.rows("results/e.csv")[0].text("cost_ci"), "");
}

#[test]
fn a_dry_run_lists_the_systems_and_writes_nothing() {
    let folder = Folder::with(&[("e.toml", &format!("{SYSTEM_5}b = [0, 1]\nK = [0, 7.5]"))]);
    let listed: Vec<[f64; 2]> = rows(&folder.succeeds("run e.toml --dry-run").out)
        .iter()
        .map(|row| [row.number("stop_lead_time"), row.number("order_cost")])
        .collect();
    assert_eq!(listed, [[0.0, 0.0], [0.0, 7.5], [1.0, 0.0], [1.0, 7.5]]);
    assert!(!folder.path("results").exists());
}

#[test]
fn tables_select_sort_and_round() {
    let tables = "[[table]]\nname = \"all\"\n[[table]]\nname = \"some\"\nwhere = { K = { min = 0.25 }, b = 1 }\nsort = \"lower_bound\"\n\
                  columns = [\"system\", \"K\", \"lower_bound\"]\ndecimals = { lower_bound = 1 }";
    let folder = Folder::with(&[("e.toml", &format!("{SYSTEM_5}b = [0, 1]\nK = [100, 0, 0.25]\n{tables}"))]);
    folder.succeeds("run e.toml");
    assert_eq!(folder.read("results/some.csv"), "system,order_cost,lower_bound\n6,0.25,497.0\n4,100.00,596.8\n");
    assert_mentions(&folder.read("results/all.csv"), &["shortage_ratio,order_cost,base_stock"]);
}

#[test]
fn any_result_can_be_charted_against_any_factor_even_with_nothing_to_show() {
    let figure = |name: &str, keys: &str| format!("[[figure]]\nname = \"{name}\"\n{keys}\n");
    let figures = [
        figure("lines", "x = \"b\"\ny = \"ready_rate\"\nseries = \"policy\""),
        figure("names", "x = \"policy\"\ny = [\"cost\", \"lower_bound\"]"),
        figure("bars", "kind = \"bars\"\nx = \"N\"\ny = \"gap_pct\""),
        figure("nothing", "x = \"b\"\ny = \"p_aa\"\nwhere = { policy = \"decentralized\" }"),
    ];
    let folder = Folder::with(&[(
        "e.toml",
        &format!("{SYSTEM_5}b = [0, 1]\npolicy = [\"hybrid\", \"decentralized\"]\n{}", figures.concat()),
    )]);
    assert_mentions(&folder.succeeds("run e.toml").err, &["nothing has a panel with nothing to draw"]);
    assert_mentions(
        &folder.read("figures/lines.svg"),
        &["Time between stops, b", "no backorder", "decentralized", "95% intervals"],
    );
    assert_mentions(&folder.read("figures/names.svg"), &["Lower bound", "mean of 2 systems"]);
    assert_mentions(&folder.read("figures/nothing.svg"), &["No values"]);
}

#[test]
fn a_users_text_stays_text() {
    let design = FROM_FILE.replace("\"r.csv\"", "[\"=SUM(A1).csv\", \"a&amp;.csv\"]")
        + "[[figure]]\nname = \"f\"\ntitle = \"<b>a|b</b>\\u0001\"\nx = \"retailers_file\"\ny = \"cost\"";
    let folder = Folder::with(&[("e.toml", &design), ("=SUM(A1).csv", LOPSIDED), ("a&amp;.csv", LOPSIDED)]);
    folder.succeeds("run e.toml");
    assert_eq!(folder.rows("results/e.csv")[0].text("retailers_file"), "'=SUM(A1).csv");
    assert_mentions(&folder.read("figures/f.svg"), &["&lt;b&gt;a|b&lt;/b&gt; ", "a&amp;amp;.csv"]);
}
