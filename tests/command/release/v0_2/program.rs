//! A program that uses all that version 0.2.0 added to the library; 0.1.0's program uses the rest. It must go on
//! compiling unchanged, and giving what `stored/written/program.txt` and `program_searches.txt` record from that version.

use std::panic::UnwindSafe;

use crossdock::{
    Comparison, DecisionRule, DemandDistribution, Error, ErrorKind, Estimate, Policy, Retailer, Simulation, Summary,
    System, SystemBuilder, UnitCosts, UnmetDemand, View,
};

fn has_the_released_traits() {
    fn plain<T: Copy + std::fmt::Debug + PartialEq + Send + Sync + Unpin + UnwindSafe>() {}
    fn choice<T: Copy + Default + Eq + std::hash::Hash>() {}
    fn borrowed<T: Copy + std::fmt::Debug + Send + Sync>() {}
    plain::<(Comparison, UnmetDemand)>();
    choice::<UnmetDemand>();
    borrowed::<View>();
    let _: Box<dyn DecisionRule> = Box::new(SafetyStock);
}

/// Expected demand plus one standard deviation. It reads everything that a `View` shows.
#[derive(Clone)]
struct SafetyStock;

fn target_level(view: &View, store: usize, periods: u32) -> f64 {
    let lead_time = view.system().retailers()[store].lead_time();
    let (mean, sd) = view.expected_demand(store, lead_time + periods);
    mean + sd
}

impl DecisionRule for SafetyStock {
    fn order(&mut self, view: &View) -> f64 {
        let system = view.system();
        assert_eq!(view.orders().len(), system.order_lead_time() as usize);
        let periods = system.order_lead_time() + system.cycle_length();
        let level: f64 = (0..system.retailers().len()).map(|store| target_level(view, store, periods)).sum();
        let extra = (view.period() % 3) as f64 + 0.1 * view.orders().sum::<f64>();
        (level + extra - view.system_position()).max(0.0)
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        for (store, shipment) in shipments.iter_mut().enumerate() {
            assert_eq!(view.due(store).len(), view.system().retailers()[store].lead_time() as usize);
            // The two are the same position, counted in two ways.
            let counted = view.on_hand()[store] + view.due(store).sum::<f64>();
            let position = 0.5 * (counted + view.positions()[store]);
            *shipment = (target_level(view, store, view.system().allocation_interval()) - position).max(0.0);
        }
        let wanted: f64 = shipments.iter().sum();
        if wanted > view.warehouse() {
            shipments.iter_mut().for_each(|shipment| *shipment *= view.warehouse() / wanted);
        }
    }
}

fn line(name: &str, values: &[f64]) -> String {
    let values: Vec<String> = values.iter().map(|value| format!("{value:.9e}")).collect();
    format!("{name}: {}\n", values.join(" "))
}

fn figures(estimate: Estimate) -> Vec<f64> {
    [Some(estimate.mean), estimate.half_width, estimate.standard_error].into_iter().flatten().collect()
}

fn summary_line(name: &str, summary: Summary) -> String {
    let always = [summary.cost, summary.cost_per_period, summary.on_hand, summary.backorders, summary.ready_rate];
    let optional = [summary.fill_rate, summary.lost_sales, summary.warehouse_stock, summary.gap_pct, summary.p_aa];
    let mut values: Vec<f64> = always.into_iter().chain(optional.into_iter().flatten()).flat_map(figures).collect();
    values.extend(summary.base_stock);
    values.extend([summary.warm_up as f64, f64::from(summary.settled)]);
    line(name, &values)
}

fn two_stores() -> Result<SystemBuilder, Error> {
    let costs = UnitCosts::new(1.0, 9.0)?;
    let stores = [Retailer::new(4.0, 3.0, 1, costs)?, Retailer::new(7.0, 4.0, 2, costs)?];
    Ok(System::builder(stores).order_lead_time(3).cycle_length(2))
}

fn with_lost_sales_and_kept_stock() -> Result<System, Error> {
    two_stores()?
        .unmet_demand(UnmetDemand::Lost)
        .warehouse_holding_cost(0.3)
        .allocation_interval(1)
        .demand_distribution(DemandDistribution::NegativeBinomial)
        .build()
}

fn simulation() -> Simulation {
    Simulation::new().seed(7).periods(2000).replications(2)
}

/// The figures that no later release may change.
pub fn report() -> Result<String, Error> {
    has_the_released_traits();
    let system = with_lost_sales_and_kept_stock()?;
    let with_target = two_stores()?.unmet_demand(UnmetDemand::Backordered).target_fill_rate(0.9).build()?;
    let mut text = String::new();
    for system in [&system, &with_target] {
        let settings = [
            f64::from(system.unmet_demand() == UnmetDemand::Lost),
            system.warehouse_holding_cost().unwrap_or(-1.0),
            system.allocation_interval().into(),
            system.target_fill_rate().unwrap_or(-1.0),
        ];
        text += &line("settings", &settings);
        text += &summary_line("hybrid", simulation().run(system)?);
        text += &summary_line("cover", simulation().policy(Policy::Cover).run(system)?);
    }

    for distribution in
        [DemandDistribution::Poisson, DemandDistribution::NegativeBinomial, DemandDistribution::ClippedNormal]
    {
        let system = two_stores()?.demand_distribution(distribution).order_cost(30.0).build()?;
        text += &line(&format!("{distribution:?}"), &simulation().demands(&system, 1).nth(300).unwrap_or_default());
        text += &summary_line("(s, S)", simulation().base_stock(120.0).reorder_point(75.0).run(&system)?);
    }
    text += &summary_line("common demands", simulation().common_demands(true).run(&system)?);

    text += &summary_line("own rule", simulation().run_rule(&system, &SafetyStock)?);
    let cover = simulation().policy(Policy::Cover).cover_periods(7.5);
    let Comparison { rule, baseline, cost_difference, .. } = cover.compare(&system, &SafetyStock)?;
    text += &summary_line("compared rule", rule);
    text += &summary_line("baseline", baseline);
    text += &line("difference", &figures(cost_difference));

    let refusal = simulation().policy(Policy::Relaxed).run(&system).err().map(|error| error.kind());
    text += &line("refused", &[f64::from(refusal == Some(ErrorKind::Unsupported))]);
    Ok(text)
}

/// The figures that a better search may change.
pub fn report_of_searches() -> Result<String, Error> {
    let system = with_lost_sales_and_kept_stock()?;
    let echelon = simulation().policy(Policy::Echelon).run(&system)?;
    let tuned = simulation().policy(Policy::Tuned).run(&system)?;
    Ok(summary_line("echelon", echelon) + &summary_line("tuned", tuned))
}
