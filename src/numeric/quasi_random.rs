//! Integration in many dimensions by scrambled Sobol points, refined until a stated accuracy is met.

use super::statistics::Spread;

/// Independent scramblings behind each answer. Their spread measures its error.
const SCRAMBLINGS: u32 = 8;
/// A tolerance counts as met when it is this many standard errors.
const STANDARD_ERRORS: f64 = 5.0;
/// The most points that one scrambling has.
const MAX_POINTS: usize = 1 << 16;
/// The first round has from this many points to that many in each scrambling.
const MIN_POINTS: usize = 32;
const MAX_FIRST_POINTS: usize = 1024;
/// The points × the work per point that one scrambling may take in the first round, and in all.
const FIRST_WORK: usize = 1 << 15;
const MAX_WORK: usize = 1 << 22;

/// A stretch of one scrambling's points. The same on every call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Points {
    pub count: usize,
    first: usize,
    scrambling: u32,
}

impl Points {
    pub fn first(count: usize) -> Self {
        Self { count: count.min(MAX_POINTS), first: 0, scrambling: 0 }
    }

    /// Writes point `index`, with each coordinate strictly between 0 and 1.
    pub fn write(self, index: usize, point: &mut [f64]) {
        const HALF_STEP: f64 = 0.5 / (1 << 23) as f64;
        const SETS: u32 = sobol_burley::NUM_DIMENSION_SETS_4D;
        for (set, coordinates) in (0..).zip(point.chunks_mut(4)) {
            // Past the generator's own dimensions, further scramblings supply independent ones.
            let seed = self.scrambling + SCRAMBLINGS * (set / SETS);
            let values = sobol_burley::sample_4d((self.first + index) as u32, set % SETS, seed);
            for (coordinate, value) in coordinates.iter_mut().zip(values) {
                *coordinate = f64::from(value) + HALF_STEP;
            }
        }
    }
}

/// A computed value, and whether it met its tolerance before the work allowed ran out.
#[derive(Clone, Copy)]
pub struct Refined {
    pub value: f64,
    pub precise: bool,
}

impl Refined {
    pub fn exact(value: f64) -> Self {
        Self { value, precise: true }
    }
}

/// Averages `estimate` over the scramblings, with more points until the error is under `tolerance`
/// of the value. `work_per_point` bounds the number of points, and so the time.
pub fn refine(
    work_per_point: usize,
    tolerance: impl Fn(f64) -> f64,
    mut estimate: impl FnMut(Points) -> f64,
) -> Refined {
    let affordable = |work: usize| (work / work_per_point.max(1)).next_power_of_two();
    let most = affordable(MAX_WORK).clamp(MIN_POINTS, MAX_POINTS);
    let mut first = 0;
    let mut count = affordable(FIRST_WORK).clamp(MIN_POINTS, MAX_FIRST_POINTS);
    let mut means = [0.0; SCRAMBLINGS as usize];
    loop {
        // Each round doubles the points. The new half is evenly spread in itself, and so is the whole.
        for (scrambling, mean) in (0..).zip(&mut means) {
            let value = estimate(Points { count, first, scrambling });
            *mean = if first == 0 { value } else { mean.midpoint(value) };
        }
        first += count;
        count = first;
        let spread = Spread::of(means.into_iter());
        let precise = STANDARD_ERRORS * spread.standard_error(SCRAMBLINGS.into()) <= tolerance(spread.mean);
        if precise || count >= most {
            return Refined { value: spread.mean, precise };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mean_of(points: Points, dimensions: usize, f: impl Fn(&[f64]) -> f64) -> f64 {
        let mut point = vec![0.0; dimensions];
        let value_at = |index| {
            points.write(index, &mut point);
            f(&point)
        };
        (0..points.count).map(value_at).sum::<f64>() / points.count as f64
    }

    #[test]
    fn dimensions_past_the_generators_own_are_independent() {
        let product = refine(300, |_| 2e-3, |points| mean_of(points, 300, |x| x[1] * x[257]));
        assert!(product.precise && (product.value - 0.25).abs() < 2e-3);
    }

    #[test]
    fn says_so_when_the_tolerance_is_out_of_reach() {
        let inside = |x: &[f64]| f64::from(x[0] * x[0] + x[1] * x[1] < 1.0);
        assert!(!refine(1 << 20, |_| 1e-9, |points| mean_of(points, 2, inside)).precise);
    }
}
