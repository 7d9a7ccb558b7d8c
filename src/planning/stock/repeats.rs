//! Two rows of a stock file for one product at one location, which nothing tells apart.

use std::collections::HashMap;

use super::columns::StockColumns;
use super::export::Export;
use super::figures::rough_number;
use super::keys::label;
use super::role::Role;
use super::row::StockRow;
use crate::diagnostics::Problem;

/// Refuses them, since they may be two lots, a row that was pasted twice, or two days' counts.
pub fn check(export: &Export, columns: &StockColumns, rows: &[StockRow]) -> Result<(), Problem> {
    let mut first_lines = HashMap::new();
    for row in rows {
        let Some(first) = first_lines.insert((&row.location, &row.product, &row.lot), row.line) else { continue };
        if first == row.line {
            let cause = format!("more than one column holds the stock of {}", row.name());
            return Err(export.sheet.problem_in_header(cause, "remove or rename all but one"));
        }
        let fix = how_to_mend(export, columns, &differing_columns(export, [first, row.line])?);
        return Err(Problem::new(format!("{} is on line {first} too", row.name()), fix).at(export.path(), row.line));
    }
    Ok(())
}

fn how_to_mend(export: &Export, columns: &StockColumns, differing: &[usize]) -> String {
    let is_period = |&&column: &&usize| export.title(column).is_day_of_record();
    if let Some(&column) = differing.iter().find(is_period) {
        let column = export.quoted(column);
        return format!("they differ in {column}, as in a list of sales or movements; export today's stock instead");
    }
    match differing.first() {
        _ if columns.keys.product.is_none() => {
            "give each store one row for each product, with the product in a column named `product`".into()
        }
        Some(&column) => {
            let lots = export.names(&[&columns.lots[..], &[column]].concat());
            let setting = export.advice.fix(Role::Lot.key(), &lots, "name that column `lot`");
            format!("they differ in {}. Keep one, or to add them up, {setting}", export.quoted(column))
        }
        None => "keep one row, or tell them apart in a column named `lot`".into(),
    }
}

/// The unused columns in which these `lines` differ. Those of text are first, as the likelier to name a lot.
fn differing_columns(export: &Export, lines: [u64; 2]) -> Result<Vec<usize>, Problem> {
    let free = export.free(|title| !title.is_money());
    let mut rows: Vec<Vec<String>> = Vec::new();
    export.each_row(|row| {
        if lines.contains(&row.line) {
            rows.push(free.iter().map(|&column| label(&row, Some(column)).into()).collect());
        }
        Ok(())
    })?;
    let [first, second] = &rows[..] else { return Ok(Vec::new()) };
    let mut differing: Vec<usize> = (0..free.len()).filter(|&index| first[index] != second[index]).collect();
    differing.sort_by_key(|&index| rough_number(&first[index]).is_some());
    Ok(differing.into_iter().map(|index| free[index]).collect())
}
