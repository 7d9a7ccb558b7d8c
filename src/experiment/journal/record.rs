//! One finished run as a line of the journal: a JSON object, a tab and a checksum.

use serde::{Deserialize, Serialize};

use crate::numeric::statistics::Spread;
use crate::simulation::{Digest, Run};

/// Raise this with any change to [`RunRecord`], and keep reading the earlier formats.
const FORMAT: u32 = 2;

/// Each pair is a run's mean and its batches' sum of squares.
#[derive(Serialize, Deserialize)]
struct RunRecord {
    format: u32,
    /// The digest of everything that determines the run.
    run: String,
    base_stock: Option<f64>,
    cost: [f64; 2],
    p_aa: [f64; 2],
    on_hand: [f64; 2],
    backorders: [f64; 2],
    ready_rate: [f64; 2],
    batch_costs: Vec<f64>,
    /// These four came with format 2.
    fill_rate: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lost_sales: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warehouse_stock: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    policy_parameters: Option<String>,
}

fn checksum(json: &str) -> String {
    Digest::of(json.as_bytes()).to_string()[..16].into()
}

pub fn encode(identity: Digest, run: &Run) -> String {
    let pair = |spread: Spread| [spread.mean, spread.squares];
    let record = RunRecord {
        format: FORMAT,
        run: identity.to_string(),
        base_stock: run.base_stock,
        cost: pair(run.cost),
        p_aa: pair(run.p_aa),
        on_hand: pair(run.on_hand),
        backorders: pair(run.backorders),
        ready_rate: pair(run.ready_rate),
        batch_costs: run.batch_costs.clone(),
        fill_rate: run.fill_rate.map(pair),
        lost_sales: run.lost_sales.map(pair),
        warehouse_stock: run.warehouse_stock.map(pair),
        policy_parameters: run.parameters.clone(),
    };
    let json = serde_json::to_string(&record).expect("a record is plain data");
    format!("{json}\t{}\n", checksum(&json))
}

pub fn decode(line: &[u8]) -> Option<(Digest, Run)> {
    let (json, sum) = str::from_utf8(line).ok()?.trim_end().rsplit_once('\t')?;
    let record: RunRecord = serde_json::from_str(json).ok()?;
    if record.format > FORMAT || sum != checksum(json) {
        return None;
    }
    let spread = |[mean, squares]: [f64; 2]| Spread { mean, squares };
    let run = Run {
        base_stock: record.base_stock,
        cost: spread(record.cost),
        p_aa: spread(record.p_aa),
        on_hand: spread(record.on_hand),
        backorders: spread(record.backorders),
        ready_rate: spread(record.ready_rate),
        batch_costs: record.batch_costs,
        fill_rate: record.fill_rate.map(spread),
        lost_sales: record.lost_sales.map(spread),
        warehouse_stock: record.warehouse_stock.map(spread),
        parameters: record.policy_parameters,
    };
    Some((Digest::from_hex(&record.run)?, run))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run() -> Run {
        let spread = |mean: f64| Spread { mean, squares: mean / 3.0 };
        let [cost, p_aa, on_hand, backorders, ready_rate] = [426.1, 0.1 + 0.2, 1e-300, 7e22, 1.0].map(spread);
        Run {
            base_stock: Some(437.31),
            cost,
            p_aa,
            on_hand,
            backorders,
            ready_rate,
            batch_costs: vec![1.0 / 3.0, -2.5],
            fill_rate: Some(spread(0.97)),
            lost_sales: None,
            warehouse_stock: Some(spread(12.5)),
            parameters: Some("rule=cover".into()),
        }
    }

    #[test]
    fn a_record_keeps_every_bit_and_any_damage_voids_it() {
        let line = encode(Digest::of(b"a run"), &run()).into_bytes();
        assert_eq!(decode(&line), Some((Digest::of(b"a run"), run())));
        for index in 0..line.len() - 1 {
            let mut flipped = line.clone();
            flipped[index] ^= 1;
            assert_eq!((decode(&flipped), decode(&line[..index])), (None, None), "byte {index}");
        }
    }
}
