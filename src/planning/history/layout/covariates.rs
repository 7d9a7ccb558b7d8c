//! Finding the columns that the user named as covariates.

use super::columns::{ColumnRoles, title};
use super::role::Role;
use crate::diagnostics::Problem;

pub struct CovariateColumn {
    /// As the user wrote it.
    pub name: String,
    pub column: usize,
}

/// Those that the file has. They are kept from becoming stores, but one whose title gives it a job is left to it.
pub fn find(columns: &mut ColumnRoles) -> Result<Vec<CovariateColumn>, Problem> {
    let mut found = Vec::new();
    for name in &columns.options.covariates {
        let Some(column) = columns.sheet.column(name)? else { continue };
        let title = &columns.titles[column];
        let may_be_sales = title.as_units().is_some_and(|found| !found.is_substitute());
        if !title.is_usual() && !may_be_sales && columns.status(column).is_none() {
            columns.roles[column].get_or_insert(Role::Other);
        }
        found.push(CovariateColumn { name: name.clone(), column });
    }
    Ok(found)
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
