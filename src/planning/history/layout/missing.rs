//! One message for all the columns that were not found, with a guess at each.

use super::columns::ColumnRoles;
use super::role::Role;
use crate::diagnostics::{Problem, quoted};
use crate::files::names;
use crate::planning::calendar::{WEEKDAYS, abbreviates};

const MAX_TITLES_SHOWN: usize = 40;
/// This many titles like `Mon` or `31/3` show periods across the top that lack their year.
const MIN_DAYS_WITHOUT_YEAR: usize = 3;

/// A free column of periods in which no store and product has one twice.
pub fn guess_period(columns: &ColumnRoles) -> Option<usize> {
    let keys = || [Role::Store, Role::Product].into_iter().filter_map(|role| columns.with(role));
    let is_unique = |column| columns.sample.is_unique_key(&keys().chain([column]).collect::<Vec<_>>());
    named_and_free(columns).find(|&column| could_be_period(columns, column) && is_unique(column))
}

fn could_be_period(columns: &ColumnRoles, column: usize) -> bool {
    let title = &columns.titles[column];
    columns.sample.has_periods(column) && !title.is_money() && title.as_units().is_none()
}

pub fn guess_units(columns: &ColumnRoles) -> Option<usize> {
    named_and_free(columns).filter(|&column| could_be_units(columns, column)).last()
}

fn could_be_units(columns: &ColumnRoles, column: usize) -> bool {
    let title = &columns.titles[column];
    columns.has_values(column) && !title.is_money() && !title.is_order() && !title.is_code() && !title.cannot_be_store()
}

fn named_and_free<'a>(columns: &'a ColumnRoles) -> impl Iterator<Item = usize> + 'a {
    columns.free().filter(|&column| !columns.sheet.header()[column].is_empty())
}

fn guess(columns: &ColumnRoles, role: Role) -> Option<usize> {
    let header = columns.sheet.header();
    let nearest = |name| names::nearest(name, named_and_free(columns).map(|column| header[column].as_str()));
    if let Some(near) = role.choice(columns.options).and_then(nearest) {
        return header.iter().position(|title| title == near);
    }
    let free = || named_and_free(columns).filter(|&column| !columns.titles[column].is_order());
    let text = || free().find(|&column| !columns.has_values(column) && columns.sample.cells(column).next().is_some());
    match role {
        Role::Units => guess_units(columns),
        Role::Period => guess_period(columns).filter(|_| columns.with(Role::Store).is_some()).or_else(|| {
            let periods = || free().filter(|&column| could_be_period(columns, column));
            periods().find(|&column| columns.sample.has_numbers(column)).or_else(|| periods().next())
        }),
        _ => text().or_else(|| free().find(|&column| !columns.titles[column].is_money())),
    }
}

pub fn problem(columns: &mut ColumnRoles) -> Problem {
    let (header, options) = (columns.sheet.header(), columns.options);
    let may_be_wide = options.wide.is_none()
        && options.units_column.is_none()
        && columns.with(Role::Product).or(columns.with(Role::Units)).is_none()
        && named_and_free(columns).filter(|&column| could_be_units(columns, column)).count() > 1;
    let mut absent = Vec::new();
    let mut guesses = Vec::new();
    let mut without_guess = Vec::new();
    for (role, noun) in
        [(Role::Units, "units"), (Role::Period, "period"), (Role::Store, "store"), (Role::Product, "product")]
    {
        let choice = role.choice(options).filter(|_| columns.is_chosen(role));
        if columns.with(role).is_some() {
            continue;
        }
        // A history needs no store or product, unless its periods repeat without one.
        let keys: Vec<usize> =
            [Role::Period, Role::Store, Role::Product].iter().filter_map(|&role| columns.with(role)).collect();
        let repeats = !columns.sample.is_unique_key(&keys) && columns.transaction_column().is_none();
        let column = guess(columns, role);
        let is_needed = match role {
            Role::Units => true,
            Role::Period => column.is_some(),
            _ => column.is_some() && repeats,
        };
        if choice.is_some() || is_needed {
            absent.push(match choice {
                Some(name) => format!("no column named {}", quoted(name)),
                None => format!("no {noun} column with a usual name"),
            });
            match column {
                Some(column) => {
                    columns.roles[column] = Some(role);
                    guesses.push((role.key(), header[column].as_str()));
                }
                None => without_guess.push(options.wording.name(role.key())),
            }
        }
    }
    let mut titles: Vec<String> = header.iter().take(MAX_TITLES_SHOWN).map(|title| quoted(title)).collect();
    if header.len() > MAX_TITLES_SHOWN {
        titles.push("…".into());
    }
    let cause = format!("there is {} among {}", absent.join(", and "), titles.join(", "));
    let fix = if header.iter().filter(|title| is_day_without_year(title)).count() >= MIN_DAYS_WITHOUT_YEAR {
        "if the periods are across the top, write each as a full date, like 2024-03-31".into()
    } else if without_guess.is_empty() {
        let retry = format!("if these guesses are right, {}", options.wording.retry(&guesses));
        let wide = options.wording.set("wide", "products");
        if may_be_wide { format!("if each column of numbers is a product, use {wide}; {retry}") } else { retry }
    } else {
        format!("check that this is the header of a sales history, and see {}", without_guess.join(" and "))
    };
    columns.sheet.problem_in_header(cause, fix)
}

/// True for a title like `Mon` or `31/3`.
fn is_day_without_year(title: &str) -> bool {
    let is_weekday = WEEKDAYS.iter().any(|day| abbreviates(&title.to_lowercase(), day));
    let parts = title.trim_end_matches('.').split_once(['/', '.', '-']);
    is_weekday || parts.is_some_and(|(first, second)| first.parse::<u8>().is_ok() && second.parse::<u8>().is_ok())
}
