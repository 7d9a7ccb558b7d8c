//! The `[forecast]` table.

use std::path::{Path, PathBuf};

use crate::diagnostics::Problem;
use crate::files::document::Item;
use crate::files::source::Source;
use crate::planning::history::check_covariate_names;

#[derive(Clone, Debug, Default)]
pub struct ForecastSettings {
    pub covariates: Vec<String>,
    /// The line that lists them, if a file does.
    pub covariates_line: Option<u64>,
    pub covariates_file: Option<Source>,
    pub own_forecast: Option<Source>,
}

impl ForecastSettings {
    /// The paths are relative to `folder`. Problems name a line, and the caller names the file.
    pub fn from_table(table: &Item, folder: &Path) -> Result<Self, Problem> {
        let [covariates, covariates_file, file] = table.only(["covariates", "covariates_file", "file"])?;
        if let (None, Some(file)) = (covariates, covariates_file) {
            let fix = "list the columns to use, as in covariates = [\"promotion\", \"price\"]";
            return Err(file.problem("`covariates_file` is given without `covariates`", fix));
        }
        let source = |item: &Item| item.text().map(|path| Source::File(folder.join(path)));
        Ok(Self {
            covariates: covariates.map(covariate_names).transpose()?.unwrap_or_default(),
            covariates_line: covariates.map(|item| item.line),
            covariates_file: covariates_file.map(source).transpose()?,
            own_forecast: file.map(source).transpose()?,
        })
    }

    /// Puts a problem with the covariates on the line that lists them.
    pub fn locate(&self, problem: Problem) -> Problem {
        match self.covariates_line {
            Some(line) => problem.on_line(line),
            None => problem,
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.covariates_file.iter().chain(&self.own_forecast).map(|source| source.path().into())
    }
}

fn covariate_names(list: &Item) -> Result<Vec<String>, Problem> {
    let name = |member: &Item| member.text().map(|name| name.trim().to_owned());
    let names: Vec<String> = list.members()?.iter().map(name).collect::<Result<_, _>>()?;
    check_covariate_names(&names).map_err(|problem| problem.on_line(list.line))?;
    Ok(names)
}
