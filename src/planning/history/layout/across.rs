//! A history with its periods across the top.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use super::columns::{ColumnRoles, title};
use super::role::Role;
use super::shape::{Shape, ValueKind};
use crate::diagnostics::Notes;
use crate::planning::calendar::{ParsedLabel, TimeUnit};
use crate::planning::columns::Match;
use crate::planning::history::cell::as_number;

/// With this many periods across the top, a column of dates beside a store or a product only describes it.
const MIN_PERIODS_BESIDE_DATES: usize = 6;

/// What the labels of one run of periods have in common, and a quarter's or a year's total among them has not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LabelForm(Discriminant<ParsedLabel>, Option<TimeUnit>);

/// `Store 1` parses as a label too, but is not a period. R and others number their columns `V1`, `X1` or `F1`.
fn form(label: &str) -> Option<(LabelForm, ParsedLabel)> {
    let parsed = ParsedLabel::in_any_order(label)?;
    let unit = match parsed {
        ParsedLabel::Number(_, None) if as_number(label).is_none() && !label.starts_with(['V', 'X', 'F']) => {
            return None;
        }
        ParsedLabel::Number(_, unit) | ParsedLabel::InYear(_, _, unit) => unit,
        ParsedLabel::Day(_) | ParsedLabel::Month(..) => None,
    };
    Some((LabelForm(discriminant(&parsed), unit), parsed))
}

pub fn find(columns: &mut ColumnRoles, notes: &mut Notes) -> Option<Shape> {
    let is_said_to_be_wide = columns.content == ValueKind::Sales && columns.options.wide.is_some();
    if is_said_to_be_wide
        || columns.is_chosen(Role::Period)
        || columns.is_chosen(Role::Units)
        || columns.has_absent_choice()
    {
        return None;
    }
    let periods = period_columns(columns)?;
    columns.set_aside(periods.iter().copied());
    let year = columns.take_year();
    // Two columns of one name are left for the message on repeated rows.
    for role in [Role::Store, Role::Product] {
        let _ = columns.assign(role);
    }
    if columns.with(Role::Store).or(columns.with(Role::Product)).is_none() {
        let keys = || columns.free().filter(|&column| column < periods[0]);
        let is_unfiltered = |column: &usize| columns.filters.iter().all(|(filtered, _)| filtered != column);
        let named = keys().filter(is_unfiltered).find(|&column| !columns.sheet.header()[column].is_empty());
        if let Some(key) = named.or_else(|| keys().find(is_unfiltered)) {
            columns.roles[key] = Some(Role::Product);
            let instead = columns.options.wording.set("store_column", &columns.sheet.header()[key]);
            let note =
                format!("{} was taken to name products; if it names stores, use {instead}", title(columns.sheet, key));
            notes.add(columns.sheet.path(), note);
        }
    }
    Some(Shape::Across { year, periods })
}

/// The columns whose titles are the commonest form of label, unless they are stores with such names.
fn period_columns(columns: &ColumnRoles) -> Option<Vec<usize>> {
    let header = columns.sheet.header();
    let mut by_form: HashMap<LabelForm, (ParsedLabel, Vec<usize>)> = HashMap::new();
    // R calls a table's columns V1, V2 and so on, the names in the first among them.
    let has_names = |column: usize| column == 0 && !columns.has_values(0) && columns.sample.cells(0).next().is_some();
    for column in columns.free().filter(|&column| !has_names(column)) {
        if let Some((form, parsed)) = form(&header[column]) {
            by_form.entry(form).or_insert((parsed, Vec::new())).1.push(column);
        }
    }
    let (parsed, periods) = by_form.into_values().max_by_key(|(_, periods)| (periods.len(), periods[0]))?;
    let others = || columns.free().filter(|column| periods.binary_search(column).is_err());
    // Beside a store or a product, a launch date or a review period only describes it.
    let is_key =
        |column: usize| columns.titles[column].as_store().is_some() || columns.titles[column].as_product().is_some();
    let has_key = others().any(is_key);
    let are_bare_numbers = matches!(parsed, ParsedLabel::Number(_, None));
    let is_detail = |column: usize| {
        let title = &columns.titles[column];
        let has_weak_title = matches!(title.as_period(), None | Some(Match::VagueWord | Match::Substitute(_)));
        has_key && has_weak_title && !title.is_year() && !are_bare_numbers
    };
    let gives_periods = |column: usize| {
        let is_titled = columns.titles[column].as_period().is_some() || columns.titles[column].is_year();
        let is_bare_corner = column == 0 && header[0].is_empty() && are_bare_numbers;
        let has_labels = (is_titled || is_bare_corner) && columns.sample.has_periods(column);
        (has_labels || columns.sample.has_dates(column))
            && !(is_detail(column) && periods.len() >= MIN_PERIODS_BESIDE_DATES)
    };
    let is_across = match parsed {
        ParsedLabel::Day(_) | ParsedLabel::InYear(..) | ParsedLabel::Month(_, Some(_)) => true,
        _ => !others().any(|column| gives_periods(column) && !columns.titles[column].is_year()),
    };
    let is_years_down = are_bare_numbers && others().any(gives_periods) && others().count() == 1;
    (periods.len() > 1 && is_across && !is_years_down).then_some(periods)
}
