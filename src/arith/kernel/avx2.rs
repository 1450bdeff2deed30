//! The primitive steps on AVX2: a vector is two registers.
//!
//! Invariant: an [`Avx2`] exists only on a CPU that has the instructions.

use super::{Residues, Simd, Sums};
use std::arch::x86_64::*;
use std::mem::transmute;

#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }
}

impl Simd for Avx2 {
    type Vector = [__m256i; 2];

    #[inline(always)]
    fn within<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx2")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` shows that the CPU has AVX2.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn factor(self, x: u32) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has AVX2.
        [unsafe { _mm256_set1_epi32(x as i32) }; 2]
    }

    #[inline(always)]
    fn widen(self, x: &Residues) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has AVX2; both types are 32 plain bytes.
        unsafe {
            let [low, high] = transmute::<Residues, [__m128i; 2]>(*x);
            [_mm256_cvtepu32_epi64(low), _mm256_cvtepu32_epi64(high)]
        }
    }

    #[inline(always)]
    fn narrow(self, [low, high]: Self::Vector) -> Residues {
        // SAFETY: `self` shows that the CPU has AVX2; both types are 32 plain bytes.
        unsafe {
            let halves =
                _mm256_shuffle_ps::<0b10_00_10_00>(_mm256_castsi256_ps(low), _mm256_castsi256_ps(high));
            transmute::<__m256i, Residues>(_mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_castps_si256(
                halves,
            )))
        }
    }

    #[inline(always)]
    fn load(self, x: &Sums) -> Self::Vector {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute::<Sums, Self::Vector>(*x) }
    }

    #[inline(always)]
    fn store(self, x: Self::Vector) -> Sums {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute::<Self::Vector, Sums>(x) }
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has AVX2.
        unsafe { [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])] }
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has AVX2.
        unsafe { [_mm256_sub_epi64(a[0], b[0]), _mm256_sub_epi64(a[1], b[1])] }
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has AVX2.
        unsafe { [_mm256_mul_epu32(a[0], b[0]), _mm256_mul_epu32(a[1], b[1])] }
    }

    #[inline(always)]
    fn high(self, x: Self::Vector) -> Self::Vector {
        // SAFETY: `self` shows that the CPU has AVX2.
        unsafe { [_mm256_srli_epi64::<32>(x[0]), _mm256_srli_epi64::<32>(x[1])] }
    }

    #[inline(always)]
    fn fold(self, x: Self::Vector, bound: Self::Vector) -> Self::Vector {
        let mut folded = self.sub(x, bound);
        for (less, x) in folded.iter_mut().zip(x) {
            // SAFETY: `self` shows that the CPU has AVX2.
            *less = unsafe {
                // The sign of the difference says whether to keep x.
                let difference = _mm256_castsi256_pd(*less);
                _mm256_castpd_si256(_mm256_blendv_pd(difference, _mm256_castsi256_pd(x), difference))
            };
        }
        folded
    }

    #[inline(always)]
    fn nonzero(self, x: Self::Vector) -> u8 {
        // SAFETY: `self` shows that the CPU has AVX2.
        unsafe {
            let low =
                _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(x[0], _mm256_setzero_si256())));
            let high =
                _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(x[1], _mm256_setzero_si256())));
            !(low | high << 4) as u8
        }
    }
}
