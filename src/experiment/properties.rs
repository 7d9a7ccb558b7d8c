//! A design expands as nested loops would.

use std::path::Path;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::{Experiment, Overrides};
use crate::design::Factor;
use crate::diagnostics::Notes;
use crate::files::text::Text;

/// Each may take any level from 1 to 9 beside any of the others.
const FREE_FACTORS: [Factor; 8] = [
    Factor::Retailers,
    Factor::OrderLeadTime,
    Factor::CycleLength,
    Factor::DemandCv,
    Factor::StopLeadTime,
    Factor::DemandMean,
    Factor::HoldingCost,
    Factor::OrderCost,
];

type Combination = Vec<(Factor, f64)>;

/// Random entries that set each of `factors` once, and the combinations that they stand for.
fn entries(random: &mut Pcg64Dxsm, mut factors: &[Factor], max_nesting: u32) -> (Vec<String>, Vec<Combination>) {
    let mut written = Vec::new();
    let mut combinations = vec![Combination::new()];
    while !factors.is_empty() {
        let linked = if max_nesting > 0 { random.random_range(1..=factors.len().min(3)) } else { 1 };
        let (taken, rest) = factors.split_at(linked);
        let mut members = Vec::new();
        let mut choices = Vec::new();
        for _ in 0..random.random_range(1..=2) {
            if let [factor] = *taken {
                let level = random.random_range(1..10);
                members.push(if random.random() { format!("{level}") } else { format!("{level}.0") });
                choices.push(vec![(factor, level.into())]);
            } else {
                let (inner, combined) = entries(random, taken, max_nesting - 1);
                members.push(format!("{{ {} }}", inner.join(", ")));
                choices.extend(combined);
            }
        }
        let key = match *taken {
            [factor] => factor.symbol().filter(|_| random.random()).unwrap_or(factor.name()).to_owned(),
            _ => format!("link {}", rest.len()),
        };
        written.push(format!("\"{key}\" = [{}]", members.join(", ")));
        combinations = combinations
            .iter()
            .flat_map(|earlier| choices.iter().map(move |choice| [&earlier[..], choice].concat()))
            .collect();
        factors = rest;
    }
    (written, combinations)
}

#[test]
fn factors_cross_in_the_order_written_and_linked_ones_move_together() {
    let mut random = Pcg64Dxsm::seed_from_u64(1);
    for _ in 0..300 {
        let mut factors = FREE_FACTORS;
        factors.shuffle(&mut random);
        let (written, expected) = entries(&mut random, &factors, 2);
        let content = format!("first_system = 61\n[factors]\nshortage_ratio = 50\n{}", written.join("\n"));
        let text = Text { path: Path::new("design.toml").into(), content };
        let experiment = Experiment::parse(&text, Overrides::default(), &mut Notes::default()).unwrap();
        assert_eq!(experiment.design.cases().len(), expected.len());
        for ((case, combination), number) in experiment.design.cases().zip(expected).zip(61..) {
            assert_eq!(case.number, number);
            assert!(
                combination.iter().all(|&(factor, level)| case.cell(factor).number() == Some(level)),
                "{}",
                text.content
            );
        }
    }
}
