//! The cost from one shipping day to the next, if the stock could be shared out afresh.

use std::collections::BTreeMap;

use super::curve::{Arm, Curve};
use super::demand::Demand;
use super::table::Point;
use crate::model::{Accounting, Retailer, System};

pub struct Retailers<'a> {
    system: &'a System,
    accounting: Accounting,
    /// Each different retailer, and how many are like it.
    kinds: Vec<(&'a Retailer, f64)>,
}

impl<'a> Retailers<'a> {
    pub fn new(system: &'a System, accounting: Accounting) -> Self {
        let mut kinds = BTreeMap::new();
        for retailer in system.retailers() {
            let Retailer { demand_mean, demand_sd, lead_time, costs } = *retailer;
            let key = [demand_mean, demand_sd, lead_time.into(), costs.holding(), costs.shortage()].map(f64::to_bits);
            kinds.entry(key).or_insert((retailer, 0.0)).1 += 1.0;
        }
        Self { system, accounting, kinds: kinds.into_values().collect() }
    }

    /// The periods at the start of a `span` in which a backorder is not charged, and counts as negative stock.
    fn uncharged_periods(&self, span: u32) -> u32 {
        match self.accounting {
            Accounting::Paper => span - 1,
            Accounting::Full => 0,
        }
    }

    /// About how many entries of tables [`pooled_cost`](Self::pooled_cost) needs.
    pub fn entries(&self, span: u32) -> u64 {
        let longest = |retailer: &Retailer| Demand::at(self.system, retailer).over(retailer.lead_time() + span);
        let entries = self.kinds.iter().map(|(retailer, _)| longest(retailer).entries()).fold(0, u64::saturating_add);
        entries.saturating_mul((span - self.uncharged_periods(span)).into())
    }

    /// C(X): the least expected cost of `span` periods, over all ways to share X among the retailers and the warehouse.
    ///
    /// Each location starts from its own best position. A surplus then goes where it costs least, and a shortage is
    /// taken from where it costs least, so the curve is the locations' own segments in order of slope.
    pub fn pooled_cost(&self, span: u32) -> Curve {
        let uncharged = f64::from(self.uncharged_periods(span));
        let charged = f64::from(span) - uncharged;
        let costs = || self.kinds.iter().map(|(retailer, _)| retailer.costs());
        let holding = costs().map(|costs| costs.holding()).chain(self.system.warehouse_holding_cost());
        let shortage = costs().map(|costs| costs.shortage() * charged - costs.holding() * uncharged);
        let mut surplus = Arm::new(f64::from(span) * holding.fold(f64::INFINITY, f64::min));
        let mut shortfall = Arm::new(shortage.fold(f64::INFINITY, f64::min));

        let mut minimiser = 0.0;
        let mut minimum = 0.0;
        for &(retailer, count) in &self.kinds {
            let demands = self.charged_demands(retailer, span);
            let holding = retailer.costs().holding();
            let shortage = retailer.costs().shortage();
            // From the highest position down, the slope falls by p + h with each period that is expected to end short.
            let mut best = demands[0].value;
            let mut periods_short = 0.0;
            for [above, below] in demands.array_windows() {
                periods_short += above.probability;
                let slope = holding * f64::from(span) - (shortage + holding) * periods_short;
                let length = count * (above.value - below.value);
                if slope > 0.0 {
                    surplus.add(slope, length);
                    best = below.value;
                } else {
                    shortfall.add(-slope, length);
                }
            }
            let cost = |demand: f64| (holding * (best - demand)).max(shortage * (demand - best));
            let when_charged: f64 = demands.iter().map(|demand| demand.probability * cost(demand.value)).sum();
            let signed_stock = uncharged * (best - 0.5 * (uncharged - 1.0) * retailer.demand_mean());
            minimiser += count * best;
            minimum += count * (when_charged + holding * signed_stock);
        }
        Curve::new(minimiser, minimum, shortfall, surplus)
    }

    /// The demands from the shipping day to the end of each charged period, all together and highest first.
    /// Like positions, they are measured from the mean demand up to the end of the first period.
    fn charged_demands(&self, retailer: &Retailer, span: u32) -> Vec<Point> {
        let demand = Demand::at(self.system, retailer);
        let mut demands = Vec::new();
        for period in self.uncharged_periods(span)..span {
            let later_mean = f64::from(period) * retailer.demand_mean();
            let points = demand.over(retailer.lead_time() + period + 1).table().points;
            demands.extend(points.into_iter().map(|point| Point { value: later_mean + point.value, ..point }));
        }
        demands.sort_by(|a, b| a.value.total_cmp(&b.value));
        demands.reverse();
        demands
    }
}
