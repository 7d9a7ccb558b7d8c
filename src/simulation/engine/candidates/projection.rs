//! [The positive part's moments](crate::numeric::positive_part) in lanes, where a table would be slow.

use fearless_simd::prelude::*;

use super::store::{Each, positive, splat};

/// Beyond this many standard deviations from zero, a normal variable is taken to have one sign.
const REACH: f32 = 4.5;
/// Least-squares polynomials in x which, times (1 − x / `REACH`)⁴, give E (Z − x)⁺ and P(Z > x) to about 1e-4.
const LOSS: [f32; 6] = [0.398_838_2, -0.143_305_7, -0.056_988_76, 0.032_145_08, -0.002_627_193, -0.000_328_206_2];
const TAIL: [f32; 6] = [0.499_933_2, 0.046_435_96, -0.109_246_9, -0.024_723_43, 0.024_835_37, -0.003_657_312];
/// Keeps certain demand from dividing by zero.
const MIN_VARIANCE: f32 = 1e-30;

/// The mean and variance of the positive part of a normal variable with this `mean` and `variance`.
#[inline(always)]
pub fn positive_part<S: Simd>(mean: Each<S>, variance: Each<S>) -> (Each<S>, Each<S>) {
    let simd = mean.simd;
    let sd = (variance + MIN_VARIANCE).sqrt();
    let x = (mean.abs() / sd).min(splat(simd, REACH));
    let taper = splat(simd, 1.0) - x * (1.0 / REACH);
    let taper = (taper * taper) * (taper * taper);
    let loss = taper * polynomial(&LOSS, x);
    let tail = taper * polynomial(&TAIL, x);
    let chance = mean.simd_gt(splat(simd, 0.0)).select(splat(simd, 1.0) - tail, tail);
    (positive(mean) + sd * loss, variance * positive(chance - loss * (x + loss)))
}

/// Σ cᵢ xⁱ, in pairs so that the multiplications need not wait for each other.
#[inline(always)]
fn polynomial<S: Simd>(c: &[f32; 6], x: Each<S>) -> Each<S> {
    let square = x * x;
    (x * c[1] + c[0]) + square * ((x * c[3] + c[2]) + square * (x * c[5] + c[4]))
}
