//! What a reader should know before trusting the results.

use crate::design::Factor;
use crate::diagnostics::counted;
use crate::experiment::{ResultRow, Results};
use crate::model::Policy;

/// A cost is far above its upper bound if all of its confidence interval exceeds this multiple of it.
const FAR_ABOVE_BOUND: f64 = 1.25;
/// The share of the unmet demand that a target allows, by which a fill rate may miss it.
const TARGET_ALLOWANCE: f64 = 0.2;

pub fn of(results: &Results) -> impl Iterator<Item = String> {
    let caution = |applies: fn(&ResultRow) -> bool, what: &str| {
        let mut rows = results.rows.iter().filter(|row| applies(row));
        let first = rows.next()?.case.number;
        let others = match rows.count() {
            0 => String::new(),
            count => format!(" and {}", counted(count, "other")),
        };
        Some(format!("system {first}{others}: {what}"))
    };
    let cautions = [
        caution(
            |ResultRow { summary, .. }| summary.settled && summary.cost.half_width.is_none(),
            "the runs are too short to give an interval, so it is left empty; raise periods or replications",
        ),
        caution(
            |ResultRow { summary, .. }| !summary.settled,
            "the runs did not settle, so there is no interval and the figures depend on their length. Stock may pile up \
             without end at a retailer whose mean demand is tiny beside its deviation, or whose holding cost is the lowest",
        ),
        caution(
            is_far_above_upper_bound,
            "cost is far above upper_bound, which holds only while no retailer is above its own base stock; \
             policy = \"tuned\" or \"decentralized\" may do better",
        ),
        caution(
            |ResultRow { summary, .. }| summary.fill_rate.is_none(),
            "the runs are from an older journal, which did not record fill_rate; compute them again with --fresh",
        ),
        caution(
            misses_its_target,
            "fill_rate is far from target_fill_rate. A given base_stock or cover_periods is kept whatever the target, \
             and whole units or large orders may leave no way to meet it exactly",
        ),
    ];
    cautions.into_iter().flatten()
}

fn is_far_above_upper_bound(ResultRow { summary, case, .. }: &ResultRow) -> bool {
    // A base stock that the user chose, or a spreadsheet's, needs no such explanation.
    let has_given_base_stock = case.cell(Factor::BaseStock).number().is_some();
    if has_given_base_stock || !case.choice::<Policy>(Factor::Policy).traits().uses_costs {
        return false;
    }
    let (Some(bounds), Some(half_width)) = (summary.bounds, summary.cost.half_width) else {
        return false;
    };
    summary.cost.mean - half_width > FAR_ABOVE_BOUND * bounds.upper + 1e-6
}

/// The search that aimed at the target had noise of its own, hence the wide allowance.
fn misses_its_target(row: &ResultRow) -> bool {
    let (Some(target), Some(found)) = (row.case.number(Factor::TargetFillRate), row.summary.fill_rate) else {
        return false;
    };
    (found.mean - target).abs() > TARGET_ALLOWANCE * (1.0 - target) + 2.0 * found.half_width.unwrap_or(f64::INFINITY)
}
