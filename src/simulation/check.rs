//! What a simulation refuses, before any of the work.

use super::demand::Marginals;
use super::schedule::Schedule;
use super::{Simulation, search};
use crate::model::{Accounting, Error, ErrorKind, Estimator, Parameter, Rounded, System, limit};

impl Simulation {
    /// Refuses what [`run`](Self::run) would.
    pub(crate) fn check(&self, system: &System) -> Result<(), Error> {
        self.check_measurement(system)?;
        self.check_policy(system)?;
        if search::is_needed(system, self) {
            let size = search::trial_size(system);
            Parameter::Policy.check_size("in a search's trial runs, retailers × periods", size, limit::SEARCH_SIZE)?;
        }
        Ok(())
    }

    /// Refuses what no policy could be simulated with.
    pub(crate) fn check_measurement(&self, system: &System) -> Result<(), Error> {
        Parameter::Periods.check(self.periods as f64)?;
        Parameter::Replications.check(self.replications.into())?;
        if self.estimator == Estimator::Conditional {
            system.require_paper_model("estimator = \"conditional\"")?;
        }
        if self.accounting == Some(Accounting::Paper)
            && let Some((_, setting)) = system.needs_full_accounting()
        {
            let cause =
                format!("accounting = \"paper\", which gives a credit for backorders, has no meaning with {setting}");
            return Err(Error::new(ErrorKind::Unsupported, Parameter::Accounting, cause, "use accounting = \"full\""));
        }
        system.check_cost_terms(self.accounting_for(system))?;
        Marginals::check(system)?;
        let pipeline = system.retailers().len() as u64 * u64::from(system.longest_lead_time());
        let what = "retailers × (order_lead_time + the longest lead time)";
        Parameter::Retailers.check_size(what, pipeline, limit::PIPELINE)?;
        let size = Schedule::new(system, self.periods).retailer_periods(system);
        Parameter::Periods.check_size("retailers × periods", size, limit::RUN_SIZE)
    }

    /// Refuses a policy that cannot decide for `system`.
    pub(crate) fn check_policy(&self, system: &System) -> Result<(), Error> {
        let followed = self.policy.follows(self.accounting_for(system));
        system.check_cost_terms(followed)?;
        if followed == Accounting::Paper && system.target_fill_rate().is_none() {
            system
                .check_shortage_costs()
                .map_err(|error| error.with_fix("raise shortage_ratio, or use policy = \"full-hybrid\""))?;
        }
        if self.policy.takes_stock_back() && system.loses_sales() {
            let cause = "policy = \"relaxed\" takes back stock that a shelf may not have, which only backorders allow";
            let fix = "choose another policy for unmet_demand = \"lost\"";
            return Err(Error::new(ErrorKind::Unsupported, Parameter::Policy, cause, fix));
        }
        if self.policy.samples_demand() {
            let orders = system.order_lead_time().div_ceil(system.cycle_length());
            let what = "under the optimal policy, retailers × order_lead_time / cycle_length";
            Parameter::Policy.check_size(
                what,
                system.retailers().len() as u64 * u64::from(orders),
                limit::LOOKAHEAD,
            )?;
        }
        self.check_levels()
    }

    fn check_levels(&self) -> Result<(), Error> {
        let levels = self.levels_in_force();

        Parameter::CoverPeriods.check_optional(levels.cover_periods)?;
        let base_stock = Parameter::BaseStock.check_optional(levels.base_stock)?;
        let reorder_point = Parameter::ReorderPoint.check_optional(levels.reorder_point)?;
        let (cause, fix) = match (reorder_point, base_stock) {
            (Some(_), None) => ("a reorder_point needs a base_stock to order up to".into(), "give both, or neither"),
            (Some(point), Some(level)) if point > level => (
                format!("the reorder_point of {} is above the base_stock of {}", Rounded(point), Rounded(level)),
                "lower it, or swap the two",
            ),
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Invalid, Parameter::ReorderPoint, cause, fix))
    }
}
