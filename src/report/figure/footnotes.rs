//! What a reader must know of how a figure's values were made.

use std::collections::{BTreeMap, BTreeSet};

use super::{Record, Shown, profile};
use crate::chart::{Plot, Provenance};
use crate::design::{Cell, Factor};
use crate::diagnostics::counted;
use crate::experiment::Column;
use crate::experiment::exhibit::{Figure, FigureKind, Overlay};

/// `counts` are the numbers of systems behind our points.
pub fn of(figure: &Figure, panels: &[Shown], plots: &[Plot], counts: &[usize]) -> Vec<String> {
    let divisors = (figure.kind == FigureKind::Profile).then(|| profile::divisors(&panels[0])).flatten();
    let reading: Vec<String> = [means(counts), whiskers(plots), divisors].into_iter().flatten().collect();
    let mismatch = figure.published_systems().and_then(|systems| mismatch(panels, systems));
    [method(panels), figure.note.clone(), Some(reading.join(" ")), mismatch].into_iter().flatten().collect()
}

fn method(panels: &[Shown]) -> Option<String> {
    let is_simulated =
        |shown: &&Shown| shown.panel.y.iter().any(|y| matches!(y, Column::Mean(_) | Column::Interval(_)));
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

fn means(counts: &[usize]) -> Option<String> {
    let (fewest, most) = (counts.iter().min()?, counts.iter().max().filter(|&&most| most > 1)?);
    let range = if fewest == most { most.to_string() } else { format!("{fewest} to {most}") };
    Some(format!("Each of crossdock's values is the mean of {range} systems."))
}

fn whiskers(plots: &[Plot]) -> Option<String> {
    let ours = plots.iter().flat_map(|plot| &plot.series).filter(|series| series.provenance == Provenance::Crossdock);
    let points = ours.flat_map(|series| &series.points);
    let some_lack = points.clone().any(|point| point.half_width.is_none());
    let caveat = if some_lack { "; a value without one has no interval" } else { "" };
    points.into_iter().any(|point| point.half_width.is_some()).then(|| format!("Whiskers are 95% intervals{caveat}."))
}

/// Says so if our values come from other systems than the published ones beside them. It goes by the number of
/// systems behind each point and the levels that each factor takes, so that one misprinted level raises no alarm.
fn mismatch(panels: &[Shown], systems: &Overlay) -> Option<String> {
    let (mut ours, mut theirs, mut uneven) = (Vec::new(), Vec::new(), None);
    for shown in panels {
        let panel = shown.panel;
        let keys: Vec<Column> = panel.x.iter().chain(&panel.series).copied().filter(|&key| systems.has(key)).collect();
        let unknown: Vec<Column> = panel.series.iter().copied().filter(|&key| !systems.has(key)).collect();
        let published: Vec<Record> = systems.rows(panel).into_iter().map(Record::Published).collect();
        let our_points = by_levels(&shown.ours, &keys);
        for (point, published) in by_levels(&published, &keys) {
            // Several of our series may stand beside one published point.
            for records in our_points.get(&point).into_iter().flat_map(|all| by_levels(all, &unknown).into_values()) {
                uneven = uneven.or((records.len() != published.len()).then_some((records.len(), published.len())));
                ours.extend(records);
                theirs.extend(&published);
            }
        }
    }
    let levels =
        |records: &[Record], factor| by_levels(records, &[Column::Factor(factor)]).into_keys().collect::<Vec<_>>();
    let is_given = |factor: Factor| theirs.iter().any(|row: &Record| row.cell(Column::Factor(factor)) != Cell::Empty);
    // A published base stock is usually a result.
    let differs = |&factor: &Factor| {
        factor != Factor::BaseStock && is_given(factor) && levels(&ours, factor) != levels(&theirs, factor)
    };
    let factors: Vec<&str> = Factor::ALL.into_iter().filter(differs).map(Factor::name).collect();
    let how = match uneven {
        _ if !factors.is_empty() => format!("the levels of {} differ", factors.join(" and ")),
        Some((ours, theirs)) => format!("{} against {theirs}", counted(ours, "system")),
        None => return None,
    };
    Some(format!("Caution: crossdock's values and the published ones come from different systems ({how})."))
}

fn by_levels<'a>(records: &[Record<'a>], columns: &[Column]) -> BTreeMap<Vec<String>, Vec<Record<'a>>> {
    let mut groups: BTreeMap<Vec<String>, Vec<Record>> = BTreeMap::new();
    for &record in records {
        groups.entry(columns.iter().map(|&column| record.cell(column).to_string()).collect()).or_default().push(record);
    }
    groups
}
