//! One finished run as a line of the journal: a JSON object, a tab and a checksum.

use serde::{Deserialize, Serialize};

use crate::numeric::statistics::Spread;
use crate::simulation::{Digest, Run};

/// Raise this with any change to [`Record`], and keep reading the earlier formats.
const FORMAT: u32 = 1;

/// Each pair is a run's mean and its batches' sum of squares.
#[derive(Serialize, Deserialize)]
struct Record {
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
}

fn checksum(json: &str) -> String {
    Digest::of(json.as_bytes()).to_string()[..16].into()
}

pub fn encode(identity: Digest, run: &Run) -> String {
    let [cost, p_aa, on_hand, backorders, ready_rate] =
        [run.cost, run.p_aa, run.on_hand, run.backorders, run.ready_rate].map(|spread| [spread.mean, spread.squares]);
    let (base_stock, batch_costs) = (run.base_stock, run.batch_costs.clone());
    let record = Record {
        format: FORMAT,
        run: identity.to_string(),
        base_stock,
        cost,
        p_aa,
        on_hand,
        backorders,
        ready_rate,
        batch_costs,
    };
    let json = serde_json::to_string(&record).expect("a record is plain data");
    format!("{json}\t{}\n", checksum(&json))
}

pub fn decode(line: &[u8]) -> Option<(Digest, Run)> {
    let (json, sum) = str::from_utf8(line).ok()?.trim_end().rsplit_once('\t')?;
    let record: Record =
        serde_json::from_str(json).ok().filter(|record: &Record| record.format == FORMAT && sum == checksum(json))?;
    let [cost, p_aa, on_hand, backorders, ready_rate] =
        [record.cost, record.p_aa, record.on_hand, record.backorders, record.ready_rate]
            .map(|[mean, squares]| Spread { mean, squares });
    let run = Run {
        base_stock: record.base_stock,
        cost,
        p_aa,
        on_hand,
        backorders,
        ready_rate,
        batch_costs: record.batch_costs,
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
