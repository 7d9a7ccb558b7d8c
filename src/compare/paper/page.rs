//! `comparison.csv`, and `REPORT.md`: the verdict, then the tables, the figures and the errata.

use std::path::PathBuf;

use super::PaperComparison;
use super::cells::ComparedTable;
use super::printed::{CLOSED_FORM_TOLERANCE, ComparedCell};
use super::published::{Correction, Erratum, FOOTER_COLUMNS};
use super::row::value_columns;
use crate::compare::verdict::{MAX_DEVIATIONS, Verdict, rounded};
use crate::diagnostics::counted;
use crate::experiment::{Column, Measure};
use crate::files::{File, escape, relative};
use crate::model::grouped;
use crate::report::Folders;

const MAX_DIFFERENCES_LISTED: usize = 40;
const TABLE_TITLES: [&str; 5] =
    ["the sixty systems", "low and medium variance", "high variance", "the shortage ratio", "extreme variance"];
const FIGURES: [(&str, &str); 3] = [("figure1", "Figure 1"), ("figure2a", "Figure 2a"), ("figure2b", "Figure 2b")];

impl Folders {
    /// The paths that [`PaperComparison::render`] will give.
    pub fn comparison_destinations(&self) -> [PathBuf; 2] {
        [self.table("comparison"), self.results.join("REPORT.md")]
    }
}

impl PaperComparison {
    pub fn render(&self, folders: &Folders) -> Vec<File> {
        let header =
            ["table", "system", "column", "published", "ours", "z", "verdict", "note"].map(String::from).to_vec();
        let row = |cell: &ComparedCell| {
            vec![
                cell.exhibit.clone(),
                cell.subject.clone(),
                cell.column.name(),
                cell.published.clone(),
                cell.ours.clone(),
                rounded(cell.z, 2),
                cell.verdict.name().into(),
                escape::cell(&cell.note),
            ]
        };
        let contents =
            [escape::csv([header].into_iter().chain(self.cells().map(row))), markdown(self, folders).into_bytes()];
        folders.comparison_destinations().into_iter().zip(contents).map(|(path, bytes)| File { path, bytes }).collect()
    }
}

fn markdown(comparison: &PaperComparison, folders: &Folders) -> String {
    let mut blocks = vec![
        "# Replication of Kumar and Jacobson (1998)".to_owned(),
        format!("**{}**", comparison.headline()),
        method(comparison),
    ];
    if !comparison.agrees() {
        blocks.push("## Cells that differ".into());
        blocks.push(list_of_differences(comparison));
    }
    for (table, title) in comparison.tables.iter().zip(TABLE_TITLES) {
        blocks.push(format!("## Table {}: {title}", table.number));
        blocks.push(table_of(table));
        if table.extra_rows > 0 {
            blocks.push(format!("Our table also has {} that the paper does not.", counted(table.extra_rows, "row")));
        }
    }
    blocks.push("## Figures".into());
    blocks.extend(comparison.caution_on_figures().map(String::from));
    for (name, title) in FIGURES {
        let [_, image, _] = folders.figure(name);
        blocks.push(match image.exists() {
            true => format!("![{title}]({})", escape::link(&relative(&image, &folders.results))),
            false => format!("{title} has not been drawn."),
        });
    }
    let level =
        |cell: &ComparedCell| vec![escape::markdown(&cell.subject), ours_and_published(cell), rounded(cell.z, 1)];
    blocks.push(grid(&["Figure 2a", "1 − P(AA)", "z"], comparison.figure2a.iter().map(level), 1));
    blocks.extend(["## Errata".into(), "Some may be faults of the scan that the values were read from.".into()]);
    blocks.push(grid(
        &["Table", "Row", "Column", "Printed", "Corrected", "Evidence"],
        comparison.paper.errata.iter().map(erratum),
        6,
    ));
    blocks.join("\n\n") + "\n"
}

