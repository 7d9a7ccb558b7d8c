//! The columns of a stock file.
//!
//! `fit` looks at every column, and writes down what it chose. Otherwise a column of units on their way, or reserved, is
//! counted only if the settings name it or it has one of our own titles, and any other that looks like one is warned of.

use std::collections::BTreeMap;

use super::due::{self, DueColumn};
use super::export::Export;
use super::figures::{self, Figures};
use super::keys::KeyColumns;
use super::role::Role;
use super::wide::{self, LocationColumn};
use crate::diagnostics::{Notes, Problem, listed};
use crate::files::names;
use crate::planning::columns::{Title, words};

/// Among more columns of stock on its way than this, none is looked for that is the total of the others.
const MAX_PARTS: usize = 16;

pub struct StockColumns {
    pub keys: KeyColumns,
    /// A wide file has `locations` instead.
    pub on_hand: Option<usize>,
    pub locations: Vec<LocationColumn>,
    pub due: Vec<DueColumn>,
    pub in_transit: Vec<usize>,
    pub reserved: Vec<usize>,
    pub expiry: Option<usize>,
    pub lots: Vec<usize>,
    /// Columns that only repeat what the others say is on its way.
    pub totals: Vec<usize>,
}

/// How much a cell looks like a title in a stock file's header.
pub fn header_weight(cell: &str) -> usize {
    let title = Title::new(cell);
    if title.is_key() || words::STOCK_TITLES.contains(&names::key(cell)) {
        return 2;
    }
    let is_figure = title.as_on_hand().is_some() || title.is_in_transit() || title.is_reserved() || due::is_due(cell);
    usize::from(is_figure || words::VALUATION_TITLES.contains(&names::key(cell)))
}

impl StockColumns {
    pub fn find(export: &mut Export, warehouse: &[String], notes: &mut Notes) -> Result<Self, Problem> {
        let due = due::due_columns(export)?;
        export.take(due.iter().map(|due| due.column));
        let locations = wide::location_columns(export, warehouse)?;
        export.take(locations.iter().map(|it| it.column));
        let keys = KeyColumns::find(export, warehouse, !locations.is_empty())?;
        let on_hand = match export.given(Role::OnHand)?.as_deref() {
            Some(&[column]) => Some(column),
            _ if locations.is_empty() => Some(guess_on_hand(export)?),
            _ => None,
        };
        export.take(on_hand);

        let (in_transit, totals) = match export.given(Role::InTransit)? {
            Some(columns) => (columns, Vec::new()),
            None => guess_in_transit(export, !due.is_empty())?,
        };
        export.take(in_transit.iter().chain(&totals).copied());
        let reserved = reserved_columns(export, on_hand, notes)?;
        export.take(reserved.clone());
        let expiry = export.given(Role::Expiry)?.unwrap_or_else(|| export.free(Title::is_expiry)).first().copied();
        export.take(expiry);
        let lots = export.given(Role::Lot)?.unwrap_or_else(|| export.free(Title::is_lot));
        export.take(lots.clone());
        Ok(Self { keys, on_hand, locations, due, in_transit, reserved, expiry, lots, totals })
    }

    pub fn numeric(&self) -> Vec<usize> {
        let due = self.due.iter().map(|due| due.column);
        let stock = self.locations.iter().map(|it| it.column).chain(self.on_hand);
        due.chain(stock).chain(self.in_transit.clone()).chain(self.reserved.clone()).collect()
    }

    pub fn by_role(&self) -> BTreeMap<Role, Vec<usize>> {
        BTreeMap::from([
            (Role::Store, Vec::from_iter(self.keys.store)),
            (Role::Product, Vec::from_iter(self.keys.product)),
            (Role::OnHand, Vec::from_iter(self.on_hand)),
            (Role::InTransit, self.in_transit.clone()),
            (Role::Reserved, self.reserved.clone()),
            (Role::Expiry, Vec::from_iter(self.expiry)),
            (Role::Lot, self.lots.clone()),
        ])
    }
}

