//! An axis with round ticks, whose range is always finite and never empty.
//!
//! plotters' own numeric axes hang on an infinite range and panic on NaN, so it is given this one as a [`Ranged`].

use std::ops::Range;

use plotters::chart::ChartContext;
use plotters::coord::cartesian::Cartesian2d;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

use crate::chart::Scale;
use crate::model::Rounded;
use crate::table;

/// About how many ticks a numeric axis may have.
const MAX_TICKS: usize = 8;
/// The share of the values' spread that is left free at each end of an axis.
pub const PADDING: f64 = 0.05;
/// Levels of a factor get a tick each only if they are this share of the axis apart.
const MIN_LEVEL_SPACING: f64 = 0.07;
/// Values that differ by less than this share count as equal.
const MIN_SPREAD: f64 = 1e-9;
/// The sizes that a range may have without underflow or overflow in its ticks.
const DRAWABLE: Range<f64> = 1e-100..1e300;

/// A panel with its two axes, on which plotters draws series.
pub type Axes<'a, B> = ChartContext<'a, B, Cartesian2d<ChartAxis, ChartAxis>>;

#[derive(Clone, Debug)]
pub struct ChartAxis {
    pub scale: Scale,
    /// On a logarithmic axis these are powers of ten.
    range: Range<f64>,
    pub ticks: Vec<Tick>,
}

#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

impl Tick {
    fn new(value: f64, number: &str) -> Self {
        Self { value, label: number.replace('-', "−") }
    }
}

impl ChartAxis {
    /// Spans those of `values` that it can show, with this share of their spread as `padding` at each end.
    pub fn spanning(values: &[f64], scale: Scale, padding: f64) -> Self {
        let (min, max) = extremes(values, scale);
        let spread = max - min;
        let size = min.abs().max(max.abs());
        let range = match scale {
            _ if min > max => 0.0..1.0,
            Scale::Linear if !DRAWABLE.contains(&size) => 0.0..1.0,
            Scale::Linear if spread <= MIN_SPREAD * size => min - 0.1 * size..max + 0.1 * size,
            Scale::Log if spread <= MIN_SPREAD => min - 0.5..max + 0.5,
            _ => min - padding * spread..max + padding * spread,
        };
        Self::over(range, scale)
    }

    /// Bars stand on zero, or on a power of ten. `headroom` is the share of the axis that is kept free past their ends.
    pub fn for_bars(values: &[f64], scale: Scale, headroom: f64) -> Self {
        let (min, max) = extremes(values, scale);
        if min > max {
            return Self::over(0.0..1.0, scale);
        }
        let base = if scale == Scale::Log { (min - 0.1).floor() } else { 0.0 };
        let (min, max) = (min.min(base), max.max(base));
        if !DRAWABLE.contains(&(max - min)) {
            return Self::over(0.0..1.0, scale);
        }
        let headroom = headroom.min(0.4);
        let has_negative_bars = min < base;
        let free_ends = if has_negative_bars { 2.0 } else { 1.0 };
        let padding = (max - min) * headroom / (1.0 - free_ends * headroom);
        let start = if has_negative_bars { min - padding } else { base };
        Self::over(start..max + padding, scale)
    }

    /// For the levels of a factor, in rising order. They get a tick each if they are few and far enough apart.
    pub fn for_levels(levels: &[f64], scale: Scale) -> Self {
        let axis = Self::spanning(levels, scale, PADDING);
        let are_apart = |pair: &[f64]| axis.fraction(pair[1]) - axis.fraction(pair[0]) > MIN_LEVEL_SPACING;
        if levels.is_empty() || levels.len() > MAX_TICKS || !levels.windows(2).all(are_apart) {
            return axis;
        }
        Self { ticks: levels.iter().map(|&level| short_tick(level)).collect(), ..axis }
    }

    /// The names stand at 0, 1, 2 and so on.
    pub fn for_categories(names: Vec<String>) -> Self {
        let range = -0.5..names.len().max(1) as f64 - 0.5;
        let ticks = names.into_iter().enumerate().map(|(index, label)| Tick { value: index as f64, label });
        Self { scale: Scale::Linear, range, ticks: ticks.collect() }
    }

    fn over(range: Range<f64>, scale: Scale) -> Self {
        let ticks = match scale {
            Scale::Linear => even_ticks(&range),
            Scale::Log => logarithmic_ticks(&range),
        };
        Self { scale, range, ticks }
    }

    /// Drops the ticks whose labels would leave `bounds`, or come within `gap` of the one before, on an axis of this
    /// `length`. All are in pixels from the start of the axis.
    pub fn thin(&mut self, length: f64, bounds: Range<f64>, gap: f64, label_width: impl Fn(&str) -> f64) {
        let mut free_from = bounds.start;
        for tick in std::mem::take(&mut self.ticks) {
            let centre = self.fraction(tick.value) * length;
            let half_width = label_width(&tick.label) / 2.0;
            if centre - half_width >= free_from && centre + half_width <= bounds.end {
                free_from = centre + half_width + gap;
                self.ticks.push(tick);
            }
        }
    }

    pub fn labels(&self) -> impl Iterator<Item = &String> {
        self.ticks.iter().map(|tick| &tick.label)
    }

    pub fn label_at(&self, value: f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.value == value);
        tick.map(|tick| tick.label.clone()).unwrap_or_default()
    }

    /// How far along the axis `value` lies, from 0 to 1. What it cannot show is put at its start.
    fn fraction(&self, value: f64) -> f64 {
        if !self.scale.can_show(value) {
            return 0.0;
        }
        let fraction = (transform(value, self.scale) - self.range.start) / (self.range.end - self.range.start);
        fraction.clamp(0.0, 1.0)
    }
}

