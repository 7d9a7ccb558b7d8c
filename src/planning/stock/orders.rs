//! The open orders: a line for each, with what is still to come and when.

use std::collections::{BTreeMap, HashSet};

use super::context::Context;
use super::dates::{self, Dates};
use super::export::Export;
use super::figures::{self, Figures, quantity};
use super::keys::{KeyColumns, label};
use super::listing::Listing;
use super::role::Role;
use super::row::{StockRow, Units};
use super::settings::StockSettings;
use crate::diagnostics::{Examples, Notes, Problem, listed, quoted};
use crate::files::names;
use crate::files::sheet::Row;
use crate::files::source::Source;
use crate::model::Parameter;
use crate::planning::calendar::ParsedLabel;
use crate::planning::columns::{Title, words};

struct OrderColumns {
    keys: KeyColumns,
    quantity: usize,
    received: Option<usize>,
    date: Option<usize>,
    status: Vec<usize>,
}

pub fn read(
    source: Source,
    settings: &StockSettings,
    context: &Context,
    notes: &mut Notes,
) -> Result<Listing, Problem> {
    let mut export = Export::open(source, &settings.open_orders, context, header_weight, notes)?;
    let columns = OrderColumns::find(&mut export, &settings.warehouse, notes)?;
    let numeric: Vec<usize> = columns.received.into_iter().chain([columns.quantity]).collect();
    export.sheet.expect_numbers(numeric.clone());
    note_unused_columns(&export, &columns, notes);

    let mut reader = OrderReader {
        export: &export,
        columns: &columns,
        dates: Dates::of_column(&export, columns.date)?,
        closed: Examples::default(),
        unclear_dates: Examples::default(),
        blank_lines: Examples::default(),
    };
    let mut listing = Listing::read(&export, columns.keys, numeric, notes, |row, subject, rows| {
        rows.extend(reader.read(row)?.map(|units| StockRow { units, ..subject }));
        Ok(())
    })?;
    reader.note(notes);
    listing.record_choices(&export, columns.by_role());
    // This week's orders may all be the warehouse's, and leave blank a column that names stores next week.
    if columns.keys.store.is_none() && !settings.open_orders.columns.contains_key(&Role::Store) {
        listing.understood.columns.remove(&Role::Store);
    }
    listing.understood.date_order = reader.dates.order;
    Ok(listing)
}

fn header_weight(cell: &str) -> usize {
    let title = Title::new(cell);
    usize::from(title.is_key() || title.as_ordered().is_some() || title.is_received() || title.as_arrival().is_some())
}

impl OrderColumns {
    fn find(export: &mut Export, warehouse: &[String], notes: &mut Notes) -> Result<Self, Problem> {
        let keys = KeyColumns::find(export, warehouse, false)?;
        let date = match export.given(Role::Date)? {
            Some(columns) => columns.first().copied(),
            None => guess_date(export)?,
        };
        export.take(date);
        let quantity = match export.given(Role::Quantity)?.as_deref() {
            Some(&[column]) => column,
            _ => guess_quantity(export)?,
        };
        export.take([quantity]);
        let received = received_column(export, quantity, notes)?;
        export.take(received);
        Ok(Self { keys, quantity, received, date, status: export.free(Title::is_order_status) })
    }

    fn by_role(&self) -> BTreeMap<Role, Vec<usize>> {
        BTreeMap::from([
            (Role::Store, Vec::from_iter(self.keys.store)),
            (Role::Product, Vec::from_iter(self.keys.product)),
            (Role::Quantity, vec![self.quantity]),
            (Role::Received, Vec::from_iter(self.received)),
            (Role::Date, Vec::from_iter(self.date)),
        ])
    }
}

/// An export of orders has many, so they are listed only at the set-up, or if the date may be among them.
fn note_unused_columns(export: &Export, columns: &OrderColumns, notes: &mut Notes) {
    let mut unused = export.free(|title| !title.is_order_status());
    unused.retain(|&column| !export.sheet.header()[column].is_empty());
    if unused.is_empty() {
        return;
    }
    let text = format!("columns that were not used: {}", listed(export.names(&unused)));
    if columns.date.is_none() && !export.settings.columns.contains_key(&Role::Date) {
        let advice = "if one has the date of arrival, name it in `date_column` under [open_orders]";
        notes.warn(export.path(), format_args!("{text}; {advice}, and otherwise set `date_column = \"\"` there"));
    } else if export.context.is_fitting() {
        notes.add(export.path(), text);
    }
}

/// The likeliest title among the columns that hold a date. `Delivery address` holds none, and `Due` may be a quantity.
fn guess_date(export: &Export) -> Result<Option<usize>, Problem> {
    let candidates = export.free(|title| title.as_arrival().is_some());
    let (mut dated, mut filled) = (HashSet::new(), HashSet::new());
    let dates = Dates::of(export, [].into_iter());
    export.each_row(|row| {
        for &column in candidates.iter().take_while(|&&column| column < row.width()) {
            let cell = label(&row, Some(column));
            if dated.contains(&column) || dates::is_blank(cell) {
                continue;
            }
            filled.insert(column);
            let is_day = matches!(ParsedLabel::in_any_order(cell), Some(ParsedLabel::Day(_)));
            if is_day || dates.distance(cell) != dates::Distance::Unknown {
                dated.insert(column);
            }
        }
        Ok(())
    })?;
    let possible = |column: &usize| {
        dated.contains(column) || !filled.contains(column) || export.title(*column).as_period().is_some()
    };
    Ok(candidates
        .into_iter()
        .filter(possible)
        .min_by_key(|column| (!dated.contains(column), export.title(*column).as_arrival())))
}

