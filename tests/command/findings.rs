//! `docs/method/replication.md` and the README quote the committed results, as do the policies' benchmarks.

use crossdock::paper::Methods;
use crossdock::{Accounting, bounds, plan};

use crate::folder::{Row, assert_mentions, committed, rows};
use crate::reference::systems;

/// A figure and the half-width of its interval.
#[derive(Clone, Copy)]
struct Figure(f64, f64);

impl Figure {
    /// The mean over independent systems.
    fn mean<'a>(rows: impl IntoIterator<Item = &'a Row>, column: &str) -> Self {
        let cells: Vec<(f64, f64)> =
            rows.into_iter().map(|row| (row.number(column), row.number(&format!("{column}_ci")))).collect();
        let count = cells.len() as f64;
        Self(
            cells.iter().map(|cell| cell.0).sum::<f64>() / count,
            cells.iter().map(|cell| cell.1 * cell.1).sum::<f64>().sqrt() / count,
        )
    }

    /// The interval is rounded up, so that none is shown as zero.
    fn show(self, decimals: usize) -> String {
        let scale = 10f64.powi(decimals as i32);
        let mean = (self.0 * scale).round() / scale + 0.0;
        format!("{mean:.decimals$} ± {:.decimals$}", (self.1 * scale).ceil() / scale).replace('-', "−")
    }
}

fn cell(row: &Row, column: &str, decimals: usize) -> String {
    Figure::mean([row], column).show(decimals)
}

fn results(name: &str) -> Vec<Row> {
    rows(&committed(&format!("results/{name}.csv")))
}

fn largest<'a>(rows: &'a [Row], column: &str) -> &'a Row {
    rows.iter().max_by(|a, b| a.number(column).total_cmp(&b.number(column))).unwrap()
}

fn table_row(cells: impl IntoIterator<Item = String>) -> String {
    format!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "))
}

fn the_papers_claims() -> Vec<String> {
    let gaps = results("precise_gaps");
    let (table2, table5, table6) = (&gaps[..60], &gaps[60..65], &gaps[65..]);
    let worst = largest(table2, "gap_pct");
    let by_variance = |is_low: bool| table2.iter().filter(move |row| (row.number("demand_cv") <= 0.6) == is_low);
    let mut quoted = vec![
        format!("{}%, on system {}", cell(worst, "gap_pct", 3), worst.text("system")),
        format!(
            "{}%, at most {}%",
            Figure::mean(by_variance(true), "gap_pct").show(4),
            cell(largest(&Vec::from_iter(by_variance(true).cloned()), "gap_pct"), "gap_pct", 4)
        ),
        format!("{}%", Figure::mean(by_variance(false), "gap_pct").show(4)),
        format!("{} on system 40", cell(&gaps[39], "p_aa", 4)),
        format!("{} at p/h = 100, and {} at 20", cell(&table5[0], "p_aa", 4), cell(&table5[4], "p_aa", 4)),
        format!("{}% at p/h = 100, and {}% at 20", cell(&table5[0], "gap_pct", 4), cell(&table5[4], "gap_pct", 4)),
        format!("{}%", cell(&table6[1], "gap_pct", 2)),
        format!("{}%", cell(&table6[2], "gap_pct", 2)),
        format!("costs {} against a UB of {:.1}", cell(&table6[2], "cost", 1), table6[2].number("upper_bound")),
    ];
    assert!(gaps.iter().all(|row| row.number("gap_pct") + row.number("gap_pct_ci") >= 0.0));
    assert!(gaps[..67].iter().all(|row| row.number("cost") < row.number("upper_bound")));
    for (factor, levels, held) in [
        ("retailers", [5.0, 10.0], None),
        ("order_lead_time", [2.0, 4.0], Some(("cycle_length", 4.0))),
        ("cycle_length", [2.0, 4.0], Some(("order_lead_time", 2.0))),
        ("stop_lead_time", [0.0, 1.0], None),
    ] {
        let change = |column: &str, sign: f64| {
            let matched = |level| {
                table2.iter().filter(move |row| {
                    row.number(factor) == level && held.is_none_or(|(other, at)| row.number(other) == at)
                })
            };
            let [low, high] = levels.map(|level| Figure::mean(matched(level), column));
            Figure(sign * (high.0 - low.0), low.1.hypot(high.1)).show(4)
        };
        quoted.extend([table_row([change("p_aa", -1.0)]), table_row([change("gap_pct", 1.0)])]);
    }
    let below = ["sensitivity", "shortage_ratio", "extreme_variance"]
        .into_iter()
        .flat_map(results)
        .filter(|row| row.text("estimator") == "sampled" && row.number("gap_pct") < 0.0);
    quoted.push(format!("{} of our 68 runs", below.count()));
    quoted
}

