//! Finding the columns that the user named as covariates.

use super::columns::{ColumnRoles, title};
use super::role::Role;
use super::shape::ValueKind;
use crate::diagnostics::{Problem, quoted};
use crate::files::names;
use crate::planning::history::options::Purpose;

pub struct CovariateColumn {
    /// As the user wrote it.
    pub name: String,
    pub column: usize,
}

/// Those that the file has. They are kept from becoming stores, but one whose title gives it a job is left to it.
pub fn find(columns: &mut ColumnRoles) -> Result<Vec<CovariateColumn>, Problem> {
    let mut found = Vec::new();
    for name in &columns.options.covariates {
        let Some(column) = columns.sheet.column(name)? else {
            if columns.options.purpose == Purpose::Fit && columns.content == ValueKind::Sales {
                return Err(absent(name, columns));
            }
            continue;
        };
        let title = &columns.titles[column];
        let may_be_sales = title.as_units().is_some_and(|found| !found.is_substitute());
        if !title.is_usual() && !may_be_sales && columns.status(column).is_none() {
            columns.roles[column].get_or_insert(Role::Other);
        }
        found.push(CovariateColumn { name: name.clone(), column });
    }
    Ok(found)
}

/// `fit` has no other file to look in.
fn absent(name: &str, columns: &ColumnRoles) -> Problem {
    let titles: Vec<&str> = columns.sheet.header().iter().map(String::as_str).collect();
    let elsewhere = "If another file has it, set `covariates` and `covariates_file` under [forecast] after the fit";
    let fix = format!("{}. {elsewhere}", names::suggestion(name, &titles));
    columns.sheet.problem_in_header(format!("there is no column for the covariate {}", quoted(name)), fix)
}

/// Refuses one that turned out to hold the sales, or to say whose they are.
pub fn check(covariates: &[CovariateColumn], columns: &ColumnRoles, values: &[usize]) -> Result<(), Problem> {
    for &CovariateColumn { column, .. } in covariates {
        let (role, what) = match columns.roles[column] {
            Some(Role::Store) => (Role::Store, "names the stores"),
            Some(Role::Product) => (Role::Product, "names the products"),
            Some(Role::Period) => (Role::Period, "gives the periods"),
            _ if values.contains(&column) => {
                (Role::Units, "holds the sales themselves, which are not known in advance")
            }
            _ => continue,
        };
        let cause = format!("the covariate {} {what}", title(columns.sheet, column));
        let setting = columns.options.wording.name(role.key());
        let fix = format!("take it out of the covariates, or choose another column with {setting}");
        return Err(columns.sheet.problem_in_header(cause, fix));
    }
    Ok(())
}

/// The unused columns whose titles suggest a covariate, or whose first cells are those of a flag. A flag on a single
/// sale says something of that sale, and one for weekends says what the weekly season already does.
pub fn possible(columns: &ColumnRoles) -> Vec<usize> {
    let are_transactions = columns.transaction_column().is_some();
    let could_be = |&column: &usize| {
        let (title, name) = (&columns.titles[column], &columns.sheet.header()[column]);
        let is_flag = !are_transactions && !title.has_role() && !title.is_weekend() && columns.sample.has_flags(column);
        let can_be_named = || !name.is_empty() && columns.sheet.column(name).is_ok();
        (title.is_covariate() || is_flag) && can_be_named()
    };
    columns.free().filter(could_be).collect()
}
