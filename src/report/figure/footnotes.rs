//! What a reader must know of how a figure's values were made.

use std::collections::{BTreeMap, BTreeSet};

use super::profile;
use super::rows::{FigureRow, PanelRows};
use crate::chart::{Plot, Provenance};
use crate::design::{Cell, Factor};
use crate::diagnostics::counted;
use crate::experiment::Column;
use crate::experiment::exhibit::{Figure, FigureKind, Overlay};

pub fn of(figure: &Figure, panels: &[PanelRows], plots: &[Plot], systems_per_point: &[usize]) -> Vec<String> {
    let divisors = if figure.kind == FigureKind::Profile { profile::divisors(&panels[0]) } else { None };
    let how_to_read: Vec<String> =
        [means(systems_per_point), whiskers(plots), divisors].into_iter().flatten().collect();
    let mismatch = figure.published_systems().and_then(|systems| mismatch(panels, systems));
    [method(panels), figure.note.clone(), Some(how_to_read.join(" ")), mismatch].into_iter().flatten().collect()
}

fn method(panels: &[PanelRows]) -> Option<String> {
    let is_simulated =
        |shown: &&PanelRows| shown.panel.y.iter().any(|y| matches!(y, Column::Mean(_) | Column::Interval(_)));
    let rows = || panels.iter().filter(is_simulated).flat_map(|shown| &shown.ours);
    let first = rows().next()?;
    let estimators: BTreeSet<String> =
        rows().map(|row| row.cell(Column::Factor(Factor::Estimator)).to_string()).collect();
    let count = |column, noun| counted(first.cell(column).number().unwrap_or(0.0) as usize, noun);
    Some(format!(
        "crossdock simulated each system for {} of {}, from seed {}, with the {} estimator.",
        count(Column::Replications, "run"),
        count(Column::Periods, "period"),
        first.cell(Column::Seed),
        Vec::from_iter(estimators).join(" or the "),
    ))
}

fn means(systems_per_point: &[usize]) -> Option<String> {
    let fewest = *systems_per_point.iter().min()?;
    let most = *systems_per_point.iter().max()?;
    if most <= 1 {
        return None;
    }
    let range = if fewest == most { most.to_string() } else { format!("{fewest} to {most}") };
    Some(format!("Each of crossdock's values is the mean of {range} systems."))
}

fn whiskers(plots: &[Plot]) -> Option<String> {
    let ours = plots.iter().flat_map(|plot| &plot.series).filter(|series| series.provenance == Provenance::Crossdock);
    let has_interval: Vec<bool> =
        ours.flat_map(|series| &series.points).map(|point| point.half_width.is_some()).collect();
    let caveat = if has_interval.contains(&false) { "; a value without one has no interval" } else { "" };
    has_interval.contains(&true).then(|| format!("Whiskers are 95% intervals{caveat}."))
}

/// Says so if our values come from other systems than the published ones beside them. It goes by the number of
/// systems behind each point and the levels that each factor takes, so that one misprinted level raises no alarm.
fn mismatch(panels: &[PanelRows], systems: &Overlay) -> Option<String> {
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    let mut unequal_counts = None;
    for shown in panels {
        let panel = shown.panel;
        let keys: Vec<Column> = panel.x.iter().chain(&panel.series).copied().filter(|&key| systems.has(key)).collect();
        let unknown: Vec<Column> = panel.series.iter().copied().filter(|&key| !systems.has(key)).collect();
        let published: Vec<FigureRow> = systems.rows(panel).into_iter().map(FigureRow::Published).collect();
        let our_points = by_levels(&shown.ours, &keys);
        for (point, published) in by_levels(&published, &keys) {
            // Several of our series may stand beside one published point.
            for rows in our_points.get(&point).into_iter().flat_map(|all| by_levels(all, &unknown).into_values()) {
                if rows.len() != published.len() {
                    unequal_counts.get_or_insert((rows.len(), published.len()));
                }
                ours.extend(rows);
                theirs.extend(&published);
            }
        }
    }
    let levels =
        |rows: &[FigureRow], factor| by_levels(rows, &[Column::Factor(factor)]).into_keys().collect::<Vec<_>>();
    let is_given =
        |factor: Factor| theirs.iter().any(|row: &FigureRow| row.cell(Column::Factor(factor)) != Cell::Empty);
    // A published base stock is usually a result.
    let differs = |&factor: &Factor| {
        factor != Factor::BaseStock && is_given(factor) && levels(&ours, factor) != levels(&theirs, factor)
    };
    let factors: Vec<&str> = Factor::ALL.into_iter().filter(differs).map(Factor::name).collect();
    let how = match unequal_counts {
        _ if !factors.is_empty() => format!("the levels of {} differ", factors.join(" and ")),
        Some((ours, theirs)) => format!("{} against {theirs}", counted(ours, "system")),
        None => return None,
    };
    Some(format!("Caution: crossdock's values and the published ones come from different systems ({how})."))
}

fn by_levels<'a>(rows: &[FigureRow<'a>], columns: &[Column]) -> BTreeMap<Vec<String>, Vec<FigureRow<'a>>> {
    let mut groups: BTreeMap<Vec<String>, Vec<FigureRow>> = BTreeMap::new();
    for &row in rows {
        let levels = columns.iter().map(|&column| row.cell(column).to_string()).collect();
        groups.entry(levels).or_default().push(row);
    }
    groups
}
