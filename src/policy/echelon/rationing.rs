//! Sharing the warehouse's stock among retailers that each have a level of their own.
//!
//! At a price π for the warehouse's stock, retailer i would meet the demand until its next shipment, r periods
//! later, with probability (pᵢ + h₀ r − π) / (pᵢ + hᵢ r). Its own level is where π is zero, and a shortage raises π
//! until the stock is just enough. For r = 1 this equalises marginal costs exactly, as Clark and Scarf (1960) and
//! Federgruen and Zipkin (1984) do. For longer r it charges holding only on what is left at the end.
//!
//! A surplus is not shared by marginal cost, which would send all of it to the retailer with the lowest holding cost.
//! Every level rises by the same number of standard deviations instead.

use crate::model::{Retailer, System};
use crate::numeric::{larger, normal};

/// The prices at which the levels are tabulated. They move in straight lines between them.
const PRICES: usize = 24;
/// At the highest price, the retailer with the costliest shortage is this many standard deviations below its mean.
const MIN_SCORE: f64 = -3.0;
/// Stands in for the −∞ of a retailer that is worth no stock at all at some price.
const PRICED_OUT: f64 = -1e18;
/// Stock is worth keeping back for balance even where that saves no holding cost, so h₀ counts for at most this
/// share of hᵢ.
const MAX_WAREHOUSE_COST_SHARE: f64 = 0.9;

#[derive(Clone)]
pub struct Rationing {
    /// For each price from zero up, a row with each retailer's level in standard deviations.
    scores: Vec<f64>,
    /// Each retailer's stock less the demand that it must cover, and that difference's standard deviation.
    pub surpluses: Vec<f64>,
    pub deviations: Vec<f64>,
    /// How fast each level falls past the highest price, and how fast it rises with a surplus.
    shortage_weights: Vec<f64>,
    surplus_weights: Vec<f64>,
    gaps: Vec<f64>,
    slopes: Vec<f64>,
}

impl Rationing {
    /// For shipments that must each last so many `periods`.
    pub fn new(system: &System, periods: f64) -> Self {
        let retailers = system.retailers();
        // The numerator at a price of zero, and the denominator, of the probability in the header.
        let ends = |retailer: &Retailer| {
            let holding = retailer.costs().holding();
            let shortage = retailer.costs().shortage();
            let saved = system.warehouse_holding_cost().unwrap_or(0.0).min(MAX_WAREHOUSE_COST_SHARE * holding);
            (shortage + saved * periods, shortage + holding * periods)
        };
        let score = |(highest_price, span): (f64, f64), price: f64| {
            normal::quantile((highest_price - price) / span).clamp(PRICED_OUT, normal::FAR_TAIL)
        };
        // The prices are spaced for the retailer that would pay the most.
        let mut highest = (0.0, 0.0);
        for next in retailers.iter().map(ends) {
            if next.0 > highest.0 {
                highest = next;
            }
        }
        let (highest_price, span) = highest;
        let first = score(highest, 0.0);
        let step = (first - MIN_SCORE).max(1.0) / (PRICES - 1) as f64;
        let price = |index: usize| highest_price - span * normal::cdf(first - step * index as f64);
        // With the same costs everywhere the levels fall together, whatever the price.
        let prices = if system.common_costs().is_some() { 1 } else { PRICES };
        let row = |index| {
            let price = if index == 0 { 0.0 } else { price(index) };
            retailers.iter().map(move |retailer| score(ends(retailer), price))
        };
        let zeros = vec![0.0; retailers.len()];
        Self {
            scores: (0..prices).flat_map(row).collect(),
            surpluses: zeros.clone(),
            deviations: zeros.clone(),
            shortage_weights: vec![1.0; retailers.len()],
            surplus_weights: vec![1.0; retailers.len()],
            gaps: zeros.clone(),
            slopes: zeros,
        }
    }

    /// Makes one retailer's level fall so many times as fast in a `shortage`, and rise so many times as fast with a
    /// `surplus`.
    pub fn weigh(&mut self, retailer: usize, shortage: f64, surplus: f64) {
        self.shortage_weights[retailer] = shortage;
        self.surplus_weights[retailer] = surplus;
        let own = self.scores[retailer];
        for score in self.scores[retailer..].iter_mut().step_by(self.gaps.len()) {
            *score = own + shortage * (*score - own);
        }
    }

