//! A trace as a table and a chart.

use crate::chart::{Chart, Plot, Point, Series};
use crate::files::escape;
use crate::model::{Flows, Rounded, System, Traced};
use crate::table::SIGNIFICANT_DIGITS;

/// With more retailers than this, the chart shows only their total.
const MAX_RETAILER_LINES: usize = 6;
const HEADER: [&str; 10] =
    ["period", "location", "order", "shipment", "received", "demand", "on_hand", "backorders", "lost_sales", "due"];

pub struct Trace<'a> {
    pub system: &'a System,
    /// The retailers' names.
    pub names: Vec<String>,
    pub periods: Vec<Traced>,
}

impl Trace<'_> {
    /// A row for the warehouse and then for each retailer, in each period.
    pub fn csv(&self) -> Vec<u8> {
        // What is due is a difference of running sums, whose rounding error is not worth showing.
        let negligible = 1e-11
            * (self.system.total_mean() + self.system.total_variance().sqrt())
            * f64::from(self.system.longest_lead_time() + 1);
        let text = |units: f64| {
            let units = if units.abs() < negligible { 0.0 } else { units };
            format!("{:.SIGNIFICANT_DIGITS$}", Rounded(units))
        };
        let row = |period: usize, location: &str, cells: [Option<f64>; 8]| -> Vec<String> {
            let cells = cells.map(|cell| cell.map(text).unwrap_or_default());
            [period.to_string(), escape::cell(location)].into_iter().chain(cells).collect()
        };
        let loses_sales = self.system.loses_sales();
        let rows = (1..).zip(&self.periods).flat_map(|(period, traced)| {
            let Flows { ordered, received, outflow, on_hand, due, .. } = traced.warehouse;
            let cells = [Some(ordered), Some(outflow), Some(received), None, Some(on_hand), None, None, Some(due)];
            let retailers = self.names.iter().zip(&traced.retailers).map(move |(name, flows)| {
                let Flows { ordered, received, outflow, on_hand, short, due } = *flows;
                let (backorders, lost) = if loses_sales { (None, Some(short)) } else { (Some(short), None) };
                let cells =
                    [None, Some(ordered), Some(received), Some(outflow), Some(on_hand), backorders, lost, Some(due)];
                row(period, name, cells)
            });
            [row(period, "warehouse", cells)].into_iter().chain(retailers)
        });
        escape::csv([HEADER.map(String::from).to_vec()].into_iter().chain(rows))
    }

    pub fn chart(&self, title: String, footnote: String) -> Chart {
        let flows = vec![
            self.series("Order", |period| period.warehouse.ordered),
            self.series("Shipments", |period| period.warehouse.outflow),
            self.series("Demand", |period| period.retailers.iter().map(|flows| flows.outflow).sum()),
        ];
        let mut stock = self.at_retailers(|flows| flows.on_hand);
        if self.system.keeps_stock() {
            stock.push(self.series("Warehouse", |period| period.warehouse.on_hand));
        }
        let shortage = if self.system.loses_sales() { "Lost sales" } else { "Backorders" };
        let panels = [("Units", flows), ("Stock on hand", stock), (shortage, self.at_retailers(|flows| flows.short))];
        let plot = |(name, series): (&str, Vec<Series>)| Plot {
            name: name.into(),
            x_label: "Period".into(),
            y_label: name.into(),
            series,
            ..Plot::default()
        };
        Chart { title: Some(title), plots: panels.map(plot).into(), is_stacked: true, footnotes: vec![footnote] }
    }

    fn at_retailers(&self, value: fn(&Flows) -> f64) -> Vec<Series> {
        if self.names.len() > MAX_RETAILER_LINES {
            return vec![self.series("All retailers", |period| period.retailers.iter().map(value).sum())];
        }
        let own = |(index, name): (usize, &String)| self.series(name, |period| value(&period.retailers[index]));
        self.names.iter().enumerate().map(own).collect()
    }

    fn series(&self, name: &str, value: impl Fn(&Traced) -> f64) -> Series {
        let point = |(period, traced): (u32, &Traced)| Point { x: period.into(), y: value(traced), half_width: None };
        Series {
            name: name.into(),
            label: name.into(),
            points: (1..).zip(&self.periods).map(point).collect(),
            ..Series::default()
        }
    }
}
