//! One message for all the columns that were not found, with a guess at each.

use super::columns::{Columns, Job};
use crate::diagnostics::{Problem, quoted};
use crate::files::names;
use crate::planning::calendar::WEEKDAYS;

const MAX_TITLES_SHOWN: usize = 40;

/// A free column of periods in which no store and product has one twice.
pub fn guess_period(columns: &Columns) -> Option<usize> {
    let keys = || [Job::Store, Job::Product].into_iter().filter_map(|job| columns.with(job));
    let is_unique = |column| columns.sample.tells_rows_apart(&keys().chain([column]).collect::<Vec<_>>());
    named_and_free(columns).find(|&column| could_be_period(columns, column) && is_unique(column))
}

fn could_be_period(columns: &Columns, column: usize) -> bool {
    let title = &columns.titles[column];
    columns.sample.has_periods(column) && !title.is_money() && title.units_rank().is_none()
}

pub fn guess_units(columns: &Columns) -> Option<usize> {
    let could_be = |&column: &usize| {
        let title = &columns.titles[column];
        columns.has_values(column) && !title.is_money() && !title.is_order() && !title.is_code() && !title.is_no_store()
    };
    named_and_free(columns).filter(could_be).last()
}

fn named_and_free<'a>(columns: &'a Columns) -> impl Iterator<Item = usize> + 'a {
    columns.free().filter(|&column| !columns.sheet.header()[column].is_empty())
}

fn guess(columns: &Columns, job: Job) -> Option<usize> {
    let header = columns.sheet.header();
    let nearest = |name| names::nearest(name, named_and_free(columns).map(|column| header[column].as_str()));
    if let Some(near) = job.choice(columns.options).and_then(nearest) {
        return header.iter().position(|title| title == near);
    }
    let free = || named_and_free(columns).filter(|&column| !columns.titles[column].is_order());
    let text = || free().find(|&column| !columns.has_values(column) && columns.sample.cells(column).next().is_some());
    match job {
        Job::Units => guess_units(columns),
        Job::Period => guess_period(columns).filter(|_| columns.with(Job::Store).is_some()).or_else(|| {
            let periods = || free().filter(|&column| could_be_period(columns, column));
            periods().find(|&column| columns.sample.has_numbers(column)).or_else(|| periods().next())
        }),
        _ => text().or_else(|| free().find(|&column| !columns.titles[column].is_money())),
    }
}

pub fn problem(columns: &mut Columns) -> Problem {
    let (header, options) = (columns.sheet.header(), columns.options);
    let (mut absent, mut guesses, mut unguessed) = (Vec::new(), Vec::new(), Vec::new());
    for (job, noun) in
        [(Job::Units, "units"), (Job::Period, "period"), (Job::Store, "store"), (Job::Product, "product")]
    {
        let choice = job.choice(options).filter(|_| columns.is_chosen(job));
        if columns.with(job).is_some() {
            continue;
        }
        // A history needs no store or product, unless its periods repeat without one.
        let keys: Vec<usize> =
            [Job::Period, Job::Store, Job::Product].iter().filter_map(|&job| columns.with(job)).collect();
        let repeats = !columns.sample.tells_rows_apart(&keys) && columns.sign_of_till().is_none();
        let column = guess(columns, job);
        let is_needed = match job {
            Job::Units => true,
            Job::Period => column.is_some(),
            _ => column.is_some() && repeats,
        };
        if choice.is_some() || is_needed {
            absent.push(choice.map_or(format!("no {noun} column with a usual name"), |name| {
                format!("no column named {}", quoted(name))
            }));
            match column {
                Some(column) => {
                    columns.jobs[column] = Some(job);
                    guesses.push((job.key(), header[column].as_str()));
                }
                None => unguessed.push(options.wording.name(job.key())),
            }
        }
    }
    let mut titles: Vec<String> = header.iter().take(MAX_TITLES_SHOWN).map(|title| quoted(title)).collect();
    titles.extend((header.len() > MAX_TITLES_SHOWN).then(|| "…".into()));
    let cause = format!("there is {} among {}", absent.join(", and "), titles.join(", "));
    let is_day_without_year = |title: &&String| {
        let is_weekday = WEEKDAYS.iter().any(|day| title.len() >= 3 && day.starts_with(&title.to_lowercase()));
        let parts = title.trim_end_matches('.').split_once(['/', '.', '-']);
        is_weekday || parts.is_some_and(|(first, second)| [first, second].iter().all(|part| part.parse::<u8>().is_ok()))
    };
    let fix = match unguessed.is_empty() {
        _ if header.iter().filter(is_day_without_year).count() > 2 => {
            "if the periods are across the top, write each as a full date, like 2024-03-31".into()
        }
        true => format!("if these guesses are right, {}", options.wording.retry(&guesses)),
        false => format!("check that this is the header of a sales history, and see {}", unguessed.join(" and ")),
    };
    columns.sheet.problem_in_header(cause, fix)
}
