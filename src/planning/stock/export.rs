//! An open stock file or file of open orders, with the columns and rows that its settings choose.

use std::path::Path;

use super::advice::Advice;
use super::context::Context;
use super::role::Role;
use super::settings::FileSettings;
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::files::cell_errors::column_letters;
use crate::files::names;
use crate::files::sheet::{DecimalSetting, HeaderScore, Row, Sheet};
use crate::files::source::{Opening, Source};
use crate::planning::columns::Title;
use crate::planning::history::passes_filters;

const MAX_MEBIBYTES: u64 = 256;
/// A column with no title of its own is named by its letters, as in `column K`.
const BY_LETTERS: &str = "column ";

pub struct Export<'a> {
    pub sheet: Sheet,
    pub settings: &'a FileSettings,
    pub context: &'a Context<'a>,
    pub advice: Advice,
    titles: Vec<Title>,
    /// Whether each column is free to be guessed at: not ignored, filtered on or given a role.
    is_free: Vec<bool>,
    filters: Vec<(usize, Vec<String>)>,
}

impl<'a> Export<'a> {
    /// The header is the row in which most titles are `expected`, or are named in the settings.
    pub fn open(
        source: Source,
        settings: &'a FileSettings,
        context: &'a Context<'a>,
        expected: fn(&str) -> usize,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let given: Vec<String> = settings.columns.values().flatten().map(|title| names::key(title)).collect();
        let weight = |cell: &&str| expected(cell) + 2 * usize::from(given.contains(&names::key(cell)));
        let score: HeaderScore = &|cells| cells.iter().filter(|cell| !cell.is_empty()).map(weight).sum();
        let advice = Advice::new(context.reader.clone(), settings);
        let how_to_choose = &advice.how_to_choose_sheet();
        let opening = Opening { max_mebibytes: MAX_MEBIBYTES, sheet: settings.sheet.as_deref(), score, how_to_choose };
        let decimal = DecimalSetting { mark: settings.decimal_mark, how_to_set: advice.how_to_set_decimal_mark() };
        let sheet = Sheet::with_header_score(source.open(opening, notes)?, score, decimal)?;

        let titles: Vec<Title> = sheet.header().iter().map(|title| Title::new(title)).collect();
        let is_free = vec![true; titles.len()];
        let mut export = Self { sheet, settings, context, advice, titles, is_free, filters: Vec::new() };
        export.apply_settings()?;
        Ok(export)
    }

    fn apply_settings(&mut self) -> Result<(), Problem> {
        let settings = self.settings;
        for title in &settings.ignored_columns {
            // A column that is to be ignored need not be there.
            for column in self.columns_named(title) {
                self.is_free[column] = false;
            }
        }
        for filter in &settings.filters {
            let column = self.required_column("where", &filter.column)?;
            match self.filters.iter_mut().find(|(other, _)| *other == column) {
                Some((_, values)) => values.push(filter.value.clone()),
                None => self.filters.push((column, vec![filter.value.clone()])),
            }
        }
        let mut taken: Vec<(usize, Role)> = Vec::new();
        for &role in settings.columns.keys() {
            for column in self.given(role)?.unwrap_or_default() {
                if let Some((_, other)) = taken.iter().find(|(other, _)| *other == column) {
                    let cause = format!("`{}` and `{}` both name {}", other.key(), role.key(), self.quoted(column));
                    return Err(self.sheet.problem_in_header(cause, "give each column one meaning"));
                }
                taken.push((column, role));
                self.is_free[column] = false;
            }
        }
        Ok(())
    }

    pub fn path(&self) -> &Path {
        self.sheet.path()
    }

    pub fn title(&self, column: usize) -> &Title {
        &self.titles[column]
    }

    /// What a setting calls the column.
    pub fn name(&self, column: usize) -> String {
        let header = self.sheet.header();
        let is_unique = header.iter().filter(|title| title.eq_ignore_ascii_case(&header[column])).count() == 1;
        if is_unique && !header[column].is_empty() && !header[column].contains(char::is_control) {
            header[column].clone()
        } else {
            format!("{BY_LETTERS}{}", column_letters(column))
        }
    }

