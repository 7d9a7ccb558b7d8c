//! Meeting a target fill rate on past sales, as a simulation's search does on its demands.
//!
//! A policy holds more as shortages get dearer, so the search is for the least shortage cost that meets the target.
//! `cover` knows no costs, and its periods move instead.

use super::settings::Settings;
use super::trials::Trials;
use crate::diagnostics::Problem;
use crate::model::{Accounting, Rounded, System};
use crate::policy::Levels;

/// The shortage cost is sought within this factor of the first guess.
const PRICE_RANGE: f64 = 1000.0;
/// The periods of cover are sought within this factor of the time from one order to the arrival of the next.
const COVER_RANGE: f64 = 10.0;
const BISECTIONS: usize = 10;
/// Fill rates are shown to a tenth of a percent, and a miss of less than half of that is none.
const TOLERANCE: f64 = 0.0005;

/// Moves `settings` to the least stock that met the target in the trials, or to the most if none did, and returns the
/// fill rate that they reached. Levels that the user gave stay as they are. Without a target it does nothing.
pub fn meet(settings: &mut Settings, trials: &mut Trials) -> Result<Option<f64>, Problem> {
    let Some(target) = trials.systems[0].target_fill_rate() else { return Ok(None) };
    if settings.spec.levels == Levels::default() {
        let (mut low, mut high) = range(settings, &trials.systems);
        for _ in 0..BISECTIONS {
            let middle = (low * high).sqrt();
            let score = trials.scores(&[with_lever(*settings, middle)])?[0];
            if score.unmet <= (1.0 - target) * score.demand {
                high = middle;
            } else {
                low = middle;
            }
        }
        *settings = with_lever(*settings, high);
    }
    let score = trials.scores(&[*settings])?[0];
    Ok((score.demand > 0.0).then(|| 1.0 - score.unmet / score.demand))
}

/// Such as "a fill rate of 84.1%, below the target of 98%", if it is below.
pub fn shortfall(fill_rate: Option<f64>, system: &System) -> Option<String> {
    let (reached, target) = (fill_rate?, system.target_fill_rate()?);
    let percent = Rounded(100.0 * target);
    (reached < target - TOLERANCE)
        .then(|| format!("a fill rate of {:.1}%, below the target of {percent:.6}%", 100.0 * reached))
}

/// Where to look for the periods of cover, or for the shortage cost.
fn range(settings: &Settings, systems: &[System]) -> (f64, f64) {
    let cycle_length = systems[0].cycle_length();
    if !settings.spec.policy.traits().uses_costs {
        let lead_time = systems.iter().map(System::longest_lead_time).max().unwrap_or(0);
        let periods = f64::from(lead_time + cycle_length);
        return (periods / COVER_RANGE, periods * COVER_RANGE);
    }
    let guess = settings.spec.shortage_cost.unwrap_or(1.0);
    let mut low = guess / PRICE_RANGE;
    if settings.spec.policy.follows(Accounting::Full) == Accounting::Paper {
        let retailers = systems.iter().flat_map(System::retailers);
        let dearest = retailers.map(|retailer| retailer.costs().holding()).fold(0.0, f64::max);
        low = low.max(dearest * f64::from(cycle_length - 1));
    }
    (low, guess * PRICE_RANGE)
}

fn with_lever(mut settings: Settings, value: f64) -> Settings {
    if !settings.spec.policy.traits().uses_costs {
        settings.spec.levels.cover_periods = Some(value);
    } else {
        settings.spec.shortage_cost = Some(value);
    }
    settings
}
