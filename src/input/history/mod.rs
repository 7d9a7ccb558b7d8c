//! A demand history: long (store, period, units) or wide (a column for each store).

mod calendar;
mod columns;
mod layout;
mod register;

use std::path::Path;

pub use self::layout::Layout;

use self::columns::Shape;
use self::register::Register;
use super::period::Calendar;
use super::sheet::{DecimalSetting, Row, Sheet};
use super::text::Text;
use super::{Notes, Problem, counted, names, quoted};
use crate::model::Parameter;

const MOST_MEBIBYTES: u64 = 2048;
const MOST_UNITS: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub store: u32,
    /// An index into [`Calendar::places`].
    pub label: u32,
    pub units: f64,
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
        let (period, shape) = columns::find(&sheet, layout, notes)?;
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

        let (mut observations, mut totals) = (Vec::new(), 0);
        sheet.each_row(|row| {
            let is_total = |column| row.text(column).is_ok_and(names::is_total);
            if is_total(period) || matches!(shape, Shape::Long { store, .. } if is_total(store)) {
                totals += 1;
                return Ok(());
            }
            let label = labels.number(row.name(period)?, row.line);
            let mut observe = |store, column| {
                units(&row, column)
                    .map(|units| observations.extend(units.map(|units| Observation { store, label, units })))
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
        } else if totals > 0 {
            notes.add(sheet.path(), format_args!("{} of totals left out", counted(totals, "row")));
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