fn the_theorems() -> Vec<String> {
    let (five, route) = (systems::paper(5), [55.0, 67.0, 79.0, 90.0, 102.0, 113.0, 124.0, 135.0, 146.0, 157.0]);
    let level = plan(&five, Accounting::Paper, &[66.0; 5]).unwrap().hybrid;
    let lopsided = plan(&five, Accounting::Paper, &[126.0, 96.0, 66.0, 46.0, 46.0]).unwrap().optimal;
    let route = plan(&systems::paper(68), Accounting::Paper, &route).unwrap();
    let methods = Methods::new(&five, &[66.0; 5]).unwrap();
    let sum = methods.subset_sum(level.order).unwrap();
    vec![
        format!("is {:.0} and the decentralized one {:.0}", route.optimal.order, route.decentralized.order),
        format!("costs {:.0} against a UB of {:.0}", lopsided.cost, bounds(&five, Accounting::Paper).unwrap().upper),
        format!(
            "gives {:.2} where the truth is {:.2}",
            methods.assumption_probability(level.order).unwrap(),
            level.p_aa.unwrap()
        ),
        format!("add up to {:.2}", sum.total_probability),
        format!(
            "gives {:.0}, or {:.0} with the true probabilities, where the cost is {:.0}",
            sum.cost, sum.cost_with_true_probabilities, level.cost
        ),
    ]
}

/// The hybrid's full cost above the paper's bound, on one of the paper's systems.
fn real_gap(accounting: &[Row], system: usize) -> Figure {
    let (bound, full) =
        (accounting[system - 1].number("lower_bound"), Figure::mean([&accounting[68 + system - 1]], "cost"));
    Figure(100.0 * (full.0 / bound - 1.0), 100.0 * full.1 / bound)
}

fn the_studies() -> Vec<String> {
    let [accounting, policies, correlation, gamma] = ["accounting", "policies", "correlation", "gamma"].map(results);
    let full_hybrid = &accounting[136..];
    let mut quoted = Vec::new();
    for system in [5, 60, 66, 67, 68] {
        let row = &full_hybrid[system - 1];
        quoted.push(table_row([
            system.to_string(),
            real_gap(&accounting, system).show(2),
            cell(row, "cost_diff_pct", 2),
            cell(row, "gap_pct", 2),
        ]));
    }
    assert!((1..=60).all(|system| real_gap(&accounting, system).0 <= real_gap(&accounting, 60).0));
    assert!(largest(&full_hybrid[..60], "gap_pct") == &full_hybrid[4] && full_hybrid[4].number("gap_pct") < 1.0);
    for (few, many) in policies[..28].chunks(4).zip(policies[28..].chunks(4)) {
        quoted.push(table_row([
            few[1].text("demand_cv").into(),
            cell(&few[1], "cost_diff_pct", 3),
            cell(&many[1], "cost_diff_pct", 3),
        ]));
    }
    for pair in [16, 22, 26].map(|index| &correlation[index..]) {
        quoted.push(table_row([
            pair[0].text("demand_correlation").into(),
            cell(&pair[0], "p_aa", 3),
            cell(&pair[0], "gap_pct", 2),
            cell(&pair[1], "cost_diff_pct", 2),
        ]));
    }
    for group in [1, 2, 5].map(|index| &gamma[6 * index..]) {
        let both = |column, decimals| [cell(&group[0], column, decimals), cell(&group[3], column, decimals)];
        quoted.push(table_row(
            [group[0].text("demand_cv").into()].into_iter().chain(both("cost", 0)).chain(both("p_aa", 3)),
        ));
    }
    assert!(gamma.iter().filter(|row| row.text("policy") != "full-hybrid").all(|row| row.number("cost_diff") > 0.0));
    let speeds = rows(&committed("benches/allocation.csv"));
    quoted.extend(
        ["retailers", "ample", "scarce"].map(|column| table_row(speeds.iter().map(|row| row.text(column).to_owned()))),
    );
    quoted
}

