//! The projected rule's finer settings, most of which differ from one retailer to the next. At zero they do nothing.

use super::contrasts::contrasts;
use super::parameters::{Formula, Parameters};
use super::rationing::{self, Rationing};
use super::targets::{Target, Targets};
use crate::model::{Clock, System};
use crate::policy::Forecast;

/// The logarithm of a weight is held within this of zero.
const MAX_LOG_WEIGHT: f64 = 4.0;

/// One retailer's settings.
#[derive(Clone, Copy)]
pub struct Adjustment {
    /// Added to its ship-up-to level, in standard deviations.
    pub safety: f64,
    /// Added to that level for each of the [`periods_early`].
    pub advance: f64,
    /// What that level falls by for each unit of the warehouse's coming shortfall, and rises by for each of its surplus.
    pub cutback: f64,
    pub top_up: f64,
    /// How fast it gives way when a shortage is shared, and how fast it takes up a surplus.
    pub shortage_weight: f64,
    pub surplus_weight: f64,
    /// The order ignores these shares of its projected stock's excess over `threshold`, and of its shortfall below it.
    pub surplus_discount: f64,
    pub shortfall_discount: f64,
    pub threshold: f64,
}

/// How the warehouse judges the surplus or shortfall that is coming.
#[derive(Clone, Copy)]
pub struct Outlook {
    /// The sum of the retailers' `advance`, which it will not have to ship later.
    pub advanced: f64,
    /// The stock that is not counted: `reserve`, and `early_reserve` times the root of the [`periods_early`].
    pub reserve: f64,
    pub early_reserve: f64,
    /// The weights of what the next delivery, and the later ones, bring beyond the usual order.
    pub next_order_weight: f64,
    pub later_order_weight: f64,
}

impl Outlook {
    pub const NEUTRAL: Self =
        Self { advanced: 0.0, reserve: 0.0, early_reserve: 0.0, next_order_weight: 1.0, later_order_weight: 0.0 };
}

/// The periods from the next shipping day to the warehouse's next delivery.
#[inline]
pub fn periods_early(system: &System, clock: &Clock) -> f64 {
    clock.until_delivery().saturating_sub(system.allocation_interval()).into()
}

/// The settings that `parameters` give in one system.
pub struct Tailored {
    pub retailers: Vec<Adjustment>,
    pub outlook: Outlook,
}

impl Tailored {
    pub fn new(system: &System, forecast: &Forecast, parameters: &Parameters, targets: &Targets) -> Self {
        let contrasts = if parameters.tailoring.is_some() { contrasts(system, forecast) } else { Vec::new() };
        let tailoring = parameters.tailoring.unwrap_or_default();
        let deviation = |(index, target): (usize, &Target)| {
            let lead_time = system.retailers()[index].lead_time().into();
            rationing::deviation(target.mean, forecast.variance(index, 0, lead_time) + target.variance)
        };
        let deviations: Vec<f64> = targets.retailers.iter().enumerate().map(deviation).collect();
        let all_deviations: f64 = deviations.iter().sum();
        // Where an order waits for a reorder point, stock is weighed when it is near that point.
        let batch = targets.order_up_to() - targets.reorder_point;
        let demand: f64 = forecast.means.iter().sum();
        let is_lowered = parameters.tailoring.is_some() && batch > 0.0 && demand > 0.0;
        let periods_lower = if is_lowered { batch / demand } else { 0.0 };
        let level = |index: usize| targets.retailers[index].order_up_to - periods_lower * forecast.means[index];
        let adjustment = |(index, &deviation): (usize, &f64)| {
            let value = |formula: Formula| {
                let terms = formula[1..].iter().zip(&contrasts).map(|(slope, contrast)| slope * contrast[index]);
                formula[0] + terms.sum::<f64>()
            };
            let weight = |formula| libm::exp(value(formula).clamp(-MAX_LOG_WEIGHT, MAX_LOG_WEIGHT));
            Adjustment {
                safety: value(tailoring.safety),
                advance: value(tailoring.advance) * forecast.means[index],
                cutback: value(tailoring.cutback) * deviation / all_deviations,
                // Below zero, a full warehouse would starve the retailer.
                top_up: value(tailoring.top_up).max(0.0) * deviation / all_deviations,
                shortage_weight: weight(tailoring.shortage_weight),
                surplus_weight: weight(tailoring.surplus_weight),
                // Above one, a surplus would call for orders that add to it, and a shortfall would put them off.
                surplus_discount: (parameters.surplus_discount + value(tailoring.surplus_discount)).min(1.0),
                shortfall_discount: value(tailoring.shortfall_discount).min(1.0),
                threshold: level(index) + value(tailoring.threshold) * deviation,
            }
        };
        let retailers: Vec<Adjustment> = deviations.iter().enumerate().map(adjustment).collect();
        let outlook = Outlook {
            advanced: retailers.iter().map(|retailer| retailer.advance).sum(),
            reserve: tailoring.reserve * targets.system_sd,
            early_reserve: tailoring.early_reserve * targets.system_sd,
            next_order_weight: 1.0 + tailoring.next_order_weight,
            later_order_weight: tailoring.later_order_weight,
        };
        Self { retailers, outlook }
    }

    /// Gives the `rationing` each retailer's weights.
    pub fn weigh(&self, rationing: &mut Rationing) {
        for (index, own) in self.retailers.iter().enumerate() {
            rationing.weigh(index, own.shortage_weight, own.surplus_weight);
        }
    }

    /// The settings that have an effect, under their names in `policy_parameters`. `safety` is not among them.
    pub fn in_force(&self) -> Vec<(&'static str, Vec<f64>)> {
        let each = |setting: fn(&Adjustment) -> f64| self.retailers.iter().map(setting).collect::<Vec<_>>();
        let Outlook { advanced: _, reserve, early_reserve, next_order_weight, later_order_weight } = self.outlook;
        // Each has the value at which it does nothing.
        let settings = [
            ("surplus_discount", each(|own| own.surplus_discount), 0.0),
            ("shortfall_discount", each(|own| own.shortfall_discount), 0.0),
            ("threshold", each(|own| own.threshold), 0.0),
            ("advance", each(|own| own.advance), 0.0),
            ("cutback", each(|own| own.cutback), 0.0),
            ("top_up", each(|own| own.top_up), 0.0),
            ("shortage_weight", each(|own| own.shortage_weight), 1.0),
            ("surplus_weight", each(|own| own.surplus_weight), 1.0),
            ("reserve", vec![reserve], 0.0),
            ("early_reserve", vec![early_reserve], 0.0),
            ("next_order_weight", vec![next_order_weight], 1.0),
            ("later_order_weight", vec![later_order_weight], 0.0),
        ];
        let acts = |(_, values, neutral): &(&str, Vec<f64>, f64)| values.iter().any(|value| value != neutral);
        settings.into_iter().filter(acts).map(|(name, values, _)| (name, values)).collect()
    }
}
