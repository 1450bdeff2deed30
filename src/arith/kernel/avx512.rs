//! The primitive steps on AVX-512F: a vector is one register.
//!
//! Invariant: an [`Avx512`] exists only on a CPU that has the instructions.

use super::{Residues, Simd, Sums};
use std::arch::x86_64::*;
use std::mem::transmute;

#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx512f").then_some(Self(()))
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn within<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx512f")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn factor(self, x: u32) -> __m512i {
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { _mm512_set1_epi32(x as i32) }
    }

    #[inline(always)]
    fn widen(self, x: &Residues) -> __m512i {
        // SAFETY: `self` shows that the CPU has AVX-512F; both types are 32 plain bytes.
        unsafe { _mm512_cvtepu32_epi64(transmute::<Residues, __m256i>(*x)) }
    }

    #[inline(always)]
    fn narrow(self, x: __m512i) -> Residues {
        // SAFETY: `self` shows that the CPU has AVX-512F; both types are 32 plain bytes.
        unsafe { transmute::<__m256i, Residues>(_mm512_cvtepi64_epi32(x)) }
    }

    #[inline(always)]
    fn load(self, x: &Sums) -> __m512i {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute::<Sums, __m512i>(*x) }
    }

    #[inline(always)]
    fn store(self, x: __m512i) -> Sums {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute::<__m512i, Sums>(x) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { _mm512_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn high(self, x: __m512i) -> __m512i {
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { _mm512_srli_epi64::<32>(x) }
    }

    #[inline(always)]
    fn fold(self, x: __m512i, bound: __m512i) -> __m512i {
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { _mm512_min_epu64(x, _mm512_sub_epi64(x, bound)) }
    }

    #[inline(always)]
    fn nonzero(self, x: __m512i) -> u8 {
        // SAFETY: `self` shows that the CPU has AVX-512F.
        unsafe { _mm512_test_epi64_mask(x, x) }
    }
}
