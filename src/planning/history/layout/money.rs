//! The warning that what is read as units may be money.

use super::columns::{ColumnRoles, title};
use super::figures;
use super::role::Role;
use crate::diagnostics::Notes;
use crate::planning::columns::Match;

/// One column among many needs this many figures to be judged by its decimals.
const MIN_FIGURES: usize = 8;

pub fn warn(columns: &ColumnRoles, values: &[usize], notes: &mut Notes) {
    let suspect = match columns.with(Role::Units) {
        Some(units) => judge_units(columns, units, values).map(|verdict| (units, verdict)),
        None => first_with_money(columns, values).map(|column| (column, "looks like money")),
    };
    let Some((column, verdict)) = suspect else { return };
    let column = title(columns.sheet, column);
    let text =
        format!("{column} {verdict}, but is read as units; if it is money, so is every quantity that comes from it");
    notes.warn(columns.sheet.path(), text);
}

/// Why the units column of a long history may be money.
fn judge_units(columns: &ColumnRoles, units: usize, values: &[usize]) -> Option<&'static str> {
    let sizes = columns.sample.sizes(values);
    let found = columns.titles[units].as_units();
    let is_vague = found.is_none_or(Match::is_weak);
    let is_volume = columns.sheet.header()[units].to_lowercase().contains("volume");
    let is_sales = found.is_some_and(Match::is_weak) && !is_volume;
    if is_marked_as_money(columns, units) {
        Some("looks like money")
    } else if (is_sales && figures::look_like_money(&columns.sample, units))
        || (is_vague && figures::have_cents(&sizes))
    {
        Some("looks like money, by its decimals")
    } else if is_sales && !columns.is_chosen(Role::Units) && figures::are_large(&sizes) {
        Some("may be money, by its size")
    } else {
        None
    }
}

/// The first of many columns of values that looks like money.
fn first_with_money(columns: &ColumnRoles, values: &[usize]) -> Option<usize> {
    if let Some(&column) = values.iter().find(|&&column| is_marked_as_money(columns, column)) {
        return Some(column);
    }
    if figures::have_cents(&columns.sample.sizes(values)) {
        return values.first().copied();
    }
    values.iter().copied().find(|&column| {
        let sizes = columns.sample.sizes(&[column]);
        sizes.len() >= MIN_FIGURES && figures::have_cents(&sizes)
    })
}

fn is_marked_as_money(columns: &ColumnRoles, column: usize) -> bool {
    columns.titles[column].is_money() || columns.sample.has_currency(column)
}
