//! Reading a store from each row of a retailers file.

use std::collections::HashMap;

use super::columns::RetailerColumns;
use super::row::{DemandSource, RetailerRow};
use crate::diagnostics::Problem;
use crate::files::sheet::Row;
use crate::model::{Parameter, Rounded};

pub struct RetailerReader<'a> {
    columns: &'a RetailerColumns,
    /// The first `pack_size`, `max_position` or `min_position` that could not be read.
    pub faulty_rule: Option<Problem>,
    /// By product and route, the time at which the route reached its latest stop.
    route_times: HashMap<(Option<String>, String), f64>,
}

impl<'a> RetailerReader<'a> {
    pub fn new(columns: &'a RetailerColumns) -> Self {
        Self { columns, faulty_rule: None, route_times: HashMap::new() }
    }

    pub fn read(&mut self, row: &Row) -> Result<RetailerRow, Problem> {
        let columns = self.columns;
        let check = |parameter: Parameter, value| parameter.check(value).map_err(|error| row.locate(error));
        let demand = |column: Option<usize>, parameter| match column {
            Some(column) => check(parameter, row.number(column)?),
            None => Ok(0.0),
        };
        let optional = |column, parameter| match optional_number(row, column)? {
            Some(value) => check(parameter, value).map(Some),
            None => Ok(None),
        };
        let product = match columns.product {
            Some(column) if columns.has_products => Some(row.name(column)?),
            Some(column) => row.name(column).ok(),
            None => None,
        };
        let max_position = self.shipping_rule(row, columns.max_position, "max_position");
        Ok(RetailerRow {
            name: row.name(columns.name)?.to_owned(),
            product: product.map(String::from),
            line: row.line,
            demand_mean: demand(columns.demand_mean, Parameter::DemandMean)?,
            demand_sd: demand(columns.demand_sd, Parameter::DemandSd)?,
            position: optional(columns.position, Parameter::Position)?,
            holding_cost: optional(columns.holding_cost, Parameter::HoldingCost)?,
            shortage_cost: optional(columns.shortage_cost, Parameter::ShortageCost)?,
            lead_time: check(Parameter::LeadTime, self.lead_time(row, product)?)? as u32,
            // Planning systems write a pack size of zero for "no pack".
            pack_size: self.shipping_rule(row, columns.pack_size, "pack_size").filter(|&size| size > 0.0),
            max_position,
            min_position: self.min_position(row, max_position),
        })
    }

    /// It is read only beside a history, since nothing else uses it.
    fn min_position(&mut self, row: &Row, max_position: Option<f64>) -> Option<f64> {
        let column = self.columns.min_position.filter(|_| self.columns.demand == DemandSource::FromHistory);
        let least = self.shipping_rule(row, column, "min_position").filter(|&least| least > 0.0)?;
        if let Some(most) = max_position.filter(|&most| most < least) {
            let cause = format!("min_position is {}, above the max_position of {}", Rounded(least), Rounded(most));
            self.faulty_rule.get_or_insert(row.problem(cause, "lower the one, or raise the other"));
        }
        Some(least)
    }

    /// A faulty rule is remembered and not refused here, because some commands do not use the rules.
    fn shipping_rule(&mut self, row: &Row, column: Option<usize>, name: &str) -> Option<f64> {
        // A row may end before these columns.
        let column = column.filter(|&column| row.text(column).is_ok())?;
        let checked = match row.optional_number(column).transpose()? {
            Ok(value) => Parameter::Quantity.check_as(name, value).map_err(|error| row.locate(error)),
            Err(problem) => Err(problem),
        };
        match checked {
            Ok(value) => Some(value),
            Err(problem) => {
                self.faulty_rule.get_or_insert(problem);
                None
            }
        }
    }

    /// λᵢ: as given, or the sum of the legs of the store's route so far.
    fn lead_time(&mut self, row: &Row, product: Option<&str>) -> Result<f64, Problem> {
        let given = optional_number(row, self.columns.lead_time)?;
        let Some(leg) = optional_number(row, self.columns.leg)? else {
            return given.ok_or_else(|| row.problem("the row has no lead_time and no leg", "fill one in"));
        };
        let route = match self.columns.route {
            Some(column) => row.name(column)?.to_lowercase(),
            None => String::new(),
        };
        let product = product.filter(|_| self.columns.has_products).map(String::from);
        let time = self.route_times.entry((product, route)).or_default();
        *time += Parameter::LeadTime.check_as("leg", leg).map_err(|error| row.locate(error))?;
        match given {
            Some(given) if given != *time => {
                let cause = format!("lead_time is {given}, but the route's legs add up to {time}");
                Err(row.problem(cause, "keep one of the two columns"))
            }
            _ => Ok(*time),
        }
    }
}

fn optional_number(row: &Row, column: Option<usize>) -> Result<Option<f64>, Problem> {
    column.map_or(Ok(None), |column| row.optional_number(column))
}
