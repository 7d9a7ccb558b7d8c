//! The columns of a retailers file.

use std::collections::HashSet;

use super::row::DemandSource;
use crate::diagnostics::{Notes, Problem, listed};
use crate::files::names;
use crate::files::sheet::Sheet;

/// The columns by which the header is recognised.
pub const MAIN_COLUMNS: [&str; 9] =
    ["name", "demand_mean", "demand_sd", "lead_time", "route", "leg", "position", "holding_cost", "shortage_cost"];
const SHIPPING_RULES: [&str; 3] = ["pack_size", "max_position", "min_position"];
const PRODUCT_TERMS: [&str; 6] =
    ["order_lead_time", "min_order", "moq", "order_multiple", "order_cost", "discontinued"];
const NAME_TITLES: [&str; 4] = ["name", "store", "store_name", "retailer"];
const TIME_UNITS: [&str; 5] = ["hour", "day", "week", "month", "year"];

pub struct RetailerColumns {
    pub name: usize,
    pub product: Option<usize>,
    pub demand_mean: Option<usize>,
    pub demand_sd: Option<usize>,
    pub lead_time: Option<usize>,
    pub route: Option<usize>,
    pub leg: Option<usize>,
    pub position: Option<usize>,
    pub holding_cost: Option<usize>,
    pub shortage_cost: Option<usize>,
    pub pack_size: Option<usize>,
    pub max_position: Option<usize>,
    pub min_position: Option<usize>,
    /// Whether stores repeat under several products.
    pub has_products: bool,
    pub demand: DemandSource,
    /// Why there is no `demand_sd`, if the file should describe demand and has none.
    pub missing_demand_sd: Option<Problem>,
}

impl RetailerColumns {
    pub fn find(sheet: &Sheet, demand: DemandSource, notes: &mut Notes) -> Result<Self, Problem> {
        let name = match sheet.first_column(&NAME_TITLES)? {
            Some(column) => column,
            None => sheet.required_column("name")?,
        };
        let (demand_mean, demand_sd) = match demand {
            DemandSource::InFile => {
                (Some(sheet.required_column("demand_mean")?), Some(sheet.required_column("demand_sd")))
            }
            DemandSource::FromHistory => (None, None),
        };
        // Not every command uses these, so a repeated one is no error.
        let first_named = |name| sheet.header().iter().position(|title| is_named(title, name));
        let product = first_named("product");
        let columns = Self {
            name,
            product,
            demand_mean,
            demand_sd: demand_sd.clone().and_then(Result::ok),
            lead_time: sheet.column("lead_time")?,
            route: sheet.column("route")?,
            leg: sheet.column("leg")?,
            position: sheet.column("position")?,
            holding_cost: sheet.column("holding_cost")?,
            shortage_cost: sheet.column("shortage_cost")?,
            pack_size: first_named("pack_size"),
            max_position: first_named("max_position"),
            min_position: first_named("min_position"),
            demand,
            has_products: product.is_some() && has_repeated_names(sheet, name)?,
            missing_demand_sd: demand_sd.and_then(Result::err),
        };
        columns.check_unused(sheet, demand, notes)?;
        check_time_units(sheet)?;
        Ok(columns)
    }

    /// The columns whose numbers every command reads.
    pub fn numeric(&self) -> impl Iterator<Item = usize> + use<> {
        let demand = [self.demand_mean, self.demand_sd];
        let others = [self.lead_time, self.leg, self.position, self.holding_cost, self.shortage_cost];
        others.into_iter().chain(demand).flatten()
    }

    pub fn shipping_rules(&self) -> impl Iterator<Item = usize> + use<> {
        [self.pack_size, self.max_position, self.min_position].into_iter().flatten()
    }

