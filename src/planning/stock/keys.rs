//! The columns that name the store and the product.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::export::Export;
use super::figures::rough_number;
use super::role::{Role, Table};
use super::row::WAREHOUSE;
use crate::diagnostics::Problem;
use crate::files::names::{self, NameIndex};
use crate::files::sheet::Row;
use crate::planning::columns::{Match, Title};

/// Most columns repeat a few values, and each is looked up once. No more than this many are remembered.
const MAX_SEEN: usize = 100_000;

#[derive(Clone, Copy)]
pub struct KeyColumns {
    pub store: Option<usize>,
    pub product: Option<usize>,
}

/// A column that may name the stores, or the products.
struct Candidate {
    column: usize,
    /// `None` if its title does not suggest that.
    rank: Option<TitleRank>,
    /// The known names among its cells, by their positions.
    known: HashSet<usize>,
    is_blank: bool,
    /// As a column named `Supplied from` is, it may be full of the warehouse's name.
    is_origin: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TitleRank {
    /// The title that the user gave for the history's column.
    Historys,
    Usual(Match),
    Misspelt,
}

impl KeyColumns {
    /// A column that has the history's names comes before one that only has a likely title.
    /// A file that `is_wide` has a column for each store, and none that names them.
    pub fn find(export: &mut Export, warehouse: &[String], is_wide: bool) -> Result<Self, Problem> {
        let context = export.context;
        let warehouse = NameIndex::new(warehouse.iter().map(String::as_str));
        let is_warehouse = |name: &str| name.eq_ignore_ascii_case(WAREHOUSE) || warehouse.find(name).is_some();
        let find_store = |name: &str| context.stores.find(name).or_else(|| is_warehouse(name).then_some(usize::MAX));
        let products = candidates(export, Role::Product, &|name| context.products.find(name))?;
        let stores = if is_wide { Vec::new() } else { candidates(export, Role::Store, &find_store)? };
        let first = |columns: Vec<usize>| columns.first().copied();
        let (given_store, given_product) =
            (export.given(Role::Store)?.map(first), export.given(Role::Product)?.map(first));

        let by_names = |candidates: &[Candidate], taken: Option<usize>| {
            let matching = candidates.iter().filter(|it| !it.known.is_empty() && Some(it.column) != taken);
            // With a settings file, a likely title that fits at all is kept, so that the choice is the same each week.
            let weight =
                |it: &Candidate| if context.is_fitting() || it.rank.is_none() { it.known.len() } else { usize::MAX };
            matching.min_by_key(|it| (Reverse(weight(it)), it.rank.is_none(), it.rank)).map(|it| it.column)
        };
        let by_title = |candidates: &[Candidate], taken: Option<usize>| {
            let titled = candidates.iter().filter(|it| it.rank.is_some_and(|rank| rank != TitleRank::Misspelt));
            titled.filter(|it| !it.is_blank && Some(it.column) != taken).min_by_key(|it| it.rank).map(|it| it.column)
        };
        let product = given_product.unwrap_or_else(|| by_names(&products, None));
        let store = given_store.unwrap_or_else(|| {
            // Beside a product's code, `Name` is the product's too.
            let is_name = |column: &usize| export.title(*column).is_usual() && export.title(*column).may_name_buyer();
            by_names(&stores, product).or(by_title(&stores, product).filter(|it| product.is_none() || !is_name(it)))
        });
        let product = given_product.unwrap_or_else(|| product.or(by_title(&products, store)));
        export.take(store.into_iter().chain(product));
        Ok(Self { store, product })
    }
}

fn candidates(export: &Export, role: Role, find: &dyn Fn(&str) -> Option<usize>) -> Result<Vec<Candidate>, Problem> {
    if export.settings.columns.contains_key(&role) {
        return Ok(Vec::new());
    }
    let (as_role, usual): (fn(&Title) -> Option<Match>, _) =
        if role == Role::Store { (Title::as_store, "store") } else { (Title::as_product, "product") };
    let historys = export.settings.history_titles.get(&role).map(|title| names::key(title));
    let candidate = |column: usize| {
        let title = &export.sheet.header()[column];
        let rank = if historys == Some(names::key(title)) {
            Some(TitleRank::Historys)
        } else {
            let misspelt = || names::is_misspelling(title, usual).then_some(TitleRank::Misspelt);
            as_role(export.title(column)).map(TitleRank::Usual).or_else(misspelt)
        };
        Candidate { column, rank, known: HashSet::new(), is_blank: true, is_origin: export.title(column).is_origin() }
    };
    let is_orders = export.settings.table == Table::OpenOrders;
    let is_possible = |title: &Title| !is_orders || !(title.is_origin() || title.is_order_status());
    let mut candidates: Vec<Candidate> = export.free(is_possible).into_iter().map(candidate).collect();
    let mut seen = vec![HashSet::<String>::new(); candidates.len()];
    let mut has_rows = false;
    export.each_row(|row| {
        has_rows = true;
        for (candidate, seen) in candidates.iter_mut().zip(&mut seen).take_while(|(it, _)| it.column < row.width()) {
            let cell = names::unguarded(row.text(candidate.column)?);
            if cell.is_empty() || seen.contains(cell) {
                continue;
            } else if seen.len() < MAX_SEEN {
                seen.insert(cell.into());
            }
            candidate.is_blank = false;
            // Quantities would match numbered stores by chance.
            let has_usual_title = candidate.rank.is_some_and(|rank| rank != TitleRank::Misspelt);
            if has_usual_title || (!candidate.is_origin && rough_number(cell).is_none()) {
                candidate.known.extend(find(cell));
            }
        }
        Ok(())
    })?;
    candidates.iter_mut().for_each(|it| it.is_blank &= has_rows);
    Ok(candidates)
}

/// The cell, or nothing if the file or the row lacks the column.
pub fn label<'a>(row: &Row<'a>, column: Option<usize>) -> &'a str {
    column.filter(|&column| column < row.width()).and_then(|column| row.text(column).ok()).unwrap_or_default()
}
