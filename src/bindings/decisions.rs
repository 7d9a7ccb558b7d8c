//! What to order today, and how to split a delivery.

use std::path::PathBuf;

use super::{Call, Document, Frame, Refusal, Values};
use crate::files::source::Source;
use crate::model::{Choice, Parameter, Policy};
use crate::planning::today::cautions;
use crate::planning::today::{Advice, Situation, Splitting};
use crate::policy::Decision;

/// What `plan` and `allocate` both start from.
pub struct Today {
    pub document: Document,
    pub product: Option<String>,
    pub stock: Option<PathBuf>,
}

impl Call {
    /// A row for each policy of `crossdock plan`, with the one to follow first.
    pub fn plan(&mut self, today: Today, with_tuned: bool) -> Result<Frame, Refusal> {
        let experiment = self.experiment(today.document)?;
        let (product, stock) = (today.product.as_deref(), today.stock.map(Source::File));
        let mut advice = self.on_pool(|checkpoint, notes| {
            Situation::of(&experiment.design, product, stock, notes)?.advise(with_tuned, checkpoint)
        })?;
        advice.cautions.extend(advice.plan.iter().flat_map(cautions::cautions));
        for caution in &advice.cautions {
            self.notes.caution(&experiment.design.path, caution);
        }
        Ok(orders(&advice))
    }

    /// What `crossdock allocate` prints.
    pub fn allocate(
        &mut self,
        today: Today,
        quantity: Option<f64>,
        whole_units: bool,
        fair: bool,
    ) -> Result<Frame, Refusal> {
        let quantity = quantity.map(|quantity| Parameter::Quantity.check(quantity)).transpose()?;
        let experiment = self.experiment(today.document)?;
        let situation = Situation::of(
            &experiment.design,
            today.product.as_deref(),
            today.stock.map(Source::File),
            &mut self.notes,
        )?;
        let shares = self.on_pool(|checkpoint, notes| {
            situation.split(Splitting { quantity, whole_units, fair }, notes, checkpoint)
        })?;
        let names = situation.file.stores.iter().map(|store| Some(store.name.clone())).collect();
        Ok(Frame(vec![("name".into(), Values::Text(names)), ("quantity".into(), Values::Real(shares))]))
    }
}

fn orders(advice: &Advice) -> Frame {
    let papers = advice.plan.into_iter().flat_map(|plan| {
        [(Policy::Optimal, plan.optimal), (Policy::Hybrid, plan.hybrid), (Policy::Decentralized, plan.decentralized)]
    });
    let mut rows: Vec<(Policy, f64, Option<Decision>)> =
        papers.map(|(policy, decision)| (policy, decision.order, Some(decision))).collect();
    let searched = advice.searched.as_ref();
    rows.extend(searched.map(|searched| (searched.policy, searched.order, searched.decision)));
    rows.sort_by_key(|&(policy, ..)| policy != advice.policy);

    let real = |value: &dyn Fn(Policy, Option<Decision>) -> Option<f64>| {
        Values::Real(rows.iter().map(|&(policy, _, decision)| value(policy, decision).unwrap_or(f64::NAN)).collect())
    };
    let full_cost = advice.plan.map(|plan| plan.optimal_full_cost);
    let parameters = |policy| searched.filter(|searched| searched.policy == policy).map(|it| it.parameters.clone());
    let columns = [
        ("policy", Values::Text(rows.iter().map(|(policy, ..)| Some(policy.name().into())).collect())),
        ("order", Values::Real(rows.iter().map(|&(_, order, _)| order).collect())),
        ("cost", real(&|_, decision| Some(decision?.cost))),
        ("p_aa", real(&|_, decision| decision?.p_aa)),
        ("full_cost", real(&|policy, _| full_cost.filter(|_| policy == Policy::Optimal))),
        ("policy_parameters", Values::Text(rows.iter().map(|&(policy, ..)| parameters(policy)).collect())),
    ];
    Frame(columns.map(|(title, values)| (title.into(), values)).into())
}
