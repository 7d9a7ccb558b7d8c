//! Giving each role to the column that the user chose, or else to the likeliest.

use super::{ValueKind, money, title};
use crate::diagnostics::{Notes, Problem};
use crate::files::names;
use crate::files::sheet::Sheet;
use crate::planning::calendar::TimeUnit;
use crate::planning::history::periods::PeriodColumns;
use crate::planning::history::sample::RowSample;
use crate::planning::history::status::StatusColumn;
use crate::planning::history::usual::{BY_WORD, STAND_IN, VAGUE};
use crate::planning::history::{Options, Title};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Store,
    Product,
    Period,
    Units,
    /// A year, a status, a value of a wide row, or ignored.
    Other,
}

impl Role {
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

pub struct ColumnRoles<'a> {
    pub sheet: &'a Sheet,
    pub options: &'a Options,
    pub content: ValueKind,
    pub titles: Vec<Title>,
    pub sample: RowSample,
    pub filters: Vec<(usize, Vec<String>)>,
    pub roles: Vec<Option<Role>>,
    ignored: Vec<usize>,
    /// The second likeliest column for a role.
    runners_up: Vec<(Role, usize)>,
}

impl<'a> ColumnRoles<'a> {
    /// With the roles that the user chose. An in-stock file need not have every column that they named.
    pub fn new(sheet: &'a Sheet, content: ValueKind, options: &'a Options) -> Result<Self, Problem> {
        let find = |name: &str| match content {
            ValueKind::Sales => sheet.required_column(name).map(Some),
            ValueKind::InStock => sheet.column(name),
        };
        let mut roles = vec![None; sheet.header().len()];
        let mut ignored = Vec::new();
        for name in &options.ignore_column {
            ignored.extend(find(name)?);
        }
        for role in Role::NAMED {
            let Some(column) = role.choice(options).map(|name| sheet.column(name)).transpose()?.flatten() else {
                continue;
            };
            if let Some(other) = roles[column].replace(role) {
                let [first, second] = [other, role].map(|role| options.wording.name(role.key()));
                let cause = format!("the column {} is given two jobs", title(sheet, column));
                return Err(sheet.problem_in_header(cause, format!("name different columns with {first} and {second}")));
            }
        }
        ignored.iter().for_each(|&column| roles[column] = roles[column].or(Some(Role::Other)));
        let mut filters: Vec<(usize, Vec<String>)> = Vec::new();
        for filter in &options.filters {
            let Some(column) = find(&filter.column)? else { continue };
            let value = names::composed(&filter.value).into_owned();
            match filters.iter_mut().find(|(filtered, _)| *filtered == column) {
                Some((_, values)) => values.push(value),
                None => filters.push((column, vec![value])),
            }
        }
        let (titles, sample) = (sheet.header().iter().map(|title| Title::new(title)).collect(), RowSample::of(sheet)?);
        Ok(Self { sheet, options, content, titles, sample, filters, roles, ignored, runners_up: Vec::new() })
    }

