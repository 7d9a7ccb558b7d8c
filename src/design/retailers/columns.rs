//! The columns of a retailers file, and a store from each row.

use std::collections::{HashMap, HashSet};

use super::{DemandSource, RetailerRow};
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::files::names;
use crate::files::sheet::{Row, Sheet};
use crate::model::Parameter;

const REQUIRED: [&str; 3] = ["name", "demand_mean", "demand_sd"];
const OTHER_WORDS_FOR_NAME: [&str; 3] = ["store", "store_name", "retailer"];
const TIMING: [&str; 3] = ["lead_time", "route", "leg"];
const SHIPPING_RULES: [&str; 2] = ["pack_size", "max_position"];
const OPTIONAL: [Parameter; 3] = [Parameter::Position, Parameter::HoldingCost, Parameter::ShortageCost];

pub fn known_names() -> Vec<&'static str> {
    [REQUIRED, TIMING, OPTIONAL.map(Parameter::name)].concat()
}

pub struct Columns {
    pub name: usize,
    product: Option<usize>,
    /// The mean and the deviation.
    demand: [Option<usize>; 2],
    /// Why there are no deviations, if they were wanted and there are none.
    pub missing_deviations: Option<Problem>,
    lead_time: Option<usize>,
    route: Option<usize>,
    leg: Option<usize>,
    optional: [Option<usize>; 3],
    shipping_rules: [Option<usize>; 2],
    /// Whether stores repeat under several products.
    pub has_products: bool,
    pub faulty_rule: Option<Problem>,
    /// The time at which each product's route reached its latest stop.
    route_times: HashMap<(Option<String>, String), f64>,
}

impl Columns {
    pub fn find(sheet: &Sheet, demand: DemandSource, notes: &mut Notes) -> Result<Self, Problem> {
        let [name, mean, sd] = REQUIRED.map(|name| sheet.required_column(name));
        let name = name.or_else(|absent| {
            OTHER_WORDS_FOR_NAME.iter().find_map(|word| sheet.column(word).transpose()).unwrap_or(Err(absent))
        })?;
        let [lead_time, route, leg] = TIMING.map(|name| sheet.column(name));
        let [position, holding, shortage] = OPTIONAL.map(|parameter| sheet.column(parameter.name()));
        let first_named = |name| sheet.header().iter().position(|title| names::key(title) == names::key(name));
        let product = first_named("product");
        let columns = Self {
            name,
            product,
            demand: if demand == DemandSource::InFile { [Some(mean?), sd.clone().ok()] } else { [None; 2] },
            missing_deviations: sd.err().filter(|_| demand == DemandSource::InFile),
            lead_time: lead_time?,
            route: route?,
            leg: leg?,
            optional: [position?, holding?, shortage?],
            shipping_rules: SHIPPING_RULES.map(first_named),
            has_products: product.is_some() && has_repeats(sheet, name)?,
            faulty_rule: None,
            route_times: HashMap::new(),
        };
        if columns.lead_time.or(columns.leg).is_none() {
            let cause = format!("there is no column for lead times among {}", listed(sheet.header()));
            return Err(sheet.problem_in_header(cause, "add `lead_time`, or `route` and `leg`"));
        }
        let mut used = [known_names(), SHIPPING_RULES.to_vec()].concat();
        used.extend((columns.has_products || demand == DemandSource::FromHistory).then_some("product"));
        check_other_columns(sheet, &used, &columns, notes)?;
        check_time_units(sheet, &known_names())?;
        let rules: Vec<&String> = columns.shipping_rules.iter().flatten().map(|&rule| &sheet.header()[rule]).collect();
        if !rules.is_empty() && demand == DemandSource::InFile {
            notes.add(sheet.path(), format_args!("columns that are not used by `run`: {}", listed(rules)));
        }
        Ok(columns)
    }

    pub fn numeric(&self) -> impl Iterator<Item = usize> {
        [self.lead_time, self.leg].into_iter().chain(self.optional).flatten().chain(self.demand.into_iter().flatten())
    }

    pub fn store(&mut self, row: &Row) -> Result<RetailerRow, Problem> {
        let checked = |parameter: Parameter, value| parameter.check(value).map_err(|error| row.locate(error));
        let optional = |index: usize| match self.optional[index] {
            Some(column) => row.optional_number(column)?.map(|value| checked(OPTIONAL[index], value)).transpose(),
            None => Ok(None),
        };
        let product = match self.product {
            Some(column) if self.has_products => Some(row.name(column)?.to_owned()),
            column => column.and_then(|column| row.name(column).ok()).map(String::from),
        };
        let demand = |index: usize| self.demand[index].map_or(Ok(0.0), |column| row.number(column));
        Ok(RetailerRow {
            name: row.name(self.name)?.to_owned(),
            line: row.line,
            demand_mean: checked(Parameter::DemandMean, demand(0)?)?,
            demand_sd: checked(Parameter::DemandSd, demand(1)?)?,
            position: optional(0)?,
            holding_cost: optional(1)?,
            shortage_cost: optional(2)?,
            lead_time: checked(Parameter::LeadTime, self.lead_time(row, product.as_deref())?)? as u32,
            // A pack of nothing is how planning systems write "no pack".
            pack_size: self.shipping_rule(row, 0).filter(|&size| size > 0.0),
            max_position: self.shipping_rule(row, 1),
            product,
        })
    }