fn guess_on_hand(export: &Export) -> Result<usize, Problem> {
    let free = export.free(|_| true);
    let usual = words::STOCK_TITLES.iter().map(|title| export.sheet.column(title)).find(|it| *it != Ok(None));
    let usual = usual.and_then(|column| column.ok()?).filter(|column| free.contains(column));
    if let Some(column) = usual.filter(|_| !export.context.is_fitting()) {
        return Ok(column);
    }

    let candidates = Figures::of(export, &export.free(|title| title.as_on_hand().is_some()))?;
    let (net, gross): (Vec<&Figures>, Vec<&Figures>) =
        candidates.iter().partition(|figures| export.title(figures.column).is_net_stock());
    let rank = |column: usize| export.title(column).as_on_hand();
    let chosen = match (figures::likeliest(&net, rank), figures::likeliest(&gross, rank)) {
        // Some systems count what is on order as available, and a column of 0 and 1 may only say whether any is.
        (Ok(Some(net)), Ok(Some(gross)))
            if !gross.is_blank() && (net.is_blank() || net.ever_exceeds(gross) || is_flag_of(net, gross)) =>
        {
            Ok(Some(gross))
        }
        (Ok(None), gross) => gross,
        (net, _) => net,
    };
    match chosen {
        Ok(Some(figures)) => Ok(figures.column),
        Err(tied) => {
            let cause = format!("the stock on hand could be any of {}", listed(export.names(&tied)));
            // A report runs from the opening stock to the closing one.
            Err(export.unclear(cause, Role::OnHand, tied.last().copied()))
        }
        Ok(None) => usual.ok_or_else(|| no_on_hand(export, &free)),
    }
}

fn is_flag_of(net: &Figures, gross: &Figures) -> bool {
    !net.is_zero() && net.may_be_flags() && !gross.may_be_flags()
}

fn no_on_hand(export: &Export, free: &[usize]) -> Problem {
    let header = export.sheet.header();
    let numeric = Figures::of(export, free).unwrap_or_default();
    let numeric = numeric.iter().filter(|figures| !figures.is_blank()).map(|figures| figures.column);
    let likeliest = numeric.min_by_key(|&column| {
        let title = export.title(column);
        (!names::is_misspelling(&header[column], "on_hand"), title.is_money() || title.is_code())
    });
    let cause = format!("no column is named `on_hand`, or like it, among {}", listed(header));
    export.unclear(cause, Role::OnHand, likeliest)
}

/// The columns to add up, and those that are their totals.
fn guess_in_transit(export: &Export, has_due_columns: bool) -> Result<(Vec<usize>, Vec<usize>), Problem> {
    let free = export.free(|_| true);
    let mut usual = Vec::new();
    for title in words::IN_TRANSIT_TITLES.iter() {
        usual.extend(export.sheet.column(title)?.filter(|column| free.contains(column)));
    }
    if !export.context.is_fitting() || has_due_columns || !usual.is_empty() {
        return Ok((usual, Vec::new()));
    }
    let candidates = Figures::of(export, &export.free(Title::is_in_transit))?;
    let is_total = |total: &&Figures| {
        let parts: Vec<&Figures> = candidates.iter().filter(|part| part.column != total.column).collect();
        // In a short file one of three parts may be the sum of the others by chance, so the title must agree.
        let is_broader = |part: &&Figures| export.title(total.column).is_broader_than(export.title(part.column));
        (parts.len() == 1 || parts.iter().any(is_broader)) && total.is_sum_of(&parts)
    };
    // Beside one filled part the total cannot be told by its figures, and it usually comes first.
    let total = candidates.iter().take_while(|_| candidates.len() <= MAX_PARTS).find(is_total).map(|it| it.column);
    Ok(candidates.iter().map(|figures| figures.column).partition(|&column| Some(column) != total))
}

fn reserved_columns(export: &Export, on_hand: Option<usize>, notes: &mut Notes) -> Result<Vec<usize>, Problem> {
    // A wide file does not say where its reserved units are.
    let Some(on_hand) = on_hand else { return Ok(Vec::new()) };
    let is_net = export.title(on_hand).is_net_stock();
    match export.given(Role::Reserved)? {
        Some(columns) if is_net && !columns.is_empty() => {
            let (stock, reserved) = (export.quoted(on_hand), listed(export.names(&columns)));
            let text = format!("{stock} already leaves out reserved units, so {reserved} was not taken from it again");
            notes.add(export.path(), text);
            Ok(Vec::new())
        }
        Some(columns) => Ok(columns),
        None if is_net || !export.context.is_fitting() => Ok(Vec::new()),
        None => {
            let mut candidates = Figures::of(export, &export.free(Title::is_reserved))?;
            // `Reserved` and `Committed` may be two names for the same units.
            candidates.dedup_by(|second, first| !first.is_zero() && first.equals(second));
            Ok(candidates.iter().map(|figures| figures.column).collect())
        }
    }
}
