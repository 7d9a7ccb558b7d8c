//! `replicate`, and that the comparison can fail.

mod studies;

use std::path::Path;

use crossdock::{Accounting, Simulation, bounds};

use crate::folder::{Folder, Row, assert_mentions, committed, in_project};
use crate::reference::simulator::Plain;
use crate::reference::systems;

/// What `replicate` leaves, without the wait.
fn replicated() -> Folder {
    let folder = Folder::with(&[]);
    for place in ["experiments", "experiments/published", "results"] {
        for name in files_in(&in_project(place)) {
            folder.write(&format!("{place}/{name}"), committed(&format!("{place}/{name}")));
        }
    }
    folder
}

fn files_in(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.filter(|entry| entry.path().is_file()).map(|entry| entry.file_name().into_string().unwrap()).collect()
}

fn differing(folder: &Folder) -> Vec<Row> {
    folder.rows("results/comparison.csv").into_iter().filter(|row| row.text("verdict") == "differs").collect()
}

fn places(cells: &[Row]) -> Vec<String> {
    cells.iter().map(|cell| ["table", "system", "column"].map(|column| cell.text(column)).join(" ")).collect()
}

#[test]
fn in_an_empty_folder_replicate_writes_the_committed_results() {
    let folder = Folder::with(&[]);
    folder.succeeds("replicate");
    let tables = files_in(&folder.path("results")).into_iter().map(|name| format!("results/{name}"));
    let figures = ["1", "2a", "2b"].map(|figure| ["csv", "svg"].map(|kind| format!("figures/figure{figure}.{kind}")));
    for name in tables.chain(figures.concat()) {
        assert!(
            folder.read(&name) == committed(&name),
            "{name} has changed; if it should have, run `make replicate studies`"
        );
    }
    for table in 2..=6 {
        let [ours, theirs] =
            ["results", "experiments/published"].map(|place| folder.read(&format!("{place}/table{table}.csv")));
        let decimals =
            |line: &str| -> Vec<_> { line.split(',').map(|cell| cell.split('.').nth(1).map(str::len)).collect() };
        assert_eq!(ours.lines().next(), theirs.lines().next());
        assert_eq!(ours.lines().count(), theirs.lines().count());
        assert_eq!(ours.lines().nth(1).map(decimals), theirs.lines().nth(1).map(decimals));
    }
    assert_eq!(folder.rows("results/comparison.csv").len(), (60 + 36 + 24 + 5 + 3) * 11 + 10 * 2 + 8);
    for figure in ["figure1", "figure2a", "figure2b"] {
        assert!(folder.read(&format!("figures/{figure}.svg")).starts_with("<svg"));
        assert!(std::fs::read(folder.path(&format!("figures/{figure}.png"))).unwrap().starts_with(b"\x89PNG"));
    }
    for place in ["experiments", "experiments/published", "experiments/literature", "experiments/literature/published"]
    {
        let count = |path| std::fs::read_dir(path).unwrap().count();
        assert_eq!(count(folder.path(place)), count(in_project(place)), "a file in {place} is not bundled");
    }
}

#[test]
fn a_changed_cell_differs_whichever_side_it_is_on() {
    let folder = replicated();
    for (file, old, new, place) in [
        ("experiments/published/table2.csv", "327.46", "327.48", "2 1 base_stock"),
        ("experiments/published/table2.csv", "426.24", "431.24", "2 5 cost"),
        ("experiments/published/table2.csv", "124.62,1.0000", "124.62,0.9990", "2 1 p_aa"),
        ("experiments/published/table2.csv", "1531.37", "1531.38", "2 40 base_stock"),
        ("experiments/published/footers.csv", "0.9916", "0.9900", "3 average p_aa"),
        ("experiments/published/figure2a.csv", "0.0591", "0.0620", "figure2a retailers=5 p_violated"),
        ("results/table5.csv", "342.35", "342.45", "5 61 lower_bound"),
        ("results/table4.csv", "1430.37", "1531.37", "4 40 base_stock"),
    ] {
        folder.edit(file, old, new);
        assert_mentions(&folder.expect(1, "compare").out, &["and 1 differ"]);
        assert_eq!(places(&differing(&folder)), [place]);
        assert!(folder.read("results/REPORT.md").lines().nth(2).unwrap().contains("differ from the paper"));
        folder.edit(file, new, old);
        folder.succeeds("compare");
    }
}

