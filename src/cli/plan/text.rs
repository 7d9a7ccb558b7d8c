//! A plan in words, for someone who has not read the paper.

use super::paper::PaperValues;
use crate::cli::console;
use crate::diagnostics::counted;
use crate::model::{Choice, Policy, Rounded, System};
use crate::planning::today::cautions::amount;
use crate::planning::today::{Advice, Searched, Situation};
use crate::policy::{Decision, Plan};
use crate::table::fixed;

const WIDTH: usize = 92;

fn probability(value: f64) -> String {
    fixed(value, 3)
}

pub fn page(situation: &Situation, advice: &Advice, paper: Option<&PaperValues>) -> String {
    let mut blocks = vec![wrapped(&headline(&situation.system, advice))];
    match (&advice.plan, &advice.searched) {
        (Some(plan), searched) => {
            blocks.push(table(plan, searched.as_ref()));
            blocks.push(wrapped(&meanings(&situation.system, searched.as_ref())));
        }
        (None, Some(Searched { parameters, .. })) => blocks.push(wrapped(&format!(
            "The paper's policies and expected costs do not apply to this system. The policy is: {parameters}"
        ))),
        (None, None) => {}
    }
    blocks.extend(advice.cautions.iter().map(|caution| wrapped(&format!("Note: {caution}"))));
    if let (Some(plan), Some(paper)) = (&advice.plan, paper) {
        blocks.push(beside_exact(plan, paper));
    }
    blocks.join("\n")
}

fn headline(system: &System, Advice { policy, order, plan, .. }: &Advice) -> String {
    let is_optimal = *policy == Policy::Optimal;
    let by = if is_optimal { String::new() } else { format!(", by the {} policy", policy.name()) };
    if *order > 0.0 {
        format!("Order {} units now{by}.", amount(*order))
    } else if is_optimal && plan.is_some_and(|plan| plan.hybrid.order > 0.0) && system.order_cost() > 0.0 {
        format!(
            "Order nothing now: no order would save its fixed cost of {} within the cycle.",
            Rounded(system.order_cost())
        )
    } else {
        format!("Order nothing now{by}.")
    }
}

fn table(plan: &Plan, searched: Option<&Searched>) -> String {
    let row = |name: &str, decision: Decision| {
        vec![
            name.into(),
            amount(decision.order),
            amount(decision.cost),
            decision.p_aa.map(probability).unwrap_or_default(),
        ]
    };
    let header = ["Policy", "Order", "Expected cost", "Chance of balance"].map(String::from).to_vec();
    let mut rows = vec![
        header,
        row("optimal", plan.optimal),
        row("hybrid", plan.hybrid),
        row("decentralized", plan.decentralized),
    ];
    if let Some(searched) = searched
        && let Some(decision) = searched.decision
    {
        rows.push(row(searched.policy.name(), decision));
    }
    console::aligned(&rows)
}

fn meanings(system: &System, searched: Option<&Searched>) -> String {
    let tuned = match searched {
        Some(Searched { policy: Policy::Tuned, .. }) => {
            "The tuned policy aims at the least cost in the long run, and not in this cycle alone. "
        }
        _ => "",
    };
    format!(
        "The optimal order has the least expected cost, given where the stock is today. The hybrid tops the total up to a \
         fixed level, wherever the stock is. Under the decentralized policy each retailer orders for itself. \
         {tuned}The cost is of holding and shortage at {}, over the {} that the order covers{}. \
         The chance of balance (the paper's P_A) is the probability that the delivery will bring every retailer to the same level of cover.",
        counted(system.retailers().len(), "retailer"),
        counted(system.cycle_length() as usize, "period"),
        if system.order_cost() > 0.0 { ", with the fixed cost of any order" } else { "" },
    )
}

fn beside_exact(plan: &Plan, paper: &PaperValues) -> String {
    let row = |what: &str, theirs: String, exact: String| vec![what.to_owned(), theirs, exact];
    let exact_probability = |decision: Decision| decision.p_aa.map(probability).unwrap_or_default();
    let mut rows = vec![
        row("The paper's own methods", "Paper".into(), "Exact".into()),
        row("P_A by (25), at the hybrid order", probability(paper.p_aa_hybrid), exact_probability(plan.hybrid)),
        row("P_A by (25), at the optimal order", probability(paper.p_aa_optimal), exact_probability(plan.optimal)),
    ];
    if let Some(sum) = &paper.subset_sum {
        rows.extend([
            row("Hybrid's cost by (15), with (19) and (20)", amount(sum.cost), amount(plan.hybrid.cost)),
            row("  the probabilities of (20) add up to", probability(sum.total_probability), probability(1.0)),
            row(
                "  with (19) and the true probabilities",
                amount(sum.cost_with_true_probabilities),
                amount(plan.hybrid.cost),
            ),
            row("Optimal order by minimising (15)", amount(sum.order), amount(plan.optimal.order)),
        ]);
    }
    rows.extend([
        row("Optimal order by Robbins–Monro search", amount(paper.robbins_monro_order), amount(plan.optimal.order)),
        row(
            "ΔQ of Theorem 4.2: decentralized less hybrid order",
            amount(paper.delta_q),
            amount(plan.decentralized.order - plan.hybrid.order),
        ),
        row(
            "ΔC of Theorem 4.3: decentralized less hybrid cost",
            amount(paper.delta_c),
            amount(plan.decentralized.cost - plan.hybrid.cost),
        ),
        row("  its lower bound on the optimal cost", amount(paper.lower_bound), amount(plan.optimal.cost)),
        row("  its upper bound", amount(paper.upper_bound), amount(plan.optimal.cost)),
        row("Ranking less non-ranking allocation, at most", fixed(paper.ranking_difference, 6), fixed(0.0, 6)),
    ]);
    let table = console::aligned(&rows);
    match &paper.subset_sum_refused {
        Some(cause) => format!("{table}\n{}", wrapped(&format!("Note: {cause}."))),
        None => table,
    }
}

fn wrapped(paragraph: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines.join("\n") + "\n"
}
