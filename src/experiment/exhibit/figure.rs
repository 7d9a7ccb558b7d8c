//! `[[figure]]`: results charted against a factor.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Filter, Overlay, column_named, columns, design_column, file_name};
use crate::experiment::{Case, Column};
use crate::input::document::Item;
use crate::input::{Notes, Problem, quoted};
use crate::model::Choice;

/// More than these cannot be told apart on a page.
const MOST_PANELS: usize = 12;
const MOST_SERIES: usize = 12;
const MOST_CATEGORIES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lines,
    Bars,
    /// As the paper's Figure 1: the rows sorted by the `y` columns, each divided by its maximum.
    Profile,
}

impl Choice for Kind {
    const NAMES: &[&str] = &["lines", "bars", "profile"];
    const ALL: &[Self] = &[Self::Lines, Self::Bars, Self::Profile];
}

#[derive(Debug)]
pub struct Figure {
    pub name: String,
    pub title: Option<String>,
    pub kind: Kind,
    pub panels: Vec<Panel>,
    pub published: Option<PathBuf>,
    pub overlay: Overlay,
}

/// One pair of axes.
#[derive(Clone, Debug)]
pub struct Panel {
    pub title: Option<String>,
    pub x: Column,
    pub y: Vec<Column>,
    pub y_label: Option<String>,
    /// Each combination of these columns' levels has its own line or bars.
    pub series: Vec<Column>,
    pub filter: Filter,
}

impl Figure {
    pub fn parse(figure: &Item, cases: &[Case], experiment: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        let [name, title, kind, published, panels, shared @ ..] =
            figure.only(["name", "title", "kind", "published", "panel", "x", "y", "y_label", "series", "where"])?;
        let name = file_name(figure, name)?;
        let kind = kind.map_or(Ok(Kind::Lines), Item::choice)?;
        if let (Kind::Profile, Some(extra)) = (kind, shared[0].or(shared[3]).or(published).or(panels)) {
            return Err(extra
                .problem(format!("a profile takes no {}", quoted(&extra.key)), "remove it, or choose another kind"));
        }
        let panels = match panels.map(Item::members).transpose()? {
            None => vec![Panel::parse(figure, kind, [None; 6], shared, cases)?],
            Some(panels) if panels.len() > MOST_PANELS => {
                return Err(
                    figure.problem(format!("the figure has more than the limit of {MOST_PANELS} panels"), "split it")
                );
            }
            Some(panels) => {
                let parse = |panel: &Item| {
                    Panel::parse(
                        panel,
                        kind,
                        panel.only(["title", "x", "y", "y_label", "series", "where"])?,
                        shared,
                        cases,
                    )
                };
                panels.iter().map(parse).collect::<Result<_, _>>()?
            }
        };
        let published =
            published.map(Item::text).transpose()?.map(|path| experiment.parent().unwrap_or(Path::new("")).join(path));
        let overlay = match &published {
            Some(path) if path.exists() => Overlay::read(path, &panels, notes)?,
            Some(path) => {
                notes.add(
                    experiment,
                    format_args!("{name} is drawn without published values, because {} was not found", path.display()),
                );
                Overlay::default()
            }
            None => Overlay::default(),
        };
        Ok(Self { name, title: optional_text(title)?, kind, panels, published, overlay })
    }
}

impl Panel {
    /// What the panel leaves out, it takes from the keys that its figure `shared`.
    fn parse(
        panel: &Item,
        kind: Kind,
        own: [Option<&Item>; 6],
        shared: [Option<&Item>; 5],
        cases: &[Case],
    ) -> Result<Self, Problem> {
        let [title, own @ ..] = own;
        let [x, y, y_label, series] = [0, 1, 2, 3].map(|key| own[key].or(shared[key]));
        let x = match x {
            Some(x) => design_column(x, x.text()?)?,
            None if kind == Kind::Profile => Column::System,
            None => return Err(panel.missing_key("x")),
        };
        let parsed = Self {
            title: optional_text(title)?,
            x,
            y: columns(y.ok_or_else(|| panel.missing_key("y"))?, numeric_column)?,
            y_label: optional_text(y_label)?,
            series: series.map_or(Ok(Vec::new()), |series| columns(series, design_column))?,
            filter: Filter::default().narrowed(shared[4])?.narrowed(own[4])?,
        };
        let count = |columns: &[Column]| {
            let shown = cases.iter().filter(|case| parsed.filter.passes(|column| case.design_cell(column)));
            let levels = shown
                .map(|case| columns.iter().map(|&column| case.design_cell(column).to_string()).collect::<Vec<_>>());
            levels.collect::<HashSet<_>>().len()
        };
        if count(&parsed.series) * parsed.y.len() > MOST_SERIES {
            return Err(panel.problem(
                format!("the chart has more than the limit of {MOST_SERIES} series"),
                "narrow it with `where`, or use panels",
            ));
        } else if parsed.has_categories(kind) && count(&[x]) > MOST_CATEGORIES {
            let cause = format!("{} has more than the limit of {MOST_CATEGORIES} levels to label", x.name());
            return Err(panel.problem(cause, "narrow the chart with `where`, or draw lines"));
        }
        Ok(parsed)
    }

    /// Whether the levels of `x` are spaced evenly and labelled one by one.
    pub fn has_categories(&self, kind: Kind) -> bool {
        kind == Kind::Bars || !self.x.is_number()
    }
}

fn numeric_column(item: &Item, name: &str) -> Result<Column, Problem> {
    let not_a_number = || {
        item.problem(format!("{} is not a number, and cannot be charted", quoted(name)), "use it as `x` or `series`")
    };
    Some(column_named(item, name)?).filter(|column| column.is_number()).ok_or_else(not_a_number)
}

fn optional_text(item: Option<&Item>) -> Result<Option<String>, Problem> {
    item.map(|item| item.text().map(String::from)).transpose()
}
