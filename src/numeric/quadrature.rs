//! Integrals over a short range, and expectations over one normal variable.

use super::normal;

/// Four-point Gauss–Legendre nodes and weights on [−1, 1].
const RULE: [(f64, f64); 4] = [
    (-0.861_136_311_594_052_6, 0.347_854_845_137_453_85),
    (-0.339_981_043_584_856_3, 0.652_145_154_862_546_1),
    (0.339_981_043_584_856_3, 0.652_145_154_862_546_1),
    (0.861_136_311_594_052_6, 0.347_854_845_137_453_85),
];

/// The rule spans this many standard deviations either side of the mean, in panels half a standard deviation wide.
const REACH: i32 = 8;

/// The rule's points and weights for an integral from `low` to `high`.
pub fn nodes(low: f64, high: f64) -> [(f64, f64); 4] {
    let centre = 0.5 * (low + high);
    let radius = 0.5 * (high - low);
    RULE.map(|(node, weight)| (centre + radius * node, radius * weight))
}

/// E f(X) for normal X. Panels also end at each of `bends`, the places where `f` changes quickly.
pub fn normal_expectation(mut f: impl FnMut(f64) -> f64, mean: f64, sd: f64, bends: &[f64]) -> f64 {
    if sd == 0.0 {
        return f(mean);
    }
    let mut edges: Vec<f64> = (-2 * REACH..=2 * REACH).map(|half| 0.5 * f64::from(half)).collect();
    edges.extend(bends.iter().map(|bend| (bend - mean) / sd).filter(|x| x.abs() < f64::from(REACH)));
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let mut sum = 0.0;
    for panel in edges.windows(2) {
        for (x, weight) in nodes(panel[0], panel[1]) {
            sum += weight * normal::pdf(x) * f(mean + sd * x);
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integrates_a_moment_and_a_kink() {
        assert!((normal_expectation(|x| x * x, 3.0, 2.0, &[]) - 13.0).abs() < 1e-9);
        let shortfall = normal_expectation(|x| (x - 3.7).max(0.0), 3.0, 2.0, &[3.7]);
        assert!((shortfall - normal::expected_shortfall(3.7, 3.0, 2.0)).abs() < 1e-9);
    }
}
