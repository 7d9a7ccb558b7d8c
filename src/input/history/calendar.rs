//! A history's calendar, when its dates could be read in two ways.

use std::collections::HashSet;
use std::path::Path;

use super::layout::Layout;
use super::register::Register;
use crate::input::period::{self, Calendar, DateOrder, Unplaced};
use crate::input::{Notes, Problem, quoted};

pub fn settle(labels: &Register, layout: &Layout, path: &Path, notes: &mut Notes) -> Result<Calendar, Problem> {
    let refuse = |unplaced: Unplaced| {
        let fix = "write every period alike: a whole number, a date with its year like 2024-03-31, or a week like 2024-W13; \
                   or check --period-column and --date-order, and pass --ignore-column year if weeks do not start again each year";
        Problem::new(unplaced.cause, fix).at(path, labels.lines[unplaced.label])
    };
    if labels
        .texts
        .iter()
        .any(|label| label[period::without_time(label).len()..].contains(|digit| ('1'..='9').contains(&digit)))
    {
        notes.add(path, "times of day were ignored, so a period is at least a day");
    }
    let read = |order| Calendar::new(&labels.texts, order);
    if let Some(order) = layout.date_order {
        return read(order).map_err(refuse);
    }
    let (day_first, month_first) = match (read(DateOrder::Dmy), read(DateOrder::Mdy)) {
        (Ok(day_first), Ok(month_first)) if day_first != month_first => (day_first, month_first),
        (Ok(only), _) | (_, Ok(only)) => return Ok(only),
        (Err(a), Err(b)) => return Err(refuse(if a.label >= b.label { a } else { b })),
    };
    let fix = "pass --date-order dmy or --date-order mdy";
    let cause = format!("dates like {} are ambiguous: the day or the month could come first", quoted(&labels.texts[0]));
    // Means, deviations and correlation do not depend on when the periods fall, unless gaps count as zeros.
    let distinct = |calendar: &Calendar| calendar.places.iter().collect::<HashSet<_>>().len();
    if (layout.missing_as_zero && day_first.length != month_first.length)
        || distinct(&day_first) != distinct(&month_first)
    {
        return Err(Problem::new(cause, fix).at(path, labels.lines[0]));
    }
    let (first, calendar) =
        if day_first.length <= month_first.length { ("day", day_first) } else { ("month", month_first) };
    notes.add(path, format_args!("{cause}. The fitted figures are the same either way; the other notes put the {first} first. To settle it, {fix}"));
    Ok(calendar)
}
