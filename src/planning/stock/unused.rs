//! Columns of a stock file that were not read, but perhaps should have been.

use super::columns::StockColumns;
use super::due::split_number;
use super::export::Export;
use super::figures::Figures;
use super::role::Role;
use crate::diagnostics::{Notes, Problem, listed};
use crate::files::names;

/// Refuses a column without which the stock would surely be misread, warns of one that may matter, and notes the rest.
pub fn check(export: &Export, columns: &StockColumns, notes: &mut Notes) -> Result<(), Problem> {
    let header = export.sheet.header();
    let unused: Vec<usize> = export.free(|_| true).into_iter().filter(|&column| !header[column].is_empty()).collect();
    if let Some(&column) = unused.iter().find(|&&column| names::key(&header[column]) == "due") {
        return Err(undated_due_column(export, columns, column));
    }

    let figures = Figures::of(export, &unused)?;
    let filled: Vec<&Figures> = figures.iter().filter(|figures| !figures.is_zero()).collect();
    warn_of_misspellings(export, columns, &unused, notes);
    warn_of_stock_on_its_way(export, columns, &filled, notes);
    warn_of_reserved_stock(export, columns, &filled, notes)?;
    if !unused.is_empty() {
        let titles = listed(unused.iter().map(|&column| &header[column]));
        notes.add(export.path(), format_args!("columns that were not used: {titles}"));
    }
    Ok(())
}

/// A column that is named just `Due` may hold units or dates.
fn undated_due_column(export: &Export, columns: &StockColumns, column: usize) -> Problem {
    let cause = format!("the column {} does not say when", export.quoted(column));
    let holds_units = Figures::of(export, &[column]).is_ok_and(|figures| !figures.is_empty());
    let fix = if holds_units {
        let all = export.names(&[&columns.in_transit[..], &[column]].concat());
        let undated = export.advice.fix(Role::InTransit.key(), &all, "name it `in_transit`");
        format!("name it `due_1`, `due_2` or so for the period of arrival. If that is not known, {undated}")
    } else {
        let ignore = export.advice.fix("ignore_column", &ignored_with(export, &[column]), "remove it");
        format!("dates are read only from open orders, so {ignore}")
    };
    export.sheet.problem_in_header(cause, fix)
}

/// A near miss is not refused, since a title like `Stores` or `DUN14` may well be meant.
fn warn_of_misspellings(export: &Export, columns: &StockColumns, unused: &[usize], notes: &mut Notes) {
    let mut ours = vec!["in_transit", "on_order", "on_hand"];
    ours.extend((columns.keys.store.is_none() && columns.locations.is_empty()).then_some("store"));
    ours.extend(columns.keys.product.is_none().then_some("product"));
    for &column in unused.iter().filter(|&&column| !export.title(column).names_arrivals()) {
        let title = &export.sheet.header()[column];
        let numbered = split_number(title).map(|(_, number)| [format!("due_{number}"), format!("in_transit_{number}")]);
        let mut known = numbered.iter().flatten().map(String::as_str).chain(ours.iter().copied());
        let is_meant = |name: &&str| names::is_misspelling(title, name) && export.sheet.column(name) == Ok(None);
        if let Some(meant) = known.find(is_meant) {
            let ignore = export.advice.line("ignore_column", &ignored_with(export, &[column]), "remove it");
            let title = export.quoted(column);
            let text = format!("the column {title} was not used; did you mean `{meant}`? If not, {ignore}");
            notes.warn(export.path(), text);
        }
    }
}

fn warn_of_stock_on_its_way(export: &Export, columns: &StockColumns, filled: &[&Figures], notes: &mut Notes) {
    let likely: Vec<usize> = filled
        .iter()
        .map(|figures| figures.column)
        .filter(|&column| export.title(column).may_be_in_transit())
        .collect();
    if likely.is_empty() {
        return;
    }
    let all = export.names(&[&columns.in_transit[..], &likely].concat());
    let count = export.advice.line(Role::InTransit.key(), &all, "name it `in_transit`");
    let what = "looks like stock on its way, but was not counted, so it may be ordered again";
    warn(export, &likely, what, &count, notes);
}

fn warn_of_reserved_stock(
    export: &Export,
    columns: &StockColumns,
    filled: &[&Figures],
    notes: &mut Notes,
) -> Result<(), Problem> {
    let is_gross = |&column: &usize| !export.title(column).is_net_stock() && columns.reserved.is_empty();
    let Some(stock_column) = columns.on_hand.filter(is_gross) else { return Ok(()) };
    let on_hand = Figures::of(export, &[stock_column])?;
    let is_available = |figures: &&&Figures| {
        let title = export.title(figures.column);
        let is_less = |on_hand: &Figures| on_hand.ever_exceeds(figures) && !figures.ever_exceeds(on_hand);
        title.is_net_stock() && title.as_on_hand().is_some() && !figures.may_be_flags() && on_hand.iter().any(is_less)
    };
    let reserved: Vec<usize> =
        filled.iter().map(|figures| figures.column).filter(|&column| export.title(column).is_reserved()).collect();
    let stock = export.quoted(stock_column);
    if let Some(available) = filled.iter().find(is_available) {
        let column = [available.column];
        let count = export.advice.line(Role::OnHand.key(), &export.names(&column), "keep only that as `on_hand`");
        warn(export, &column, &format!("is less than {stock}, so some of that may be reserved"), &count, notes);
    } else if !reserved.is_empty() {
        let count = export.advice.line(Role::Reserved.key(), &export.names(&reserved), "subtract it in the file");
        warn(export, &reserved, &format!("looks like reserved stock, but was not taken from {stock}"), &count, notes);
    }
    Ok(())
}

fn warn(export: &Export, columns: &[usize], what: &str, how_to_count: &str, notes: &mut Notes) {
    let ignore = export.advice.line("ignore_column", &ignored_with(export, columns), "remove it");
    let titles = listed(export.names(columns));
    notes.warn(export.path(), format_args!("{titles} {what}. To use it, {how_to_count}. Otherwise {ignore}"));
}

fn ignored_with(export: &Export, columns: &[usize]) -> Vec<String> {
    [export.settings.ignored_columns.clone(), export.names(columns)].concat()
}
