//! Pack sizes and caps on what a retailer may be sent.

use crate::model::System;
use crate::policy::Forecast;

/// Quantities within this share of a pack are taken to fill it.
const ROUNDING: f64 = 1e-9;

/// The limits on one retailer's shipments.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShippingRule {
    pub pack_size: Option<f64>,
    /// No shipment takes its position above this.
    pub max_position: Option<f64>,
}

impl ShippingRule {
    pub fn binds(&self) -> bool {
        *self != Self::default()
    }

    /// With a pack of one where there is none, if units are `whole`.
    pub fn in_units(self, whole: bool) -> Self {
        Self { pack_size: self.pack_size.or(whole.then_some(1.0)), ..self }
    }

    /// The most that can be sent to a retailer at this `position`.
    pub fn room(&self, position: f64) -> f64 {
        self.max_position.map_or(f64::INFINITY, |cap| self.round_down((cap - position).max(0.0)))
    }

    pub fn round_up(&self, units: f64) -> f64 {
        self.pack_size.map_or(units, |pack| pack * (units / pack - ROUNDING).ceil().max(0.0))
    }

    pub fn round_down(&self, units: f64) -> f64 {
        self.pack_size.map_or(units, |pack| pack * (units / pack + ROUNDING).floor())
    }
}

/// Whether shipments in packs can also be in whole units.
pub fn allows_whole_units(rules: &[ShippingRule]) -> bool {
    rules.iter().filter_map(|rule| rule.pack_size).all(|pack| pack.fract() == 0.0)
}

/// The most that each retailer could take of today's order before the next one arrives.
pub fn room_for_order(
    system: &System,
    forecast: &Forecast,
    positions: &[f64],
    rules: &[ShippingRule],
) -> impl Iterator<Item = f64> {
    let periods = system.order_lead_time() + system.cycle_length().saturating_sub(system.allocation_interval());
    let sold = forecast.span(0, periods.into());
    rules.iter().zip(positions).enumerate().map(move |(index, (rule, position))| rule.room(position - sold.mean(index)))
}

/// `order` rounded up to the largest pack, so that it can be sent to whichever retailer needs it.
pub fn order_in_packs(order: f64, rules: &[ShippingRule]) -> f64 {
    let largest = rules.iter().filter_map(|rule| rule.pack_size).reduce(f64::max);
    ShippingRule { pack_size: largest, max_position: None }.round_up(order)
}

/// The shortfall above which a retailer is better off with one more pack.
///
/// Where demand hides the pack it is half of one. Where demand is certain it is the share h / (h + p), as in the
/// economic order quantity with backorders. The half standard deviation between them is a rule of thumb.
pub fn tolerated_shortfall(system: &System, retailer: usize, pack: f64, sd: f64) -> f64 {
    let costs = system.retailers()[retailer].costs();
    (pack * costs.holding() / (costs.holding() + costs.shortage()) + 0.5 * sd).min(0.5 * pack)
}

/// Brings `shipments` within the caps and down to whole packs. Then, while the `available` stock lasts, each retailer
/// whose shortfall is above what is `tolerated` for it and its pack gets one more, the furthest short first.
pub fn fit(
    shipments: &mut [f64],
    rules: &[ShippingRule],
    positions: &[f64],
    available: f64,
    tolerated: &dyn Fn(usize, f64) -> f64,
) {
    let mut short = Vec::new();
    for (retailer, (units, rule)) in shipments.iter_mut().zip(rules).enumerate() {
        let wanted = units.min(rule.room(positions[retailer]));
        *units = rule.round_down(wanted);
        let shortfall = wanted - *units;
        if let Some(pack) = rule.pack_size
            && shortfall > tolerated(retailer, pack).max(ROUNDING * pack)
        {
            short.push((shortfall / pack, retailer, pack));
        }
    }
    short.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut left = available - shipments.iter().sum::<f64>();
    for (_, retailer, pack) in short {
        if left >= pack * (1.0 - ROUNDING) {
            shipments[retailer] += pack;
            left -= pack;
        }
    }
}
