//! `review.html`: today's orders as one page that a buyer can check, print and sign.
//!
//! It has no script, and refers to no other file. Each of its lists has a limit, and says what it leaves out.

mod arithmetic;
mod cards;
mod caveats;
mod flagged;
mod html;
mod orders;
mod overview;
mod wording;

use self::cards::Cards;
use self::html::Text;
use self::wording::Wording;
use crate::diagnostics::Note;
use crate::files::text;
use crate::planning::today::Replenishment;

pub const NAME: &str = "review.html";
const STYLE: &str = include_str!("style.css");

/// For what was `decided` under these `settings`, with these `notes`.
pub fn render(decided: &Replenishment, settings: &text::Text, notes: &[Note]) -> String {
    let wording = Wording::of(decided.calendar());
    let cards = Cards::of(decided, wording);
    let sections = [
        overview::section(decided, &settings.path),
        caveats::assumptions(settings),
        caveats::warnings(notes),
        caveats::effects(&decided.effects),
        flagged::section(decided, &cards, wording),
        orders::section(decided, &cards, wording),
    ];
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Orders for {}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{}</body>\n</html>\n",
        Text::name(&decided.period),
        sections.concat()
    )
}
