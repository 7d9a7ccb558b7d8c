//! Giving each role to the column that the user chose, or else to the likeliest.

use super::evidence::{Candidate, Evidence};
use super::figures;
use super::role::Role;
use super::shape::ValueKind;
use crate::diagnostics::{Notes, Problem, Severity, quoted};
use crate::files::names;
use crate::files::sheet::Sheet;
use crate::planning::calendar::TimeUnit;
use crate::planning::columns::{Match, Preference, Title, words};
use crate::planning::history::options::Options;
use crate::planning::history::periods::PeriodColumns;
use crate::planning::history::sample::RowSample;
use crate::planning::history::status::StatusColumn;

/// A column's title, for messages.
pub fn title(sheet: &Sheet, column: usize) -> String {
    quoted(&sheet.header()[column])
}

/// A history's columns, with the roles that they have been given so far.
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
            let Some(name) = role.choice(options) else { continue };
            let Some(column) = sheet.column(name)? else { continue };
            if let Some(other) = roles[column].replace(role) {
                let [first, second] = [other, role].map(|role| options.wording.name(role.key()));
                let cause = format!("the column {} is given two jobs", title(sheet, column));
                return Err(sheet.problem_in_header(cause, format!("name different columns with {first} and {second}")));
            }
        }
        for &column in &ignored {
            roles[column].get_or_insert(Role::Other);
        }
        let mut filters: Vec<(usize, Vec<String>)> = Vec::new();
        for filter in &options.filters {
            let Some(column) = find(&filter.column)? else { continue };
            let value = names::composed(&filter.value).into_owned();
            match filters.iter_mut().find(|(filtered, _)| *filtered == column) {
                Some((_, values)) => values.push(value),
                None => filters.push((column, vec![value])),
            }
        }
        let titles = sheet.header().iter().map(|title| Title::new(title)).collect();
        let sample = RowSample::of(sheet)?;
        Ok(Self { sheet, options, content, titles, sample, filters, roles, ignored, runners_up: Vec::new() })
    }

    /// The column that has this role.
    pub fn with(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&given| given == Some(role))
    }

    /// The columns that have no role yet.
    pub fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.roles.len()).filter(|&column| self.roles[column].is_none())
    }

    /// True if the user named a column for this role.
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
        let mut candidates: Vec<(Candidate, usize)> =
            self.free().filter_map(|column| Some((self.candidate(role, column)?, column))).collect();
        candidates.sort_unstable();
        let Some(&(best, best_column)) = candidates.first() else { return Ok(()) };
        self.roles[best_column] = Some(role);
        let Some(&(second, second_column)) = candidates.get(1) else { return Ok(()) };
        if second == best && best.is_exact() {
            // Refuses two columns of one name.
            self.sheet.column(&names::key(&self.sheet.header()[best_column]))?;
        }
        // A last resort is worth a mention only if the chosen column is one too.
        if !second.is_last_resort() || best.is_last_resort() {
            self.runners_up.push((role, second_column));
        }
        Ok(())
    }

    /// How well a column suits a role, by its title and its cells.
    fn candidate(&self, role: Role, column: usize) -> Option<Candidate> {
        match role {
            Role::Store if self.holds_order_numbers(column) => None,
            Role::Store => self.key_candidate(column, Title::as_store),
            Role::Product => self.key_candidate(column, Title::as_product),
            Role::Period => self.period_candidate(column),
            Role::Units => self.units_candidate(column),
            Role::Other => None,
        }
    }

    /// Shopify's orders have `#1001` under `Name`.
    fn holds_order_numbers(&self, column: usize) -> bool {
        let never_recurs = || self.with(Role::Period).is_some_and(|period| self.sample.determines(column, period));
        self.titles[column].may_name_buyer()
            && self.sample.cells(column).next().is_some_and(|cell| cell.starts_with('#'))
            && (self.transaction_column().is_some() || never_recurs())
    }

    fn key_candidate(&self, column: usize, as_role: fn(&Title) -> Option<Match>) -> Option<Candidate> {
        let title = &self.titles[column];
        // `Items` over numbers is a count.
        let as_plural = || as_role(&title.singular()?).filter(|_| !self.sample.has_numbers(column));
        let found = as_role(title).or_else(as_plural)?;
        let evidence = if self.is_incomplete(column) { Evidence::doubted(found) } else { Evidence::of(found) };
        Some(Candidate::Suitable(evidence))
    }

    fn period_candidate(&self, column: usize) -> Option<Candidate> {
        let (title, sample) = (&self.titles[column], &self.sample);
        if let Some(found) = title.as_period() {
            return self.checked(column, Evidence::of(found), sample.has_periods(column));
        }
        let is_plural = title.singular().is_some_and(|singular| singular.as_period().is_some());
        let evidence = if is_plural && sample.has_periods(column) && sample.runs_in_order(column) {
            if self.is_incomplete(column) { Evidence::IncompletePlural } else { Evidence::Plural }
        } else if sample.has_dates(column) {
            if self.is_incomplete(column) { Evidence::IncompleteDates } else { Evidence::Dates }
        } else if title.is_year() && sample.has_periods(column) {
            Evidence::Year
        } else {
            return None;
        };
        Some(Candidate::Suitable(evidence))
    }

    fn units_candidate(&self, column: usize) -> Option<Candidate> {
        let title = &self.titles[column];
        if self.content == ValueKind::InStock && StatusColumn::named(&self.sheet.header()[column]).is_some() {
            return Some(Candidate::Suitable(Evidence::Title(Match::Title(Preference::FIRST))));
        }
        if title.may_count_other_things() {
            return self.has_values(column).then_some(Candidate::Suitable(Evidence::OtherCount));
        }
        let found = title.as_units()?;
        let is_money = found.is_weak() && figures::look_like_money(&self.sample, column);
        let evidence = if is_money { Evidence::doubted(found) } else { Evidence::of(found) };
        self.checked(column, evidence, self.has_values(column))
    }

    /// Unsuitable cells rule a column out, unless its title is a usual one.
    fn checked(&self, column: usize, evidence: Evidence, has_suitable_cells: bool) -> Option<Candidate> {
        if has_suitable_cells {
            Some(Candidate::Suitable(evidence))
        } else {
            self.titles[column].is_usual().then_some(Candidate::Unsuitable(evidence))
        }
    }

    /// True if it has many blanks, other than those of a pivot table.
    fn is_incomplete(&self, column: usize) -> bool {
        self.sample.has_many_blanks(column) && !self.sample.is_named_once_per_block(column)
    }

    /// Takes these columns out of the search for a store, a product, a period and units.
    pub fn set_aside(&mut self, columns: impl IntoIterator<Item = usize>) {
        for column in columns {
            self.roles[column] = Some(Role::Other);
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
        let unit = self.titles[column].time_unit();
        let year = self.take_year();
        let is_month = |&column: &usize| self.titles[column].time_unit() == Some(TimeUnit::Month);
        let month = self.free().find(is_month).filter(|_| year.is_some() && unit == Some(TimeUnit::Day));
        self.set_aside(month);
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
        self.set_aside(statuses.iter().map(|&(column, _)| column));
        statuses
    }

    pub fn has_orders(&self) -> bool {
        self.free().any(|column| self.titles[column].is_order())
    }

    /// A column of receipt numbers or times of day, which suggests that each row is one transaction.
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

    /// True if a column may give the number or the kind of the invoice that each row is from.
    pub fn has_documents(&self) -> bool {
        let is_kind = |cell: &str| words::DOCUMENT_CELLS.contains(&names::key(cell));
        self.free()
            .any(|column| self.titles[column].is_document() || self.sample.cells(column).next().is_some_and(is_kind))
    }

    /// Says where another column could have done a role.
    pub fn note_choices(&self, notes: &mut Notes) {
        for &(role, second) in self.runners_up.iter().filter(|&&(_, second)| self.roles[second].is_none()) {
            let Some(first) = self.with(role) else { continue };
            let rival = &self.titles[second];
            let chosen = self.titles[first].as_units();
            let is_close = rival.may_count_other_things() || rival.as_units() == chosen;
            let is_sure = chosen.is_none_or(Match::is_exact);
            let severity = if role == Role::Units && is_close && !is_sure { Severity::Warning } else { Severity::Info };
            let [first, second] = [first, second].map(|column| title(self.sheet, column));
            let setting = self.options.wording.name(role.key());
            let text = format!("used the column {first}, not {second}; {setting} chooses another");
            notes.push(self.sheet.path(), severity, text);
        }
    }
}