    /// Refuses a misspelt or missing column, and notes those that will not be used.
    fn check_unused(&self, sheet: &Sheet, demand: DemandSource, notes: &mut Notes) -> Result<(), Problem> {
        let mut known = [&MAIN_COLUMNS[..], &SHIPPING_RULES].concat();
        let mut unused = sheet.unused_titles(&[self.name]);
        unused.retain(|title| !known.iter().any(|name| is_named(title, name)));
        if self.has_products || demand == DemandSource::FromHistory {
            unused.retain(|title| !is_named(title, "product"));
        }

        known.push("product");
        // A route matters only beside its legs, and demand only if it is read from here.
        known.retain(|&name| match name {
            "route" => self.leg.is_some(),
            "demand_mean" | "demand_sd" => demand == DemandSource::InFile,
            _ => true,
        });
        sheet.check_spelling(&unused, &known)?;
        if self.lead_time.is_none() && self.leg.is_none() {
            let cause = format!("there is no column for lead times among {}", listed(sheet.header()));
            return Err(sheet.problem_in_header(cause, "add `lead_time`, or `route` and `leg`"));
        }

        if demand == DemandSource::FromHistory {
            note_what_belongs_elsewhere(sheet, &unused, notes);
        }
        if !unused.is_empty() {
            notes.add(sheet.path(), format_args!("columns that were not used: {}", listed(unused)));
        }
        let rules = self.shipping_rules().filter(|&column| Some(column) != self.min_position);
        let rules: Vec<&String> = rules.map(|column| &sheet.header()[column]).collect();
        if !rules.is_empty() && demand == DemandSource::InFile {
            notes.add(sheet.path(), format_args!("columns that are not used by `run`: {}", listed(rules)));
        }
        if self.min_position.is_some() && demand == DemandSource::InFile {
            notes
                .add(sheet.path(), "`min_position` has no effect here, because only `replenish` and `backtest` use it");
        }
        Ok(())
    }
}

/// A planner who writes a forecast or a supplier's terms here expects them to count.
fn note_what_belongs_elsewhere(sheet: &Sheet, unused: &[&str], notes: &mut Notes) {
    if sheet.header().iter().any(|title| is_named(title, "demand_mean")) {
        let remedy = "to give your own forecast, or to plan a new product, set `file` under [forecast] \
            to a table of product, store, period and mean";
        notes.add(
            sheet.path(),
            format_args!("`demand_mean` is not used, because the history gives the demand; {remedy}"),
        );
    }
    let terms: Vec<_> = unused.iter().filter(|title| PRODUCT_TERMS.iter().any(|name| is_named(title, name))).collect();
    if !terms.is_empty() {
        let remedy = "put them in a table with a row for each product, and name it as `products_file` under [factors]";
        notes.warn(
            sheet.path(),
            format_args!("a supplier's terms are not read from here ({}); {remedy}", listed(terms)),
        );
    }
}

fn is_named(title: &str, name: &str) -> bool {
    names::key(title) == names::key(name)
}

fn has_repeated_names(sheet: &Sheet, column: usize) -> Result<bool, Problem> {
    let mut seen = HashSet::new();
    let mut has_repeat = false;
    sheet.each_row_while(|row| {
        if let Ok(name) = row.name(column)
            && !names::is_summary(name)
        {
            has_repeat = !seen.insert(name.to_owned());
        }
        Ok(!has_repeat)
    })?;
    Ok(has_repeat)
}

/// Demand for a week beside a lead time in days would be read as if both were in the same period.
fn check_time_units(sheet: &Sheet) -> Result<(), Problem> {
    let is_main = |title: &str| MAIN_COLUMNS.iter().any(|name| is_named(title, name));
    let titles = sheet.header().iter().map(String::as_str);
    let with_units: Vec<&str> = titles.filter(|title| is_main(title) && time_unit(title).is_some()).collect();
    if with_units.iter().all(|title| time_unit(title) == time_unit(with_units[0])) {
        return Ok(());
    }
    let cause = format!("the columns {} are in different units of time", listed(with_units));
    Err(sheet.problem_in_header(cause, "convert them all to one period"))
}

/// The unit in a title like `Lead time (days)`.
fn time_unit(title: &str) -> Option<&'static str> {
    let (_, bracketed) = title.split_once(['(', '['])?;
    let bracketed = bracketed.to_lowercase().replace("daily", "day");
    TIME_UNITS.into_iter().find(|unit| bracketed.contains(unit))
}
