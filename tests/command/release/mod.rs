//! What was written against a release, or stored with it, still works. Each release has a folder.

mod v0_1;
mod v0_2;

use serde_json::Value;

/// The first difference between two CSV files, ignoring columns that have been added at the end.
fn first_difference(now: &str, then: &str) -> Option<String> {
    let (lines_now, lines_then) = (now.lines().count(), then.lines().count());
    if lines_now != lines_then {
        return Some(format!("{lines_now} lines were {lines_then}"));
    }
    let extends = |now: &str, then: &str| now == then || now.starts_with(&format!("{then},"));
    let (now, then) = now.lines().zip(then.lines()).find(|(now, then)| !extends(now, then))?;
    Some(format!("{now}\nwas\n{then}"))
}

/// Each line is as it was, apart from columns that have been added at its end.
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
