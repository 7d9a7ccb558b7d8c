//! Every published cell with its verdict.

use std::path::{Path, PathBuf};

use super::cells::{self, ComparedTable};
use super::ours;
use super::printed::ComparedCell;
use super::published::Paper;
use crate::compare::verdict::Verdict;
use crate::diagnostics::{Notes, Problem, counted};
use crate::model::grouped;
use crate::report::Folders;

pub struct PaperComparison {
    pub(super) paper: Paper,
    pub(super) tables: Vec<ComparedTable>,
    pub(super) figure2a: Vec<ComparedCell>,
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

impl PaperComparison {
    pub fn new(Published(paper): Published, folders: &Folders, notes: &mut Notes) -> Result<Self, Problem> {
        let compare = |table| ours::read(table, folders, notes).map(|ours| ComparedTable::new(&paper, table, ours));
        let tables: Vec<ComparedTable> = paper.tables.iter().map(compare).collect::<Result<_, _>>()?;
        Ok(Self { figure2a: cells::figure2a(&paper, &tables[0]), paper, tables })
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &ComparedCell> {
        self.tables.iter().flat_map(ComparedTable::cells).chain(&self.figure2a)
    }

    pub(super) fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &ComparedCell> {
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
        self.with_verdict(Verdict::Differs).map(ComparedCell::describe)
    }
}
