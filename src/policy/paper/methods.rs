//! A system in the paper's terms, and the closed forms of Sections 4 and 5.

use crate::model::{Accounting, CostCurve, Error, ErrorKind, Parameter, System, UnitCosts};
use crate::numeric::{normal, quadrature};
use crate::policy::Relaxation;

/// A system within the paper's assumptions, at known inventory positions. Costs follow the paper's accounting.
///
/// ```
/// use crossdock::{Retailer, System, UnitCosts, paper::Methods};
///
/// let retailer = Retailer::new(10.0, 10.0, 2, UnitCosts::new(1.0, 20.0)?)?;
/// let system = System::builder([retailer; 5]).order_lead_time(2).cycle_length(2).build()?;
/// let methods = Methods::new(&system, &[66.0; 5])?;
///
/// // The true probability is 0.780.
/// assert!((methods.assumption_probability(107.31)? - 0.680).abs() < 0.001);
/// # Ok::<(), crossdock::Error>(())
/// ```
pub struct Methods {
    pub(super) system: System,
    pub(super) costs: UnitCosts,
    pub(super) relaxation: Relaxation,
    pub(super) retailers: Vec<RetailerTerms>,
}

/// One retailer in the paper's terms.
pub(super) struct RetailerTerms {
    /// sᵢ = σᵢ√(λᵢ + m).
    pub(super) scale: f64,
    /// Wᵢ, and Wᵢ − μᵢ(λᵢ + m).
    pub(super) position: f64,
    pub(super) surplus: f64,
    /// The mean and standard deviation of its demand over T periods.
    pub(super) transit_mean: f64,
    pub(super) transit_sd: f64,
}

impl RetailerTerms {
    /// The mean of sᵢ Rᵢᵀ.
    pub(super) fn expected_surplus(&self) -> f64 {
        self.surplus - self.transit_mean
    }

    /// Gᵢ(level) = P(Rᵢᵀ ≤ level).
    pub(super) fn probability_below(&self, level: f64) -> f64 {
        let room = self.scale * level - self.expected_surplus();
        if self.transit_sd > 0.0 { normal::cdf(room / self.transit_sd) } else { f64::from(room >= -1e-12 * self.scale) }
    }
}

impl Methods {
    /// # Errors
    /// Unless there is one finite position for each retailer and the paper's assumptions hold:
    /// independent, normal, uncertain demand, and the same costs at every retailer.
    pub fn new(system: &System, positions: &[f64]) -> Result<Self, Error> {
        let refuse = |parameter, what: &str| {
            let cause = format!("the paper's methods are not supported with {what}");
            Error::new(ErrorKind::Unsupported, parameter, cause, "use the exact methods alone")
        };
        system.require_paper_model("using the paper's methods")?;
        system.check_positions(positions)?;
        let costs =
            system.common_costs().ok_or_else(|| refuse(Parameter::HoldingCost, "costs that differ by retailer"))?;
        if system.demand_correlation() != 0.0 {
            return Err(refuse(Parameter::Correlation, "a demand_correlation other than 0"));
        } else if system.retailers().iter().any(|retailer| retailer.demand_sd() == 0.0) {
            return Err(refuse(Parameter::DemandSd, "a demand_sd of 0"));
        }
        let relaxation = Relaxation::new(system, Accounting::Paper);
        let periods = f64::from(system.order_lead_time());
        let mut retailers = Vec::new();
        for ((retailer, curve), &position) in system.retailers().iter().zip(&relaxation.curves).zip(positions) {
            retailers.push(RetailerTerms {
                scale: curve.scale(),
                position,
                surplus: position - curve.centre(),
                transit_mean: periods * retailer.demand_mean(),
                transit_sd: periods.sqrt() * retailer.demand_sd(),
            });
        }
        Ok(Self { system: system.clone(), costs, retailers, relaxation })
    }

    /// ΔQ of Theorem 4.2: equation (23), reading σᵢ√(…) for its √(σᵢ(…)).
    pub fn order_gap(&self) -> f64 {
        self.z() * self.pooling_gain()
    }

    /// ΔC = UB − LB of Theorem 4.3, with the same reading.
    pub fn cost_gap(&self) -> f64 {
        self.cost_per_deviation() * self.pooling_gain()
    }

    /// P_A for this order by equation (25), which takes the highest Rᵢᵀ to be independent of
    /// Σ sᵢRᵢᵀ. Its H(Q + at) is read as 1 − H(at − Q), which is what (24) leads to.
    ///
    /// # Errors
    /// Unless the order is from 0 to 1e15.
    pub fn assumption_probability(&self, order: f64) -> Result<f64, Error> {
        Ok(self.subset_probability(Parameter::Quantity.check(order)?, |_| true))
    }

    /// Equation (20): the chance that exactly the `served` retailers get stock. As the paper does,
    /// it takes their highest Rᵢᵀ to be independent of their sum.
    pub(super) fn subset_probability(&self, order: f64, served: impl Fn(usize) -> bool) -> f64 {
        let members =
            || self.retailers.iter().enumerate().filter(|(index, _)| served(*index)).map(|(_, retailer)| retailer);
        let scale: f64 = members().map(|retailer| retailer.scale).sum();
        let mean = order + members().map(RetailerTerms::expected_surplus).sum::<f64>();
        let sd = members().map(|retailer| retailer.transit_sd * retailer.transit_sd).sum::<f64>().sqrt();
        let chance_at = |level| {
            let chances = self.retailers.iter().map(|retailer| retailer.probability_below(level)).enumerate();
            chances.map(|(index, below)| if served(index) { below } else { 1.0 - below }).product()
        };
        quadrature::normal_expectation(chance_at, mean / scale, sd / scale, &[])
    }

    pub(super) fn z(&self) -> f64 {
        let holding = self.costs.holding();
        let shortage = self.costs.shortage();
        normal::quantile((shortage - holding * f64::from(self.system.cycle_length() - 1)) / (shortage + holding))
    }

    /// (p + h) φ(z).
    pub(super) fn cost_per_deviation(&self) -> f64 {
        (self.costs.shortage() + self.costs.holding()) * normal::pdf(self.z())
    }

    /// Σ σᵢ√(λᵢ + T + m) − σˢ.
    pub(super) fn pooling_gain(&self) -> f64 {
        self.own_curves().iter().map(CostCurve::scale).sum::<f64>() - self.relaxation.system_sd
    }

    pub(super) fn own_curves(&self) -> Vec<CostCurve> {
        CostCurve::at_ordering(&self.system, Accounting::Paper)
    }

    pub(super) fn hybrid_order(&self) -> f64 {
        self.relaxation.order_up_to(self.retailers.iter().map(|retailer| retailer.position).sum())
    }
}
