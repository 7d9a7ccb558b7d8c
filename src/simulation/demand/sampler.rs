//! Normal and gamma random numbers with the same bits on every platform.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, SQRT_2};

use fearless_simd::{Level, f64x8, prelude::*, u64x8};
use rand::{Rng, RngExt, distr::Open01};
use rand_pcg::Pcg64Dxsm;

use crate::numeric::lanes::{self, dispatch};

/// Normals are made this many at a time, two from each random word.
pub const NORMALS_AT_ONCE: usize = 16;
const WORDS_AT_ONCE: usize = NORMALS_AT_ONCE / 2;

const ONE: u64 = 1f64.to_bits();
const SIGN: u64 = 1 << 63;

/// Taylor series in x² of atanh(x)/x, sin(x)/x and cos(x), each good to 2e-10 on its range below.
const ATANH: [f64; 6] = [1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0, 1.0 / 9.0, 1.0 / 11.0];
const SINE: [f64; 6] = [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0, -1.0 / 39_916_800.0];
const COSINE: [f64; 6] = [1.0, -0.5, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40_320.0, -1.0 / 3_628_800.0];

/// Standard normals, a block at a time, by the Box–Muller transform: it has no branch to defeat vectors.
#[derive(Clone)]
pub struct Normals {
    random: Pcg64Dxsm,
    /// The next block's random words. Making them a block ahead lets the processor's integer units
    /// work while its vector units transform the current ones.
    words: Vec<[u64; WORDS_AT_ONCE]>,
}

impl Normals {
    /// A `block` is a multiple of [`NORMALS_AT_ONCE`].
    pub fn new(mut random: Pcg64Dxsm, block: usize) -> Self {
        let words = (0..block / NORMALS_AT_ONCE).map(|_| std::array::from_fn(|_| random.next_u64())).collect();
        Self { random, words }
    }

    /// Writes the next block at the start of `normals`.
    pub fn fill(&mut self, instructions: Level, normals: &mut [f64]) {
        dispatch!(instructions, simd => self.transform(simd, normals));
    }

    #[inline(always)]
    fn transform<S: Simd>(&mut self, simd: S, normals: &mut [f64]) {
        let normals = normals.as_chunks_mut::<NORMALS_AT_ONCE>().0;
        // Two short loops keep more work in flight than one long one would.
        for (words, normals) in self.words.iter().zip(&mut *normals) {
            minus_log(uniform(u64x8::load_array_ref(simd, words))).store_slice(&mut normals[..WORDS_AT_ONCE]);
        }
        // A local copy stays in registers.
        let mut random = self.random.clone();
        for (words, normals) in self.words.iter_mut().zip(normals) {
            let radius = f64x8::from_slice(simd, &normals[..WORDS_AT_ONCE]).sqrt();
            let (first, second) = direction(u64x8::load_array_ref(simd, words));
            (radius * first).store_slice(&mut normals[..WORDS_AT_ONCE]);
            (radius * second).store_slice(&mut normals[WORDS_AT_ONCE..]);
            if lanes::is_avx2(simd) {
                // Left to itself the compiler moves the generator to the vector units, which are the busy ones, and
                // which under AVX2 cannot multiply 64-bit integers.
                for word in words {
                    *word = random.next_u64();
                    std::hint::black_box(());
                }
            } else {
                words.fill_with(|| random.next_u64());
            }
        }
        self.random = random;
    }
}

/// A number in (0, 1) from each word's top 40 bits, which lets a normal reach 7.5 standard deviations.
#[inline(always)]
fn uniform<S: Simd>(words: u64x8<S>) -> f64x8<S> {
    // The bits go into the fraction of a number in [1, 2), at the middle of their step.
    f64x8::from_bits((words >> 24) << 12 | (ONE | 1 << 11)) - 1.0
}

/// A point on the circle of radius √2: its angle within a quadrant from each word's next 22 bits,
/// and its signs from the last 2.
#[inline(always)]
fn direction<S: Simd>(words: u64x8<S>) -> (f64x8<S>, f64x8<S>) {
    let angle = f64x8::from_bits((words & 0x00ff_fffc) << 28 | (ONE | 1 << 29)) * FRAC_PI_2 - 3.0 * FRAC_PI_4;
    let sine = angle * series(&SINE, angle * angle);
    let cosine = series(&COSINE, angle * angle);
    // The series are shortest about zero, and cos ± sin turns the angle on by 45°.
    let first = (cosine + sine).to_bits();
    let second = (cosine - sine).to_bits();
    (f64x8::from_bits(first ^ words << 63), f64x8::from_bits(second ^ (words << 62 & SIGN)))
}

