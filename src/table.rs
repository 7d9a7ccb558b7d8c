//! A finished table, and the formats that it is written in.

use crate::files::escape;
use crate::model::Choice;

/// The precision of each estimate in a results file.
pub const SIGNIFICANT_DIGITS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Csv,
    Latex,
    Markdown,
}

impl Choice for Format {
    const NAMES: &[&str] = &["csv", "latex", "markdown"];
    const ALL: &[Self] = &[Self::Csv, Self::Latex, Self::Markdown];
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Latex => "tex",
            Self::Markdown => "md",
        }
    }
}

/// A table's cells as plain text, which is escaped only when it is encoded.
pub struct Grid {
    pub columns: Vec<(String, Content)>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// Aligned left, and escaped, since it may be a user's.
    Text,
    /// Aligned right. No user's text goes here.
    Numbers,
}

impl Grid {
    pub fn new(columns: &[(&str, Content)], rows: Vec<Vec<String>>) -> Self {
        Self { columns: columns.iter().map(|&(title, content)| (title.into(), content)).collect(), rows }
    }

    pub fn encode(&self, format: Format) -> Vec<u8> {
        match format {
            Format::Csv => escape::csv(self.lines(escape::cell, str::to_owned)),
            Format::Latex => self.latex().into_bytes(),
            Format::Markdown => self.markdown().into_bytes(),
        }
    }

    /// The header and then each row, with each cell passed through the function for its content.
    fn lines(&self, text: fn(&str) -> String, number: fn(&str) -> String) -> impl Iterator<Item = Vec<String>> {
        let header = self.columns.iter().map(|(title, _)| text(title)).collect();
        let cell = move |(cell, (_, content)): (&String, &(String, Content))| match content {
            Content::Text => text(cell),
            Content::Numbers => number(cell),
        };
        let rows = self.rows.iter().map(move |row| row.iter().zip(&self.columns).map(cell).collect());
        [header].into_iter().chain(rows)
    }

    fn alignments(&self, left: &str, right: &str) -> Vec<String> {
        let alignment = |content: Content| match content {
            Content::Text => left.to_owned(),
            Content::Numbers => right.to_owned(),
        };
        self.columns.iter().map(|&(_, content)| alignment(content)).collect()
    }

    pub fn markdown(&self) -> String {
        let mut lines: Vec<Vec<String>> = self.lines(escape::markdown, str::to_owned).collect();
        lines.insert(1, self.alignments("---", "---:"));
        lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
    }

    fn latex(&self) -> String {
        let lines = self.lines(escape::latex, |number| number.replace('-', "$-$"));
        let mut lines = lines.map(|cells| format!("{} \\\\\n", cells.join(" & ")));
        let alignments = self.alignments("l", "r").concat();
        let header = lines.next().unwrap_or_default();
        let body: String = lines.collect();
        format!(
            "% Needs \\usepackage{{booktabs}}.\n\
             \\begin{{tabular}}{{{alignments}}}\n\
             \\toprule\n{header}\
             \\midrule\n{body}\
             \\bottomrule\n\
             \\end{{tabular}}\n"
        )
    }
}

/// The decimals that it takes to write `number` exactly.
pub fn decimals_in(number: f64) -> usize {
    number.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len())
}

/// `number` to this many decimals, with no sign if that leaves zero.
pub fn fixed(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$}");
    let is_zero = !text.contains(|digit| ('1'..='9').contains(&digit));
    if is_zero { text.replace('-', "") } else { text }
}
