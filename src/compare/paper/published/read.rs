//! Reads the folder of published values.

use std::path::{Path, PathBuf};

use super::{Conditions, Correction, Erratum, FigureValue, Footer, Paper, PaperTable, Subject};
use crate::compare::paper::row::{TableRow, value_columns};
use crate::design::Factor;
use crate::diagnostics::{Notes, Problem, quoted};
use crate::experiment::Column;
use crate::files::fields::{self, Fields, Wanted};
use crate::files::names;
use crate::model::Parameter;

/// Table 2 comes first, because the figures are drawn from it.
const TABLES: [u64; 5] = [2, 3, 4, 5, 6];
/// The factors that a table's caption gives.
const CAPTION: [Factor; 3] = [Factor::DemandMean, Factor::FirstLeadTime, Factor::HoldingCost];

impl Paper {
    pub fn read(folder: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        if !folder.is_dir() {
            let fix = "run `crossdock replicate` in an empty folder, which writes them, and copy its experiments/published here";
            return Err(Problem::new("the folder of published values was not found", fix).in_file(folder));
        }
        let mut reader = FolderReader { folder, notes, files: Vec::new() };
        let conditions = reader.conditions()?;
        let footers = reader.footers()?;
        let mut tables = Vec::new();
        for number in TABLES {
            let path = reader.path(&format!("table{number}"));
            let rows = TableRow::read_all(&path, false, reader.notes)?;
            if rows.is_empty() {
                return Err(no_rows(&path));
            }
            let Some((_, conditions)) = conditions.iter().find(|(table, _)| *table == number) else {
                let cause = format!("there is no row for table {number}");
                return Err(Problem::new(cause, "add one").in_file(&folder.join("conditions.csv")));
            };
            let footers = footers.iter().filter(|(table, _)| *table == number).map(|&(_, footer)| footer).collect();
            tables.push(PaperTable { number, rows, conditions: conditions.clone(), footers });
        }
        Ok(Self { tables, figure2a: reader.figure2a()?, errata: reader.errata()?, files: reader.files })
    }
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

struct FolderReader<'a> {
    folder: &'a Path,
    notes: &'a mut Notes,
    files: Vec<PathBuf>,
}

fn no_rows(path: &Path) -> Problem {
    Problem::new("there are no rows under the header", "restore the file").in_file(path)
}

fn table_number(fields: &Fields) -> Result<u64, Problem> {
    let number = fields.count("table")?;
    if !TABLES.contains(&number) {
        return Err(fields.row.problem(format!("there is no table {number}"), "use 2 to 6"));
    }
    Ok(number)
}

/// The one of `valid` that this cell names.
fn column_in(fields: &Fields, cell: &str, valid: &[Column]) -> Result<Column, Problem> {
    let text = fields.text(cell)?;
    if let Some(column) = Column::named(text)
        && valid.contains(&column)
    {
        return Ok(column);
    }
    let names: Vec<String> = valid.iter().map(|column| column.name()).collect();
    let fix = names::suggestion(text, &names.iter().map(String::as_str).collect::<Vec<_>>());
    Err(fields.row.problem(format!("unknown {cell} {}", quoted(text)), fix))
}

impl FolderReader<'_> {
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
        let path = self.path(name);
        let rows = fields::rows(fields::open(&path, self.notes)?, wanted, convert)?;
        // There may be no errata, but any other file without rows has been cut short.
        if rows.is_empty() && name != "errata" { Err(no_rows(&path)) } else { Ok(rows) }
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
        let wanted = Wanted { texts: &["system", "column", "evidence"], numbers: &["table", "printed", "corrected"] };
        self.rows("errata", wanted, |fields| {
            let correction = if fields.text("column")?.eq_ignore_ascii_case("statistic") {
                Correction::Label(Subject::read_footer(&fields, "corrected")?)
            } else {
                let column = column_in(&fields, "column", &value_columns())?;
                Correction::Value { column, printed: fields.number("printed")?, corrected: fields.number("corrected")? }
            };
            let subject = Subject::read(&fields, "system")?;
            let evidence = fields.text("evidence")?.into();
            Ok(Erratum { table: table_number(&fields)?, subject, correction, evidence })
        })
    }
}