/// −ln x for x in (0, 1), from x = 2ᵉ f with f within √2 of one, and ln f = 2 atanh((f − 1)/(f + 1)).
#[inline(always)]
fn minus_log<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    const MIN_FRACTION: u64 = (0.5 * SQRT_2).to_bits();
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    let shifted = x.to_bits() + (ONE - MIN_FRACTION);
    let exponent = f64x8::from_bits(shifted >> 52 | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let fraction = f64x8::from_bits((shifted & ((1 << 52) - 1)) + MIN_FRACTION);
    let ratio = (fraction - 1.0) / (fraction + 1.0);
    exponent * -LN_2 - (ratio + ratio) * series(&ATANH, ratio * ratio)
}

/// Σ cᵢ xⁱ, in pairs so that the multiplications need not wait for each other.
#[inline(always)]
fn series<S: Simd>(c: &[f64; 6], x: f64x8<S>) -> f64x8<S> {
    let square = x * x;
    (x * c[1] + c[0]) + square * ((x * c[3] + c[2]) + square * (x * c[5] + c[4]))
}

/// A gamma distribution, sampled by the method of Marsaglia and Tsang (2000).
pub struct Gamma {
    mean: f64,
    shape: f64,
}

impl Gamma {
    pub fn new(mean: f64, sd: f64) -> Self {
        Self { mean, shape: (mean / sd) * (mean / sd) }
    }