    fn shipping_rule(&mut self, row: &Row, index: usize) -> Option<f64> {
        let column = self.shipping_rules[index].filter(|&column| row.text(column).is_ok())?;
        let check =
            |value| Parameter::Quantity.check_as(SHIPPING_RULES[index], value).map_err(|error| row.locate(error));
        row.optional_number(column).and_then(|value| value.map(check).transpose()).unwrap_or_else(|problem| {
            self.faulty_rule.get_or_insert(problem);
            None
        })
    }

    /// λᵢ: given outright, or the sum of the legs of its route so far.
    fn lead_time(&mut self, row: &Row, product: Option<&str>) -> Result<f64, Problem> {
        let read = |column: Option<usize>| column.map_or(Ok(None), |column| row.optional_number(column));
        let (given, leg) = (read(self.lead_time)?, read(self.leg)?);
        let Some(leg) = leg else {
            return given.ok_or_else(|| row.problem("the row has no lead_time and no leg", "fill one in"));
        };
        let route = self.route.map_or(Ok(""), |column| row.name(column))?;
        let product = product.filter(|_| self.has_products).map(String::from);
        let time = self.route_times.entry((product, route.to_lowercase())).or_default();
        *time += Parameter::LeadTime.check_as("leg", leg).map_err(|error| row.locate(error))?;
        match given {
            Some(given) if given != *time => Err(row.problem(
                format!("lead_time is {given}, but the route's legs add up to {time}"),
                "keep one of the two columns",
            )),
            _ => Ok(*time),
        }
    }
}

fn has_repeats(sheet: &Sheet, name: usize) -> Result<bool, Problem> {
    let (mut seen, mut repeats) = (HashSet::new(), false);
    sheet.each_row(|row| {
        let name = row.name(name).ok().filter(|name| !repeats && !names::is_summary(name));
        repeats |= name.is_some_and(|name| !seen.insert(name.to_owned()));
        Ok(())
    })?;
    Ok(repeats)
}

/// Extra columns are ignored, but a misspelt optional one would change the answer unnoticed.
fn check_other_columns(sheet: &Sheet, known: &[&str], columns: &Columns, notes: &mut Notes) -> Result<(), Problem> {
    let is_other =
        |title: &&String| !title.is_empty() && !known.iter().any(|name| names::key(name) == names::key(title));
    let others: Vec<&String> =
        sheet.header().iter().filter(is_other).filter(|title| **title != sheet.header()[columns.name]).collect();
    let mut absent: Vec<&str> = OPTIONAL
        .iter()
        .zip(columns.optional)
        .filter(|(_, found)| found.is_none())
        .map(|(parameter, _)| parameter.name())
        .collect();
    absent.extend((columns.leg.is_some() && columns.route.is_none()).then_some("route"));
    for name in absent {
        let is_slip = |title: &&&String| {
            title.len() < 40 && strsim::damerau_levenshtein(&names::key(title), &names::key(name)) <= name.len() / 5
        };
        if let Some(title) = others.iter().find(is_slip) {
            return Err(sheet.problem_in_header(
                format!("unknown column {}", quoted(title)),
                format!("did you mean `{name}`? If not, rename it"),
            ));
        }
    }
    if !others.is_empty() {
        notes.add(sheet.path(), format_args!("columns that were not used: {}", listed(others)));
    }
    Ok(())
}

/// Demand for a week beside a lead time in days would be read as if both were the same period.
fn check_time_units(sheet: &Sheet, known: &[&str]) -> Result<(), Problem> {
    let unit = |title: &str| {
        let bracketed = title.split_once(['(', '['])?.1.to_lowercase().replace("daily", "day");
        ["hour", "day", "week", "month", "year"].into_iter().find(|unit| bracketed.contains(unit))
    };
    let used = sheet.header().iter().filter(|title| known.iter().any(|name| names::key(name) == names::key(title)));
    let timed: Vec<&String> = used.filter(|title| unit(title).is_some()).collect();
    if timed.iter().all(|title| unit(title) == unit(timed[0])) {
        return Ok(());
    }
    Err(sheet.problem_in_header(
        format!("the columns {} are in different units of time", listed(timed)),
        "convert them all to one period",
    ))
}
