//! What was written against a release, or stored with it, still works. Each release has a folder.

mod v0_1;
mod v0_2;

use serde_json::Value;

/// These were empty outside the paper's model, where some systems now have a lower bound.
const FILLED_SINCE: [&str; 3] = ["lower_bound", "gap_pct", "gap_pct_ci"];

/// The first difference between two CSV files, ignoring columns that have been added at the end, and new lower bounds.
fn first_difference(now: &str, then: &str) -> Option<String> {
    let (lines_now, lines_then) = (now.lines().count(), then.lines().count());
    if lines_now != lines_then {
        return Some(format!("{lines_now} lines were {lines_then}"));
    }
    let header: Vec<&str> = then.lines().next()?.split(',').collect();
    let bound = header.iter().position(|&title| title == "lower_bound");
    let extends = |now: &str, then: &str| {
        let [now, then] = [now, then].map(|line| line.split(',').collect::<Vec<_>>());
        let had_no_bound = bound.is_some_and(|index| then[index].is_empty());
        let may_be_filled = |index| had_no_bound && header.get(index).is_some_and(|title| FILLED_SINCE.contains(title));
        now.len() >= then.len() && (0..then.len()).all(|index| now[index] == then[index] || may_be_filled(index))
    };
    let (now, then) = now.lines().zip(then.lines()).find(|(now, then)| !extends(now, then))?;
    Some(format!("{now}\nwas\n{then}"))
}

/// Each line is as it was, apart from columns that have been added at its end, and new lower bounds.
#[track_caller]
fn assert_extends(now: &str, then: &str) {
    if let Some(difference) = first_difference(now, then) {
        panic!("{difference}");
    }
}

/// Each key of the stored JSON object has the value that it had, unless it is one of `ignored`.
#[track_caller]
fn assert_keeps_values(now: &str, then: &str, ignored: &[&str]) {
    let now: Value = serde_json::from_str(now).unwrap();
    let then: Value = serde_json::from_str(then).unwrap();
    for (key, value) in then.as_object().unwrap() {
        if !ignored.contains(&key.as_str()) {
            assert_eq!(&now[key], value, "{key}");
        }
    }
}
