//! Lays out the [`AllocationPath`] of a set of cost curves by equalising their marginal costs, as the
//! remark after the non-ranking algorithm in Section 3 suggests.

use super::path::{AllocationPath, Marginal, Segment};
use crate::model::CostCurve;

/// Stands in for the −∞ of a retailer that is worth no stock at all at some marginal cost.
const PRICED_OUT: f64 = 1e40;
/// The path stops this share short of the extreme marginal costs, where positions are infinite.
const MARGIN: f64 = 1e-10;
/// The terms of the cost, over all breakpoints, that a path may evaluate.
const MAX_TERMS: usize = 10_000_000;
const MIN_BREAKPOINTS: usize = 48;
const MAX_BREAKPOINTS: usize = 400;
/// From this many breakpoints on, a path meets a plan's stated accuracy.
const FINE_BREAKPOINTS: usize = 200;

/// The ideal positions at one marginal cost.
struct Breakpoint {
    marginal: f64,
    positions: Vec<f64>,
}

/// Whether the curves are shifted and stretched copies of the one g(R) in equation (8).
pub fn share_one_shape(curves: &[CostCurve]) -> bool {
    let ends = |curve: &CostCurve| (curve.least_marginal(), curve.greatest_marginal());
    curves.iter().all(|curve| curve.charged_periods() == 1 && ends(curve) == ends(&curves[0]))
}

/// The breakpoints that these curves can be given in about a second and 100 MB. The cost of interpolating
/// between the most is below 1e-7 of the total.
fn affordable_breakpoints(curves: &[CostCurve]) -> usize {
    let terms = curves.len() * curves[0].charged_periods().max(3) as usize;
    (MAX_TERMS / terms).clamp(MIN_BREAKPOINTS, MAX_BREAKPOINTS)
}

/// Whether the path is fine enough to place an order within 0.1% of σˢ.
pub fn is_fine(curves: &[CostCurve]) -> bool {
    is_straight(curves) || affordable_breakpoints(curves) >= FINE_BREAKPOINTS
}

/// The whole path: exact in the paper's model, and otherwise through exact breakpoints.
pub fn path(curves: &[CostCurve]) -> AllocationPath {
    straight(curves).unwrap_or_else(|| {
        let tabulation = Tabulation::new(curves);
        tabulation.join(&tabulation.spread_breakpoints(affordable_breakpoints(curves)))
    })
}

/// A path that is exact, but only where `quantity` lifts these `positions` to.
pub fn path_near(curves: &[CostCurve], positions: &[f64], quantity: f64) -> AllocationPath {
    straight(curves).unwrap_or_else(|| {
        let tabulation = Tabulation::new(curves);
        let [mut low, mut high] = tabulation.outer_breakpoints();
        // Sixty-four halvings exhaust an f64.
        for _ in 0..64 {
            let middle = tabulation.breakpoint_between(&low, &high, low.marginal.midpoint(high.marginal));
            let needed: f64 = middle.positions.iter().zip(positions).map(|(ideal, now)| (ideal - now).max(0.0)).sum();
            if needed > quantity {
                high = middle;
            } else {
                low = middle;
            }
        }
        // A retailer that is worth no stock here simply stays where it is.
        for ((low, high), &now) in low.positions.iter_mut().zip(&mut high.positions).zip(positions) {
            *high = if high.is_finite() { *high } else { now };
            *low = if low.is_finite() { *low } else { now.min(*high) };
        }
        tabulation.join(&[low, high])
    })
}

fn is_straight(curves: &[CostCurve]) -> bool {
    share_one_shape(curves) && curves.iter().all(|curve| curve.scale() > 0.0)
}

fn straight(curves: &[CostCurve]) -> Option<AllocationPath> {
    is_straight(curves).then(|| {
        let (centres, scales): (Vec<f64>, Vec<f64>) =
            curves.iter().map(|curve| (curve.centre(), curve.scale())).unzip();
        AllocationPath::new(
            vec![Segment::new(&centres, &scales, f64::NEG_INFINITY, Marginal::Normal(curves[0]))],
            curves,
        )
    })
}

struct Tabulation<'a> {
    curves: &'a [CostCurve],
    /// How retailers share stock when it costs the same wherever it goes: by sᵢ, as in the paper.
    weights: Vec<f64>,
    /// The range of the common marginal cost.
    least: f64,
    greatest: f64,
    /// The marginal cost at which the first retailer would rather have no stock at all.
    first_dropout: f64,
}

impl<'a> Tabulation<'a> {
    fn new(curves: &'a [CostCurve]) -> Self {
        // Where demand is certain sᵢ is zero, so its size stands in.
        let weight = |curve: &CostCurve| if curve.scale() > 0.0 { curve.scale() } else { curve.centre().max(1e-12) };
        Self {
            curves,
            weights: curves.iter().map(weight).collect(),
            least: curves.iter().map(CostCurve::least_marginal).fold(f64::INFINITY, f64::min),
            greatest: curves.iter().map(CostCurve::greatest_marginal).fold(f64::INFINITY, f64::min),
            first_dropout: curves.iter().map(CostCurve::least_marginal).fold(f64::NEG_INFINITY, f64::max),
        }
    }

