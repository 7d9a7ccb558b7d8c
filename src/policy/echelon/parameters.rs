//! The parameters of the searched policies.
//!
//! Each parameter adjusts a newsvendor's level by so many standard deviations, so that a few of them serve any number
//! of unlike retailers, and zero is a fair guess for all.

use super::contrasts::MAX_CONTRASTS;
use crate::model::System;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// Added to the level that the system orders up to.
    pub order_safety: f64,
    /// Added to the levels that the retailers are shipped up to.
    pub shipping_safety: f64,
    /// Added to both for a retailer whose lead time is one standard deviation longer than the average one.
    pub lead_time_tilt: f64,
    /// An order closes the share exp(−damping) of its gap, and is otherwise the usual one.
    pub damping: f64,
    /// The share of a retailer's stock above its own level that the order leaves out, being in the wrong place.
    pub surplus_discount: f64,
    /// The share of the warehouse's coming surplus or shortfall that is passed on to the retailers now.
    pub release: f64,
    /// The cycles that an order is meant to last.
    pub cycles: f64,
    /// Added to the reorder point, which there is only with a fixed cost of ordering.
    pub reorder_safety: f64,
    /// The order days that are let pass, on average, once the reorder point is reached.
    pub pause: f64,
    /// Only a search by simulation sets it. A sales history is too short to tell so many settings apart.
    pub tailoring: Option<Tailoring>,
}

impl Parameters {
    pub const NEUTRAL: Self = Self {
        order_safety: 0.0,
        shipping_safety: 0.0,
        lead_time_tilt: 0.0,
        damping: 0.0,
        surplus_discount: 0.0,
        release: 0.0,
        cycles: 1.0,
        reorder_safety: 0.0,
        pause: 0.0,
        tailoring: None,
    };

    /// The periods that a shipment must last.
    pub fn shipping_periods(&self, system: &System) -> f64 {
        if system.keeps_stock() {
            system.allocation_interval().into()
        } else {
            self.cycles * f64::from(system.cycle_length())
        }
    }
}

/// A setting's mean over the retailers, and then its slope along each of their [contrasts](super::contrasts).
pub type Formula = [f64; 1 + MAX_CONTRASTS];

/// The projected rule's finer settings, which do nothing at zero. [`super::tailoring`] says what each one means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tailoring {
    pub safety: Formula,
    /// As a share of the retailer's mean demand.
    pub advance: Formula,
    /// These two are multiples of the retailer's share of all retailers' standard deviations.
    pub cutback: Formula,
    pub top_up: Formula,
    /// These two are logarithms.
    pub shortage_weight: Formula,
    pub surplus_weight: Formula,
    /// Added to the discount that all retailers share.
    pub surplus_discount: Formula,
    pub shortfall_discount: Formula,
    /// In the retailer's standard deviations above its part of the order-up-to level, or of any reorder point.
    pub threshold: Formula,
    /// These two are in standard deviations of the system's demand.
    pub reserve: f64,
    pub early_reserve: f64,
    /// Added to one.
    pub next_order_weight: f64,
    pub later_order_weight: f64,
}

impl Tailoring {
    /// With every retailer at each setting's mean. Slopes mean nothing for another set of retailers, which has other
    /// contrasts.
    pub fn without_slopes(self) -> Self {
        let mean = |formula: Formula| std::array::from_fn(|term| if term == 0 { formula[0] } else { 0.0 });
        Self {
            safety: mean(self.safety),
            advance: mean(self.advance),
            cutback: mean(self.cutback),
            top_up: mean(self.top_up),
            shortage_weight: mean(self.shortage_weight),
            surplus_weight: mean(self.surplus_weight),
            surplus_discount: mean(self.surplus_discount),
            shortfall_discount: mean(self.shortfall_discount),
            threshold: mean(self.threshold),
            ..self
        }
    }
}
