//! The paper's values as printed, and our errata.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::experiment::{Column, Factor, Measure};
use crate::input::fields::{self, Fields, Wanted};
use crate::input::{Notes, Problem, names, quoted};
use crate::model::Parameter;
use crate::report::table;

/// Table 2 comes first, because the figures are drawn from it.
const TABLES: [u64; 5] = [2, 3, 4, 5, 6];
/// The factors that a table's caption gives.
const CAPTION: [Factor; 3] = [Factor::DemandMean, Factor::FirstLeadTime, Factor::HoldingCost];
pub const FOOTER_COLUMNS: [Column; 2] = [Column::Mean(Measure::PAa), Column::Mean(Measure::GapPct)];

/// The columns of the paper's tables after `system`.
pub fn value_columns() -> Vec<Column> {
    Column::of_paper().split_off(1)
}

/// One row of a table, the paper's or ours.
#[derive(Clone)]
pub struct TableRow {
    pub system: u64,
    values: Vec<(Column, f64)>,
}

impl TableRow {
    pub fn get(&self, column: Column) -> Option<f64> {
        self.values.iter().find(|(known, _)| *known == column).map(|&(_, value)| value)
    }

    /// Reads a table. Only ours may have empty cells.
    pub fn read_all(path: &Path, may_be_empty: bool, notes: &mut Notes) -> Result<Vec<Self>, Problem> {
        let names: Vec<String> = Column::of_paper().into_iter().map(Column::name).collect();
        let wanted = Wanted { texts: &[], numbers: &names.iter().map(String::as_str).collect::<Vec<_>>() };
        let (columns, mut seen) = (value_columns(), HashSet::new());
        fields::rows(fields::open(path, notes)?, wanted, |fields| {
            let system = fields.count("system")?;
            if !seen.insert(system) {
                return Err(fields.row.problem(format!("duplicate row: system {system} is given twice"), "keep one"));
            }
            let mut values = Vec::new();
            for (&column, name) in columns.iter().zip(&names[1..]) {
                let value = if may_be_empty { fields.optional_number(name)? } else { Some(fields.number(name)?) };
                values.extend(value.map(|value| (column, value)));
            }
            Ok(Self { system, values })
        })
    }
}

/// A label, and a value for each of [`FOOTER_COLUMNS`].
pub type Footer = (Subject, [f64; 2]);

pub struct PaperTable {
    pub number: u64,
    pub rows: Vec<TableRow>,
    pub conditions: Conditions,
    pub footers: Vec<Footer>,
}

impl PaperTable {
    /// A spreadsheet drops trailing zeros, so the column's longest value shows its precision.
    pub fn decimals(&self, column: Column) -> usize {
        self.rows
            .iter()
            .filter_map(|row| row.get(column))
            .map(table::decimals_in)
            .fold(column.decimals().min(2), usize::max)
            .min(12)
    }
}

#[derive(Clone)]
pub struct Conditions {
    /// The stem of the experiment that replicates the table.
    pub experiment: String,
    /// The length of the paper's one run.
    pub periods: f64,
    pub caption: Vec<(Factor, f64)>,
}

/// What a row of a published table is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    System(u64),
    Average,
    Maximum,
    Minimum,
}

impl Subject {
    const FOOTERS: [Self; 3] = [Self::Average, Self::Maximum, Self::Minimum];

    fn read_footer(fields: &Fields, column: &str) -> Result<Self, Problem> {
        let text = fields.text(column)?;
        let unknown =
            || fields.row.problem(format!("unknown statistic {}", quoted(text)), "use average, maximum or minimum");
        Self::FOOTERS.into_iter().find(|footer| footer.to_string().eq_ignore_ascii_case(text)).ok_or_else(unknown)
    }

    fn read(fields: &Fields, column: &str) -> Result<Self, Problem> {
        match fields.text(column)?.starts_with(char::is_alphabetic) {
            true => Self::read_footer(fields, column),
            false => fields.count(column).map(Self::System),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::System(number) => write!(out, "{number}"),
            Self::Average => out.write_str("average"),
            Self::Maximum => out.write_str("maximum"),
            Self::Minimum => out.write_str("minimum"),
        }
    }
}

pub struct Erratum {
    pub table: u64,
    pub subject: Subject,
    pub correction: Correction,
    pub evidence: String,
}

#[derive(Clone, Copy)]
pub enum Correction {
    Value {
        column: Column,
        printed: f64,
        corrected: f64,
    },
    /// What a mislabelled footer really is.
    Label(Subject),
}

/// One of Figure 2a's values: the mean of 1 − P(AA) at a level of a factor.
pub struct FigureValue {
    pub factor: Column,
    pub level: f64,
    pub p_violated: f64,
}

pub struct Paper {
    pub tables: Vec<PaperTable>,
    pub figure2a: Vec<FigureValue>,
    pub errata: Vec<Erratum>,
    pub files: Vec<PathBuf>,
}

