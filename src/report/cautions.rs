//! What a reader should know before trusting the results.

use crate::experiment::Results;
use crate::input::counted;
use crate::simulation::Summary;

pub fn of(results: &Results) -> impl Iterator<Item = String> {
    let caution = |applies: fn(&Summary) -> bool, what: &str| {
        let mut rows = results.rows.iter().filter(|row| applies(&row.summary));
        let first = rows.next()?.case.number;
        let others =
            Some(rows.count()).filter(|&count| count > 0).map(|count| format!(" and {}", counted(count, "other")));
        Some(format!("system {first}{}: {what}", others.unwrap_or_default()))
    };
    let cautions = [
        caution(
            |summary| summary.settled && summary.cost.half_width.is_none(),
            "the runs are too short to give an interval, so it is left empty; raise periods or replications",
        ),
        caution(
            |summary| !summary.settled,
            "the runs did not settle, so there is no interval and the figures depend on their length. Stock may pile up \
             without end at a retailer whose mean demand is tiny beside its deviation, or whose holding cost is the lowest",
        ),
        caution(
            |summary| {
                summary.bounds.is_some_and(|bounds| {
                    summary.cost.mean - summary.cost.half_width.unwrap_or(f64::INFINITY) > 1.25 * bounds.upper + 1e-6
                })
            },
            "cost is far above upper_bound, which holds only while no retailer is above its own base stock; \
             policy = \"decentralized\" may do better",
        ),
    ];
    cautions.into_iter().flatten()
}
