//! A search in a few dimensions, for a cost that is smooth only at a distance, as a simulated one is.
//!
//! Each round tries a step along each axis and each pair of axes, fits a quadratic to those costs, and tries its
//! minimum too. The points of a round do not depend on each other, so they can be evaluated side by side.

use super::linear;

/// The fitted minimum is sought within each of these distances, in steps.
const RADII: [f64; 3] = [1.0, 2.5, 7.0];
/// Levenberg's damping starts at this share of the steepest slope.
const FIRST_DAMPING: f64 = 1e-3;
/// It grows by this factor until the step is acceptable.
const DAMPING_GROWTH: f64 = 1.5;
/// The most dampings that are tried.
const MAX_DAMPINGS: usize = 60;

/// The cost of each of some points. It may be infinite.
pub type Costs<'a> = &'a dyn Fn(&[Vec<f64>]) -> Vec<f64>;

/// Moves `point` to the cheapest that one round finds, and returns how many `steps` it went along any one axis.
pub fn improve(costs: Costs, point: &mut Vec<f64>, steps: &[f64]) -> f64 {
    let size = point.len();
    let evaluate = |moves: &[Vec<f64>]| costs(&moves.iter().map(|by| moved(point, steps, by)).collect::<Vec<_>>());
    let mut moves = stencil(size);
    let mut values = evaluate(&moves);
    if values.iter().all(|value| value.is_finite()) {
        let model = Quadratic::through(size, &values);
        let mut minima: Vec<Vec<f64>> = RADII.iter().filter_map(|&radius| model.minimum_within(radius)).collect();
        minima.dedup();
        values.extend(evaluate(&minima));
        moves.extend(minima);
    }
    let best = &moves[least(&values)];
    *point = moved(point, steps, best);
    best.iter().fold(0.0, |furthest, by| by.abs().max(furthest))
}

/// The index of the first of the least values.
pub fn least(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, index| if values[index] < values[best] { index } else { best })
}

fn moved(point: &[f64], steps: &[f64], by: &[f64]) -> Vec<f64> {
    point.iter().zip(steps).zip(by).map(|((x, step), by)| x + step * by).collect()
}

fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|i| (0..i).map(move |j| (i, j)))
}

/// No move, then a step up and a step down each axis, then a step up each pair.
fn stencil(size: usize) -> Vec<Vec<f64>> {
    let along = |axes: &[usize], by: f64| (0..size).map(|axis| if axes.contains(&axis) { by } else { 0.0 }).collect();
    let mut moves = vec![vec![0.0; size]];
    moves.extend((0..size).flat_map(|axis| [along(&[axis], 1.0), along(&[axis], -1.0)]));
    moves.extend(pairs(size).map(|(i, j)| along(&[i, j], 1.0)));
    moves
}

struct Quadratic {
    gradient: Vec<f64>,
    hessian: Vec<Vec<f64>>,
}

impl Quadratic {
    /// From the `values` at the points of the [`stencil`].
    fn through(size: usize, values: &[f64]) -> Self {
        let centre = values[0];
        let up = |axis: usize| values[1 + 2 * axis];
        let down = |axis: usize| values[2 + 2 * axis];
        let mut hessian = vec![vec![0.0; size]; size];
        for (axis, row) in hessian.iter_mut().enumerate() {
            row[axis] = up(axis) + down(axis) - 2.0 * centre;
        }
        for ((i, j), both) in pairs(size).zip(&values[1 + 2 * size..]) {
            hessian[i][j] = both - up(i) - up(j) + centre;
            hessian[j][i] = hessian[i][j];
        }
        Self { gradient: (0..size).map(|axis| 0.5 * (up(axis) - down(axis))).collect(), hessian }
    }

    /// Newton's step, damped as Levenberg's is until it is downhill and short enough.
    fn minimum_within(&self, radius: f64) -> Option<Vec<f64>> {
        let steepest = self.gradient.iter().fold(0.0, |most: f64, slope| most.max(slope.abs()));
        let dampings = std::iter::successors(Some(FIRST_DAMPING * steepest), |damping| Some(DAMPING_GROWTH * damping))
            .take(MAX_DAMPINGS);
        dampings.filter_map(|damping| self.newton_step(damping)).find(|step| step.iter().all(|by| by.abs() <= radius))
    }

    /// There is none unless the damped quadratic has a minimum.
    fn newton_step(&self, damping: f64) -> Option<Vec<f64>> {
        let downhill: Vec<f64> = self.gradient.iter().map(|slope| -slope).collect();
        linear::solve(&self.hessian, damping, &downhill)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn search(cost: impl Fn(&[f64]) -> f64, mut point: Vec<f64>, rounds: usize) -> Vec<f64> {
        let steps = vec![1.0; point.len()];
        for _ in 0..rounds {
            improve(&|points| points.iter().map(|point| cost(point)).collect(), &mut point, &steps);
        }
        point
    }

    #[test]
    fn follows_a_narrow_valley_and_leaves_a_flat_axis_alone() {
        let square = |x: f64| x * x;
        let found = search(|x| 50.0 * square(x[0] - x[1]) + square(x[0] + x[1] - 20.6), vec![0.0, 1.0, 4.0], 5);
        assert!((found[0] - 10.3).abs() < 1e-3 && (found[1] - 10.3).abs() < 1e-3 && (found[2] - 4.0).abs() < 0.01);
    }

    #[test]
    fn copes_with_steps_in_the_cost_and_with_points_that_have_none() {
        let cost = |x: &[f64]| if x[0] < -0.5 { f64::INFINITY } else { (x[0].round() - 6.0).abs() };
        assert_eq!(search(cost, vec![0.0], 8)[0].round(), 6.0);
    }
}
