//! A TOML file as a tree whose every value knows its key and its line.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::names;
use super::text::Text;
use crate::diagnostics::{Problem, quoted};
use crate::model::{Choice, Parameter};

const BACKSLASH_FIX: &str = r#"between double quotes a backslash starts an escape; use single quotes, like 'C:\data\stores.csv', or forward slashes"#;
/// Every member of a list copies its key, so a longer one is cut short.
const MAX_KEY_LENGTH: usize = 64;
const FILE_ENDINGS: [&str; 8] = [".csv", ".tsv", ".txt", ".gz", ".zip", ".xlsx", ".xls", ".ods"];

/// A value and the key that it stands under. The members of a list have the list's key.
#[derive(Debug)]
pub struct Item {
    pub key: String,
    pub line: u64,
    pub value: Value,
}

#[derive(Debug)]
pub enum Value {
    /// Kept apart from `Float` because a seed has more bits than an `f64`.
    Integer(i128),
    Float(f64),
    Text(String),
    Boolean(bool),
    List(Vec<Item>),
    Table(Vec<Item>),
    /// A type that no key takes, by its name in messages.
    Other(&'static str),
}

/// Parses `text`. Problems with the items name a line, and the caller names the file.
pub fn parse(text: &Text) -> Result<Item, Problem> {
    let line_ends = text.content.match_indices('\n').map(|(offset, _)| offset).collect();
    let builder = TreeBuilder { line_ends };
    let table = DeTable::parse(&text.content).map_err(|error| syntax_problem(text, &error))?;
    let file = Item { key: "the file".into(), line: 1, value: builder.table(table.get_ref()) };
    check_paths(&file)?;
    Ok(file)
}

/// "C:\new\table.csv" is valid TOML, for a name with a line feed and a tab in it.
fn check_paths(item: &Item) -> Result<(), Problem> {
    match &item.value {
        Value::List(items) | Value::Table(items) => items.iter().try_for_each(check_paths),
        Value::Text(text) if text.contains(char::is_control) && is_path(&item.key, text) => {
            let key = quoted(&item.key);
            let cause = format!("the path in {key} has a backslash that was read as an escape, like \\n or \\t");
            Err(item.problem(cause, BACKSLASH_FIX))
        }
        _ => Ok(()),
    }
}

fn is_path(key: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    key.to_lowercase().ends_with("file") || FILE_ENDINGS.iter().any(|ending| text.ends_with(ending))
}

fn syntax_problem(text: &Text, error: &toml::de::Error) -> Problem {
    let span = error.span().unwrap_or(0..0);
    let number = text.line_at(span.start);
    let line = text.content.lines().nth(number as usize - 1).unwrap_or_default().trim();
    if error.message().contains("duplicate key") {
        let key = quoted(text.content.get(span).unwrap_or_default());
        return Problem::new(format!("duplicate key: {key} is given twice"), "keep one").on_line(number);
    }
    Problem::new(format!("{} is not valid TOML: {}", quoted(line), error.message()), syntax_fix(line)).on_line(number)
}

/// The fix for the likeliest mistake in a line that is not valid TOML.
fn syntax_fix(line: &str) -> &'static str {
    let has_quoted_backslash = line.split_once('"').is_some_and(|(_, quoted)| quoted.contains('\\'));
    let has_bare_ratio = line.contains("p/h") && !line.contains("\"p/h\"");
    let starts_with_symbol = line.starts_with(|first: char| !first.is_ascii());
    let has_comma_in_number = line.as_bytes().windows(3).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    if line.contains(['“', '”', '‘', '’']) {
        "use straight quotes, like \"this\""
    } else if has_quoted_backslash {
        BACKSLASH_FIX
    } else if line.contains('\u{a0}') {
        "the line has a non-breaking space; type an ordinary one in its place"
    } else if has_bare_ratio || starts_with_symbol {
        "put a symbol in quotes, like \"p/h\" or \"σ/μ\""
    } else if has_comma_in_number {
        "write numbers like 0.5 and 200_000, with no comma inside them"
    } else {
        "write each setting as key = value, with text in quotes and lists like [1, 2]; check that the file is not cut short"
    }
}

/// Turns the parser's values into items.
struct TreeBuilder {
    /// The offset of each line feed.
    line_ends: Vec<usize>,
}

impl TreeBuilder {
    fn line(&self, span: Range<usize>) -> u64 {
        1 + self.line_ends.partition_point(|&end| end < span.start) as u64
    }

    fn table(&self, table: &DeTable) -> Value {
        Value::Table(table.iter().map(|(key, value)| self.item(key.get_ref(), key.span(), value)).collect())
    }

