//! Our tables held against the paper's, cell by cell. [`study`] does the same for any results and reference.

mod cells;
mod ours;
mod page;
mod published;
mod row;
mod study;
mod verdict;

use std::path::{Path, PathBuf};

pub use self::study::StudyComparison;

use self::cells::ComparedTable;
use self::published::Paper;
use self::verdict::{Compared, Verdict};
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::{File, escape};
use crate::model::grouped;
use crate::report::Folders;
use crate::table;

pub struct Comparison {
    paper: Paper,
    tables: Vec<ComparedTable>,
    figure2a: Vec<Compared>,
}

/// The paper's values, read before any work so that a fault in them is found early.
pub struct Published(Paper);

impl Published {
    pub fn read(folder: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        Paper::read(folder, notes).map(Self)
    }

    pub fn inputs(&self) -> &[PathBuf] {
        &self.0.files
    }

    /// The files of ours that a comparison reads.
    pub fn counterparts(&self, folders: &Folders) -> impl Iterator<Item = PathBuf> {
        self.0.tables.iter().flat_map(|table| ours::paths(table, folders))
    }
}

impl Folders {
    /// The paths that [`Comparison::render`] will give.
    pub fn comparison_destinations(&self) -> [PathBuf; 2] {
        [self.table("comparison"), self.results.join("REPORT.md")]
    }
}

impl Comparison {
    pub fn new(Published(paper): Published, folders: &Folders, notes: &mut Notes) -> Result<Self, Problem> {
        let compare = |table| ours::read(table, folders, notes).map(|ours| ComparedTable::new(&paper, table, ours));
        let tables: Vec<ComparedTable> = paper.tables.iter().map(compare).collect::<Result<_, _>>()?;
        Ok(Self { figure2a: cells::figure2a(&paper, &tables[0]), paper, tables })
    }

    fn cells(&self) -> impl Iterator<Item = &Compared> {
        self.tables.iter().flat_map(ComparedTable::cells).chain(&self.figure2a)
    }

    fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &Compared> {
        self.cells().filter(move |cell| cell.verdict == verdict)
    }

    pub fn agrees(&self) -> bool {
        self.with_verdict(Verdict::Differs).next().is_none()
    }

    /// The verdict in one sentence.
    pub fn headline(&self) -> String {
        let [agree, differ, errata] = [Verdict::Agrees, Verdict::Differs, Verdict::Erratum]
            .map(|verdict| grouped(self.with_verdict(verdict).count() as u64));
        let mut systems: Vec<u64> =
            self.paper.tables.iter().flat_map(|table| &table.rows).map(|row| row.system).collect();
        systems.sort_unstable();
        systems.dedup();
        let counts = format!(
            "of {}, {agree} agree, {errata} are errata and {differ} differ",
            counted(self.cells().count(), "published cell")
        );
        match self.agrees() {
            true => {
                format!("All {} systems agree with the paper, apart from the listed errata: {counts}.", systems.len())
            }
            false => format!("The results differ from the paper: {counts}."),
        }
    }

    /// The figures average whatever systems the experiment has, while their published bars stay the paper's.
    pub fn caution_on_figures(&self) -> Option<&'static str> {
        (!self.tables[0].has_the_papers_systems()).then_some(
            "Our Table 2 no longer has exactly the paper's systems, so in Figures 2a and 2b our bars and the published ones average different sets.",
        )
    }

    /// A line for each cell that differs.
    pub fn differences(&self) -> impl Iterator<Item = String> {
        self.with_verdict(Verdict::Differs).map(Compared::describe)
    }

    pub fn render(&self, folders: &Folders) -> Vec<File> {
        let header =
            ["table", "system", "column", "published", "ours", "z", "verdict", "note"].map(String::from).to_vec();
        let row = |cell: &Compared| {
            let z = cell.z.map(|z| table::fixed(z, 2)).unwrap_or_default();
            let place = [cell.exhibit.clone(), cell.subject.clone(), cell.column.name()];
            let outcome =
                [cell.published.clone(), cell.ours.clone(), z, cell.verdict.name().into(), escape::cell(&cell.note)];
            place.into_iter().chain(outcome).collect()
        };
        let contents = [
            escape::csv([header].into_iter().chain(self.cells().map(row))),
            page::markdown(self, folders).into_bytes(),
        ];
        folders.comparison_destinations().into_iter().zip(contents).map(|(path, bytes)| File { path, bytes }).collect()
    }
}