    /// `normal` is a standard normal for the first attempt, which nearly always succeeds.
    pub fn sample(&self, random: &mut Pcg64Dxsm, mut normal: f64) -> f64 {
        if !self.shape.is_finite() {
            return self.mean;
        }
        let mut uniform = || random.sample::<f64, _>(Open01);
        // The method needs a shape of at least one. A smaller one is reached by a power of a uniform.
        let (shape, boost) = if self.shape < 1.0 {
            (self.shape + 1.0, libm::pow(uniform(), 1.0 / self.shape))
        } else {
            (self.shape, 1.0)
        };
        let centre = shape - 1.0 / 3.0;
        loop {
            let root = 1.0 + normal / (9.0 * centre).sqrt();
            let cube = root * root * root;
            let square = normal * normal;
            let test = uniform();
            let surely = test < 1.0 - 0.0331 * square * square;
            if root > 0.0 && (surely || libm::log(test) < 0.5 * square + centre * (1.0 - cube + libm::log(cube))) {
                return centre * cube * boost * self.mean / self.shape;
            }
            normal = (-2.0 * libm::log(uniform())).sqrt() * libm::cos(4.0 * FRAC_PI_2 * uniform());
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use statrs::distribution::ContinuousCDF;

    use super::*;
    use crate::numeric::normal;

    fn normals(level: Level, random: &mut Pcg64Dxsm, count: usize) -> Vec<f64> {
        let mut normals = vec![0.0; count];
        Normals::new(Pcg64Dxsm::from_rng(random), count).fill(level, &mut normals);
        normals
    }

    /// The Kolmogorov–Smirnov statistic, scaled so that 1.95 is its 0.1% point.
    fn distance(mut sample: Vec<f64>, cdf: impl Fn(f64) -> f64) -> f64 {
        sample.sort_by(f64::total_cmp);
        let count = sample.len() as f64;
        let gaps = sample.iter().enumerate().map(|(rank, &x)| (cdf(x) - (rank as f64 + 0.5) / count).abs());
        gaps.fold(0.0, f64::max) * count.sqrt()
    }

    #[test]
    fn the_transform_is_box_muller_from_the_centre_to_the_last_tail() {
        let mut random = Pcg64Dxsm::seed_from_u64(1);
        let mut words: Vec<u64> = (0..64_000).map(|index| random.next_u64() >> (index % 64)).collect();
        words.extend([0, 1, 2, 3, u64::MAX, u64::MAX << 24, 1 << 63, 0x00ff_fffc]);
        let mut furthest: f64 = 0.0;
        for words in words.as_chunks::<8>().0 {
            let (mut sampler, mut normals) = (Normals { random: random.clone(), words: vec![*words] }, [0.0; 16]);
            sampler.fill(Level::new(), &mut normals);
            let (first, second) = normals.split_at(8);
            for (lane, word) in words.iter().enumerate() {
                let radius = (-2.0 * (((word >> 24) as f64 + 0.5) / 2f64.powi(40)).ln()).sqrt();
                let angle = (((word >> 2) & 0x3f_ffff) as f64 + 0.5) / 2f64.powi(22) * FRAC_PI_2;
                let sign = |bit: u64| if word & bit == 0 { 1.0 } else { -1.0 };
                assert!((first[lane] - sign(1) * radius * angle.sin()).abs() < 2e-9, "{word:x}");
                assert!((second[lane] - sign(2) * radius * angle.cos()).abs() < 2e-9, "{word:x}");
                furthest = furthest.max(first[lane].abs());
            }
        }
        assert!(furthest > 7.5);
    }

    #[test]
    fn normals_have_the_normal_distribution_and_pairs_are_independent() {
        let sample = normals(Level::new(), &mut Pcg64Dxsm::seed_from_u64(2), 1 << 20);
        // Partners share a word. Their sum is normal only if they are independent.
        let sums = sample.chunks(16).flat_map(|chunk| (0..8).map(|lane| (chunk[lane] + chunk[lane + 8]) / SQRT_2));
        assert!(distance(sums.collect(), normal::cdf) < 1.95);
        assert!(distance(sample, normal::cdf) < 1.95);
    }

    #[test]
    fn each_tail_has_its_share_out_to_five_deviations() {
        const DRAWS: usize = 1 << 27;
        let mut random = Pcg64Dxsm::seed_from_u64(3);
        let mut far = Vec::new();
        for _ in 0..DRAWS >> 12 {
            far.extend(normals(Level::new(), &mut random, 1 << 12).into_iter().filter(|x| x.abs() > 3.0));
        }
        for edge in [3.0, 3.5, 4.0, 4.5, 5.0] {
            for sign in [-1.0, 1.0] {
                let expected = DRAWS as f64 * normal::cdf(-edge);
                let seen = far.iter().filter(|&x| sign * x > edge).count() as f64;
                assert!(
                    (seen - expected).abs() < 4.0 * expected.sqrt(),
                    "{seen} beyond {}, not {expected}",
                    sign * edge
                );
            }
        }
    }

    #[test]
    fn vectors_change_no_bit() {
        let draw = |level| normals(level, &mut Pcg64Dxsm::seed_from_u64(4), 1 << 16);
        assert_eq!(draw(Level::new()), draw(Level::fallback()));
        assert_eq!(draw(Level::baseline()), draw(Level::fallback()));
    }

    #[test]
    fn gammas_have_the_gamma_distribution() {
        let mut random = Pcg64Dxsm::seed_from_u64(5);
        for sd in [1.0, 6.0, 10.0, 14.0, 30.0] {
            let gamma = Gamma::new(10.0, sd);
            let sample: Vec<f64> = normals(Level::new(), &mut random, 1 << 18)
                .into_iter()
                .map(|normal| gamma.sample(&mut random, normal))
                .collect();
            let exact = statrs::distribution::Gamma::new(100.0 / (sd * sd), 10.0 / (sd * sd)).unwrap();
            let (in_tail, expected) =
                (sample.iter().filter(|&&x| exact.sf(x) < 1e-3).count() as f64, 1e-3 * sample.len() as f64);
            assert!((in_tail - expected).abs() < 4.0 * expected.sqrt(), "sd {sd}");
            // statrs rounds the distribution function to zero near the origin, where a small shape has mass.
            let cdf = |x: f64| if x < 1e-9 { exact.cdf(1e-9) * (x / 1e-9).powf(exact.shape()) } else { exact.cdf(x) };
            assert!(distance(sample, cdf) < 1.95, "sd {sd}");
        }
        assert_eq!(Gamma::new(10.0, 0.0).sample(&mut random, 1.0), 10.0);
        assert_eq!(Gamma::new(0.0, 0.0).sample(&mut random, 1.0), 0.0);
    }
}