#[test]
fn a_simulator_with_a_lead_time_off_by_one_differs() {
    let folder = replicated();
    let table = folder.read("results/table2.csv");
    for (lateness, status) in [(0, 0), (1, 1)] {
        let system = systems::paper(10);
        let bounds = bounds(&system, Accounting::Paper).unwrap();
        let mut demands = Simulation::new().demands(&system, 0).flatten();
        let cost = Plain { lateness, ..Plain::hybrid(&system, bounds.base_stock) }
            .run(100, 200_000, |_| demands.next().unwrap())
            .cost;
        folder.write("results/table2.csv", &table);
        folder.edit("results/table2.csv", folder.rows("results/table2.csv")[9].text("cost"), &format!("{cost:.2}"));
        folder.expect(status, "compare");
    }
    assert_eq!(places(&differing(&folder)), ["2 10 cost"]);
}

#[test]
fn rows_are_matched_by_their_parameters_and_never_by_their_number() {
    let folder = replicated();
    folder.edit("experiments/sensitivity.toml", "[0.2, 0.4,", "[0.1, 0.2, 0.4,");
    folder.succeeds("replicate");
    assert_mentions(&folder.read("results/REPORT.md"), &["12 rows that the paper does not", "average different sets"]);
    for figure in ["figure1", "figure2a", "figure2b"].map(|name| format!("figures/{name}.svg")) {
        assert_mentions(&folder.read(&figure), &["different systems (the levels of demand_cv differ)"]);
        assert!(!committed(&figure).contains("different systems"));
    }

    folder.edit("experiments/shortage_ratio.toml", "[100,", "[99,");
    folder.edit("experiments/extreme_variance.toml", "demand_mean = 10", "demand_mean = 11");
    folder.expect(1, "replicate");
    for cell in differing(&folder) {
        assert_eq!(cell.text("ours"), "");
        assert_mentions(
            cell.text("note"),
            &["parameters changed", if cell.text("table") == "5" { "shortage_ratio = 99" } else { "demand_mean = 11" }],
        );
    }
    assert_eq!(differing(&folder).len(), 4 * 11 + 2 * 4);
}

#[test]
fn published_files_may_come_back_from_a_spreadsheet() {
    let folder = replicated();
    let before = folder.read("results/comparison.csv");
    for entry in std::fs::read_dir(folder.path("experiments/published")).unwrap() {
        let path = entry.unwrap().path();
        let resaved =
            |cell: &str| cell.parse::<f64>().map_or(cell.to_owned(), |number| number.to_string().replace('.', ","));
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_path(&path).unwrap();
        let lines: Vec<String> =
            reader.records().map(|record| record.unwrap().iter().map(resaved).collect::<Vec<_>>().join("\t")).collect();
        let text = format!("\u{feff}From the paper\r\n\r\n{}\r\n{}", lines[0].to_uppercase(), lines[1..].join("\r\n"));
        std::fs::write(&path, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    }
    folder.succeeds("replicate");
    assert_eq!(folder.read("results/comparison.csv"), before);
}

#[test]
fn compare_says_what_is_missing() {
    let folder = replicated();
    folder.refuses("compare --results elsewhere", &["table2.csv", "crossdock replicate"]);
    folder.refuses("compare --published elsewhere", &["published values was not found"]);
    folder.edit("experiments/shortage_ratio.toml", "\"table5\"", "\"mine\"");
    folder.refuses("replicate", &["table5.csv", "none of the paper's experiments writes it"]);
    folder.write("experiments/published/footers.csv", "table,statistic,p_aa,gap_pct\n");
    folder.refuses("compare", &["footers.csv", "no rows"]);
}
