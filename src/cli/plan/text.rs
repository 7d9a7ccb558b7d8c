//! A plan in words, for someone who has not read the paper.

use super::paper::PaperValues;
use crate::cli::console;
use crate::cli::decision::Situation;
use crate::input::counted;
use crate::model::Rounded;
use crate::policy::{Decision, Plan};
use crate::report::fixed;

const WIDTH: usize = 92;

/// Two decimals, or three significant digits if that shows more.
pub fn amount(value: f64) -> String {
    if value != 0.0 && value.abs() < 0.1 { format!("{:.3}", Rounded(value)) } else { fixed(value, 2) }
}

fn chance(value: f64) -> String {
    fixed(value, 3)
}

pub fn page(situation: &Situation, plan: &Plan, paper: Option<&PaperValues>, cautions: &[String]) -> String {
    let system = &situation.system;
    let advice = if plan.optimal.order > 0.0 {
        format!("Order {} units now.", amount(plan.optimal.order))
    } else if plan.hybrid.order > 0.0 && system.order_cost() > 0.0 {
        format!(
            "Order nothing now: no order would save its fixed cost of {} within the cycle.",
            Rounded(system.order_cost())
        )
    } else {
        "Order nothing now.".into()
    };
    let row = |name: &str, decision: Decision| {
        vec![name.into(), amount(decision.order), amount(decision.cost), decision.p_aa.map(chance).unwrap_or_default()]
    };
    let header = ["Policy", "Order", "Expected cost", "Chance of balance"].map(String::from).to_vec();
    let table =
        [header, row("optimal", plan.optimal), row("hybrid", plan.hybrid), row("decentralized", plan.decentralized)];
    let meanings = format!(
        "The optimal order has the least expected cost, given where the stock is today. The hybrid tops the total up to a \
         fixed level, wherever the stock is. Under the decentralized policy each retailer orders for itself. \
         The cost is of holding and shortage at {}, over the {} that the order covers{}. \
         The chance of balance (the paper's P_A) is the probability that the delivery will bring every retailer to the same level of cover.",
        counted(system.retailers().len(), "retailer"),
        counted(system.cycle_length() as usize, "period"),
        if system.order_cost() > 0.0 { ", with the fixed cost of any order" } else { "" },
    );
    let mut blocks = vec![wrapped(&advice), console::aligned(&table), wrapped(&meanings)];
    blocks.extend(cautions.iter().map(|caution| wrapped(&format!("Note: {caution}"))));
    blocks.extend(paper.map(|paper| beside_exact(plan, paper)));
    blocks.join("\n")
}

fn beside_exact(plan: &Plan, paper: &PaperValues) -> String {
    let row = |what: &str, theirs: String, exact: String| vec![what.to_owned(), theirs, exact];
    let exact_chance = |decision: Decision| decision.p_aa.map(chance).unwrap_or_default();
    let mut rows = vec![
        row("The paper's own methods", "Paper".into(), "Exact".into()),
        row("P_A by (25), at the hybrid order", chance(paper.p_aa_hybrid), exact_chance(plan.hybrid)),
        row("P_A by (25), at the optimal order", chance(paper.p_aa_optimal), exact_chance(plan.optimal)),
    ];
    if let Some(sum) = &paper.subset_sum {
        rows.extend([
            row("Hybrid's cost by (15), with (19) and (20)", amount(sum.cost), amount(plan.hybrid.cost)),
            row("  the probabilities of (20) add up to", chance(sum.total_probability), chance(1.0)),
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
    let refusal = paper.subset_sum_refused.as_ref().map(|cause| format!("\n{}", wrapped(&format!("Note: {cause}."))));
    console::aligned(&rows) + &refusal.unwrap_or_default()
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
