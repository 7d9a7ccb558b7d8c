//! The keys that tables and figures share: a name, and lists of columns.

use crate::design::Factor;
use crate::diagnostics::{Problem, quoted};
use crate::experiment::Column;
use crate::files::document::Item;
use crate::files::names;

const MAX_NAME_LENGTH: usize = 100;
/// Windows treats these as devices, whatever their extension.
const DEVICE_NAMES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// An exhibit's name, which becomes a file's and so may not lead anywhere else.
pub fn file_name(exhibit: &Item, name: Option<&Item>) -> Result<String, Problem> {
    let item = name.ok_or_else(|| exhibit.missing_key("name"))?;
    let name = item.text()?;
    let is_plain = |character: char| character.is_alphanumeric() || "_-. ".contains(character);
    let first_part = name.split('.').next().unwrap_or_default().to_lowercase();
    let without_number = first_part.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let is_reserved = first_part == "comparison" || DEVICE_NAMES.contains(&without_number);
    let is_plain_name = name.starts_with(char::is_alphanumeric) && name.chars().all(is_plain);
    if is_plain_name && name.len() <= MAX_NAME_LENGTH && !is_reserved {
        return Ok(name.into());
    }
    let why = if is_reserved { "is reserved" } else { "is not a plain file name" };
    Err(item.problem(
        format!("the name {} {why}", quoted(name)),
        format!("use up to {MAX_NAME_LENGTH} letters, digits, hyphens and underscores, with no folder"),
    ))
}

pub fn optional_text(item: Option<&Item>) -> Result<Option<String>, Problem> {
    item.map(|item| item.text().map(String::from)).transpose()
}

/// The column called `name`, which `item` mentions.
pub fn column_named(item: &Item, name: &str) -> Result<Column, Problem> {
    Column::named(name).ok_or_else(|| {
        let valid: Vec<String> = Column::all().into_iter().map(Column::name).collect();
        let fix = names::suggestion(name, &valid.iter().map(String::as_str).collect::<Vec<_>>());
        item.problem(format!("unknown column {}", quoted(name)), fix)
    })
}

/// A column that says which system a row is. Here `base_stock` is the factor, and not the result.
pub fn design_column(item: &Item, name: &str) -> Result<Column, Problem> {
    if let Some(factor) = Factor::named(name) {
        return Ok(Column::Factor(factor));
    }
    let column = column_named(item, name)?;
    if !column.is_in_design() {
        let cause = format!("{} is a result, and cannot pick or group rows", quoted(name));
        return Err(item.problem(cause, "use a factor, or `system`"));
    }
    Ok(column)
}

/// One column's name or a list of them, each read by `read`.
pub fn columns(list: &Item, read: fn(&Item, &str) -> Result<Column, Problem>) -> Result<Vec<Column>, Problem> {
    let mut columns = Vec::new();
    for item in list.members()? {
        let column = read(item, item.text()?)?;
        if columns.contains(&column) {
            return Err(item.problem(format!("`{}` is given twice in {}", column.name(), list.key), "keep one"));
        }
        columns.push(column);
    }
    Ok(columns)
}
