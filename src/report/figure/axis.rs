//! An axis with round ticks, whose range is always finite and never empty: plotters hangs otherwise.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::model::Rounded;
use crate::report::table;

/// Levels of a factor get a tick each if there are no more than this.
const MOST_LEVEL_TICKS: usize = 8;

#[derive(Clone, Debug)]
pub struct Axis {
    pub range: Range<f64>,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Spans `values`, with a `margin` of their spread to spare at each end.
    pub fn spanning(values: impl Iterator<Item = f64>, margin: f64) -> Self {
        let (least, most) = values
            .filter(|value| value.is_finite())
            .fold((f64::MAX, f64::MIN), |(a, b), value| (a.min(value), b.max(value)));
        let size = least.abs().max(most.abs());
        let range = if least > most || size < 1e-100 {
            0.0..1.0
        } else if most - least <= 1e-9 * size {
            least - 0.1 * size..most + 0.1 * size
        } else {
            least - margin * (most - least)..most + margin * (most - least)
        };
        let rough = (range.end - range.start) / 8.0;
        let power = libm::pow(10.0, libm::log10(rough).floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= rough).unwrap_or(10.0) * power;
        let decimals = (-libm::log10(step) - 1e-9).ceil().max(0.0) as usize;
        let label = |value: f64| {
            if decimals <= 6 && size < 1e9 { table::fixed(value, decimals) } else { Rounded(value).to_string() }
        };
        let ticks =
            ((range.start / step).ceil() as i64..=(range.end / step).floor() as i64).map(|index| index as f64 * step);
        Self { ticks: ticks.map(|value| (value, label(value).replace('-', "−"))).collect(), range }
    }

    /// For bars, which stand on zero and have their values written past their ends.
    pub fn from_zero(values: impl Iterator<Item = f64> + Clone) -> Self {
        let mut axis = Self::spanning(values.clone().chain([0.0]), 0.12);
        if values.into_iter().all(|value| value >= 0.0) {
            axis.range.start = 0.0;
            axis.ticks.retain(|&(tick, _)| tick >= 0.0);
        }
        axis
    }

    /// For the levels of a factor, which are in rising order.
    pub fn through(levels: &[f64]) -> Self {
        let axis = Self::spanning(levels.iter().copied(), 0.05);
        let is_roomy = levels.windows(2).all(|pair| pair[1] - pair[0] > 0.07 * (axis.range.end - axis.range.start));
        if levels.is_empty() || levels.len() > MOST_LEVEL_TICKS || !is_roomy {
            return axis;
        }
        Self {
            ticks: levels.iter().map(|&level| (level, format!("{:.6}", Rounded(level)).replace('-', "−"))).collect(),
            ..axis
        }
    }

    pub fn of_categories(labels: impl ExactSizeIterator<Item = String>) -> Self {
        Self { range: -0.5..labels.len().max(1) as f64 - 0.5, ticks: (0..).map(f64::from).zip(labels).collect() }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start
            + ((value - self.range.start) / (self.range.end - self.range.start) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.ticks.iter().map(|&(value, _)| value).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(tick, _)| tick == value).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_values_give_a_range_that_holds_them_and_distinct_ticks() {
        let awkward: [&[f64]; 9] = [
            &[],
            &[0.0],
            &[f64::NAN, 3.0],
            &[1.0, 1.0 + 1e-15],
            &[1.0, 1.0 + 1e-8],
            &[-1e30, 1e-30],
            &[1e-12, 3e-12],
            &[0.0, 0.3],
            &[-4.0, 0.0],
        ];
        for values in awkward {
            let axis = Axis::spanning(values.iter().copied(), 0.05);
            assert!(axis.range.start < axis.range.end, "{values:?}");
            assert!(values.iter().all(|value| value.is_nan() || (axis.range.start..=axis.range.end).contains(value)));
            assert!(
                (2..=9).contains(&axis.ticks.len()) && axis.ticks.windows(2).all(|pair| pair[0].1 != pair[1].1),
                "{axis:?}"
            );
        }
    }

    #[test]
    fn ticks_have_just_the_decimals_that_their_step_needs() {
        let labels = |most: f64| {
            Axis::spanning([0.0, most].into_iter(), 0.0)
                .ticks
                .into_iter()
                .map(|tick| tick.1)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(labels(0.17), "0.00 0.05 0.10 0.15");
        assert_eq!(labels(0.45), "0.0 0.1 0.2 0.3 0.4");
        assert_eq!(labels(2.1), "0.0 0.5 1.0 1.5 2.0");
        assert_eq!(labels(90.0), "0 20 40 60 80");
    }
}
