//! Telling the user which setting would mend a file's reading.

use super::role::Table;
use super::settings::FileSettings;
use crate::design::file::decimal_setting;
use crate::files::document::toml_string;
use crate::planning::history::Wording;

/// The command that is reading.
#[derive(Clone, Debug)]
pub enum Reader {
    /// `fit`, as it was typed. It looks at every column, and writes its choices down.
    Fit(Wording),
    /// `replenish` or `backtest`, which have a settings file.
    Replay,
    /// `plan` or `allocate`, which have no `[stock]` table and no calendar.
    Plan,
}

#[derive(Clone, Debug)]
pub struct Advice {
    pub reader: Reader,
    table: Table,
    has_table: bool,
}

impl Advice {
    pub fn new(reader: Reader, settings: &FileSettings) -> Self {
        Self { has_table: settings.has_table || matches!(reader, Reader::Fit(_)), table: settings.table, reader }
    }

    /// The line to put in the settings file, or else what to do `without_settings`.
    pub fn line(&self, key: &str, values: &[impl AsRef<str>], without_settings: &str) -> String {
        if matches!(self.reader, Reader::Plan) {
            return without_settings.into();
        }
        let table = if key == "warehouse" { Table::Stock } else { self.table };
        let heading = if self.has_table { "" } else { "a new heading " };
        format!("set `{key} = {}` under {heading}[{}] in the settings", toml_value(values), table.name())
    }

    /// As [`line`](Self::line), for a refusal. `fit` has then written no settings, so it gives a command to paste.
    pub fn fix(&self, key: &str, values: &[impl AsRef<str>], without_settings: &str) -> String {
        let Reader::Fit(wording) = &self.reader else { return self.line(key, values, without_settings) };
        if *wording == Wording::Keys {
            let setting = format!("{key} = {}", toml_value(values));
            return match key {
                "warehouse" => format!("pass `{setting}`"),
                _ => format!("pass `{}` as a dict, with its `file` and `{setting}`", self.table.name()),
            };
        }
        let flag = format!("{}_option", self.table.name());
        let options: Vec<String> = values.iter().map(|value| format!("{key}={}", value.as_ref())).collect();
        let settings: Vec<(&str, &str)> = match key {
            "warehouse" => values.iter().map(|value| (key, value.as_ref())).collect(),
            _ => options.iter().map(|option| (flag.as_str(), option.as_str())).collect(),
        };
        wording.retry(&settings)
    }

    pub fn how_to_set_decimal_mark(&self) -> &'static str {
        match (&self.reader, self.table) {
            (Reader::Fit(Wording::Flags(_)), Table::Stock) => "pass --stock-option decimal_mark=point, or comma",
            (Reader::Fit(Wording::Flags(_)), Table::OpenOrders) => {
                "pass --open-orders-option decimal_mark=point, or comma"
            }
            (Reader::Plan, _) => decimal_setting(None).how_to_set,
            (_, Table::Stock) => "set decimal_mark = \"point\" or \"comma\" under [stock]",
            (_, Table::OpenOrders) => "set decimal_mark = \"point\" or \"comma\" under [open_orders]",
        }
    }

    pub fn how_to_choose_sheet(&self) -> String {
        match self.reader {
            Reader::Plan => "hide this one".into(),
            Reader::Fit(Wording::Flags(_)) => {
                format!("pass --{}-option sheet=NAME", self.table.name().replace('_', "-"))
            }
            _ => format!("set `sheet` under [{}] in the settings", self.table.name()),
        }
    }
}

/// One name or a list of them. The empty name stands for none.
pub fn toml_value(values: &[impl AsRef<str>]) -> String {
    let strings: Vec<String> = values.iter().map(|value| toml_string(value.as_ref())).collect();
    match &strings[..] {
        [] => toml_string(""),
        [only] => only.clone(),
        _ => format!("[{}]", strings.join(", ")),
    }
}
