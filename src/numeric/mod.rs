//! Numerical tools that know nothing of inventory.

pub mod counts;
pub mod evolution;
pub mod gamma;
pub mod lanes;
pub mod linear;
pub mod minimise;
pub mod normal;
pub mod positive_part;
pub mod quadrature;
pub mod quasi_random;
pub mod roots;
pub mod statistics;

/// `f64::max` for the inner loops, where its care over NaN would cost several instructions.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `f64::min` in the same way.
#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