    pub fn with(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&given| given == Some(role))
    }

    pub fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.roles.len()).filter(|&column| self.roles[column].is_none())
    }

    pub fn is_chosen(&self, role: Role) -> bool {
        self.content == ValueKind::Sales && role.choice(self.options).is_some()
    }

    /// Whether the user named a column that is not there.
    pub fn has_absent_choice(&self) -> bool {
        Role::NAMED.iter().any(|&role| self.is_chosen(role) && self.with(role).is_none())
    }

    pub fn has_values(&self, column: usize) -> bool {
        self.sample.has_numbers(column) || (self.content == ValueKind::InStock && self.sample.has_booleans(column))
    }

    /// Gives `role` to the likeliest free column, unless the user chose.
    pub fn assign(&mut self, role: Role) -> Result<(), Problem> {
        if self.with(role).is_some() || self.is_chosen(role) {
            return Ok(());
        }
        let mut ranked: Vec<(usize, usize)> =
            self.free().filter_map(|column| Some((self.rank(role, column)?, column))).collect();
        ranked.sort_unstable();
        let Some(&(rank, best)) = ranked.first() else { return Ok(()) };
        self.roles[best] = Some(role);
        if let Some(&(second_rank, second)) = ranked.get(1) {
            if second_rank == rank && rank < BY_WORD {
                // Refuses two columns of one name.
                self.sheet.column(&names::key(&self.sheet.header()[best]))?;
            }
            self.runners_up.extend((second_rank < STAND_IN || rank >= STAND_IN).then_some((role, second)));
        }
        Ok(())
    }

    /// By the title, and then by whether the cells suit the role.
    fn rank(&self, role: Role, column: usize) -> Option<usize> {
        let (title, sample) = (&self.titles[column], &self.sample);
        // A usual title over unsuitable cells still comes last, so that the message is about those cells.
        let if_suited = |rank: usize, is_suited: bool| match is_suited {
            true => Some(rank),
            false => (title.is_usual() == Some(true)).then_some(4 * STAND_IN + rank),
        };
        let for_gaps =
            if sample.has_many_blanks(column) && !sample.is_named_once_per_block(column) { STAND_IN / 2 } else { 0 };
        // `Items` over numbers is a count.
        let as_key = |rank: fn(&Title) -> Option<usize>| {
            let if_plural = || rank(&title.singular()?).filter(|_| !sample.has_numbers(column));
            Some(rank(title).or_else(if_plural)? + for_gaps)
        };
        let are_order_numbers = || sample.cells(column).next().is_some_and(|cell| cell.starts_with('#'));
        let is_plural_period = || title.singular().is_some_and(|title| title.period_rank().is_some());
        match role {
            Role::Store if title.is_doubtful_store() && are_order_numbers() && self.transaction_column().is_some() => {
                None
            }
            Role::Store => as_key(Title::store_rank),
            Role::Product => as_key(Title::product_rank),
            Role::Period => match title.period_rank() {
                Some(rank) => if_suited(rank, sample.has_periods(column)),
                None if is_plural_period() && sample.has_periods(column) && sample.runs_in_order(column) => {
                    Some(2 * STAND_IN + for_gaps + 1)
                }
                None if sample.has_dates(column) => Some(2 * STAND_IN + for_gaps),
                None => (title.is_year() && sample.has_periods(column)).then_some(3 * STAND_IN),
            },
            Role::Units
                if self.content == ValueKind::InStock
                    && StatusColumn::named(&self.sheet.header()[column]).is_some() =>
            {
                Some(0)
            }
            // After a plain `sales`, unless that has the figures of money.
            Role::Units if title.is_doubtful_count() => self.has_values(column).then_some(VAGUE + 2 * BY_WORD),
            Role::Units => {
                let rank = title.units_rank()?;
                let is_money = rank >= VAGUE && money::has_money(self, column);
                if_suited(if is_money { rank + STAND_IN / 2 } else { rank }, self.has_values(column))
            }
            Role::Other => None,
        }
    }

    pub fn take_year(&mut self) -> Option<usize> {
        let year = self.free().find(|&column| self.titles[column].is_year())?;
        self.roles[year] = Some(Role::Other);
        Some(year)
    }

    /// The period column, with any year and month that go with it.
    pub fn take_periods(&mut self) -> Option<PeriodColumns> {
        // A pivot table leaves the corner above its periods empty.
        if self.with(Role::Period).or(self.with(Role::Units)).is_none() && self.sheet.header()[0].is_empty() {
            self.roles[0] = self.roles[0].or(Some(Role::Period));
        }
        let column = self.with(Role::Period)?;
        let (unit, year) = (self.titles[column].unit(), self.take_year());
        let is_month = |&column: &usize| self.titles[column].unit() == Some(TimeUnit::Month);
        let month = self.free().find(is_month).filter(|_| year.is_some() && unit == Some(TimeUnit::Day));
        month.into_iter().for_each(|month| self.roles[month] = Some(Role::Other));
        Some(PeriodColumns { column, unit, year, month })
    }

    pub fn status(&self, column: usize) -> Option<StatusColumn> {
        let in_words = || self.sample.cells(column).any(|cell| StatusColumn::named(cell).is_some());
        let title = &self.sheet.header()[column];
        let status = StatusColumn::named(title).or_else(|| StatusColumn::in_words(title, self.sample.cells(column)));
        status.filter(|_| self.sample.has_booleans(column) || self.sample.cells(column).next().is_none() || in_words())
    }

    pub fn take_statuses(&mut self) -> Vec<(usize, StatusColumn)> {
        let statuses: Vec<_> = self.free().filter_map(|column| Some((column, self.status(column)?))).collect();
        statuses.iter().for_each(|&(column, _)| self.roles[column] = Some(Role::Other));
        statuses
    }

    pub fn has_orders(&self) -> bool {
        self.free().any(|column| self.titles[column].is_order())
    }

    pub fn transaction_column(&self) -> Option<usize> {
        let is_time = |column: usize| {
            self.roles[column] == Some(Role::Period) || names::key(&self.sheet.header()[column]).ends_with("time")
        };
        let is_sign = |&column: &usize| {
            (self.roles[column].is_none() && self.titles[column].is_order())
                || (is_time(column) && self.sample.has_times(column))
        };
        (0..self.roles.len()).filter(|column| !self.ignored.contains(column)).find(is_sign)
    }

    /// Says where another column could have done a role.
    pub fn note_choices(&self, notes: &mut Notes) {
        for &(role, second) in self.runners_up.iter().filter(|&&(_, second)| self.roles[second].is_none()) {
            let Some(first) = self.with(role) else { continue };
            let rival = &self.titles[second];
            let is_close = rival.is_doubtful_count() || (rival.units_rank() == self.titles[first].units_rank());
            let is_sure = self.titles[first].units_rank() < Some(BY_WORD);
            let warning = if role == Role::Units && is_close && !is_sure { "warning: " } else { "" };
            let ([first, second], setting) =
                ([first, second].map(|column| title(self.sheet, column)), self.options.wording.name(role.key()));
            notes.add(
                self.sheet.path(),
                format_args!("{warning}used the column {first}, not {second}; {setting} chooses another"),
            );
        }
    }
}
