//! One-dimensional searches. Each ends after a bounded number of steps, whatever the function does.

const MAX_STEPS: usize = 200;

/// A point and the function's value there.
#[derive(Clone, Copy)]
struct Probe {
    x: f64,
    value: f64,
}

/// Where a non-decreasing `f` crosses zero in `[low, high]`, or the nearer end if it does not.
pub fn root_between(mut f: impl FnMut(f64) -> f64, low: f64, high: f64, tolerance: f64) -> f64 {
    let low = Probe { x: low, value: f(low) };
    if low.value >= 0.0 {
        return low.x;
    }
    let high = Probe { x: high, value: f(high) };
    if high.value <= 0.0 {
        return high.x;
    }
    narrow_bracket(f, low, high, tolerance)
}

/// Where a non-decreasing `f` crosses zero, or `least` if that is higher. The search goes out from
/// `start` in steps that double.
pub fn root_near(mut f: impl FnMut(f64) -> f64, start: f64, mut step: f64, least: f64, tolerance: f64) -> f64 {
    let mut near = Probe { x: start, value: f(start) };
    for _ in 0..MAX_STEPS {
        let x = (near.x - step.copysign(near.value)).max(least);
        if near.value == 0.0 || x == near.x {
            break;
        }
        let far = Probe { x, value: f(x) };
        if near.value < 0.0 && far.value > 0.0 {
            return narrow_bracket(f, near, far, tolerance);
        } else if far.value < 0.0 && near.value > 0.0 {
            return narrow_bracket(f, far, near, tolerance);
        }
        near = far;
        step *= 2.0;
    }
    near.x
}

/// False position with the Illinois rule, and a bisection whenever three steps have not halved the bracket.
fn narrow_bracket(mut f: impl FnMut(f64) -> f64, mut low: Probe, mut high: Probe, tolerance: f64) -> f64 {
    let secant = |low: Probe, high: Probe, below: f64, above: f64| low.x + (high.x - low.x) * below / (below + above);
    let mut below = -low.value;
    let mut above = high.value;
    let mut last_was_low = None;
    let mut earlier_widths = [f64::INFINITY; 3];
    for step in 0..MAX_STEPS {
        let width = high.x - low.x;
        let middle = low.x + 0.5 * width;
        if width <= tolerance || middle <= low.x || middle >= high.x {
            break;
        }
        let stalled = width > 0.5 * earlier_widths[step % 3];
        earlier_widths[step % 3] = width;
        // Staying half a tolerance from either end lets a good guess close the bracket at once.
        let guess = secant(low, high, below, above).max(low.x + 0.5 * tolerance).min(high.x - 0.5 * tolerance);
        let x = if stalled { middle } else { guess };
        let probe = Probe { x, value: f(x) };
        let is_low = probe.value < 0.0;
        let damping = if last_was_low == Some(is_low) { 0.5 } else { 1.0 };
        last_was_low = Some(is_low);
        if probe.value == 0.0 {
            return x;
        } else if is_low {
            low = probe;
            below = -probe.value;
            above *= damping;
        } else {
            high = probe;
            below *= damping;
            above = probe.value;
        }
    }
    secant(low, high, -low.value, high.value)
}

/// Golden-section search for the minimum of a unimodal `f` on `[low, high]`.
pub fn minimum_between(mut f: impl FnMut(f64) -> f64, mut low: f64, mut high: f64, tolerance: f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    let mut probe = |x| Probe { x, value: f(x) };
    let mut left = probe(high - GOLDEN * (high - low));
    let mut right = probe(low + GOLDEN * (high - low));
    for _ in 0..MAX_STEPS {
        if high - low <= tolerance {
            break;
        } else if left.value <= right.value {
            high = right.x;
            right = left;
            left = probe(high - GOLDEN * (high - low));
        } else {
            low = left.x;
            left = right;
            right = probe(low + GOLDEN * (high - low));
        }
    }
    0.5 * (low + high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_smooth_roots_and_jumps() {
        assert!((root_between(|x| x * x * x - 2.0, 0.0, 50.0, 1e-12) - 2f64.cbrt()).abs() < 1e-12);
        for start in [1.0, 1e6] {
            assert!((root_near(|x| x.ln() - 9.0, start, 0.1, 1.0, 1e-9) - 9f64.exp()).abs() < 1e-8);
        }
        let jump = |x| if x < 0.3 { -1e-9 } else { 1e9 };
        assert!((root_between(jump, 0.0, 1.0, 1e-10) - 0.3).abs() < 1e-10);
    }

    #[test]
    fn a_root_outside_the_range_gives_the_nearer_end() {
        assert_eq!(root_between(|x| x - 5.0, 0.0, 1.0, 1e-9), 1.0);
        assert_eq!(root_near(|x| x + 5.0, 3.0, 1.0, 0.0, 1e-9), 0.0);
    }

    #[test]
    fn finds_a_minimum() {
        assert!((minimum_between(|x| (x - 2.5).abs(), -4.0, 9.0, 1e-8) - 2.5).abs() < 1e-8);
    }
}
