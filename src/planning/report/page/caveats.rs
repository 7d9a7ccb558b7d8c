//! What may make every order wrong: the assumptions that nobody has checked, the run's warnings, and the
//! fitted effects.

use super::html::{self, Text};
use crate::diagnostics::{Note, Severity, counted};
use crate::files::text;

/// What `fit` starts its comment with, on a value that it had to assume.
const DEFAULT_COMMENT: &str = "# DEFAULT";
const MAX_ITEMS: usize = 50;

pub fn assumptions(settings: &text::Text) -> String {
    let item = |line: &str| {
        let (assignment, comment) = line.split_once(DEFAULT_COMMENT)?;
        let assignment = assignment.trim();
        let meaning = comment.split_once(':').map_or("", |(_, meaning)| meaning.trim());
        let is_in_force = assignment.contains('=') && !assignment.starts_with('#');
        is_in_force.then(|| format!("<li><code>{}</code> {}</li>\n", Text::name(assignment), Text::sentence(meaning)))
    };
    let items: Vec<String> = settings.content.lines().filter_map(item).collect();
    let advice =
        "<p>These are not from your data. Put your own values in the settings file, and delete the marks.</p>\n";
    section("assumptions", "Assumptions still marked DEFAULT", advice, &items)
}

pub fn warnings(notes: &[Note]) -> String {
    let item = |note: &Note| {
        // The folder is left out, because the page may be sent to others.
        let file = note.file.file_name().unwrap_or_default().to_string_lossy();
        format!(
            "<li><code>{}</code> {}</li>\n",
            Text::name(&file),
            with_italics(&Text::sentence(&note.text).to_string())
        )
    };
    let items: Vec<String> = notes.iter().filter(|note| note.severity != Severity::Info).map(item).collect();
    section("warnings", "Warnings", "", &items)
}

/// What the forecast takes promotions, prices and the like to do.
pub fn effects(effects: &[String]) -> String {
    let item = |effect: &String| format!("<li>{}</li>\n", with_italics(&Text::sentence(effect).to_string()));
    section("effects", "Fitted effects on sales", "", &effects.iter().map(item).collect::<Vec<_>>())
}

/// A message quotes names between backticks, which read better in italics.
fn with_italics(escaped: &str) -> String {
    let parts: Vec<&str> = escaped.split('`').collect();
    if parts.len().is_multiple_of(2) {
        return escaped.into();
    }
    let part = |(index, part): (usize, &&str)| if index % 2 == 1 { format!("<i>{part}</i>") } else { part.to_string() };
    parts.iter().enumerate().map(part).collect()
}

fn section(id: &str, title: &str, introduction: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    let (shown, rest) = items.split_at(items.len().min(MAX_ITEMS));
    let omission =
        if rest.is_empty() { String::new() } else { html::omission(&format!("And {}.", counted(rest.len(), "other"))) };
    format!(
        "<section id=\"{id}\" class=\"caveats\">\n<h2>{title}</h2>\n{introduction}<ul>\n{}</ul>\n{omission}</section>\n",
        shown.concat()
    )
}
