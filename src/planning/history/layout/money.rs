//! Telling money from units.

use super::columns::{ColumnRoles, Role};
use super::title;
use crate::diagnostics::Notes;
use crate::planning::history::usual::VAGUE;

/// Few shops sell this many of anything in a period, and most take this much.
const LARGE: f64 = 1000.0;

fn share(sizes: &[f64], test: impl Fn(f64) -> bool) -> f64 {
    sizes.iter().filter(|&&size| test(size)).count() as f64 / sizes.len().max(1) as f64
}

fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() < 1e-6
}

fn has_cents(sizes: &[f64]) -> bool {
    share(sizes, |size| is_whole(100.0 * size)) == 1.0 && share(sizes, |size| !is_whole(10.0 * size)) > 0.6
}

/// Whether a column whose title leaves it open has the figures of money.
pub fn has_money(columns: &ColumnRoles, column: usize) -> bool {
    columns.sample.has_currency(column) || share(&columns.sample.sizes(&[column]), |size| !is_whole(size)) > 0.25
}

pub fn warn(columns: &ColumnRoles, values: &[usize], notes: &mut Notes) {
    let (sheet, sizes) = (columns.sheet, columns.sample.sizes(values));
    let (column, verdict) = match columns.with(Role::Units) {
        Some(units) => {
            let is_vague = columns.titles[units].units_rank().is_none_or(|rank| rank >= VAGUE);
            let is_volume = sheet.header()[units].to_lowercase().contains("volume");
            let is_sales = columns.titles[units].units_rank().is_some() && is_vague && !is_volume;
            if columns.titles[units].is_money() || columns.sample.has_currency(units) {
                (units, "looks like money")
            } else if (is_sales && has_money(columns, units)) || (is_vague && has_cents(&sizes)) {
                (units, "looks like money, by its decimals")
            } else if is_sales && !columns.is_chosen(Role::Units) && share(&sizes, |size| size >= LARGE) > 0.5 {
                (units, "may be money, by its size")
            } else {
                return;
            }
        }
        None => {
            let is_money = |&&column: &&usize| columns.titles[column].is_money() || columns.sample.has_currency(column);
            let is_in_cents = |&&column: &&usize| {
                let sizes = columns.sample.sizes(&[column]);
                sizes.len() >= 8 && has_cents(&sizes)
            };
            let by_cents = || values.first().filter(|_| has_cents(&sizes)).or_else(|| values.iter().find(is_in_cents));
            match values.iter().find(is_money).or_else(by_cents) {
                Some(&column) => (column, "looks like money"),
                None => return,
            }
        }
    };
    let column = title(sheet, column);
    notes.warn(
        sheet.path(),
        format_args!(
            "{column} {verdict}, but is read as units; if it is money, so is every quantity that comes from it"
        ),
    );
}
