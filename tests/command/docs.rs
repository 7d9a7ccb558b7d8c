//! The docs' commands run, their examples are valid, and their links lead somewhere.

use std::path::{Path, PathBuf};

use crate::folder::{Folder, committed, in_project};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(in_project("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain(["README.md", "results/REPORT.md"].map(in_project)).collect()
}

fn blocks(page: &str, language: &str) -> Vec<String> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language))
        .map(|block| block.trim().to_owned())
        .collect()
}

#[cfg(unix)]
#[test]
fn the_walk_through_prints_what_it_shows() {
    use crate::folder::{Output, assert_mentions};

    let folder = Folder::with(&[]);
    for example in ["chain/sales", "chain/in_stock", "chain/stock", "bakery/history", "bakery/stock"] {
        let example = &format!("examples/{example}.csv");
        folder.write(example, committed(example));
    }
    let session = format!("\n{}", blocks(&committed("docs/planning.md"), "console").join("\n"));
    let steps: Vec<String> = session.split("\n$ ").skip(1).map(|step| step.replace("\\\n", "")).collect();
    assert!(steps.len() >= 5);
    for step in steps {
        let mut lines = step.lines();
        let mut shell = std::process::Command::new("sh");
        let script = format!("crossdock() {{ \"$0\" \"$@\"; }}; {}", lines.next().unwrap());
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_crossdock")]).current_dir(folder.path(""));
        let output = Output::of(shell);
        assert_eq!(output.status, Some(0), "{step}\n{}", output.err);
        assert_mentions(&(output.out + &output.err), &lines.collect::<Vec<_>>());
    }
}

#[test]
fn the_example_experiment_and_retailers_file_run() {
    let [experiment, retailers] = [("docs/experiments.md", "toml"), ("docs/inputs.md", "csv")]
        .map(|(page, language)| blocks(&committed(page), language).remove(0));
    let folder = Folder::with(&[("e.toml", &experiment), ("r.csv", &retailers), ("r.toml", crate::folder::FROM_FILE)]);
    folder.succeeds("run e.toml r.toml");
    assert_eq!(folder.rows("results/worst.csv").len(), 8);
}

#[test]
fn the_example_figure_is_drawn_and_the_example_reference_agrees() {
    let [experiment, reference] = [("docs/figures.md", "toml"), ("docs/comparison.md", "csv")]
        .map(|(page, language)| blocks(&committed(page), language).remove(0));
    let folder = Folder::with(&[
        ("e.toml", &experiment),
        ("typed.csv", &reference),
        ("p.csv", &committed("results/sensitivity.csv")),
    ]);
    folder.succeeds("run e.toml --periods 4000");
    assert_eq!(folder.rows("figures/gaps.csv").len(), 8);
    folder.succeeds("compare p.csv typed.csv");
}

#[test]
fn every_column_of_the_results_is_documented() {
    let docs = committed("docs/outputs.md") + &committed("docs/experiments.md");
    for column in committed("results/sensitivity.csv").lines().next().unwrap().split(',') {
        assert!(docs.contains(&format!("`{}`", column.trim_end_matches("_ci"))), "{column}");
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let has_heading = |target: &Path| {
                let text = std::fs::read_to_string(target).unwrap().to_lowercase();
                text.lines().any(|line| {
                    line.starts_with('#')
                        && line.trim_start_matches(['#', ' ']).replace(' ', "-").replace(['\'', '`', ','], "")
                            == heading
                })
            };
            assert!(target.exists() && (heading.is_empty() || has_heading(&target)), "{link} in {}", page.display());
        }
    }
}
