//! An axis with round ticks, whose range is always finite and never empty.

use std::ops::Range;

use crate::chart::Scale;
use crate::model::Rounded;
use crate::table;

/// Levels of a factor get a tick each if there are no more than this.
const MAX_LEVEL_TICKS: usize = 8;

#[derive(Clone, Debug)]
pub struct Axis {
    pub scale: Scale,
    /// On a logarithmic axis these are powers of ten.
    range: Range<f64>,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Spans those of `values` that it can show, with a `margin` of their spread to spare at each end.
    pub fn spanning(values: &[f64], scale: Scale, margin: f64) -> Self {
        let (least, most) = extremes(values, scale);
        let size = least.abs().max(most.abs());
        let range = if least > most || (size < 1e-100 && scale == Scale::Linear) {
            0.0..1.0
        } else if scale == Scale::Log && most - least <= 1e-9 {
            least - 0.5..most + 0.5
        } else if scale == Scale::Linear && most - least <= 1e-9 * size {
            least - 0.1 * size..most + 0.1 * size
        } else {
            least - margin * (most - least)..most + margin * (most - least)
        };
        Self::over(range, scale)
    }

    /// Bars stand on zero, or on a power of ten. This share of the axis is kept free past their ends.
    pub fn for_bars(values: &[f64], scale: Scale, free: f64) -> Self {
        let (least, most) = extremes(values, scale);
        let base = if scale == Scale::Log { (least - 0.1).floor() } else { 0.0 };
        let (least, most) = (least.min(base), most.max(base));
        if !(1e-100..1e100).contains(&(most - least)) || base.abs() > 400.0 {
            return Self::over(0.0..1.0, scale);
        }
        let free = free.min(0.4);
        let sides = if least < base { 2.0 } else { 1.0 };
        let margin = (most - least) * free / (1.0 - sides * free);
        Self::over(if least < base { least - margin } else { base }..most + margin, scale)
    }

    /// For the levels of a factor, which are in rising order.
    pub fn through(levels: &[f64], scale: Scale) -> Self {
        let axis = Self::spanning(levels, scale, 0.05);
        let is_roomy = levels.windows(2).all(|pair| axis.share(pair[1]) - axis.share(pair[0]) > 0.07);
        if levels.is_empty() || levels.len() > MAX_LEVEL_TICKS || !is_roomy {
            return axis;
        }
        Self { ticks: levels.iter().map(|&level| short_tick(level)).collect(), ..axis }
    }

    pub fn of_names(names: Vec<String>) -> Self {
        let range = -0.5..names.len().max(1) as f64 - 0.5;
        Self { scale: Scale::Linear, range, ticks: (0..).map(f64::from).zip(names).collect() }
    }

    fn over(range: Range<f64>, scale: Scale) -> Self {
        let ticks = match scale {
            Scale::Linear => even_ticks(&range),
            Scale::Log => logarithmic_ticks(&range),
        };
        Self { scale, range, ticks }
    }

    /// Keeps only ticks whose labels each have the `room` that they need when the axis is this long.
    pub fn thinned(mut self, length: f64, room: impl Fn(&str) -> f64) -> Self {
        let mut taken = f64::MIN;
        for (value, label) in std::mem::take(&mut self.ticks) {
            let (middle, reach) = (self.share(value) * length, room(&label) / 2.0);
            if middle - reach >= taken {
                taken = middle + reach;
                self.ticks.push((value, label));
            }
        }
        self
    }

    pub fn labels(&self) -> impl Iterator<Item = &String> {
        self.ticks.iter().map(|(_, label)| label)
    }

    /// How far along it `value` lies, from 0 to 1. What it cannot show is put at its start.
    pub fn share(&self, value: f64) -> f64 {
        let place = if self.scale.can_show(value) { place(value, self.scale) } else { self.range.start };
        (place - self.range.start) / (self.range.end - self.range.start)
    }
}

fn place(value: f64, scale: Scale) -> f64 {
    if scale == Scale::Log { libm::log10(value) } else { value }
}

fn extremes(values: &[f64], scale: Scale) -> (f64, f64) {
    let places = values.iter().filter(|&&value| scale.can_show(value)).map(|&value| place(value, scale));
    places.fold((f64::MAX, f64::MIN), |(least, most), place| (least.min(place), most.max(place)))
}

fn short_tick(value: f64) -> (f64, String) {
    (value, format!("{:.6}", Rounded(value)).replace('-', "−"))
}

fn even_ticks(range: &Range<f64>) -> Vec<(f64, String)> {
    let rough = (range.end - range.start) / 8.0;
    let power = libm::pow(10.0, libm::log10(rough).floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= rough).unwrap_or(10.0) * power;
    let decimals = (-libm::log10(step) - 1e-9).ceil().max(0.0) as usize;
    let is_plain = decimals <= 6 && range.start.abs().max(range.end.abs()) < 1e9;
    let tick = |index: i64| {
        let value = index as f64 * step;
        let label = if is_plain { table::fixed(value, decimals) } else { Rounded(value).to_string() };
        (value, label.replace('-', "−"))
    };
    ((range.start / step).ceil() as i64..=(range.end / step).floor() as i64).map(tick).collect()
}

/// Powers of ten, with 2 and 5 between them if they are few, or even steps if the range is narrower still.
fn logarithmic_ticks(powers: &Range<f64>) -> Vec<(f64, String)> {
    let decades = powers.end - powers.start;
    if decades < 1.0 {
        return even_ticks(&(libm::pow(10.0, powers.start)..libm::pow(10.0, powers.end)));
    }
    let multiples: &[f64] = if decades < 3.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = (decades / 8.0).ceil() as i32;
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
        let awkward: [&[f64]; 10] = [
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
        ];
        for (values, scale) in awkward.into_iter().flat_map(|values| [(values, Scale::Linear), (values, Scale::Log)]) {
            for axis in [Axis::spanning(values, scale, 0.05), Axis::for_bars(values, scale, 0.1)] {
                assert!(values.iter().all(|&value| (0.0..=1.0).contains(&axis.share(value))), "{values:?} {axis:?}");
                assert!((2..=10).contains(&axis.ticks.len()), "{axis:?}");
                assert!(axis.ticks.windows(2).all(|pair| pair[0].1 != pair[1].1), "{axis:?}");
            }
        }
    }

    fn labels(least: f64, most: f64, scale: Scale) -> String {
        Axis::spanning(&[least, most], scale, 0.0).labels().cloned().collect::<Vec<_>>().join(" ")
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
        assert!((Axis::spanning(&[2.0, 2000.0], Scale::Log, 0.0).share(20.0) - 1.0 / 3.0).abs() < 1e-12);
    }
}
