//! Doubts that a store's past sales raise about its forecast.

use super::Reason;
use crate::planning::forecast::{CycleKind, Timeline};
use crate::planning::today::product::DecidedProduct;

/// Sales are old if no demand has been known for this long.
const OLD_WEEKS: f64 = 4.0;
/// A store with no stock seems to have dropped a product that it has not sold for this long,
const SILENT_WEEKS: f64 = 8.0;
/// if at its earlier rate it would have had sales in this many of those periods. By chance that happens once in 150.
const MISSED_SELLING_PERIODS: f64 = 5.0;
/// Neither of those two times is fewer periods than this, however long a period is.
const MIN_PERIODS: usize = 3;

/// Recent sales are those of so many periods, or of the same weekdays in so many weeks.
const RECENT: usize = 4;
/// A forecast is far from them if it is outside their range, and this many times above or below their mean,
const FAR_RATIO: f64 = 2.0;
/// and further from it than this many standard deviations of a Poisson count.
const FAR_DEVIATIONS: f64 = 3.0;

/// A forecast and recent demand, each as a mean for one period.
#[derive(Clone, Copy, Default)]
pub struct Comparison {
    forecast: f64,
    recent: [f64; RECENT],
}

impl Comparison {
    /// Of the forecast for so many coming `periods`. There is none unless half of the recent ones are known.
    pub fn of(decided: &DecidedProduct, store: usize, periods: u32) -> Option<Self> {
        let week = decided.timeline.cycles.iter().find(|cycle| cycle.kind == CycleKind::Week);
        let stride = week.map_or(1, |week| week.length);
        let days = stride.min(periods as usize);
        let periods = if week.is_some() { days as u32 } else { periods };
        let recent: [Option<f64>; RECENT] = std::array::from_fn(|back| {
            let start = decided.today.checked_sub((back + 1) * stride)?;
            let units: Option<f64> = (start..start + days).map(|period| decided.demand.get(period, store)).sum();
            Some(units?.max(0.0) / days as f64)
        });
        let known = recent.iter().flatten().count();
        (2 * known >= RECENT).then(|| {
            let mean = recent.iter().flatten().sum::<f64>() / known as f64;
            let forecast = decided.forecast(store, 0, periods) / f64::from(periods);
            Self { forecast, recent: recent.map(|units| units.unwrap_or(mean)) }
        })
    }

    /// For the stores of both together.
    pub fn plus(self, other: Self) -> Self {
        let recent = std::array::from_fn(|back| self.recent[back] + other.recent[back]);
        Self { forecast: self.forecast + other.forecast, recent }
    }

    pub fn far_from_recent(self) -> Option<Reason> {
        let Self { forecast, recent } = self;
        let mean = recent.iter().sum::<f64>() / RECENT as f64;
        let is_above = forecast > FAR_RATIO * mean && recent.iter().all(|&units| forecast > units);
        let is_below = FAR_RATIO * forecast < mean && recent.iter().all(|&units| forecast < units);
        let deviation = (forecast.max(mean) / RECENT as f64).sqrt();
        let is_clear = (forecast - mean).abs() > FAR_DEVIATIONS * deviation;
        ((is_above || is_below) && is_clear).then_some(Reason::FarFromRecent { forecast, recent: mean })
    }
}

pub fn seems_delisted(decided: &DecidedProduct, store: usize) -> Option<Reason> {
    let DecidedProduct { today, timeline, demand, .. } = *decided;
    let holding = &decided.holdings.stores[store];
    if holding.on_hand > 0.0 || !rests_on_past_sales(decided, store) {
        return None;
    }
    let sold_in = |period: &usize| demand.get(*period, store).is_some_and(|units| units > 0.0);
    let last_sale = (0..today).rfind(sold_in)?;
    let periods_without_sales = today - last_sale - 1;
    let first = last_sale.saturating_sub(timeline.trial_periods()).max(decided.product().first_known(store));
    let earlier = first.min(last_sale)..last_sale + 1;
    let selling_share = earlier.clone().filter(sold_in).count() as f64 / earlier.len() as f64;
    let missed = selling_share * periods_without_sales as f64;
    (periods_without_sales >= periods_in(SILENT_WEEKS, timeline) && missed >= MISSED_SELLING_PERIODS)
        .then_some(Reason::SeemsDelisted { periods_without_sales })
}

pub fn old_sales(decided: &DecidedProduct, store: usize) -> Option<Reason> {
    let periods_unknown = (0..decided.today).rev().position(|period| decided.demand.get(period, store).is_some())?;
    (periods_unknown >= periods_in(OLD_WEEKS, decided.timeline) && rests_on_past_sales(decided, store))
        .then_some(Reason::OldSales { periods_unknown })
}

/// Whether some demand is forecast, and by us, not by the user.
fn rests_on_past_sales(decided: &DecidedProduct, store: usize) -> bool {
    decided.forecast(store, 0, decided.order_periods(store)) > 0.0
        && !decided.product().own_forecast.looks_ahead(store, decided.today)
}

fn periods_in(weeks: f64, timeline: &Timeline) -> usize {
    ((weeks / timeline.weeks_in_period()).round() as usize).max(MIN_PERIODS)
}
