//! What is said beside a plan's figures.

use crate::model::Rounded;
use crate::policy::Plan;
use crate::table::fixed;

/// The paper's accounting is pointed out when it leaves out more than this share of the cost.
const HIDDEN_SHARE: f64 = 0.01;

/// Two decimals, or three significant digits if that shows more.
pub fn amount(value: f64) -> String {
    if value != 0.0 && value.abs() < 0.1 { format!("{:.3}", Rounded(value)) } else { fixed(value, 2) }
}

/// What a planner should know of the paper's figures.
pub fn cautions(plan: &Plan) -> impl Iterator<Item = String> + use<> {
    let hidden = plan.optimal_full_cost - plan.optimal.cost;
    let hides_cost = (hidden > HIDDEN_SHARE * plan.optimal.cost.abs()).then(|| {
        format!(
            "The paper's accounting is hiding {:.1}% of the real cost: it gives a credit for backorders early in the cycle. \
             With every backorder charged, the optimal order costs {}. Set accounting = \"full\" to plan on that.",
            100.0 * hidden / plan.optimal_full_cost,
            amount(plan.optimal_full_cost)
        )
    });
    let is_rough =
        (!plan.precise).then(|| "Some figures did not reach their usual accuracy within the work allowed.".to_owned());
    [hides_cost, is_rough].into_iter().flatten()
}
