//! The system with negative allocations allowed, which then behaves as one location (Section 3).

use crate::model::{Accounting, CostCurve, System, total_cost};
use crate::numeric::{quadrature, roots};
use crate::policy::allocation::path::AllocationPath;
use crate::policy::allocation::tabulation;

pub struct Relaxation {
    pub curves: Vec<CostCurve>,
    pub path: AllocationPath,
    /// Y*: what the positions and everything on order should add up to.
    pub base_stock: f64,
    /// No order is placed while they add up to more than this.
    pub reorder_point: f64,
    /// σˢ.
    pub system_sd: f64,
    /// The mean and standard deviation of total demand while an order is on its way to the warehouse.
    pub transit_mean: f64,
    pub transit_sd: f64,
    closed_form: Option<ClosedForm>,
}

/// The one location of (11) and (12), which exists when the retailers' curves share one shape.
struct ClosedForm {
    at_allocation: CostCurve,
    at_ordering: CostCurve,
    /// Σ μᵢ λᵢ, which the pooled curves leave out.
    lead_time_demand: f64,
}

impl Relaxation {
    pub fn new(system: &System, accounting: Accounting) -> Self {
        let curves = CostCurve::at_allocation(system, accounting);
        let periods = f64::from(system.order_lead_time());
        let transit_variance = periods * system.total_variance();
        let scale: f64 = curves.iter().map(CostCurve::scale).sum();
        let closed_form = tabulation::share_one_shape(&curves).then(|| ClosedForm {
            at_allocation: CostCurve::pooled(&curves, 0.0),
            at_ordering: CostCurve::pooled(&curves, transit_variance),
            lead_time_demand: system
                .retailers()
                .iter()
                .map(|retailer| retailer.demand_mean() * f64::from(retailer.lead_time()))
                .sum(),
        });
        let mut relaxation = Self {
            path: tabulation::path(&curves),
            curves,
            base_stock: 0.0,
            reorder_point: f64::INFINITY,
            system_sd: (scale * scale + transit_variance).sqrt(),
            transit_mean: periods * system.total_mean(),
            transit_sd: transit_variance.sqrt(),
            closed_form,
        };
        relaxation.base_stock = relaxation.transit_mean + relaxation.best_mean_total();
        relaxation
    }

    /// The best total position to expect at allocation: (11) less the mean demand in transit. With
    /// no closed form, the point where the expected marginal cost is zero (Federgruen and Zipkin, 1984).
    fn best_mean_total(&self) -> f64 {
        if let Some(pool) = &self.closed_form {
            return pool.lead_time_demand + pool.at_ordering.base_stock();
        }
        let without_transit: f64 = self.curves.iter().map(CostCurve::base_stock).sum();
        let bends = self.path.bends();
        let marginal = |total| self.path.marginal(self.path.level_of(total));
        let expected = |mean| quadrature::normal_expectation(marginal, mean, self.transit_sd, &bends);
        let reach = 8.0 * self.transit_sd;
        roots::root_between(expected, without_transit - reach, without_transit + reach, 1e-9 * self.system_sd)
    }

    /// The cycle's cost when `total` is spread ideally over the retailers.
    pub fn cost(&self, total: f64) -> f64 {
        match &self.closed_form {
            Some(pool) => pool.at_allocation.cost(total - pool.lead_time_demand),
            None => self.cost_on(&self.curves, total),
        }
    }

    /// The expectation of [`cost`](Self::cost) on ordering up to `level`. At Y* it is (12) without K.
    pub fn expected_cost(&self, level: f64) -> f64 {
        match &self.closed_form {
            Some(pool) => pool.at_ordering.cost(level - self.transit_mean - pool.lead_time_demand),
            None => self.expected_cost_on(&self.curves, level),
        }
    }

    /// As [`cost`](Self::cost), with the same spread charged on other curves.
    pub fn cost_on(&self, curves: &[CostCurve], total: f64) -> f64 {
        total_cost(curves, self.path.positions(self.path.level_of(total)))
    }

    /// The expectation of [`cost_on`](Self::cost_on) on ordering up to `level`.
    pub fn expected_cost_on(&self, curves: &[CostCurve], level: f64) -> f64 {
        let cost = |total| self.cost_on(curves, total);
        quadrature::normal_expectation(cost, level - self.transit_mean, self.transit_sd, &self.path.bends())
    }

    /// The hybrid policy's order when the positions and earlier orders add up to `total`.
    #[inline(always)]
    pub fn order_up_to(&self, total: f64) -> f64 {
        let order = self.base_stock - total;
        let negligible = self.path.negligible();
        if order > negligible && total <= self.reorder_point + negligible { order } else { 0.0 }
    }
}