    /// A marginal cost just above `bound`, a retailer's least.
    fn just_above(&self, bound: f64) -> f64 {
        bound + (MARGIN * (self.greatest - bound)).min(-0.5 * bound)
    }

    fn outer_breakpoints(&self) -> [Breakpoint; 2] {
        [self.just_above(self.least), self.greatest * (1.0 - MARGIN)].map(|marginal| {
            let position = |curve: &CostCurve| curve.position_at(marginal, f64::NEG_INFINITY, f64::INFINITY);
            Breakpoint { marginal, positions: self.curves.iter().map(position).collect() }
        })
    }

    fn breakpoint_between(&self, low: &Breakpoint, high: &Breakpoint, marginal: f64) -> Breakpoint {
        let brackets = self.curves.iter().zip(&low.positions).zip(&high.positions);
        Breakpoint {
            marginal,
            positions: brackets.map(|((curve, &low), &high)| curve.position_at(marginal, low, high)).collect(),
        }
    }

    /// Puts each new breakpoint in the gap where a straight segment could cost the most.
    fn spread_breakpoints(&self, count: usize) -> Vec<Breakpoint> {
        let mut breakpoints = Vec::from(self.outer_breakpoints());
        for marginal in [0.0, self.just_above(self.first_dropout), self.first_dropout] {
            if breakpoints[0].marginal < marginal {
                breakpoints.insert(1, self.breakpoint_between(&breakpoints[0], &breakpoints[1], marginal));
            }
        }
        let mut risks: Vec<f64> = breakpoints.windows(2).map(|pair| self.risk(&pair[0], &pair[1])).collect();
        while breakpoints.len() < count {
            let worst = (0..risks.len()).max_by(|&a, &b| risks[a].total_cmp(&risks[b])).unwrap_or(0);
            if risks[worst] == 0.0 {
                break;
            }
            let low = &breakpoints[worst];
            let high = &breakpoints[worst + 1];
            let middle = self.breakpoint_between(low, high, low.marginal.midpoint(high.marginal));
            risks.splice(worst..=worst, [self.risk(low, &middle), self.risk(&middle, high)]);
            breakpoints.insert(worst + 1, middle);
        }
        breakpoints
    }

    /// Bounds the cost of misplacing stock between two breakpoints, discounted far from the optimum at
    /// zero marginal cost, where the system seldom is.
    fn risk(&self, low: &Breakpoint, high: &Breakpoint) -> f64 {
        let rises = low.positions.iter().zip(&high.positions).zip(&self.weights);
        // A retailer that drops out gives up only what it was owed, which is a few standard deviations.
        let stock: f64 = rises
            .filter(|((_, high), _)| high.is_finite())
            .map(|((low, high), weight)| if low.is_finite() { high - low } else { 3.0 * weight })
            .sum();
        let distance = low.marginal.abs().min(high.marginal.abs()) / self.greatest.min(-self.first_dropout);
        stock * (high.marginal - low.marginal) / (1.0 + distance)
    }

    fn join(&self, breakpoints: &[Breakpoint]) -> AllocationPath {
        let finite = |breakpoint: &Breakpoint| -> Vec<f64> {
            breakpoint
                .positions
                .iter()
                .zip(&self.weights)
                .map(|(position, weight)| position.max(-PRICED_OUT * weight))
                .collect()
        };
        // Past either end, only the retailers with the extreme marginal cost move.
        let ray = |breakpoint: &Breakpoint, least_offset: f64, moves: &dyn Fn(&CostCurve) -> bool| {
            let slope: Vec<f64> = self
                .curves
                .iter()
                .zip(&self.weights)
                .map(|(curve, &weight)| if moves(curve) { weight } else { 0.0 })
                .collect();
            Segment::new(
                &finite(breakpoint),
                &slope,
                least_offset,
                Marginal::Linear { base: breakpoint.marginal, slope: 0.0 },
            )
        };
        let mut segments = vec![ray(&breakpoints[0], f64::NEG_INFINITY, &|curve| curve.least_marginal() == self.least)];
        segments.extend(breakpoints.windows(2).map(|pair| {
            let low = finite(&pair[0]);
            let high = finite(&pair[1]);
            let rise: Vec<f64> = low.iter().zip(&high).map(|(low, high)| high - low).collect();
            Segment::new(
                &high,
                &rise,
                -1.0,
                Marginal::Linear { base: pair[1].marginal, slope: pair[1].marginal - pair[0].marginal },
            )
        }));
        segments
            .push(ray(&breakpoints[breakpoints.len() - 1], 0.0, &|curve| curve.greatest_marginal() == self.greatest));
        AllocationPath::new(segments, self.curves)
    }
}
