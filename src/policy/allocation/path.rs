//! The non-ranking allocation of Section 3, for any convex costs.
//!
//! As their common marginal cost rises, the retailers' ideal positions follow a path. An allocation finds the level
//! on it to which the delivery can lift the lowest retailers. In the paper's model the path is the straight line
//! μᵢ(λᵢ + m) + sᵢ R. Otherwise it is a chain of straight segments, which [`tabulation`](super::tabulation) lays out.

use fearless_simd::{Fallback, prelude::*};

use crate::model::CostCurve;
use crate::numeric::lanes::{self, Lanes, load};
use crate::numeric::normal;

/// A straight piece of the path: the positions `base + slope × offset`.
pub struct Segment {
    base: Vec<Lanes>,
    slope: Vec<Lanes>,
    base_total: f64,
    slope_total: f64,
    /// The offset at which the next segment down takes over.
    least_offset: f64,
    marginal: Marginal,
}

/// The common marginal cost along a segment.
#[derive(Clone, Copy)]
pub enum Marginal {
    /// g′(R) of any one of the retailers, with the offset as R.
    Normal(CostCurve),
    Linear {
        base: f64,
        slope: f64,
    },
}

impl Segment {
    pub fn new(base: &[f64], slope: &[f64], least_offset: f64, marginal: Marginal) -> Self {
        Self {
            base: lanes::pack(base.iter().copied()),
            slope: lanes::pack(slope.iter().copied()),
            base_total: base.iter().sum(),
            slope_total: slope.iter().sum(),
            least_offset,
            marginal,
        }
    }

    /// Over the retailers that lie below `offset`: Σ (position − base), and Σ slope.
    #[inline(always)]
    fn sums_below<S: Simd>(&self, simd: S, offset: f64, positions: &[Lanes]) -> (f64, f64) {
        let zero = lanes::zero(simd);
        let mut heights = zero;
        let mut slopes = zero;
        for ((position, base), slope) in
            positions.iter().zip(&self.base[..positions.len()]).zip(&self.slope[..positions.len()])
        {
            let height = load(simd, position) - load(simd, base);
            let slope = load(simd, slope);
            let below = height.simd_lt(slope * offset);
            heights += lanes::only_where(below, height);
            slopes += lanes::only_where(below, slope);
        }
        (heights.reduce_sum(), slopes.reduce_sum())
    }
}

/// A place on the path.
#[derive(Clone, Copy)]
pub struct PathPoint {
    segment: usize,
    offset: f64,
}

/// The outcome of an allocation.
#[derive(Clone, Copy)]
pub struct Split {
    /// k(Q) of Theorem 3.1: retailers below it are lifted to it, and the rest get nothing.
    pub level: PathPoint,
    /// Whether the first pass gave nobody a negative amount.
    pub assumption_held: bool,
}

pub struct AllocationPath {
    /// In rising order. Each but the last ends at its base, and the first and last have no outer end.
    segments: Vec<Segment>,
    /// The total position at which each segment but the last ends.
    breakpoints: Vec<f64>,
    negligible: f64,
}

impl AllocationPath {
    pub fn new(segments: Vec<Segment>, curves: &[CostCurve]) -> Self {
        let breakpoints = segments[..segments.len() - 1].iter().map(|segment| segment.base_total).collect();
        let negligible = 1e-12 * curves.iter().map(|curve| curve.centre() + curve.scale()).sum::<f64>();
        Self { segments, breakpoints, negligible }
    }

    /// An amount of stock that is only rounding error.
    pub fn negligible(&self) -> f64 {
        self.negligible
    }

    /// The totals around which the marginal cost bends, for quadrature.
    pub fn bends(&self) -> Vec<f64> {
        match &self.segments[..] {
            [line] => (-16..=16).map(|half| line.base_total + 0.5 * f64::from(half) * line.slope_total).collect(),
            _ => self.breakpoints.clone(),
        }
    }

    /// The level at which the ideal positions add up to `total`: equation (6).
    #[inline(always)]
    pub fn level_of(&self, total: f64) -> PathPoint {
        let index = self.breakpoints.partition_point(|&breakpoint| breakpoint < total);
        let segment = &self.segments[index];
        PathPoint { segment: index, offset: (total - segment.base_total) / segment.slope_total }
    }

