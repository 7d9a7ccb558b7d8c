//! How a figure draws its rows.

use crate::model::Choice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FigureKind {
    Lines,
    Bars,
    /// As the paper's Figure 1: the rows sorted by the `y` columns, each divided by its maximum.
    Profile,
}

impl Choice for FigureKind {
    const NAMES: &[&str] = &["lines", "bars", "profile"];
    const ALL: &[Self] = &[Self::Lines, Self::Bars, Self::Profile];
}
