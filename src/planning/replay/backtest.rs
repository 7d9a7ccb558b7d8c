//! Replaying a history under each system of a design.

use std::ops::Range;

use rayon::prelude::*;

use super::knowledge::{GROUP, Pools};
use super::run::{self, PeriodResult, Run};
use super::supply::Supply;
use super::{Study, Tally, Tuning, Window, fill_rate, tuning};
use crate::design::{Case, Factor};
use crate::diagnostics::{Notes, Problem};
use crate::model::Parameter;
use crate::planning::calendar::Calendar;
use crate::planning::stock::Holdings;
use crate::pool::Progress;

/// Systems × the periods and products, each of which has a row in the results.
const MAX_ROWS: u64 = 5_000_000;

pub struct Backtest<'a> {
    pub calendar: &'a Calendar,
    pub products: Vec<Option<&'a str>>,
    pub from: usize,
    pub scored: Range<usize>,
    pub systems: Vec<Replayed<'a>>,
}

/// One system's scored periods.
pub struct Replayed<'a> {
    pub case: Case<'a>,
    pub by_period: Vec<Tally>,
    pub by_product: Vec<Tally>,
    pub tunings: Vec<Tuning>,
}

/// Replays the history from the `window` on, on the current pool.
pub fn backtest<'a>(
    study: &'a Study,
    window: Window,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Backtest<'a>, Problem> {
    let chain = &study.chain;
    let rows = study.cases().len() as u64 * (chain.calendar.periods() + chain.products.len()) as u64;
    let too_many = Parameter::Retailers.check_size("systems × (periods + products)", rows, MAX_ROWS);
    too_many.map_err(|error| study.locate(error.into()))?;
    let stock = window.stock.clone().map(|source| study.read_stock(source, notes)).transpose()?;
    let prepare = |case: Case<'a>, notes: &mut Notes| {
        let supplies = Supply::all(study, case, notes)?;
        let holdings = match &stock {
            Some(file) => Supply::holdings(study, &supplies, file, 0, notes)?,
            None => vec![Holdings::default(); supplies.len()],
        };
        Ok::<_, Problem>((supplies, holdings))
    };
    // Every system is checked before the first is replayed.
    let mut pipeline = 0;
    for case in study.cases() {
        pipeline =
            prepare(case, notes)?.0.iter().map(|supply| supply.system.longest_lead_time()).fold(pipeline, u32::max);
    }
    let (periods, scored) = window.periods(study, pipeline as usize, notes)?;

    let (fittings, replay_work) = (chain.timeline.fittings(periods.clone()), (chain.series() * periods.len()) as f64);
    let fittings: Vec<Range<usize>> = fittings.collect();
    let all_work: f64 = study.cases().map(|case| replay_work + fittings.len() as f64 * tuning::work(chain, case)).sum();
    let (mut pools, mut systems) = (Pools::new(chain), Vec::new());
    for case in study.cases() {
        let (supplies, holdings) = prepare(case, notes)?;
        let tuned = |share: f64| progress(share * tuning::work(chain, case) / all_work);
        let tune = |fitting: &Range<usize>| Tuning::find(fitting.clone(), &supplies, &mut pools, &tuned);
        let tunings = fittings.iter().map(tune).collect::<Result<_, _>>().map_err(|it| study.locate(it))?;
        let replayed =
            Replayed { case, by_period: vec![Tally::default(); scored.len()], by_product: Vec::new(), tunings };
        let products: Vec<(&Supply, &Holdings)> = supplies.iter().zip(&holdings).collect();
        let told = |series: f64| progress(series * periods.len() as f64 / all_work);
        let replayed = replayed.run(&products, &mut pools, &periods, &told).map_err(|it| study.locate(it))?;
        if let Some(shortfall) = fill_rate::shortfall(replayed.total().fill_rate(), &supplies[0].system) {
            let system = format!("system {} ({})", case.number, case.cell(Factor::Policy));
            let caution = "shortages are not charged under a target, so that lowers its cost";
            notes.warn(&study.path, format_args!("{system} reached {shortfall}; {caution}"));
        }
        systems.push(replayed);
    }
    let products = chain.products.iter().map(|product| product.name.as_deref()).collect();
    Ok(Backtest { calendar: &chain.calendar, products, from: periods.start, scored, systems })
}

impl Replayed<'_> {
    /// Fills in the tallies, telling `progress` of each further number of series that is done.
    fn run(
        mut self,
        products: &[(&Supply, &Holdings)],
        pools: &mut Pools,
        periods: &Range<usize>,
        progress: Progress,
    ) -> Result<Self, Problem> {
        let (timeline, pools) = (&pools.chain.timeline, pools.during(periods.clone()));
        let scored_from = periods.end - self.by_period.len();
        let run_group = |products: &[(&Supply, &Holdings)]| {
            let (mut by_period, mut by_product) = (vec![Tally::default(); periods.end - scored_from], Vec::new());
            for &(supply, holdings) in products {
                let (mut run, mut total) = (Run::new(supply, timeline, holdings, periods.start, 0)?, Tally::default());
                let mut record = |period: PeriodResult| {
                    let Some(offset) = period.index.checked_sub(scored_from) else { return };
                    let tally = Tally::of(&period, &supply.system);
                    by_period[offset].add(&tally);
                    total.add(&tally);
                };
                for (pool, Tuning { settings, .. }) in pools.iter().zip(&self.tunings) {
                    let season = run::season(supply, timeline, pool, settings.spec.policy);
                    run.replay(periods, &season, settings, &mut record)?;
                    progress(supply.product.stores.len() as f64 / pools.len() as f64);
                }
                by_product.push(total);
            }
            Ok((by_period, by_product))
        };
        // A few products with many stores must still spread over the threads.
        let size = products.len().div_ceil(8 * GROUP).min(GROUP);
        for (by_period, by_product) in products.par_chunks(size).map(run_group).collect::<Result<Vec<_>, Problem>>()? {
            self.by_period.iter_mut().zip(&by_period).for_each(|(sum, more)| sum.add(more));
            self.by_product.extend(by_product);
        }
        Ok(self)
    }

    pub fn total(&self) -> Tally {
        let mut total = Tally::default();
        self.by_period.iter().for_each(|tally| total.add(tally));
        total
    }
}
