//! Giving each job to the column that the user chose, or else to the likeliest.

use super::{Content, money, title};
use crate::diagnostics::{Notes, Problem};
use crate::files::names;
use crate::files::sheet::Sheet;
use crate::planning::calendar::Unit;
use crate::planning::history::periods::Periods;
use crate::planning::history::sample::Sample;
use crate::planning::history::status::Status;
use crate::planning::history::usual::{BY_WORD, STAND_IN, VAGUE};
use crate::planning::history::{Options, Title};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Store,
    Product,
    Period,
    Units,
    /// A year, a status, a value of a wide row, or ignored.
    Other,
}

impl Job {
    pub const NAMED: [Self; 4] = [Self::Store, Self::Product, Self::Period, Self::Units];

    pub fn key(self) -> &'static str {
        match self {
            Self::Store => "store_column",
            Self::Product => "product_column",
            Self::Period => "period_column",
            Self::Units => "units_column",
            Self::Other => "ignore_column",
        }
    }

    pub fn choice(self, options: &Options) -> Option<&str> {
        match self {
            Self::Store => options.store_column.as_deref(),
            Self::Product => options.product_column.as_deref(),
            Self::Period => options.period_column.as_deref(),
            Self::Units => options.units_column.as_deref(),
            Self::Other => None,
        }
    }
}

pub struct Columns<'a> {
    pub sheet: &'a Sheet,
    pub options: &'a Options,
    pub content: Content,
    pub titles: Vec<Title>,
    pub sample: Sample,
    pub filters: Vec<(usize, Vec<String>)>,
    pub jobs: Vec<Option<Job>>,
    ignored: Vec<usize>,
    /// The second likeliest column for a job.
    runners_up: Vec<(Job, usize)>,
}

impl<'a> Columns<'a> {
    /// With the jobs that the user chose. An in-stock file need not have every column that they named.
    pub fn new(sheet: &'a Sheet, content: Content, options: &'a Options) -> Result<Self, Problem> {
        let find = |name: &str| match content {
            Content::Sales => sheet.required_column(name).map(Some),
            Content::InStock => sheet.column(name),
        };
        let mut jobs = vec![None; sheet.header().len()];
        let mut ignored = Vec::new();
        for name in &options.ignore_column {
            ignored.extend(find(name)?);
        }
        for job in Job::NAMED {
            let Some(column) = job.choice(options).map(|name| sheet.column(name)).transpose()?.flatten() else {
                continue;
            };
            if let Some(other) = jobs[column].replace(job) {
                let [first, second] = [other, job].map(|job| options.wording.name(job.key()));
                let cause = format!("the column {} is given two jobs", title(sheet, column));
                return Err(sheet.problem_in_header(cause, format!("name different columns with {first} and {second}")));
            }
        }
        ignored.iter().for_each(|&column| jobs[column] = jobs[column].or(Some(Job::Other)));
        let mut filters: Vec<(usize, Vec<String>)> = Vec::new();
        for filter in &options.filters {
            let Some(column) = find(&filter.column)? else { continue };
            let value = names::composed(&filter.value).into_owned();
            match filters.iter_mut().find(|(filtered, _)| *filtered == column) {
                Some((_, values)) => values.push(value),
                None => filters.push((column, vec![value])),
            }
        }
        let (titles, sample) = (sheet.header().iter().map(|title| Title::new(title)).collect(), Sample::of(sheet)?);
        Ok(Self { sheet, options, content, titles, sample, filters, jobs, ignored, runners_up: Vec::new() })
    }

    pub fn with(&self, job: Job) -> Option<usize> {
        self.jobs.iter().position(|&given| given == Some(job))
    }