    /// The number of prices at which the levels are tabulated.
    pub fn prices(&self) -> usize {
        self.scores.len() / self.gaps.len()
    }

    /// Each retailer's own level, in standard deviations above its mean.
    pub fn own_scores(&self) -> &[f64] {
        self.row(0)
    }

    /// The levels at one of those prices.
    #[inline]
    pub fn row(&self, price: usize) -> &[f64] {
        &self.scores[price * self.gaps.len()..][..self.gaps.len()]
    }

    /// What would bring every retailer up to its own level.
    #[inline]
    pub fn wanted(&self) -> f64 {
        self.wanted_at(0)
    }

    #[inline]
    fn wanted_at(&self, price: usize) -> f64 {
        let retailers = self.row(price).iter().zip(&self.deviations).zip(&self.surpluses);
        retailers.map(|((score, deviation), surplus)| larger(score * deviation - surplus, 0.0)).sum()
    }

    /// Shares out exactly `quantity`, when the retailers have [`wanted`](Self::wanted) so much.
    pub fn share(&mut self, quantity: f64, wanted: f64, shipments: &mut [f64]) {
        if quantity <= 0.0 {
            return;
        } else if let [only] = shipments {
            *only = quantity;
            return;
        }
        let count = shipments.len();
        let is_short = quantity < wanted;
        let price = if is_short { self.last_price_with_more_wanted_than(quantity) } else { 0 };
        let scores = &self.scores[price * count..];
        let next = scores.get(count..2 * count).filter(|_| is_short);
        let scores = &scores[..count];
        let weights = if is_short { &self.shortage_weights } else { &self.surplus_weights };
        for (index, (gap, slope)) in self.gaps.iter_mut().zip(&mut self.slopes).enumerate() {
            *gap = scores[index] * self.deviations[index] - self.surpluses[index];
            *slope = self.deviations[index] * next.map_or(weights[index], |next| scores[index] - next[index]);
        }
        let rise = if quantity == wanted { 0.0 } else { self.rise_that_uses(quantity, is_short) };
        for ((shipment, gap), slope) in shipments.iter_mut().zip(&self.gaps).zip(&self.slopes) {
            *shipment = larger(gap + rise * slope, 0.0);
        }
        // The levels can be far larger than the quantity, and their rounding error must not overdraw it.
        let total: f64 = shipments.iter().sum();
        if total > 0.0 && (total - quantity).abs() > 1e-12 * quantity {
            for shipment in shipments.iter_mut() {
                *shipment *= quantity / total;
            }
        }
    }

    fn last_price_with_more_wanted_than(&self, quantity: f64) -> usize {
        let mut low = 0;
        let mut high = self.prices();
        while high - low > 1 {
            let middle = low.midpoint(high);
            if self.wanted_at(middle) > quantity {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }

    /// Solves Σ (gap + rise × slope)⁺ = `quantity` as the paper's non-ranking algorithm does: share among all, drop
    /// whoever would get a negative amount, and repeat.
    fn rise_that_uses(&self, quantity: f64, is_short: bool) -> f64 {
        let mut rise = if is_short { 0.0 } else { f64::MAX };
        let mut last_served = u32::MAX;
        loop {
            let mut gaps = 0.0;
            let mut slopes = 0.0;
            let mut served = 0;
            for (&gap, &slope) in self.gaps.iter().zip(&self.slopes) {
                let is_served = gap + rise * slope > 0.0;
                gaps += f64::from(is_served) * gap;
                slopes += f64::from(is_served) * slope;
                served += u32::from(is_served);
            }
            if served >= last_served || slopes <= 0.0 {
                return rise;
            }
            rise = (quantity - gaps) / slopes;
            last_served = served;
        }
    }
}

/// The standard deviation to ration by. Where demand is certain it is tiny but not zero, so that stock can still be
/// shared.
#[inline]
pub fn deviation(mean: f64, variance: f64) -> f64 {
    larger(variance.sqrt(), 1e-9 * mean + 1e-15)
}