fn list_of_differences(comparison: &PaperComparison) -> String {
    let mut lines: Vec<String> =
        comparison.differences().map(|line| format!("- {}", escape::markdown(&line))).collect();
    if lines.len() > MAX_DIFFERENCES_LISTED {
        lines.truncate(MAX_DIFFERENCES_LISTED);
        lines.push("- The rest are in `comparison.csv`.".into());
    }
    lines.join("\n")
}

fn method(comparison: &PaperComparison) -> String {
    let largest = comparison.with_verdict(Verdict::Agrees).filter_map(|cell| cell.z).map(f64::abs).reduce(f64::max);
    let periods = comparison.tables.iter().filter_map(|table| table.periods).reduce(f64::min);
    let outcome = largest.zip(periods).map(|(largest, periods)| {
        format!(
            "\nThe largest |z| among the cells that agree is {largest:.2}. Each of our rows has at least {} periods.",
            grouped(periods as u64)
        )
    });
    format!(
        "A closed form agrees within {CLOSED_FORM_TOLERANCE}. A simulated cell differs beyond |z| = {MAX_DEVIATIONS}, where z allows for\n\
         our error, the error of the paper's one run, and rounding.{}\n\
         Each cell below gives our value, then the paper's in brackets where it is not the same.\n\
         † marks an erratum, and ✗ a cell that differs. [comparison.csv](comparison.csv) has every z.",
        outcome.unwrap_or_default()
    )
}

fn ours_and_published(cell: &ComparedCell) -> String {
    let ours = if cell.ours.is_empty() { "none" } else { &cell.ours };
    let mark = match cell.verdict {
        Verdict::Agrees => "",
        Verdict::Erratum => " †",
        Verdict::Differs => " ✗",
    };
    if cell.ours == cell.published { format!("{ours}{mark}") } else { format!("{ours} ({}){mark}", cell.published) }
}

fn table_of(table: &ComparedTable) -> String {
    let symbol = |column| match column {
        Column::Factor(factor) => factor.symbol().unwrap_or_default(),
        Column::BaseStock => "Q\\*",
        Column::LowerBound => "LB",
        Column::Mean(Measure::PAa) => "P(AA)",
        Column::Mean(Measure::GapPct) => "%Δ",
        _ => "Cost",
    };
    let header: Vec<&str> = ["System"].into_iter().chain(value_columns().into_iter().map(symbol)).collect();
    let rows = table
        .rows
        .iter()
        .map(|cells| [cells[0].subject.clone()].into_iter().chain(cells.iter().map(ours_and_published)).collect());
    let footers = table.footers.iter().map(|(statistic, cells)| {
        let blanks = vec![String::new(); header.len() - 1 - FOOTER_COLUMNS.len()];
        [format!("**{statistic}**")].into_iter().chain(blanks).chain(cells.iter().map(ours_and_published)).collect()
    });
    grid(&header, rows.chain(footers), 1)
}

fn erratum(erratum: &Erratum) -> Vec<String> {
    let change = match erratum.correction {
        Correction::Value { column, printed, corrected } => {
            [format!("`{}`", column.name()), printed.to_string(), corrected.to_string()]
        }
        Correction::Label(label) => ["its label".into(), erratum.subject.to_string(), label.to_string()],
    };
    let mut cells = vec![erratum.table.to_string(), erratum.subject.to_string()];
    cells.extend(change);
    cells.push(escape::markdown(&erratum.evidence));
    cells
}

/// A Markdown table whose first `text_columns` are set to the left.
fn grid(header: &[&str], rows: impl Iterator<Item = Vec<String>>, text_columns: usize) -> String {
    let rule = (0..header.len()).map(|index| if index < text_columns { "---" } else { "---:" }.to_owned()).collect();
    let lines = [header.iter().map(|title| title.to_string()).collect(), rule].into_iter().chain(rows);
    lines.map(|cells: Vec<String>| format!("| {} |", cells.join(" | "))).collect::<Vec<_>>().join("\n")
}
