//! A stock file's rows, placed in the systems that they belong to.

use super::{Location, StockFile, StockRow};
use crate::diagnostics::{Examples, Notes, Problem, counted, listed};
use crate::files::names::NameIndex;
use crate::model::{Clock, Rounded, Stock, System};
use crate::planning::history::ONLY_STORE;
use crate::planning::matching::name;

/// What one place has.
#[derive(Clone, Debug, Default)]
pub struct Holding {
    pub on_hand: f64,
    /// Arrivals, each with the periods until it comes.
    pub due: Vec<(u32, f64)>,
}

/// One product's stock. A store past the end of the list has none.
#[derive(Clone, Debug, Default)]
pub struct Holdings {
    pub warehouse: Holding,
    pub stores: Vec<Holding>,
}

/// A product that a stock file may list.
pub struct Stocked<'a> {
    pub product: Option<&'a str>,
    pub stores: &'a [String],
    pub system: &'a System,
}

/// What a stock file is held against.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    pub products: &'a [Stocked<'a>],
    /// Where they were named, such as "the history".
    pub source: &'a str,
    /// Whether the user chose these products from among others.
    pub are_chosen: bool,
    pub periods_since_order: u32,
}

impl Holding {
    pub fn total_due(&self) -> f64 {
        self.due.iter().fold(0.0, |sum, (_, units)| sum + units)
    }
}

impl Holdings {
    /// Each product's. What the file does not list is zero.
    pub fn read(file: &StockFile, expected: Expected, notes: &mut Notes) -> Result<Vec<Self>, Problem> {
        let Expected { products, source, .. } = expected;
        check_products(file, expected)?;
        let product_names = NameIndex::new(products.iter().map(|stocked| stocked.product.unwrap_or_default()));
        let store_names: Vec<NameIndex> =
            products.iter().map(|stocked| NameIndex::new(stocked.stores.iter().map(String::as_str))).collect();
        let empty =
            |stocked: &Stocked| Self { stores: vec![Holding::default(); stocked.stores.len()], ..Self::default() };
        let mut all: Vec<Self> = products.iter().map(empty).collect();
        let mut lines: Vec<Vec<Option<u64>>> =
            products.iter().map(|stocked| vec![None; stocked.stores.len()]).collect();
        let (mut strangers, mut reader) = (Examples::default(), Reader::default());
        for row in &file.rows {
            let product = match (&row.product, products[0].product) {
                (Some(name), Some(_)) => product_names.find(name),
                _ => Some(0),
            };
            let Some(product) = product else {
                if !expected.are_chosen {
                    strangers.add(|| row.name());
                }
                continue;
            };
            let (system, refuse) = (products[product].system, |problem: Problem| problem.at(&file.path, row.line));
            let store = match &row.place {
                Location::Warehouse => {
                    all[product].warehouse =
                        reader.warehouse(row, system, expected.periods_since_order).map_err(refuse)?;
                    continue;
                }
                // A history with no column for stores has no name to match.
                Location::Store(_) if products[product].stores == [ONLY_STORE] => Some(0),
                Location::Store(name) => store_names[product].find(name),
                Location::OnlyStore if products[product].stores.len() == 1 => Some(0),
                Location::OnlyStore => {
                    let cause = format!("there is no column for stores, and {source} has several");
                    return Err(Problem::new(cause, "add one named `store`").in_file(&file.path));
                }
            };
            let Some(store) = store else {
                strangers.add(|| row.name());
                continue;
            };
            if let Some(first) = lines[product][store].replace(row.line) {
                return Err(refuse(Problem::new(format!("{} is on line {first} too", row.name()), "keep one row")));
            }
            all[product].stores[store] = reader.store(row, system, store).map_err(refuse)?;
        }
        note_differences(file, expected, &lines, &strangers, notes)?;
        reader.note(file, notes);
        Ok(all)
    }

    /// The stock of the warehouse, and of as many stores as `system` has.
    pub fn stock(&self, system: &System) -> Stock {
        let mut stock = Stock::empty(system);
        stock.add_to_warehouse(self.warehouse.on_hand);
        self.warehouse.due.iter().for_each(|&(periods, units)| stock.add_order(periods, units));
        (0..system.retailers().len()).for_each(|store| self.add_store(&mut stock, store, 0));
        stock
    }

    /// Adds what `store` has, so many periods `later`.
    pub fn add_store(&self, stock: &mut Stock, store: usize, later: u32) {
        let Some(holding) = self.stores.get(store) else { return };
        stock.add_on_hand(store, holding.on_hand);
        holding.due.iter().for_each(|&(periods, units)| stock.add_due(store, periods.saturating_sub(later), units));
    }
}

