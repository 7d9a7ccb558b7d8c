//! `crossdock plan`.

mod paper;
mod text;

use serde_json::{Value, json};

use self::paper::PaperValues;
use super::console;
use super::decision::SituationFlags;
use crate::diagnostics::{Notes, Problem};
use crate::model::Choice;
use crate::planning::today::cautions::cautions;
use crate::planning::today::{Advice, Searched, Situation};
use crate::policy::Decision;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock plan stores/experiment.toml --stock stock.csv
  crossdock plan stores/experiment.toml --json --paper-methods")]
pub struct Args {
    #[command(flatten)]
    today: SituationFlags,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Show what the paper's own formulas give beside the exact values
    #[arg(long)]
    paper_methods: bool,
    /// Leave the tuned policy out from beside the paper's, which saves its search
    #[arg(long)]
    no_tuned: bool,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let experiment = self.today.experiment(notes)?;
        let situation = self.today.situation(&experiment, notes)?;
        if self.paper_methods {
            paper::check(&situation)?;
        }
        let mut advice = situation.advise(!self.no_tuned, &|_| {})?;
        let seed = experiment.design.settings.seed;
        let paper = match &advice.plan {
            Some(plan) if self.paper_methods => Some(PaperValues::new(&situation, plan, seed)?),
            _ => None,
        };
        advice.cautions.extend(advice.plan.iter().flat_map(cautions));
        if !self.json {
            return console::print(text::page(&situation, &advice, paper.as_ref()));
        }
        for caution in &advice.cautions {
            notes.caution(&self.today.file, caution);
        }
        let mut object = to_json(&situation, &advice);
        if let Some(paper) = paper {
            object["paper_methods"] = json!(paper);
        }
        console::print(format!("{object:#}\n"))
    }
}

/// What does not apply is null.
fn to_json(situation: &Situation, Advice { policy, order, plan, searched, cautions }: &Advice) -> Value {
    let decision = |Decision { order, cost, p_aa }| match p_aa {
        Some(p_aa) => json!({ "order": order, "cost": cost, "p_aa": p_aa }),
        None => json!({ "order": order, "cost": cost }),
    };
    let mut object = json!({
        "hybrid": plan.map(|plan| decision(plan.hybrid)),
        "optimal": plan.map(|plan| decision(plan.optimal)),
        "decentralized": plan.map(|plan| decision(plan.decentralized)),
        "accounting": situation.accounting.name(),
        "optimal_full_cost": plan.map(|plan| plan.optimal_full_cost),
        "precise": plan.is_none_or(|plan| plan.precise),
        "notes": cautions,
        "policy": policy.name(),
        "order": order,
    });
    if let Some(Searched { policy, order, parameters, decision: evaluated }) = searched {
        object[policy.name()] = match *evaluated {
            Some(evaluated) => decision(evaluated),
            None => json!({ "order": order }),
        };
        object[policy.name()]["policy_parameters"] = json!(parameters);
    }
    object
}
