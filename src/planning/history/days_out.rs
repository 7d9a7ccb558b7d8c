//! Scaling up the sales of a period by the days on which its shelf was empty.

use super::series::{Availability, Series};
use crate::planning::calendar::Calendar;
use crate::planning::forecast::Observation;

/// Sales from less than this share of a period are too few to scale up, and only show that demand was at least that.
const MIN_SHARE_IN_STOCK: f64 = 0.25;

/// Gives the number of periods that were scaled. If the length of a period is not known, none can be.
pub fn scale_up(series: &mut Series, calendar: &Calendar) -> usize {
    for (period, days_out) in std::mem::take(&mut series.days_out).values {
        let Some(entry) = series.entry(period as usize).filter(|entry| entry.state == Availability::OutOfStock) else {
            continue;
        };
        let Some(days) = calendar.days_in(period as usize) else { continue };
        let share_in_stock = 1.0 - f64::from(days_out) / days;
        if days_out > 0.0 && share_in_stock >= MIN_SHARE_IN_STOCK && entry.units > 0.0 {
            series.estimates.push((period, Observation::Demand(entry.units / share_in_stock)));
        }
    }
    series.estimates.len()
}
