//! The docs' commands run, their examples are valid, and their links lead somewhere.

use std::path::{Path, PathBuf};

use crate::folder::{Folder, committed, in_project};

/// Every file under one of the project's folders that has one of the `extensions`.
fn files_under(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path, extensions));
        } else if extensions.iter().any(|extension| path.extension().is_some_and(|own| own == *extension)) {
            files.push(path);
        }
    }
    files
}

fn pages() -> Vec<PathBuf> {
    let mut pages = Vec::from(["README.md", "results/REPORT.md"].map(in_project));
    for folder in ["docs", "experiments"] {
        pages.extend(files_under(&in_project(folder), &["md"]));
    }
    pages
}

/// The anchor of each heading of a page, as GitHub forms it.
fn anchors(page: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(page).unwrap().to_lowercase();
    let outside_code = text.split("```").step_by(2).flat_map(str::lines);
    let headings = outside_code.filter(|line| line.starts_with('#')).map(|line| line.trim_start_matches(['#', ' ']));
    let is_dropped = |character: char| !character.is_alphanumeric() && !matches!(character, '-' | '_');
    headings.map(|heading| heading.replace(' ', "-").replace(is_dropped, "")).collect()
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
    for example in files_under(&in_project("examples"), &["csv", "xlsx"]) {
        let name = example.strip_prefix(in_project("")).unwrap().to_str().unwrap();
        folder.write(name, std::fs::read(&example).unwrap());
    }
    let session = format!("\n{}", blocks(&committed("docs/guides/planning.md"), "console").join("\n"));
    let steps: Vec<String> = session.split("\n$ ").skip(1).map(|step| step.replace("\\\n", "")).collect();
    assert!(steps.len() >= 5);
    let mut current = folder.path("");
    for step in steps {
        if let Some(subfolder) = step.strip_prefix("cd ") {
            current.push(subfolder.trim());
            continue;
        }
        let mut lines = step.lines();
        let mut shell = std::process::Command::new("sh");
        let script = format!("crossdock() {{ \"$0\" \"$@\"; }}; {}", lines.next().unwrap());
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_crossdock")]).current_dir(&current);
        let output = Output::of(shell);
        assert_eq!(output.status, Some(0), "{step}\n{}", output.err);
        assert_mentions(&(output.out + &output.err), &lines.collect::<Vec<_>>());
    }
}

#[test]
fn the_guide_to_studies_runs() {
    let guide = committed("docs/guides/studies.md");
    let [experiments, references] = ["toml", "csv"].map(|language| blocks(&guide, language));
    let folder = Folder::with(&[
        ("study.toml", &experiments[0]),
        ("policies.toml", &experiments[1]),
        ("typed.csv", &references[0]),
        ("sensitivity.csv", &committed("results/sensitivity.csv")),
    ]);
    folder.succeeds("run study.toml policies.toml --periods 20000");
    assert_eq!(folder.rows("results/study.csv").len(), 12);
    assert_eq!(folder.rows("results/worst.csv").len(), 8);
    assert!(folder.rows("results/policies.csv")[1].number("cost_diff_pct") > 0.0);
    folder.succeeds("trace study.toml --system 3 --periods 30");
    folder.succeeds("compare sensitivity.csv typed.csv");
}

#[test]
fn the_example_figure_is_drawn() {
    let experiment = blocks(&committed("docs/reference/experiments.md"), "toml").remove(0);
    let folder = Folder::with(&[("e.toml", &experiment)]);
    folder.succeeds("run e.toml --periods 4000");
    assert_eq!(folder.rows("figures/gaps.csv").len(), 8);
}

#[test]
fn the_example_retailers_file_runs() {
    let retailers = blocks(&committed("docs/reference/data-files.md"), "csv").remove(1);
    let folder = Folder::with(&[("r.csv", &retailers), ("r.toml", crate::folder::FROM_FILE)]);
    folder.succeeds("run r.toml");
    assert_eq!(folder.rows("results/r.csv")[0].text("retailers"), "3");
}

#[test]
fn the_example_calendar_and_own_forecast_are_read() {
    let tables = blocks(&committed("docs/reference/data-files.md"), "csv");
    let with_column = |title: &str| tables.iter().find(|table| table.lines().next().unwrap().contains(title)).unwrap();
    let settings = blocks(&committed("docs/reference/replenishment.md"), "toml");
    let forecast = settings.iter().find(|block| block.starts_with("[forecast]")).unwrap();
    let folder = Folder::with(&[
        ("e.toml", &format!("{}\n{}", settings[0], forecast.replace("price", "holiday"))),
        ("calendar.csv", with_column("promotion")),
        ("forecast.csv", with_column("cutoff")),
    ]);
    for name in ["sales.csv", "in_stock.csv", "stock.csv"] {
        folder.write(name, committed(&format!("examples/chain/{name}")));
    }
    folder.succeeds("replenish e.toml --stock stock.csv --out out");
    let shipments = folder.rows("out/shipments.csv");
    assert_eq!(shipments.iter().find(|row| row.text("product") == "Cocoa").unwrap().number("forecast"), 25.0);
}

#[test]
fn the_example_settings_replenish_with_and_without_each_stores_own() {
    let page = committed("docs/reference/replenishment.md");
    let [settings, stores] = ["toml", "csv"].map(|language| blocks(&page, language).remove(0));
    let by_store = settings.replace("first_lead_time = 1", "retailers_file = 'stores.csv'");
    let folder = Folder::with(&[("alike.toml", &settings), ("by_store.toml", &by_store), ("stores.csv", &stores)]);
    for name in ["sales.csv", "in_stock.csv", "stock.csv"] {
        folder.write(name, committed(&format!("examples/chain/{name}")));
    }
    folder.succeeds("replenish alike.toml --stock stock.csv --out alike");
    folder.succeeds("replenish by_store.toml --stock stock.csv --out by_store");
    let is_in_packs = |file: &str| folder.rows(file).iter().all(|row| row.number("quantity") % 6.0 == 0.0);
    assert!(is_in_packs("by_store/shipments.csv") && !is_in_packs("alike/shipments.csv"));
}

#[test]
fn every_column_of_the_results_is_documented() {
    let page = committed("docs/reference/experiments.md");
    for column in committed("results/sensitivity.csv").lines().next().unwrap().split(',') {
        assert!(page.contains(&format!("`{}`", column.trim_end_matches("_ci"))), "{column}");
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let resolves = target.exists() && (anchor.is_empty() || anchors(&target).iter().any(|own| own == anchor));
            if !resolves {
                broken.push(format!("{link} in {}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = committed("README.md");
    let docs = in_project("docs");
    for page in files_under(&docs, &["md"]) {
        let path = page.strip_prefix(&docs).unwrap().to_string_lossy().replace('\\', "/");
        assert!(readme.contains(&format!("](docs/{path}) |")), "{path}");
    }
}

#[test]
fn pages_that_the_code_names_exist() {
    // The packaged crate has no `python/`.
    let folders = ["src", "benches", "examples", "experiments", "python/crossdock"].map(in_project);
    for folder in folders.iter().filter(|folder| folder.exists()) {
        for file in files_under(folder, &["rs", "py", "toml"]) {
            let text = std::fs::read_to_string(&file).unwrap();
            let words = text.split(|character: char| character.is_whitespace() || "`\"#".contains(character));
            for page in words.filter(|word| word.starts_with("docs/") && word.ends_with(".md")) {
                assert!(in_project(page).exists(), "{page} in {}", file.display());
            }
        }
    }
}