    pub fn names(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.name(column)).collect()
    }

    /// For messages.
    pub fn quoted(&self, column: usize) -> String {
        quoted(&self.name(column))
    }

    /// The columns that the settings give for `role`, unless they are silent.
    pub fn given(&self, role: Role) -> Result<Option<Vec<usize>>, Problem> {
        let find = |titles: &Vec<String>| titles.iter().map(|title| self.required_column(role.key(), title)).collect();
        self.settings.columns.get(&role).map(find).transpose()
    }

    /// The columns that have no meaning yet, and whose titles are `wanted`.
    pub fn free(&self, wanted: impl Fn(&Title) -> bool) -> Vec<usize> {
        (0..self.titles.len()).filter(|&column| self.is_free[column] && wanted(&self.titles[column])).collect()
    }

    pub fn take(&mut self, columns: impl IntoIterator<Item = usize>) {
        for column in columns {
            self.is_free[column] = false;
        }
    }

    /// Visits the rows that `where` keeps.
    pub fn each_row(&self, mut visit: impl FnMut(Row) -> Result<(), Problem>) -> Result<(), Problem> {
        self.sheet.each_row(|row| if passes_filters(&row, &self.filters) { visit(row) } else { Ok(()) })
    }

    /// Warns if `where` leaves nothing of a file that has rows, as a mistyped value would.
    pub fn check_filters(&self, notes: &mut Notes) -> Result<(), Problem> {
        let (mut has_rows, mut keeps_rows) = (false, false);
        self.sheet.each_row_while(|row| {
            (has_rows, keeps_rows) = (true, passes_filters(&row, &self.filters));
            Ok(!keeps_rows)
        })?;
        if has_rows && !keeps_rows {
            notes.warn(self.path(), "`where` keeps none of its rows; check the values that it asks for");
        }
        Ok(())
    }

    /// Refuses the header, with the setting that gives `role` the `likeliest` column.
    pub fn unclear(&self, cause: String, role: Role, likeliest: Option<usize>) -> Problem {
        let rename = format!("name the right one `{}`", role.key().trim_end_matches("_column"));
        let fix = match likeliest {
            Some(column) => {
                let setting = self.advice.fix(role.key(), &[self.name(column)], &rename);
                format!("if it is {}, {setting}", self.quoted(column))
            }
            None => format!("check that it is the right file, and {rename}"),
        };
        self.sheet.problem_in_header(cause, fix)
    }

    /// Those with exactly this title, or else with any spelling of it, or else with these letters.
    fn columns_named(&self, name: &str) -> Vec<usize> {
        let header = self.sheet.header();
        let matching = |is_match: &dyn Fn(usize) -> bool| {
            Some((0..header.len()).filter(|&column| is_match(column)).collect::<Vec<_>>()).filter(|it| !it.is_empty())
        };
        let (composed, key) = (names::composed(name), names::key(name));
        matching(&|column| header[column].eq_ignore_ascii_case(&composed))
            .or_else(|| matching(&|column| !key.is_empty() && names::key(&header[column]) == key))
            .or_else(|| matching(&|column| name.strip_prefix(BY_LETTERS) == Some(&column_letters(column))))
            .unwrap_or_default()
    }

    fn required_column(&self, key: &str, name: &str) -> Result<usize, Problem> {
        match self.columns_named(name)[..] {
            [column] => Ok(column),
            [] => {
                let titles: Vec<&str> = self.sheet.header().iter().map(String::as_str).collect();
                let cause = format!("there is no column named {}, which `{key}` asks for", quoted(name));
                Err(self
                    .sheet
                    .problem_in_header(cause, format!("correct `{key}`: {}", names::suggestion(name, &titles))))
            }
            ref several => {
                let cause = format!("more than one column is named {}", quoted(name));
                let choices = listed(several.iter().map(|&column| self.name(column)));
                Err(self.sheet.problem_in_header(cause, format!("in `{key}`, name one of {choices}")))
            }
        }
    }
}
