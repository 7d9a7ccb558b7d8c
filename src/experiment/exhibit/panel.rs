//! One of a figure's pairs of axes.

use std::collections::HashSet;

use super::keys::{column_named, columns, design_column, optional_text};
use super::{FigureKind, RowFilter};
use crate::chart::Scale;
use crate::design::Case;
use crate::diagnostics::{Problem, quoted};
use crate::experiment::Column;
use crate::files::document::Item;

/// More than these cannot be told apart on a page.
const MAX_SERIES: usize = 12;
const MAX_CATEGORIES: usize = 100;

#[derive(Clone, Debug)]
pub struct Panel {
    pub title: Option<String>,
    /// A profile has none, because it ranks the systems.
    pub x: Option<Column>,
    pub y: Vec<Column>,
    pub y_label: Option<String>,
    pub x_scale: Scale,
    pub y_scale: Scale,
    /// Each combination of these columns' levels has its own line or bars.
    pub series: Vec<Column>,
    pub filter: RowFilter,
}

/// What a panel may set, or its figure for all of them.
#[derive(Clone, Copy, Default)]
pub struct PanelKeys<'a> {
    pub x: Option<&'a Item>,
    y: Option<&'a Item>,
    y_label: Option<&'a Item>,
    x_scale: Option<&'a Item>,
    y_scale: Option<&'a Item>,
    pub series: Option<&'a Item>,
    filter: Option<&'a Item>,
}

impl<'a> PanelKeys<'a> {
    pub fn new([x, y, y_label, x_scale, y_scale, series, filter]: [Option<&'a Item>; 7]) -> Self {
        Self { x, y, y_label, x_scale, y_scale, series, filter }
    }
}

impl Panel {
    /// A member of `panel`. What it leaves out, it takes from the keys that its figure `shared`.
    pub fn parse(panel: &Item, kind: FigureKind, shared: PanelKeys, cases: &[Case]) -> Result<Self, Problem> {
        let [title, own @ ..] = panel.only(["title", "x", "y", "y_label", "x_scale", "y_scale", "series", "where"])?;
        let title = optional_text(title)?;
        let untitled = Self::of_keys(panel, kind, PanelKeys::new(own), shared, cases)?;
        Ok(Self { title, ..untitled })
    }

    pub fn of_keys(
        panel: &Item,
        kind: FigureKind,
        own: PanelKeys,
        shared: PanelKeys,
        cases: &[Case],
    ) -> Result<Self, Problem> {
        let x = match own.x.or(shared.x) {
            Some(x) => Some(design_column(x, x.text()?)?),
            None if kind == FigureKind::Profile => None,
            None => return Err(panel.missing_key("x")),
        };
        let x_scale = own.x_scale.or(shared.x_scale);
        let y = own.y.or(shared.y).ok_or_else(|| panel.missing_key("y"))?;
        let parsed = Self {
            title: None,
            x,
            y: columns(y, numeric_column)?,
            y_label: optional_text(own.y_label.or(shared.y_label))?,
            x_scale: x_scale.map_or(Ok(Scale::Linear), Item::choice)?,
            y_scale: own.y_scale.or(shared.y_scale).map_or(Ok(Scale::Linear), Item::choice)?,
            series: own.series.or(shared.series).map_or(Ok(Vec::new()), |series| columns(series, design_column))?,
            filter: RowFilter::default().narrowed(shared.filter)?.narrowed(own.filter)?,
        };
        if let Some(scale) = x_scale
            && parsed.x_scale == Scale::Log
            && parsed.has_categories(kind)
        {
            let cause = "x cannot be logarithmic, because bars and named levels are spaced evenly";
            return Err(scale.problem(cause, "remove x_scale, or draw lines against a numeric factor"));
        }
        parsed.check_size(panel, kind, cases)?;
        Ok(parsed)
    }

    fn check_size(&self, panel: &Item, kind: FigureKind, cases: &[Case]) -> Result<(), Problem> {
        let combinations_of = |columns: &[Column]| {
            let mut combinations: HashSet<Vec<String>> = HashSet::new();
            for &case in cases {
                if self.filter.passes(|column| column.design_cell(case)) {
                    combinations.insert(columns.iter().map(|column| column.design_cell(case).to_string()).collect());
                }
            }
            combinations.len()
        };
        if combinations_of(&self.series) * self.y.len() > MAX_SERIES {
            let cause = format!("the chart has more than the limit of {MAX_SERIES} series");
            return Err(panel.problem(cause, "narrow it with `where`, or use panels"));
        }
        if let Some(x) = self.x
            && self.has_categories(kind)
            && combinations_of(&[x]) > MAX_CATEGORIES
        {
            let cause = format!("{} has more than the limit of {MAX_CATEGORIES} levels to label", x.name());
            return Err(panel.problem(cause, "narrow the chart with `where`, or draw lines"));
        }
        Ok(())
    }

    /// Whether the levels of `x` are spaced evenly and labelled one by one.
    pub fn has_categories(&self, kind: FigureKind) -> bool {
        self.x.is_some_and(|x| kind == FigureKind::Bars || !x.is_number())
    }

    /// The columns that pick its rows and tell them apart.
    pub fn design_columns(&self) -> Vec<Column> {
        self.x.into_iter().chain(self.series.clone()).chain(self.filter.columns()).collect()
    }
}

fn numeric_column(item: &Item, name: &str) -> Result<Column, Problem> {
    let column = column_named(item, name)?;
    if !column.is_number() {
        let cause = format!("{} is not a number, and cannot be charted", quoted(name));
        return Err(item.problem(cause, "use it as `x` or `series`"));
    }
    Ok(column)
}