fn guess_quantity(export: &Export) -> Result<usize, Problem> {
    let candidates = Figures::of(export, &export.free(|title| title.as_ordered().is_some()))?;
    // A column named `Open` may only say whether the order is.
    let is_flag = |it: &Figures| export.title(it.column).is_outstanding() && it.may_be_flags() && !it.is_zero();
    let has_quantities = candidates.iter().any(|it| !it.may_be_flags());
    let candidates: Vec<&Figures> = candidates.iter().filter(|it| !(has_quantities && is_flag(it))).collect();
    match figures::likeliest(&candidates, |column| export.title(column).as_ordered()) {
        Ok(Some(figures)) => Ok(figures.column),
        Ok(None) => {
            let numeric = Figures::of(export, &export.free(|title| !title.is_money() && !title.is_code()))?;
            let cause = format!("no column is named `quantity`, or like it, among {}", listed(export.sheet.header()));
            Err(export.unclear(cause, Role::Quantity, numeric.iter().find(|it| !it.is_blank()).map(|it| it.column)))
        }
        Err(tied) => {
            let cause = format!("the quantity on order could be any of {}", listed(export.names(&tied)));
            Err(export.unclear(cause, Role::Quantity, tied.first().copied()))
        }
    }
}

fn received_column(export: &Export, quantity: usize, notes: &mut Notes) -> Result<Option<usize>, Problem> {
    let is_net = export.title(quantity).is_outstanding();
    match export.given(Role::Received)?.map(|columns| columns.first().copied()) {
        Some(Some(column)) if is_net => {
            let (open, received) = (export.quoted(quantity), export.quoted(column));
            let text = format!("{open} already leaves out received units, so {received} was not taken from it again");
            notes.add(export.path(), text);
            Ok(None)
        }
        Some(column) => Ok(column),
        None if is_net => Ok(None),
        None => {
            let candidates = Figures::of(export, &export.free(Title::is_received))?;
            let chosen = figures::likeliest(&Vec::from_iter(&candidates), |_| ()).map_err(|tied| {
                let cause = format!("the quantity received could be any of {}", listed(export.names(&tied)));
                export.unclear(cause, Role::Received, tied.first().copied())
            })?;
            Ok(chosen.map(|figures| figures.column))
        }
    }
}

/// Reads orders, and remembers what it assumed.
struct OrderReader<'a> {
    export: &'a Export<'a>,
    columns: &'a OrderColumns,
    dates: Dates<'a>,
    closed: Examples,
    unclear_dates: Examples,
    blank_lines: Examples,
}

impl OrderReader<'_> {
    fn read(&mut self, row: &Row) -> Result<Option<Units>, Problem> {
        let columns = self.columns;
        let is_closed = |&column: &usize| words::CLOSED_ORDER_CELLS.contains(&names::key(label(row, Some(column))));
        if columns.status.iter().any(is_closed) {
            self.closed.add(|| row.line.to_string());
            return Ok(None);
        }
        let Some(ordered) = quantity(row, columns.quantity, Parameter::Quantity, "what is on order")? else {
            self.blank_lines.add(|| row.line.to_string());
            return Ok(None);
        };
        let received = columns.received.map(|column| quantity(row, column, Parameter::Quantity, "what was received"));
        let open = ordered - received.transpose()?.flatten().unwrap_or(0.0);
        let mut units = Units::default();
        if open > 0.0 {
            match self.periods_until(row)? {
                Some(periods) => units.due.push((periods, open)),
                None => units.in_transit = open,
            }
        }
        Ok(Some(units))
    }

    fn periods_until(&mut self, row: &Row) -> Result<Option<i64>, Problem> {
        let date = self.columns.date.map(|column| row.text(column)).transpose()?.unwrap_or_default();
        if dates::is_blank(date) {
            return Ok(None);
        }
        let periods =
            dates::periods_until(self.dates.distance(date), date, self.export).map_err(|it| row.locate(it))?;
        if periods.is_none() {
            self.unclear_dates.add(|| format!("{} on line {}", quoted(date), row.line));
        }
        Ok(periods)
    }

    fn note(&self, notes: &mut Notes) {
        let path = self.export.path();
        if let Some(lines) = self.closed.describe("line") {
            notes.add(path, format_args!("closed or cancelled orders were left out on {lines}"));
        }
        if let Some(lines) = self.blank_lines.describe("line") {
            notes.warn(path, format_args!("orders with no quantity were left out on {lines}"));
        }
        if let (Some(orders), Some(today)) = (self.unclear_dates.describe("order"), self.export.context.today) {
            let example = today.calendar.label(today.period);
            let text = format!(
                "the date is not on the history's calendar, and was not used, for {orders}; write it like {example}"
            );
            notes.warn(path, text);
        }
    }
}