    fn item(&self, key: &str, span: Range<usize>, value: &Spanned<DeValue>) -> Item {
        let value = match value.get_ref() {
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .map_or(Value::Float(f64::INFINITY), Value::Integer),
            DeValue::Float(float) => Value::Float(float.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Boolean(truth) => Value::Boolean(*truth),
            DeValue::Datetime(_) => Value::Other("a date"),
            DeValue::Array(members) => {
                Value::List(members.iter().map(|member| self.item(key, member.span(), member)).collect())
            }
            DeValue::Table(table) => self.table(table),
        };
        Item { key: key.chars().take(MAX_KEY_LENGTH).collect(), line: self.line(span), value }
    }
}

/// Text as a TOML value. JSON's escapes are all TOML's too, which also wants one for the delete character.
pub fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// True if `given` is `name` in any letter case, with spaces for underscores.
pub fn is_named(given: &str, name: &str) -> bool {
    given.trim().replace(' ', "_").eq_ignore_ascii_case(name)
}

impl Item {
    pub fn problem(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        Problem::new(cause, fix).on_line(self.line)
    }

    fn wrong_type(&self, expected: &str, example: &str) -> Problem {
        let found = match &self.value {
            Value::Integer(_) | Value::Float(_) => "a number".into(),
            Value::Text(text) => format!("the text {}", quoted(text)),
            Value::Boolean(_) => "true or false".into(),
            Value::List(_) => "a list".into(),
            Value::Table(_) => "a table".into(),
            Value::Other(kind) => kind.to_string(),
        };
        self.problem(format!("wrong type: {} should be {expected}, not {found}", quoted(&self.key)), example)
    }

    pub fn number(&self) -> Result<f64, Problem> {
        match self.value {
            Value::Integer(integer) => Ok(integer as f64),
            // Adding zero turns −0 into 0.
            Value::Float(float) if float.is_finite() => Ok(float + 0.0),
            Value::Float(float) => {
                Err(self.problem(format!("{} is {float}, not a finite number", quoted(&self.key)), "correct it"))
            }
            _ => Err(self.wrong_type("a number", "write one number, without quotes")),
        }
    }

    /// A value that `parameter` may take.
    pub fn checked(&self, parameter: Parameter) -> Result<f64, Problem> {
        parameter.check_as(&self.key, self.number()?).map_err(|error| Problem::from(error).on_line(self.line))
    }

    /// A whole number from zero to `max`.
    pub fn count(&self, max: u64) -> Result<u64, Problem> {
        let number = self.number()?;
        let whole = match self.value {
            Value::Integer(integer) => Some(integer),
            _ => (number.fract() == 0.0).then_some(number as i128),
        };
        match whole.map(u64::try_from) {
            Some(Ok(count)) if count <= max => Ok(count),
            _ => {
                Err(self
                    .problem(format!("{} cannot be {number}", self.key), format!("use a whole number from 0 to {max}")))
            }
        }
    }

    pub fn text(&self) -> Result<&str, Problem> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.wrong_type("text", "put it in quotes")),
        }
    }

    pub fn boolean(&self) -> Result<bool, Problem> {
        match self.value {
            Value::Boolean(truth) => Ok(truth),
            _ => Err(self.wrong_type("true or false", "write true or false, without quotes")),
        }
    }

    pub fn choice<C: Choice>(&self) -> Result<C, Problem> {
        let name = self.text()?;
        let unknown =
            || self.problem(format!("unknown {} {}", self.key, quoted(name)), names::suggestion(name, C::NAMES));
        C::named(&name.trim().to_lowercase()).ok_or_else(unknown)
    }

    /// The members of a list. Any other value is a list of one.
    pub fn members(&self) -> Result<&[Item], Problem> {
        match &self.value {
            Value::List(members) if members.is_empty() => Err(self.problem(
                format!("{} is an empty list", quoted(&self.key)),
                "give it at least one value, or remove it",
            )),
            Value::List(members) => Ok(members),
            _ => Ok(std::slice::from_ref(self)),
        }
    }

    pub fn entries(&self) -> Result<&[Item], Problem> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => Err(self.wrong_type("a table", "write it as { key = value }, or under a [heading]")),
        }
    }

    /// The entries of a table under these `keys`, which must be all that it has.
    pub fn only<const N: usize>(&self, keys: [&str; N]) -> Result<[Option<&Item>; N], Problem> {
        let mut found = [None; N];
        for entry in self.entries()? {
            let index =
                keys.iter().position(|key| is_named(&entry.key, key)).ok_or_else(|| entry.unknown_key(&keys))?;
            if found[index].replace(entry).is_some() {
                return Err(entry.problem(format!("`{}` is given twice", keys[index]), "keep one"));
            }
        }
        Ok(found)
    }

    pub fn unknown_key(&self, valid: &[&str]) -> Problem {
        self.problem(format!("unknown key {}", quoted(&self.key)), names::suggestion(&self.key, valid))
    }

    pub fn missing_key(&self, key: &str) -> Problem {
        self.problem(format!("this {} has no `{key}`", self.key), "add one")
    }
}
