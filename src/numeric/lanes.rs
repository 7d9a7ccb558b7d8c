//! Rows of numbers padded to whole vectors.
//!
//! The lane count is fixed and nothing is fused, so every instruction set gives the same bits.
//! A function that takes a `Simd` token is `#[inline(always)]` so that it is compiled for that token.

use fearless_simd::{f64x4, i64x4, mask64x4, prelude::*};

/// Evaluates `$body` with `$simd` as the token of the widest instructions in `$level`. Each instruction set is another
/// copy of the body to compile, so unlike `fearless_simd::dispatch` this has none for x86 processors older than AVX2.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx512($simd) => $crate::numeric::lanes::dispatch!(@with $simd, $body),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx2($simd) => $crate::numeric::lanes::dispatch!(@with $simd, $body),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => $crate::numeric::lanes::dispatch!(@with $simd, $body),
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $body
            }
        }
    };
    (@with $simd:ident, $body:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
    };
}
pub(crate) use dispatch;

#[inline(always)]
pub fn is_avx2<S: Simd>(simd: S) -> bool {
    match simd.level() {
        #[cfg(target_arch = "x86_64")]
        fearless_simd::Level::Avx2(_) => true,
        _ => false,
    }
}

pub const LANES: usize = 4;

/// One vector's worth of a row. The lanes past a row's end hold zero.
pub type Lanes = [f64; LANES];

/// The number of vectors in a row of `len` values.
pub fn vectors_for(len: usize) -> usize {
    len.div_ceil(LANES)
}

pub fn pack(values: impl IntoIterator<Item = f64>) -> Vec<Lanes> {
    let mut flat: Vec<f64> = values.into_iter().collect();
    flat.resize(vectors_for(flat.len()) * LANES, 0.0);
    flat.as_chunks().0.to_vec()
}

#[inline(always)]
pub fn load<S: Simd>(simd: S, lanes: &Lanes) -> f64x4<S> {
    f64x4::load_array_ref(simd, lanes)
}

#[inline(always)]
pub fn zero<S: Simd>(simd: S) -> f64x4<S> {
    f64x4::splat(simd, 0.0)
}

/// `values` where `mask` is set, and zero elsewhere. Under AVX2 a `select` would test the mask's signs again.
#[inline(always)]
pub fn only_where<S: Simd>(mask: mask64x4<S>, values: f64x4<S>) -> f64x4<S> {
    (mask.to_vector() & values.bitcast::<i64x4<S>>()).bitcast()
}

/// The row's vectors added up, lane by lane.
#[inline(always)]
pub fn sum<S: Simd>(simd: S, row: &[Lanes]) -> f64x4<S> {
    let mut sum = load(simd, &row[0]);
    for lanes in &row[1..] {
        sum += load(simd, lanes);
    }
    sum
}

#[inline(always)]
pub fn total<S: Simd>(simd: S, row: &[Lanes]) -> f64 {
    sum(simd, row).reduce_sum()
}

#[inline(always)]
pub fn subtract<S: Simd>(simd: S, row: &mut [Lanes], amounts: &[Lanes]) {
    for (lanes, amount) in row.iter_mut().zip(amounts) {
        (load(simd, lanes) - load(simd, amount)).store_array(lanes);
    }
}