impl Ranged for ChartAxis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.fraction(*value) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let asks_for_minor_ticks = hint.weight().allow_light_points();
        if asks_for_minor_ticks { Vec::new() } else { self.ticks.iter().map(|tick| tick.value).collect() }
    }

    fn range(&self) -> Range<f64> {
        match self.scale {
            Scale::Linear => self.range.clone(),
            Scale::Log => libm::pow(10.0, self.range.start)..libm::pow(10.0, self.range.end),
        }
    }
}

fn transform(value: f64, scale: Scale) -> f64 {
    match scale {
        Scale::Linear => value,
        Scale::Log => libm::log10(value),
    }
}

/// The least and the greatest transformed value. With none to show, the least is above the greatest.
fn extremes(values: &[f64], scale: Scale) -> (f64, f64) {
    let shown = values.iter().filter(|&&value| scale.can_show(value)).map(|&value| transform(value, scale));
    shown.fold((f64::MAX, f64::MIN), |(min, max), value| (min.min(value), max.max(value)))
}

fn short_tick(value: f64) -> Tick {
    Tick::new(value, &format!("{:.6}", Rounded(value)))
}

/// Multiples of a step that is 1, 2 or 5 times a power of ten.
fn even_ticks(range: &Range<f64>) -> Vec<Tick> {
    let min_step = (range.end - range.start) / MAX_TICKS as f64;
    let power = libm::pow(10.0, libm::log10(min_step).floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= min_step).unwrap_or(10.0) * power;
    let decimals = (-libm::log10(step) - 1e-9).ceil().max(0.0) as usize;
    let is_plain = decimals <= 6 && range.start.abs().max(range.end.abs()) < 1e9;
    let tick = |index: i64| {
        let value = index as f64 * step;
        let label = if is_plain { table::fixed(value, decimals) } else { Rounded(value).to_string() };
        Tick::new(value, &label)
    };
    let first = (range.start / step).ceil() as i64;
    let last = (range.end / step).floor() as i64;
    (first..=last).map(tick).collect()
}

/// Powers of ten, with 2 and 5 between them if they are few, or even steps if the range is narrower still.
fn logarithmic_ticks(powers: &Range<f64>) -> Vec<Tick> {
    let decades = powers.end - powers.start;
    if decades < 1.0 && DRAWABLE.contains(&libm::pow(10.0, powers.start)) {
        return even_ticks(&(libm::pow(10.0, powers.start)..libm::pow(10.0, powers.end)));
    }
    let multiples: &[f64] = if decades < 3.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = (decades / MAX_TICKS as f64).ceil().max(1.0) as i32;
    (powers.start.floor() as i32..=powers.end.ceil() as i32)
        .filter(|power| power % stride == 0)
        .flat_map(|power| multiples.iter().map(move |multiple| multiple * libm::pow(10.0, power.into())))
        .filter(|&value| (powers.start - 1e-9..powers.end + 1e-9).contains(&libm::log10(value)))
        .map(short_tick)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_values_give_a_range_that_holds_them_and_distinct_ticks() {
        let awkward: [&[f64]; 11] = [
            &[],
            &[0.0],
            &[1.0],
            &[f64::NAN, 3.0],
            &[1.0, 1.0 + 1e-15],
            &[1.0, 1.0 + 1e-8],
            &[-1e30, 1e-30, 1e30],
            &[1e-12, 3e-12],
            &[0.0, 0.3],
            &[-4.0, 0.0],
            &[f64::NEG_INFINITY, 2.0, f64::INFINITY],
        ];
        for (values, scale) in awkward.into_iter().flat_map(|values| [(values, Scale::Linear), (values, Scale::Log)]) {
            for axis in [ChartAxis::spanning(values, scale, 0.05), ChartAxis::for_bars(values, scale, 0.1)] {
                assert!(values.iter().all(|&value| (0.0..=1.0).contains(&axis.fraction(value))), "{values:?} {axis:?}");
                assert!((2..=10).contains(&axis.ticks.len()), "{axis:?}");
                assert!(axis.ticks.windows(2).all(|pair| pair[0].label != pair[1].label), "{axis:?}");
            }
        }
    }

    fn labels(least: f64, most: f64, scale: Scale) -> String {
        ChartAxis::spanning(&[least, most], scale, 0.0).labels().cloned().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_have_just_the_decimals_that_their_step_needs() {
        assert_eq!(labels(0.0, 0.17, Scale::Linear), "0.00 0.05 0.10 0.15");
        assert_eq!(labels(0.0, 0.45, Scale::Linear), "0.0 0.1 0.2 0.3 0.4");
        assert_eq!(labels(0.0, 2.1, Scale::Linear), "0.0 0.5 1.0 1.5 2.0");
        assert_eq!(labels(0.0, 90.0, Scale::Linear), "0 20 40 60 80");
    }

    #[test]
    fn a_logarithmic_axis_spaces_equal_ratios_equally() {
        assert_eq!(labels(0.01, 100.0, Scale::Log), "0.01 0.1 1 10 100");
        assert_eq!(labels(1.5, 60.0, Scale::Log), "2 5 10 20 50");
        assert!((ChartAxis::spanning(&[2.0, 2000.0], Scale::Log, 0.0).fraction(20.0) - 1.0 / 3.0).abs() < 1e-12);
    }
}
