//! Convex functions that are piecewise linear, and the minimum of a convex function from below.

/// An arm with more segments than this is thinned, so that memory does not grow with the number of retailers.
const MAX_SEGMENTS: usize = 1 << 17;
/// Thinning replaces this many neighbouring segments by two.
const THINNED_TOGETHER: usize = 8;
/// The search for a minimum stops when it is known to this share, or after this many steps.
const TOLERANCE: f64 = 1e-9;
const MAX_STEPS: usize = 200;

/// A convex function, as its minimum and the arms that rise on either side. Its values are sums of terms that are
/// never negative, and so keep their precision at any ratio of costs.
pub struct Curve {
    pub minimiser: f64,
    minimum: f64,
    left: Vec<Tangent>,
    right: Vec<Tangent>,
}

/// A line that touches a convex function from below.
#[derive(Clone, Copy)]
pub struct Tangent {
    pub at: f64,
    pub value: f64,
    pub slope: f64,
}

impl Tangent {
    fn value_at(self, x: f64) -> f64 {
        self.value + self.slope * (x - self.at)
    }
}

impl Curve {
    pub fn new(minimiser: f64, minimum: f64, left: Arm, right: Arm) -> Self {
        Self { minimiser, minimum, left: left.tangents(), right: right.tangents() }
    }

    /// The value and slope at this `distance` to the right of the minimiser, or to its left if that is negative.
    pub fn beyond_minimiser(&self, distance: f64) -> (f64, f64) {
        if distance == 0.0 {
            return (self.minimum, 0.0);
        }
        let arm = if distance < 0.0 { &self.left } else { &self.right };
        let tangent = arm[arm.partition_point(|tangent| tangent.at <= distance.abs()) - 1];
        (self.minimum + tangent.value_at(distance.abs()), tangent.slope.copysign(distance))
    }
}

#[derive(Clone, Copy)]
struct Segment {
    slope: f64,
    length: f64,
}

/// One side of a curve: segments that are used gentlest first, and then a slope that goes on without end.
pub struct Arm {
    segments: Vec<Segment>,
    last_slope: f64,
}

impl Arm {
    pub fn new(last_slope: f64) -> Self {
        Self { segments: Vec::new(), last_slope }
    }

    /// Adds a segment, in any order. Its `slope` is measured away from the minimiser, and so is not negative.
    pub fn add(&mut self, slope: f64, length: f64) {
        if slope < self.last_slope && length > 0.0 {
            self.segments.push(Segment { slope, length });
        }
        if self.segments.len() >= MAX_SEGMENTS {
            self.thin();
        }
    }

    fn sort(&mut self) {
        self.segments.sort_by(|a, b| a.slope.total_cmp(&b.slope));
    }

    /// Extends the first and last segments of each run until they meet, which is below those between them.
    fn thin(&mut self) {
        self.sort();
        let ends = |run: &[Segment]| {
            let gentlest = run[0].slope;
            let steepest = run[run.len() - 1].slope;
            let length: f64 = run.iter().map(|segment| segment.length).sum();
            let extra_rise: f64 = run.iter().map(|segment| (segment.slope - gentlest) * segment.length).sum();
            let steep_part = if steepest > gentlest { length.min(extra_rise / (steepest - gentlest)) } else { 0.0 };
            [Segment { slope: gentlest, length: length - steep_part }, Segment { slope: steepest, length: steep_part }]
        };
        self.segments = self.segments.chunks(THINNED_TOGETHER).flat_map(ends).collect();
    }

    /// The line of each segment, from the distance at which it starts.
    fn tangents(mut self) -> Vec<Tangent> {
        self.sort();
        let mut tangents = Vec::with_capacity(self.segments.len() + 1);
        let mut at = 0.0;
        let mut value = 0.0;
        for Segment { slope, length } in self.segments {
            tangents.push(Tangent { at, value, slope });
            at += length;
            value += slope * length;
        }
        tangents.push(Tangent { at, value, slope: self.last_slope });
        tangents
    }
}

/// The minimum of a convex function that has one in `[low, high]`, by Kelley's cutting planes.
///
/// The function is nowhere below the point where a falling and a rising tangent cross, so stopping early errs downward.
pub fn minimum_from_below(tangent: impl Fn(f64) -> Tangent, low: f64, high: f64) -> f64 {
    let mut falling = tangent(low);
    let mut rising = tangent(high);
    let mut floor = f64::NEG_INFINITY;
    for _ in 0..MAX_STEPS {
        if falling.slope >= 0.0 {
            return falling.value;
        } else if rising.slope <= 0.0 {
            return rising.value;
        }
        let crossing = falling.at + (falling.value - rising.value_at(falling.at)) / (rising.slope - falling.slope);
        floor = floor.max(falling.value_at(crossing).min(rising.value_at(crossing)));
        let lowest_seen = falling.value.min(rising.value);
        if lowest_seen - floor <= TOLERANCE * lowest_seen.abs() {
            break;
        }
        let next = tangent(crossing);
        if next.slope < 0.0 {
            falling = next;
        } else {
            rising = next;
        }
    }
    floor
}
