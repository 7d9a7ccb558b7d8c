//! Finding the header among the first rows of a file, and the history among a workbook's sheets.

use super::role::Role;
use crate::files::names;
use crate::planning::calendar::ParsedLabel;
use crate::planning::columns::Title;
use crate::planning::history::cell::as_number;
use crate::planning::history::options::Options;

/// Only this many cells of a row are scored, so that a very wide file is quick to open.
const MAX_CELLS: usize = 100;
/// For having both units and a period. A list of stores can have more usual titles than the sales beside it.
const HISTORY_BONUS: usize = 3;
/// For being mostly dates, as with periods across the top.
const DATES_BONUS: usize = 2;
/// A title such as "from … to …" has two dates.
const MIN_DATES: usize = 3;

/// Scores how much a row looks like a history's header: a point for each title that we know, and the bonuses above.
pub fn header_score(options: &Options) -> impl Fn(&[&str]) -> usize + use<> {
    let chosen: Vec<String> = Role::NAMED.iter().filter_map(|role| role.choice(options)).map(names::key).collect();
    move |cells| score(&cells[..cells.len().min(MAX_CELLS)], &chosen)
}

fn score(cells: &[&str], chosen: &[String]) -> usize {
    // A pivot table's header is the row below this.
    if cells.contains(&"Column Labels") {
        return 0;
    }
    // The names of stores and products can hint at a role too, so hints count only in a row with no figures.
    let has_figures = cells.iter().any(|cell| as_number(cell).is_some());
    let is_known = |title: Title| if has_figures { title.is_usual() } else { title.has_role() };
    let is_title = |cell: &str| {
        chosen.contains(&names::key(cell)) || (cell.contains(char::is_alphabetic) && is_known(Title::new(cell)))
    };
    let titles: Vec<Title> = cells.iter().filter(|cell| is_title(cell)).map(|cell| Title::new(cell)).collect();
    let mut score = titles.len();

    let has_units = titles.iter().any(|title| title.as_units().is_some());
    let has_period = titles.iter().any(|title| title.as_period().is_some());
    if has_units && has_period {
        score += HISTORY_BONUS;
    }
    let dates = cells.iter().filter(|cell| is_period_label(cell)).count();
    if dates >= MIN_DATES && dates > cells.len() / 2 {
        score += DATES_BONUS;
    }
    score
}

fn is_period_label(cell: &str) -> bool {
    as_number(cell).is_none() && !matches!(ParsedLabel::in_any_order(cell), None | Some(ParsedLabel::Number(_, None)))
}
