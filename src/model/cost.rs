//! One retailer's expected cost over the cycle that an allocation covers: Proposition 2.1.

use super::{Accounting, Retailer, System};
use crate::numeric::{normal, roots};

/// Expected cost as a convex function of the inventory position after allocation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CostCurve {
    mean: f64,
    sd: f64,
    lead_time: u32,
    cycle_length: u32,
    holding: f64,
    shortage: f64,
    /// The periods at the end of the cycle in which a backorder is charged.
    charged_periods: u32,
}

/// The sum of the curves' costs at these positions.
pub fn total_cost(curves: &[CostCurve], positions: impl IntoIterator<Item = f64>) -> f64 {
    curves.iter().zip(positions).map(|(curve, position)| curve.cost(position)).sum()
}

impl CostCurve {
    /// Each retailer's curve at the moment of allocation.
    pub fn at_allocation(system: &System, accounting: Accounting) -> Vec<Self> {
        Self::with_delay(system, accounting, 0)
    }

    /// Each retailer's curve at the moment of ordering, if it orders for itself: λᵢ becomes T + λᵢ.
    pub fn at_ordering(system: &System, accounting: Accounting) -> Vec<Self> {
        Self::with_delay(system, accounting, system.order_lead_time())
    }

    fn with_delay(system: &System, accounting: Accounting, delay: u32) -> Vec<Self> {
        let curve = |retailer: &Retailer| Self {
            mean: retailer.demand_mean(),
            sd: retailer.demand_sd(),
            lead_time: retailer.lead_time() + delay,
            cycle_length: system.cycle_length(),
            holding: retailer.costs().holding(),
            shortage: retailer.costs().shortage(),
            charged_periods: match accounting {
                Accounting::Paper => 1,
                Accounting::Full => system.cycle_length(),
            },
        };
        system.retailers().iter().map(curve).collect()
    }

    /// μ(λ + m), the mean demand up to the end of the cycle.
    pub fn centre(&self) -> f64 {
        self.demand_until(0).0
    }

    /// s = σ√(λ + m), the standard deviation of that demand.
    pub fn scale(&self) -> f64 {
        self.demand_until(0).1
    }

    pub fn charged_periods(&self) -> u32 {
        self.charged_periods
    }

    /// The curve of `curves` pooled into one location, with `extra_variance` in its demand.
    /// It needs their costs to be the same, and only the last period to be charged.
    pub fn pooled(curves: &[Self], extra_variance: f64) -> Self {
        let scale: f64 = curves.iter().map(Self::scale).sum();
        let sd = ((scale * scale + extra_variance) / f64::from(curves[0].cycle_length)).sqrt();
        Self { mean: curves.iter().map(|curve| curve.mean).sum(), sd, lead_time: 0, ..curves[0] }
    }

    /// The mean and standard deviation of demand from now until `earlier` periods before the cycle ends.
    fn demand_until(&self, earlier: u32) -> (f64, f64) {
        let periods = f64::from(self.lead_time + self.cycle_length - earlier);
        (self.mean * periods, self.sd * periods.sqrt())
    }

    /// The charged periods' demands, latest first, for as long as they might exceed `position`.
    fn periods_at_risk(&self, position: f64) -> impl Iterator<Item = (f64, f64)> {
        let demands = (0..self.charged_periods).map(|earlier| self.demand_until(earlier));
        demands.take_while(move |(mean, sd)| position < mean + normal::FAR_TAIL * sd)
    }

    /// Equation (8), whose √(m − λ) is a misprint for √(λ + m), rearranged as h on the signed
    /// inventory of every period plus p + h on the backorders of each charged one.
    pub fn cost(&self, position: f64) -> f64 {
        let periods = f64::from(self.cycle_length);
        let signed_inventory = periods * (position - self.centre() + 0.5 * (periods - 1.0) * self.mean);
        let backorders: f64 =
            self.periods_at_risk(position).map(|(mean, sd)| normal::expected_shortfall(position, mean, sd)).sum();
        self.holding * signed_inventory + (self.shortage + self.holding) * backorders
    }

    /// The expected number of charged periods that end short.
    fn periods_short(&self, position: f64) -> f64 {
        self.periods_at_risk(position).map(|(mean, sd)| normal::cdf((mean - position) / sd)).sum()
    }

    /// The marginal cost at a position where `periods_short` charged periods are expected to end short.
    pub fn marginal_when_short(&self, periods_short: f64) -> f64 {
        self.holding * f64::from(self.cycle_length) - (self.shortage + self.holding) * periods_short
    }

    /// The marginal cost of a retailer that is certain to be short.
    pub fn least_marginal(&self) -> f64 {
        self.marginal_when_short(self.charged_periods.into())
    }

    /// The marginal cost of a retailer that is certain not to be short.
    pub fn greatest_marginal(&self) -> f64 {
        self.marginal_when_short(0.0)
    }

    /// The position with the least cost. Under the paper's accounting this is (7).
    pub fn base_stock(&self) -> f64 {
        self.position_at(0.0, f64::NEG_INFINITY, f64::INFINITY)
    }

    /// The position at which the cost rises by `marginal` per unit, known to lie between `low` and
    /// `high`. It is infinite if the curve is never that steep.
    pub fn position_at(&self, marginal: f64, low: f64, high: f64) -> f64 {
        let periods_short = (self.greatest_marginal() - marginal) / (self.shortage + self.holding);
        if periods_short <= 0.0 {
            return f64::INFINITY;
        } else if periods_short >= f64::from(self.charged_periods) {
            return f64::NEG_INFINITY;
        } else if self.sd == 0.0 {
            return self.demand_until(periods_short as u32).0;
        }
        // Some charged period is at least as likely to end short as the average one, and some at most.
        let z = -normal::quantile(periods_short / f64::from(self.charged_periods));
        let mut least = f64::INFINITY;
        let mut most = f64::NEG_INFINITY;
        for earlier in 0..self.charged_periods {
            let (mean, sd) = self.demand_until(earlier);
            least = least.min(mean + z * sd);
            most = most.max(mean + z * sd);
        }
        if least == most {
            return least.max(low).min(high);
        }
        let excess = |position| periods_short - self.periods_short(position);
        let lower = least.max(low).min(high);
        let upper = most.min(high).max(low);
        roots::root_between(excess, lower, upper, 1e-9 * self.scale())
    }
}
