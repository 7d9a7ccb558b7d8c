//! However a spreadsheet saves a file, it reads as the values that went in.

use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::{History, Options};
use crate::design::retailers::{DemandSource, RetailersFile};
use crate::diagnostics::Notes;
use crate::files::sheet::DecimalSetting;
use crate::files::source::Source;
use crate::files::text::Text;
use crate::planning::calendar::DateOrder;

const NAMES: [&str; 8] = ["Zürich", "North, old", "a;b", "say \"hi\"", "=SUM(A1)", "<b>", "a|b", "007"];

enum Value<'a> {
    Text(&'a str),
    /// In hundredths, which keeps clear of the three decimals that would be ambiguous.
    Number(i64),
}

struct Spreadsheet(Pcg64Dxsm);

impl Spreadsheet {
    fn one_of<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.0.random_range(0..options.len())]
    }

    fn save(&mut self, header: &[&str], rows: &[Vec<Value>]) -> Text {
        let (delimiter, line_end) = (self.one_of(&[",", ";", "\t"]), self.one_of(&["\n", "\r\n", "\r"]));
        let (decimal, grouping) =
            self.one_of(&[(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u{a0}"), (".", "'")]);
        let (quotes_all, extra) = (self.0.random(), self.one_of(&[None, Some("Comment")]));
        let line = |cells: Vec<String>| {
            let quoted = |cell: String| {
                if quotes_all || cell.contains(delimiter) || cell.contains('"') {
                    format!("\"{}\"", cell.replace('"', "\"\""))
                } else {
                    cell
                }
            };
            extra.map(String::from).into_iter().chain(cells).map(quoted).collect::<Vec<_>>().join(delimiter) + line_end
        };
        let cell = |value: &Value| match *value {
            Value::Text(text) => text.to_owned(),
            Value::Number(hundredths) => {
                let whole = crate::model::grouped(hundredths.unsigned_abs() / 100).replace(',', grouping);
                format!("{}{whole}{decimal}{:02}", if hundredths < 0 { "-" } else { "" }, hundredths.abs() % 100)
            }
        };
        let mut text = self.one_of(&["", "Stores, as of May; draft\n\n", "sep=;\n"]).replace('\n', line_end);
        let restyle = self.one_of::<fn(&str) -> String>(&[str::to_owned, str::to_uppercase, |title| {
            format!(" {} ", title.replace('_', " "))
        }]);
        text += &line(header.iter().map(|title| restyle(title)).collect());
        for row in rows {
            text += &self
                .one_of(&[None, None, Some(0), Some(3)])
                .map(|cells| delimiter.repeat(cells) + line_end)
                .unwrap_or_default();
            text += &line(row.iter().map(cell).collect());
        }
        let bytes = match self.0.random_range(0..5) {
            0 => text.into_bytes(),
            1 => format!("\u{feff}{text}").into_bytes(),
            2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        };
        Text::decode(Path::new("saved.csv"), bytes, &mut Notes::default()).unwrap()
    }

    fn hundredths(&mut self) -> i64 {
        let most = self.one_of(&[100, 100_000, 10_000_000_000]);
        self.0.random_range(0..most)
    }
}

#[test]
fn retailers_survive_any_spreadsheet() {
    let mut spreadsheet = Spreadsheet(Pcg64Dxsm::seed_from_u64(1));
    for _ in 0..2000 {
        let stores: Vec<[i64; 4]> = (0..spreadsheet.one_of(&[1, 3, 8]))
            .map(|_| {
                [
                    spreadsheet.hundredths(),
                    spreadsheet.hundredths(),
                    spreadsheet.one_of(&[0, 500, 1_000_000]),
                    -spreadsheet.hundredths(),
                ]
            })
            .collect();
        let rows: Vec<Vec<Value>> = stores
            .iter()
            .zip(NAMES)
            .map(|(store, name)| [Value::Text(name)].into_iter().chain(store.map(Value::Number)).collect())
            .collect();
        let text = spreadsheet.save(&["name", "demand_mean", "demand_sd", "lead_time", "position"], &rows);
        let read = RetailersFile::parse(
            text.clone(),
            DemandSource::InFile,
            DecimalSetting::by_flag(None),
            &mut Notes::default(),
        );
        let found = read.unwrap_or_else(|problem| panic!("{problem}\n{}", text.content)).stores.into_iter();
        let found = found.map(|store| {
            (store.name, [store.demand_mean, store.demand_sd, store.lead_time.into(), store.position.unwrap()])
        });
        assert!(
            found.eq(stores
                .iter()
                .zip(NAMES)
                .map(|(store, name)| (name.to_owned(), store.map(|value| value as f64 / 100.0)))),
            "{}",
            text.content
        );
    }
}

#[test]
fn a_history_survives_any_spreadsheet_long_or_wide() {
    let mut spreadsheet = Spreadsheet(Pcg64Dxsm::seed_from_u64(2));
    for _ in 0..1000 {
        let periods = spreadsheet.one_of(&[
            ["1", "2", "4"],
            ["2024-01-07", "2024-01-14", "2024-01-28"],
            ["7.1.2024", "14.1.2024", "28.1.2024"],
        ]);
        let units = periods.map(|_| NAMES.map(|_| spreadsheet.hundredths()));
        let text = if spreadsheet.0.random() {
            let row = |(period, store): (usize, usize)| {
                vec![Value::Text(NAMES[store]), Value::Text(periods[period]), Value::Number(units[period][store])]
            };
            spreadsheet.save(
                &["store", "period", "units"],
                &(0..3).flat_map(|period| (0..8).map(move |store| (period, store))).map(row).collect::<Vec<_>>(),
            )
        } else {
            let row = |period: usize| {
                [Value::Text(periods[period])].into_iter().chain(units[period].map(Value::Number)).collect()
            };
            spreadsheet.save(&[&["period"][..], &NAMES].concat(), &[0, 1, 2].map(row))
        };
        let history = History::read(
            Source::Text(text.clone()),
            &Options { date_order: Some(DateOrder::Dmy), ..Options::default() },
            &mut Notes::default(),
        )
        .unwrap_or_else(|problem| panic!("{problem}\n{}", text.content));
        let stores = history.series.iter().map(|series| series.store.to_uppercase());
        assert!(stores.eq(NAMES.map(str::to_uppercase)), "{}", text.content);
        for (store, series) in history.series.iter().enumerate() {
            let written = [Some(0), Some(1), None, Some(2)].map(|row| row.map(|row| units[row][store] as f64 / 100.0));
            assert_eq!([0, 1, 2, 3].map(|period| series.demand(period)), written, "{}", text.content);
        }
    }
}