    pub fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.jobs.len()).filter(|&column| self.jobs[column].is_none())
    }

    pub fn is_chosen(&self, job: Job) -> bool {
        self.content == Content::Sales && job.choice(self.options).is_some()
    }

    /// Whether the user named a column that is not there.
    pub fn has_absent_choice(&self) -> bool {
        Job::NAMED.iter().any(|&job| self.is_chosen(job) && self.with(job).is_none())
    }

    pub fn has_values(&self, column: usize) -> bool {
        self.sample.has_numbers(column) || (self.content == Content::InStock && self.sample.has_truths(column))
    }

    /// Gives `job` to the likeliest free column, unless the user chose.
    pub fn assign(&mut self, job: Job) -> Result<(), Problem> {
        if self.with(job).is_some() || self.is_chosen(job) {
            return Ok(());
        }
        let mut ranked: Vec<(usize, usize)> =
            self.free().filter_map(|column| Some((self.rank(job, column)?, column))).collect();
        ranked.sort_unstable();
        let Some(&(rank, best)) = ranked.first() else { return Ok(()) };
        self.jobs[best] = Some(job);
        if let Some(&(second_rank, second)) = ranked.get(1) {
            if second_rank == rank && rank < BY_WORD {
                // Refuses two columns of one name.
                self.sheet.column(&names::key(&self.sheet.header()[best]))?;
            }
            self.runners_up.extend((second_rank < STAND_IN || rank >= STAND_IN).then_some((job, second)));
        }
        Ok(())
    }

    /// By the title, and then by whether the cells suit the job.
    fn rank(&self, job: Job, column: usize) -> Option<usize> {
        let (title, sample) = (&self.titles[column], &self.sample);
        // A usual title over unsuitable cells still comes last, so that the message is about those cells.
        let if_suited = |rank: usize, is_suited: bool| match is_suited {
            true => Some(rank),
            false => (title.is_usual() == Some(true)).then_some(4 * STAND_IN + rank),
        };
        let for_gaps = if sample.is_patchy(column) && !sample.names_blocks(column) { STAND_IN / 2 } else { 0 };
        // `Items` over numbers is a count.
        let as_key = |rank: fn(&Title) -> Option<usize>| {
            let if_plural = || rank(&title.singular()?).filter(|_| !sample.has_numbers(column));
            Some(rank(title).or_else(if_plural)? + for_gaps)
        };
        let are_order_numbers = || sample.cells(column).next().is_some_and(|cell| cell.starts_with('#'));
        let is_plural_period = || title.singular().is_some_and(|title| title.period_rank().is_some());
        match job {
            Job::Store if title.is_doubtful_store() && are_order_numbers() && self.sign_of_till().is_some() => None,
            Job::Store => as_key(Title::store_rank),
            Job::Product => as_key(Title::product_rank),
            Job::Period => match title.period_rank() {
                Some(rank) => if_suited(rank, sample.has_periods(column)),
                None if is_plural_period() && sample.has_periods(column) && sample.runs_in_order(column) => {
                    Some(2 * STAND_IN + for_gaps + 1)
                }
                None if sample.has_dates(column) => Some(2 * STAND_IN + for_gaps),
                None => (title.is_year() && sample.has_periods(column)).then_some(3 * STAND_IN),
            },
            Job::Units if self.content == Content::InStock && Status::named(&self.sheet.header()[column]).is_some() => {
                Some(0)
            }
            // After a plain `sales`, unless that has the figures of money.
            Job::Units if title.is_doubtful_count() => self.has_values(column).then_some(VAGUE + 2 * BY_WORD),
            Job::Units => {
                let rank = title.units_rank()?;
                let is_money = rank >= VAGUE && money::has_money(self, column);
                if_suited(if is_money { rank + STAND_IN / 2 } else { rank }, self.has_values(column))
            }
            Job::Other => None,
        }
    }

    pub fn take_year(&mut self) -> Option<usize> {
        let year = self.free().find(|&column| self.titles[column].is_year())?;
        self.jobs[year] = Some(Job::Other);
        Some(year)
    }

    /// The period column, with any year and month that go with it.
    pub fn take_periods(&mut self) -> Option<Periods> {
        // A pivot table leaves the corner above its periods empty.
        if self.with(Job::Period).or(self.with(Job::Units)).is_none() && self.sheet.header()[0].is_empty() {
            self.jobs[0] = self.jobs[0].or(Some(Job::Period));
        }
        let column = self.with(Job::Period)?;
        let (unit, year) = (self.titles[column].unit(), self.take_year());
        let is_month = |&column: &usize| self.titles[column].unit() == Some(Unit::Month);
        let month = self.free().find(is_month).filter(|_| year.is_some() && unit == Some(Unit::Day));
        month.into_iter().for_each(|month| self.jobs[month] = Some(Job::Other));
        Some(Periods { column, unit, year, month })
    }

    pub fn status(&self, column: usize) -> Option<Status> {
        let in_words = || self.sample.cells(column).any(|cell| Status::named(cell).is_some());
        let title = &self.sheet.header()[column];
        let status = Status::named(title).or_else(|| Status::in_words(title, self.sample.cells(column)));
        status.filter(|_| self.sample.has_truths(column) || self.sample.cells(column).next().is_none() || in_words())
    }

    pub fn take_statuses(&mut self) -> Vec<(usize, Status)> {
        let statuses: Vec<_> = self.free().filter_map(|column| Some((column, self.status(column)?))).collect();
        statuses.iter().for_each(|&(column, _)| self.jobs[column] = Some(Job::Other));
        statuses
    }

    pub fn has_orders(&self) -> bool {
        self.free().any(|column| self.titles[column].is_order())
    }

    pub fn sign_of_till(&self) -> Option<usize> {
        let is_time = |column: usize| {
            self.jobs[column] == Some(Job::Period) || names::key(&self.sheet.header()[column]).ends_with("time")
        };
        let is_sign = |&column: &usize| {
            (self.jobs[column].is_none() && self.titles[column].is_order())
                || (is_time(column) && self.sample.has_times(column))
        };
        (0..self.jobs.len()).filter(|column| !self.ignored.contains(column)).find(is_sign)
    }

    /// Says where another column could have done a job.
    pub fn note_choices(&self, notes: &mut Notes) {
        for &(job, second) in self.runners_up.iter().filter(|&&(_, second)| self.jobs[second].is_none()) {
            let Some(first) = self.with(job) else { continue };
            let rival = &self.titles[second];
            let is_close = rival.is_doubtful_count() || (rival.units_rank() == self.titles[first].units_rank());
            let is_sure = self.titles[first].units_rank() < Some(BY_WORD);
            let warning = if job == Job::Units && is_close && !is_sure { "warning: " } else { "" };
            let ([first, second], setting) =
                ([first, second].map(|column| title(self.sheet, column)), self.options.wording.name(job.key()));
            notes.add(
                self.sheet.path(),
                format_args!("{warning}used the column {first}, not {second}; {setting} chooses another"),
            );
        }
    }
}
