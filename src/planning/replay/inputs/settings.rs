//! The `[forecast]` table.

use std::path::{Path, PathBuf};

use crate::diagnostics::{Problem, quoted};
use crate::files::document::Item;
use crate::files::names;
use crate::files::source::Source;

/// A regression's time grows with the square of their number.
const MAX_COVARIATES: usize = 20;

#[derive(Clone, Debug, Default)]
pub struct ForecastSettings {
    pub covariates: Vec<String>,
    /// The line that lists them.
    pub covariates_line: u64,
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
            covariates_line: covariates.map_or(table.line, |item| item.line),
            covariates_file: covariates_file.map(source).transpose()?,
            own_forecast: file.map(source).transpose()?,
        })
    }

    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.covariates_file.iter().chain(&self.own_forecast).map(|source| source.path().into())
    }
}

fn covariate_names(list: &Item) -> Result<Vec<String>, Problem> {
    let members = list.members()?;
    if members.len() > MAX_COVARIATES {
        let cause = format!("there are {} covariates, past the limit of {MAX_COVARIATES}", members.len());
        return Err(list.problem(cause, "keep those that move sales most, or join like events into one flag"));
    }
    let mut found: Vec<String> = Vec::new();
    for member in members {
        let name = member.text()?.trim();
        if found.iter().any(|earlier| names::key(earlier) == names::key(name)) {
            return Err(member.problem(format!("the covariate {} is listed twice", quoted(name)), "keep one"));
        }
        found.push(name.into());
    }
    Ok(found)
}
