//! A demand history: long (store, period, units) or wide (a column for each store).

mod calendar;
mod columns;
mod layout;
mod periods;
mod register;
mod usual;
mod wide;

use std::path::Path;

pub use self::layout::Layout;

use self::columns::Shape;
use self::register::Register;
use super::number::CURRENCIES;
use super::period::Calendar;
use super::sheet::{DecimalSetting, Row, Sheet};
use super::text::Text;
use super::{Notes, Problem, listed, names, quoted};
use crate::model::Parameter;

const MOST_MEBIBYTES: u64 = 2048;
const MOST_UNITS: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub store: u32,
    /// An index into [`Calendar::places`].
    pub label: u32,
    pub units: f64,
    /// The same for two rows only if one is a copy of the other.
    pub fingerprint: u64,
}

#[derive(Debug, PartialEq)]
pub struct History {
    /// In order of first appearance.
    pub stores: Vec<String>,
    pub calendar: Calendar,
    pub observations: Vec<Observation>,
}

impl History {
    pub fn read(path: &Path, layout: &Layout, notes: &mut Notes) -> Result<Self, Problem> {
        Self::parse(Text::read(path, MOST_MEBIBYTES, notes)?, layout, notes)
    }

    pub fn parse(text: Text, layout: &Layout, notes: &mut Notes) -> Result<Self, Problem> {
        let mut sheet = Sheet::new(text, &columns::known_names(layout), DecimalSetting::by_flag(layout.decimal_mark))?;
        let (periods, shape) = columns::find(&sheet, layout, notes)?;
        let (mut stores, mut labels) = (Register::default(), Register::default());
        match &shape {
            &Shape::Long { units, .. } => sheet.expect_numbers([units]),
            Shape::Wide(columns) => {
                for (index, &column) in columns.iter().enumerate() {
                    let name = names::unguarded(&sheet.header()[column]);
                    if stores.number(name, 0) as usize != index {
                        return Err(sheet.problem_in_header(
                            format!("duplicate name: two columns are named {}", quoted(name)),
                            "give each store one column",
                        ));
                    }
                }
                sheet.expect_numbers(columns.iter().copied());
            }
        }

        let (mut observations, mut totals) = (Vec::new(), Register::default());
        sheet.each_row(|row| {
            let store = if let Shape::Long { store, .. } = shape { Some(store) } else { None };
            let naming = [Some(periods.column), periods.year.map(|(year, _)| year), store].into_iter().flatten();
            if let Some(total) = naming.flat_map(|column| row.text(column)).find(|text| names::is_summary(text)) {
                totals.number(total, row.line);
                return Ok(());
            }
            row.name(periods.column)?;
            let (label, fingerprint) = (labels.number(&periods.label(&row)?, row.line), row.fingerprint());
            let mut observe = |store, column: usize| {
                if observations.is_empty()
                    && [row.text(column)?, &sheet.header()[column]].iter().any(|text| text.contains(CURRENCIES))
                {
                    notes.add(
                        sheet.path(),
                        format_args!(
                            "warning: {} looks like money, but is read as units",
                            quoted(&sheet.header()[column])
                        ),
                    );
                }
                observations.extend(units(&row, column)?.map(|units| Observation { store, label, units, fingerprint }));
                Ok::<_, Problem>(())
            };
            match &shape {
                &Shape::Long { store, units } => observe(stores.number(row.name(store)?, row.line), units)?,
                Shape::Wide(columns) => (0..).zip(columns).try_for_each(|(store, &column)| observe(store, column))?,
            }
            Parameter::Retailers
                .check_as("the number of stores", stores.texts.len() as f64)
                .map(drop)
                .map_err(|error| row.locate(error))
        })?;
        if observations.is_empty() {
            return Err(sheet.problem_in_header("there is no demand under the header", "add a row for each period"));
        } else if !totals.texts.is_empty() {
            notes.add(sheet.path(), format_args!("rows of totals were left out: {}", listed(&totals.texts)));
        }
        sheet.note_assumptions(notes);
        Ok(Self {
            stores: stores.texts,
            calendar: calendar::settle(&labels, layout, sheet.path(), notes)?,
            observations,
        })
    }
}

fn units(row: &Row, column: usize) -> Result<Option<f64>, Problem> {
    match row.optional_number(column)? {
        Some(units) if units.abs() > MOST_UNITS => Err(row.problem(
            format!("a demand of {units:e} is past the limit of {MOST_UNITS:e}"),
            "correct it, or count in larger units",
        )),
        units => Ok(units),
    }
}
