//! What to order today, and how to split a delivery.

use std::path::PathBuf;

use super::{Call, ColumnValues, Document, Frame, Refusal};
use crate::files::source::Source;
use crate::model::{Choice, Parameter, Policy};
use crate::planning::today::cautions;
use crate::planning::today::{Advice, Situation, Splitting};
use crate::policy::Decision;

/// What `plan` and `allocate` both start from.
pub struct SituationInput {
    pub document: Document,
    pub product: Option<String>,
    pub stock: Option<PathBuf>,
}

impl Call {
    /// A row for each policy of `crossdock plan`, with the one to follow first.
    pub fn plan(&mut self, today: SituationInput, with_tuned: bool) -> Result<Frame, Refusal> {
        let experiment = self.experiment(today.document)?;
        let product = today.product.as_deref();
        let stock = today.stock.map(Source::File);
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
        today: SituationInput,
        quantity: Option<f64>,
        whole_units: bool,
        fair: bool,
    ) -> Result<Frame, Refusal> {
        let quantity = quantity.map(|quantity| Parameter::Quantity.check(quantity)).transpose()?;
        let experiment = self.experiment(today.document)?;
        let stock = today.stock.map(Source::File);
        let situation = Situation::of(&experiment.design, today.product.as_deref(), stock, &mut self.notes)?;
        let shares = self.on_pool(|checkpoint, notes| {
            situation.split(Splitting { quantity, whole_units, fair }, notes, checkpoint)
        })?;
        let names = situation.file.stores.iter().map(|store| Some(store.name.clone())).collect();
        Ok(Frame(vec![("name".into(), ColumnValues::Text(names)), ("quantity".into(), ColumnValues::Real(shares))]))
    }
}

/// One policy's row of a plan.
struct PolicyOrder {
    policy: Policy,
    order: f64,
    decision: Option<Decision>,
    full_cost: Option<f64>,
    parameters: Option<String>,
}

fn orders(advice: &Advice) -> Frame {
    let mut rows = Vec::new();
    if let Some(plan) = advice.plan {
        for (policy, decision, full_cost) in [
            (Policy::Optimal, plan.optimal, Some(plan.optimal_full_cost)),
            (Policy::Hybrid, plan.hybrid, None),
            (Policy::Decentralized, plan.decentralized, None),
        ] {
            rows.push(PolicyOrder {
                policy,
                order: decision.order,
                decision: Some(decision),
                full_cost,
                parameters: None,
            });
        }
    }
    if let Some(searched) = &advice.searched {
        rows.push(PolicyOrder {
            policy: searched.policy,
            order: searched.order,
            decision: searched.decision,
            full_cost: None,
            parameters: Some(searched.parameters.clone()),
        });
    }
    rows.sort_by_key(|row| row.policy != advice.policy);

    let real = |value: fn(&PolicyOrder) -> Option<f64>| {
        ColumnValues::Real(rows.iter().map(|row| value(row).unwrap_or(f64::NAN)).collect())
    };
    let text = |value: fn(&PolicyOrder) -> Option<String>| ColumnValues::Text(rows.iter().map(value).collect());
    let columns = [
        ("policy", text(|row| Some(row.policy.name().into()))),
        ("order", real(|row| Some(row.order))),
        ("cost", real(|row| Some(row.decision?.cost))),
        ("p_aa", real(|row| row.decision?.p_aa)),
        ("full_cost", real(|row| row.full_cost)),
        ("policy_parameters", text(|row| row.parameters.clone())),
    ];
    Frame(columns.map(|(title, values)| (title.into(), values)).into())
}
