//! `crossdock plan`.

mod paper;
mod text;

use std::path::PathBuf;

use serde_json::json;

use self::paper::PaperValues;
use super::console;
use super::decision::Situation;
use crate::experiment::{Experiment, Overrides};
use crate::input::{Notes, Problem};
use crate::model::Choice;
use crate::policy::{self, Decision, Plan};

/// The paper's accounting is pointed out when it leaves out more than this share of the cost.
const HIDDEN_SHARE: f64 = 0.01;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  crossdock plan stores/experiment.toml\n  crossdock plan stores/experiment.toml --json --paper-methods"
)]
pub struct Args {
    /// An experiment file with one system, whose retailers file has positions
    file: PathBuf,
    /// The product, if the retailers file has several
    #[arg(long, value_name = "NAME")]
    product: Option<String>,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Show what the paper's own formulas give beside the exact values
    #[arg(long)]
    paper_methods: bool,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let experiment = Experiment::read(&self.file, Overrides::default(), notes)?;
        let situation = Situation::of(&experiment, self.product.as_deref())?;
        let plan = policy::plan(&situation.system, situation.accounting, &situation.positions)
            .map_err(|error| situation.blame(error))?;
        let paper =
            self.paper_methods.then(|| PaperValues::new(&situation, &plan, experiment.settings.seed)).transpose()?;
        let cautions = cautions(&situation, &plan);
        if !self.json {
            return console::print(text::page(&situation, &plan, paper.as_ref(), &cautions));
        }
        cautions.iter().for_each(|caution| notes.add(&self.file, caution));
        let decision = |Decision { order, cost, p_aa }| match p_aa {
            Some(p_aa) => json!({ "order": order, "cost": cost, "p_aa": p_aa }),
            None => json!({ "order": order, "cost": cost }),
        };
        let mut object = json!({
            "hybrid": decision(plan.hybrid),
            "optimal": decision(plan.optimal),
            "decentralized": decision(plan.decentralized),
            "accounting": situation.accounting.name(),
            "optimal_full_cost": plan.optimal_full_cost,
            "precise": plan.precise,
            "notes": cautions,
        });
        if let Some(paper) = paper {
            object["paper_methods"] = json!(paper);
        }
        console::print(format!("{object:#}\n"))
    }
}

/// What a planner should know before acting on the figures.
fn cautions(situation: &Situation, plan: &Plan) -> Vec<String> {
    let (system, hidden) = (&situation.system, plan.optimal_full_cost - plan.optimal.cost);
    let hides_cost = (hidden > HIDDEN_SHARE * plan.optimal.cost.abs()).then(|| {
        format!(
            "The paper's accounting is hiding {:.1}% of the real cost: it gives a credit for backorders early in the cycle. \
             With every backorder charged, the optimal order costs {}. Set accounting = \"full\" to plan on that.",
            100.0 * hidden / plan.optimal_full_cost,
            text::amount(plan.optimal_full_cost)
        )
    });
    let has_earlier_orders = (system.order_lead_time() > system.cycle_length()).then(|| {
        "Earlier orders may still be on their way to the warehouse, because order_lead_time is longer than cycle_length. \
         Count them in the positions, split as `crossdock allocate` would."
            .to_owned()
    });
    let is_rough =
        (!plan.precise).then(|| "Some figures did not reach their usual accuracy within the work allowed.".to_owned());
    [hides_cost, has_earlier_orders, is_rough].into_iter().flatten().collect()
}