fn the_kept_stock() -> Vec<String> {
    let row = |warehouses: &[Row]| {
        let saved = |kept: &Row| format!("{:.1}", 100.0 * (1.0 - kept.number("cost") / warehouses[0].number("cost")));
        let levels = ["retailers", "cycle_length", "demand_cv"].map(|factor| warehouses[0].text(factor).to_owned());
        table_row(levels.into_iter().chain([
            cell(&warehouses[0], "cost", 0),
            saved(&warehouses[1]),
            saved(&warehouses[2]),
        ]))
    };
    results("kept_stock").chunks(3).filter(|warehouses| warehouses[0].text("demand_cv") != "0.6").map(row).collect()
}

#[test]
fn the_findings_quote_the_committed_results() {
    let (page, quoted) = (
        committed("docs/method/replication.md").replace('\n', " "),
        [the_papers_claims(), the_theorems(), the_studies(), the_kept_stock()].concat(),
    );
    let drifted: Vec<&String> = quoted.iter().filter(|figure| !page.contains(*figure)).collect();
    assert!(drifted.is_empty(), "docs/method/replication.md should now have {drifted:#?}");
    assert_eq!(
        page.matches(" ± ").count(),
        quoted.concat().matches('±').count(),
        "a figure on the page is not checked here"
    );
}

#[test]
fn the_readme_repeats_them() {
    let (gaps, accounting) = (results("precise_gaps"), results("accounting"));
    assert_mentions(
        &committed("README.md"),
        &[
            &format!("at most {:.3}%", largest(&gaps[..60], "gap_pct").number("gap_pct")),
            &format!("up to {:.0}%", real_gap(&accounting, 60).0),
            &format!("{:.0}% in Table 6", real_gap(&accounting, 68).0),
        ],
    );
}

#[test]
fn the_benchmarks_quote_the_committed_comparisons() {
    let differences = |name: &str, policy: &str| -> Vec<f64> {
        let cells = results(&format!("literature/{name}"));
        let of_policy =
            cells.iter().filter(|cell| cell.text("column") != "lower_bound" && cell.text("levels").contains(policy));
        of_policy.map(|cell| cell.number("difference_pct")).collect()
    };
    let most =
        |values: &[f64]| format!("at most {:.2}%", (100.0 * values.iter().copied().fold(0.0, f64::max)).ceil() / 100.0);
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    assert!(mean(&differences("zipkin_vs_zipkin_optimal", "")) <= 0.15);
    let mut quoted = Vec::new();
    for (name, policy) in [
        ("zipkin_vs_zipkin_optimal", ""),
        ("temizoz_vs_temizoz", "tuned"),
        ("temizoz_vs_temizoz", "echelon"),
        ("two_stores_vs_two_stores", ""),
        ("hdpo_transshipment_vs_hdpo_transshipment", ""),
    ] {
        let values = differences(name, policy);
        quoted.push(format!("{:.2}% on average, {}", mean(&values), most(&values)).replace('-', "−"));
    }
    for (name, policy) in [
        ("zipkin_vs_zipkin_base_stock", ""),
        ("zheng_federgruen_vs_zheng_federgruen", "hybrid"),
        ("zheng_federgruen_vs_zheng_federgruen", "tuned"),
        ("clark_scarf_vs_clark_scarf", ""),
        ("hdpo_vs_hdpo", ""),
        ("hdpo_large_vs_hdpo_large", ""),
    ] {
        quoted.push(most(&differences(name, policy)));
    }
    let warehouses = [results("literature/hdpo"), results("literature/hdpo_large")].concat();
    for stores in ["3", "5", "10", "20", "30", "50"] {
        let policies = warehouses.iter().filter(|row| row.text("retailers") == stores);
        quoted.push(table_row(policies.map(|row| format!("{:.3}", row.number("cost") / row.number("retailers")))));
    }
    assert_mentions(&committed("docs/method/policies.md"), &quoted.iter().map(String::as_str).collect::<Vec<_>>());

    let gaps = differences("two_stores_vs_two_stores", "");
    let worst = gaps.iter().copied().fold(0.0, f64::max);
    assert!(mean(&gaps) <= 0.3 && worst <= 1.0);
    let claim = format!("{:.1}% above the exact optimum on average, and {worst:.1}% at worst", mean(&gaps));
    assert_mentions(&committed("README.md").replace('\n', " "), &[&claim]);
}