    /// The ideal positions at `level`, followed by the zeros that pad them.
    pub fn positions(&self, level: PathPoint) -> impl Iterator<Item = f64> {
        let segment = &self.segments[level.segment];
        let pairs = segment.base.as_flattened().iter().zip(segment.slope.as_flattened());
        pairs.map(move |(base, slope)| base + slope * level.offset)
    }

    /// The `positions` after those below `level` are lifted to it.
    pub fn lifted(&self, level: PathPoint, positions: &[Lanes]) -> impl Iterator<Item = f64> {
        self.positions(level).zip(positions.as_flattened()).map(|(ideal, &before)| ideal.max(before))
    }

    /// What one more unit of stock costs at `level`.
    pub fn marginal(&self, level: PathPoint) -> f64 {
        match self.segments[level.segment].marginal {
            Marginal::Normal(curve) => curve.marginal_when_short(normal::cdf(-level.offset)),
            Marginal::Linear { base, slope } => base + slope * level.offset,
        }
    }

    /// The non-ranking algorithm: share `quantity` by (6), drop whoever would get a negative
    /// amount, and repeat. `total` is the sum of the positions and the quantity.
    #[inline(always)]
    pub fn split<S: Simd>(&self, simd: S, positions: &[Lanes], quantity: f64, total: f64) -> Split {
        let mut level = self.level_of(total);
        let mut assumption_held = true;
        let mut segment_is_known = false;
        loop {
            let segment = &self.segments[level.segment];
            let (heights, slopes) = segment.sums_below(simd, level.offset, positions);
            let shared = quantity + heights;
            if slopes * level.offset - shared <= self.negligible {
                break;
            }
            let offset = shared / slopes;
            if offset >= level.offset {
                break;
            }
            assumption_held = false;
            if offset >= segment.least_offset {
                level.offset = offset;
            } else if segment_is_known {
                level.offset = segment.least_offset;
                break;
            } else {
                level =
                    PathPoint { segment: self.segment_below(simd, level.segment, positions, quantity), offset: 0.0 };
                segment_is_known = true;
            }
        }
        Split { level, assumption_held }
    }

    /// [`split`](Self::split) without vector instructions, for callers where it is not the bottleneck. The bits are the
    /// same.
    pub fn split_scalar(&self, positions: &[Lanes], quantity: f64, total: f64) -> Split {
        self.split(Fallback::new(), positions, quantity, total)
    }

    /// [`ship`](Self::ship) in the same way.
    pub fn ship_scalar(&self, level: PathPoint, least: f64, positions: &mut [Lanes], shipments: &mut [Lanes]) {
        self.ship(Fallback::new(), level, least, positions, shipments);
    }

    /// The lowest segment under `above` whose top `quantity` cannot reach. It is usually close, so
    /// the search gallops down before it bisects.
    #[inline(always)]
    fn segment_below<S: Simd>(&self, simd: S, above: usize, positions: &[Lanes], quantity: f64) -> usize {
        let mut low = 0;
        let mut high = above.saturating_sub(1);
        let mut stride = 2;
        while low < high {
            let probe = high.saturating_sub(stride).max(low.midpoint(high));
            if -self.segments[probe].sums_below(simd, 0.0, positions).0 > quantity {
                high = probe;
            } else {
                low = probe + 1;
            }
            stride *= 2;
        }
        high
    }

    /// Raises each position to `level` and writes what that took to `shipments`. No shipment is
    /// less than `least`: zero in practice, and −∞ when relaxed.
    #[inline(always)]
    pub fn ship<S: Simd>(
        &self,
        simd: S,
        level: PathPoint,
        least: f64,
        positions: &mut [Lanes],
        shipments: &mut [Lanes],
    ) {
        let segment = &self.segments[level.segment];
        let width = positions.len();
        for (((position, shipment), base), slope) in
            positions.iter_mut().zip(shipments).zip(&segment.base[..width]).zip(&segment.slope[..width])
        {
            let before = load(simd, position);
            let amount = (load(simd, slope) * level.offset - (before - load(simd, base))).max(least);
            amount.store_array(shipment);
            (before + amount).store_array(position);
        }
    }
}
