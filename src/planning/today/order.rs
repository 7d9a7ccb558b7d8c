//! What to order today.

use std::cmp::Ordering;

use super::Situation;
use crate::diagnostics::Problem;
use crate::model::{Policy, Stock};
use crate::policy::allocation::shipping;
use crate::policy::{self, Decision, Forecast, Packed, Plan, Rule, Spec};
use crate::pool::Progress;
use crate::simulation::Operation;

/// Beside the paper's policies, `tuned` is searched for only if that takes at most this work, which is some seconds.
const MAX_WORK_UNASKED: u64 = 500_000_000;

pub struct Advice {
    /// The policy to follow, and its order.
    pub policy: Policy,
    pub order: f64,
    /// The paper's policies, within the paper's model.
    pub plan: Option<Plan>,
    /// `tuned`, or the file's own policy if that is not one of the paper's.
    pub searched: Option<Searched>,
    /// What a planner should know before acting.
    pub cautions: Vec<String>,
}

pub struct Searched {
    pub policy: Policy,
    pub order: f64,
    pub parameters: String,
    /// Its order weighed as the paper's policies' are, within the paper's model.
    pub decision: Option<Decision>,
}

impl Situation<'_> {
    /// On the current pool. Unless it is the one to follow, the tuned policy is searched for only `with_tuned`.
    pub fn advise(&self, with_tuned: bool, progress: Progress) -> Result<Advice, Problem> {
        let system = &self.system;
        let stock = self.holdings.stock(system);
        let chosen = self.policy_beyond_paper();
        let tuned = self.simulation(Policy::Tuned);
        let is_quick = || tuned.check(system).is_ok() && tuned.search_work(system) <= MAX_WORK_UNASKED;
        let searched = chosen.or_else(|| (with_tuned && is_quick()).then_some(Policy::Tuned));
        let mut searched = searched.map(|policy| self.order_by(policy, stock.clone(), progress)).transpose()?;
        let mut plan = None;
        if system.fits_paper_model() {
            let other = searched.as_ref().map(|searched| searched.order);
            let (papers, decision) = policy::plan_from(system, self.accounting, &stock, &self.rules, other)
                .map_err(|error| self.blame(error))?;
            if let Some(searched) = &mut searched {
                searched.decision = decision;
            }
            plan = Some(papers);
        }
        let (policy, order) = match &searched {
            Some(searched) if chosen.is_some() => (searched.policy, searched.order),
            _ => (Policy::Optimal, plan.map_or(0.0, |plan| plan.optimal.order)),
        };
        let hoarding = if chosen.is_none() { self.hoarding_warning(stock.positions()) } else { None };
        let omission = (with_tuned && searched.is_none()).then(|| {
            "The tuned policy is left out, because its search would be long. Set policy = \"tuned\" to wait for it."
                .into()
        });
        let cautions = [hoarding, self.unseen_orders(), omission].into_iter().flatten().collect();
        Ok(Advice { policy, order, plan, searched, cautions })
    }

    fn order_by(&self, policy: Policy, stock: Stock, progress: Progress) -> Result<Searched, Problem> {
        let system = &self.system;
        let spec = self.tune(policy, progress)?;
        let forecast = Forecast::of(system);
        let mut operation = Operation::new(system, stock, 0);
        operation.whole_units &= shipping::allows_whole_units(&self.rules);
        operation.may_keep_stock = true;
        let mut rule = self.rule(&spec, &forecast, operation.whole_units);
        operation.decide(system, &forecast, &mut *rule).map_err(|error| self.blame(error))?;
        let parameters = spec.describe(&*spec.rule(system, &forecast));
        Ok(Searched { policy, order: operation.order, parameters, decision: None })
    }

    fn rule(&self, spec: &Spec, forecast: &Forecast, whole_units: bool) -> Box<dyn Rule + Send> {
        let rule = spec.rule(&self.system, forecast);
        if self.rules.iter().any(|rule| rule.binds()) {
            Box::new(Packed::new(rule, &self.rules, whole_units))
        } else {
            rule
        }
    }

    fn unseen_orders(&self) -> Option<String> {
        let system = &self.system;
        let what = match system.order_lead_time().cmp(&system.cycle_length()) {
            _ if self.has_stock_file => return None,
            _ if system.keeps_stock() => "The warehouse may have stock, or earlier orders on their way to it",
            Ordering::Greater => {
                "Earlier orders may still be on their way to the warehouse, because order_lead_time is longer than cycle_length"
            }
            Ordering::Equal => "The last order arrives today, because order_lead_time is as long as cycle_length",
            Ordering::Less => return None,
        };
        Some(format!(
            "{what}. Any of that which the positions leave out will be ordered twice; pass --stock to count it."
        ))
    }
}