impl Paper {
    pub fn read(folder: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        if !folder.is_dir() {
            let fix = "run `crossdock replicate` in an empty folder, which writes them, and copy its experiments/published here";
            return Err(Problem::new("the folder of published values was not found", fix).in_file(folder));
        }
        let mut reader = Reader { folder, notes, files: Vec::new() };
        let (conditions, footers) = (reader.conditions()?, reader.footers()?);
        let mut tables = Vec::new();
        for number in TABLES {
            let path = reader.path(&format!("table{number}"));
            let rows = TableRow::read_all(&path, false, reader.notes)?;
            if rows.is_empty() {
                return Err(Problem::new("there are no rows under the header", "restore the file").in_file(&path));
            }
            let absent = || {
                Problem::new(format!("there is no row for table {number}"), "add one")
                    .in_file(&folder.join("conditions.csv"))
            };
            let conditions = conditions.iter().find(|(table, _)| *table == number).ok_or_else(absent)?.1.clone();
            let footers = footers.iter().filter(|(table, _)| *table == number).map(|&(_, footer)| footer).collect();
            tables.push(PaperTable { number, rows, conditions, footers });
        }
        Ok(Self { tables, figure2a: reader.figure2a()?, errata: reader.errata()?, files: reader.files })
    }

    /// The corrected value of a cell, as long as it still has the value that the erratum describes.
    pub fn corrected(&self, table: u64, subject: Subject, column: Column, value: f64) -> Option<f64> {
        self.corrections(table, subject).find_map(|correction| match correction {
            Correction::Value { column: known, printed, corrected } if known == column && printed == value => {
                Some(corrected)
            }
            _ => None,
        })
    }

    /// The statistic that a footer holds.
    pub fn true_label(&self, table: u64, printed: Subject) -> Subject {
        let label = |correction| if let Correction::Label(label) = correction { Some(label) } else { None };
        self.corrections(table, printed).find_map(label).unwrap_or(printed)
    }

    fn corrections(&self, table: u64, subject: Subject) -> impl Iterator<Item = Correction> {
        self.errata
            .iter()
            .filter(move |erratum| erratum.table == table && erratum.subject == subject)
            .map(|erratum| erratum.correction)
    }
}

struct Reader<'a> {
    folder: &'a Path,
    notes: &'a mut Notes,
    files: Vec<PathBuf>,
}

fn table_number(fields: &Fields) -> Result<u64, Problem> {
    let number = fields.count("table")?;
    TABLES
        .contains(&number)
        .then_some(number)
        .ok_or_else(|| fields.row.problem(format!("there is no table {number}"), "use 2 to 6"))
}

/// The one of `valid` that this cell names.
fn column_in(fields: &Fields, cell: &str, valid: &[Column]) -> Result<Column, Problem> {
    let (text, names): (_, Vec<String>) = (fields.text(cell)?, valid.iter().map(|column| column.name()).collect());
    let fix = || names::suggestion(text, &names.iter().map(String::as_str).collect::<Vec<_>>());
    Column::named(text)
        .filter(|column| valid.contains(column))
        .ok_or_else(|| fields.row.problem(format!("unknown {cell} {}", quoted(text)), fix()))
}

impl Reader<'_> {
    fn path(&mut self, name: &str) -> PathBuf {
        let path = self.folder.join(format!("{name}.csv"));
        self.files.push(path.clone());
        path
    }

    fn rows<T>(
        &mut self,
        name: &str,
        wanted: Wanted,
        convert: impl Fn(Fields) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        fields::rows(fields::open(&self.path(name), self.notes)?, wanted, convert)
    }

    fn conditions(&mut self) -> Result<Vec<(u64, Conditions)>, Problem> {
        let numbers = [&["table", "periods"][..], &CAPTION.map(Factor::name)].concat();
        self.rows("conditions", Wanted { texts: &["experiment"], numbers: &numbers }, |fields| {
            let caption = CAPTION
                .into_iter()
                .map(|factor| Ok((factor, fields.number(factor.name())?)))
                .collect::<Result<_, Problem>>()?;
            let periods =
                Parameter::Periods.check(fields.number("periods")?).map_err(|error| fields.row.locate(error))?;
            Ok((table_number(&fields)?, Conditions { experiment: fields.text("experiment")?.into(), periods, caption }))
        })
    }

    fn footers(&mut self) -> Result<Vec<(u64, Footer)>, Problem> {
        self.rows("footers", Wanted { texts: &["statistic"], numbers: &["table", "p_aa", "gap_pct"] }, |fields| {
            let values = [fields.number("p_aa")?, fields.number("gap_pct")?];
            Ok((table_number(&fields)?, (Subject::read_footer(&fields, "statistic")?, values)))
        })
    }

    fn figure2a(&mut self) -> Result<Vec<FigureValue>, Problem> {
        self.rows("figure2a", Wanted { texts: &["factor"], numbers: &["level", "p_violated"] }, |fields| {
            let factor = column_in(&fields, "factor", &Factor::PUBLISHED.map(Column::Factor))?;
            Ok(FigureValue { factor, level: fields.number("level")?, p_violated: fields.number("p_violated")? })
        })
    }

    fn errata(&mut self) -> Result<Vec<Erratum>, Problem> {
        self.rows(
            "errata",
            Wanted { texts: &["system", "column", "evidence"], numbers: &["table", "printed", "corrected"] },
            |fields| {
                let correction = if fields.text("column")?.eq_ignore_ascii_case("statistic") {
                    Correction::Label(Subject::read_footer(&fields, "corrected")?)
                } else {
                    let column = column_in(&fields, "column", &value_columns())?;
                    Correction::Value {
                        column,
                        printed: fields.number("printed")?,
                        corrected: fields.number("corrected")?,
                    }
                };
                let (subject, evidence) = (Subject::read(&fields, "system")?, fields.text("evidence")?.into());
                Ok(Erratum { table: table_number(&fields)?, subject, correction, evidence })
            },
        )
    }
}