fn check_products(file: &StockFile, Expected { products, source, .. }: Expected) -> Result<(), Problem> {
    let Some(first) = file.rows.first() else { return Ok(()) };
    if first.product.is_none() && products.len() > 1 {
        let cause = format!("there is no column for products, and {source} has {}", counted(products.len(), "product"));
        return Err(Problem::new(cause, "add one named `product`").in_file(&file.path));
    }
    match file.rows.iter().find(|row| row.product != first.product).filter(|_| products[0].product.is_none()) {
        Some(other) => {
            let both = listed([first, other].map(|row| row.product.as_deref().unwrap_or_default()));
            let cause = format!("there are several products, such as {both}, and {source} has only one");
            Err(Problem::new(cause, "keep the rows of that one").at(&file.path, other.line))
        }
        None => Ok(()),
    }
}

/// `lines` has the line of each store of each product, if the file lists it.
fn note_differences(
    file: &StockFile,
    Expected { products, source, .. }: Expected,
    lines: &[Vec<Option<u64>>],
    strangers: &Examples,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let mut absent = Examples::default();
    for (stocked, lines) in products.iter().zip(lines) {
        let unlisted = stocked.stores.iter().zip(lines).filter(|(_, line)| line.is_none());
        unlisted.for_each(|(store, _)| absent.add(|| name(stocked.product, store)));
    }
    let matches_none = absent.count() == lines.iter().map(Vec::len).sum::<usize>();
    let absent = absent.describe(if products[0].product.is_some() { "store-product" } else { "store" });
    match (strangers.describe("row"), &absent) {
        (Some(rows), Some(absent)) if matches_none => {
            let cause = format!("it has {rows}, but none for what {source} has: {absent}");
            return Err(Problem::new(cause, "name the stores and products alike in both").in_file(&file.path));
        }
        (Some(rows), _) => notes.warn(&file.path, format_args!("not in {source}, and left out: {rows}")),
        (None, _) => {}
    }
    if let Some(absent) = absent {
        notes.warn(&file.path, format_args!("in {source} but not here, and taken to have no stock: {absent}"));
    }
    Ok(())
}

/// Turns rows into holdings, and remembers what it assumed.
#[derive(Default)]
struct Reader {
    negative: Examples,
    has_undated: bool,
}

impl Reader {
    fn warehouse(&mut self, row: &StockRow, system: &System, periods_since_order: u32) -> Result<Holding, Problem> {
        let lead_time = system.order_lead_time();
        // Without a date it is taken for the latest order, so that nothing is shipped that may not be there.
        let since_order = Clock::at(system, periods_since_order.into()).since_order;
        let age = if since_order == 0 { system.cycle_length() } else { since_order };
        let arrival = lead_time.checked_sub(age).unwrap_or(lead_time.saturating_sub(1));
        self.holding(row, (lead_time, "order_lead_time"), arrival, false)
    }

    fn store(&mut self, row: &StockRow, system: &System, store: usize) -> Result<Holding, Problem> {
        self.holding(row, (system.retailers()[store].lead_time(), "lead time"), 0, !system.loses_sales())
    }

    fn holding(
        &mut self,
        row: &StockRow,
        (lead_time, its_name): (u32, &str),
        undated_arrival: u32,
        may_owe: bool,
    ) -> Result<Holding, Problem> {
        let mut holding = Holding { on_hand: row.on_hand, due: Vec::new() };
        if row.on_hand < 0.0 && !may_owe {
            self.negative.add(|| row.name());
            holding.on_hand = 0.0;
        }
        for &(period, units) in &row.due {
            let last = lead_time.max(1);
            if period > last {
                let (name, units) = (row.name(), Rounded(units));
                let cause = format!("{name} has {units} in `due_{period}`, beyond its {its_name} of {lead_time}");
                let fix = format!("correct the {its_name}, or count the units in `due_{last}` or before");
                return Err(Problem::new(cause, fix));
            }
            holding.due.push((period - 1, units));
        }
        self.has_undated |= row.in_transit > 0.0;
        holding.due.push((undated_arrival, row.in_transit));
        if lead_time == 0 {
            holding = Holding { on_hand: holding.on_hand + holding.total_due(), due: Vec::new() };
        }
        Ok(holding)
    }

    fn note(&self, file: &StockFile, notes: &mut Notes) {
        if let Some(rows) = self.negative.describe("row") {
            notes.add(
                &file.path,
                format_args!("a negative stock was taken as zero where nothing is backordered: {rows}"),
            );
        }
        if self.has_undated {
            let note = "`in_transit` does not say when stock arrives, so a store's was taken to come at once, and the \
                        warehouse's with its latest order; `due_1`, `due_2` and so on give better decisions";
            notes.add(&file.path, note);
        }
    }
}
